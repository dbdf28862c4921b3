//! All the sentences of a grammar, length by length, each with whether it has one tree or more.
//!
//! There are far too many to parse one by one. But a phrase of a given length is two shorter things side by side, so
//! the strings of every symbol can be worked out from the short ones up, as a chart parser works out spans (`table`).
//! Three things keep that small:
//!
//! - A set of strings is a graph that shares their beginnings and their ends (`diagram`).
//! - Tokens that the rules treat alike are one *letter* (`letters`).
//! - A phrase is made only as long as can fit in a sentence of the length in hand (`contexts`).

mod ambiguous;
mod contexts;
mod diagram;
mod drawing;
mod letters;
mod listing;
mod table;

pub use ambiguous::{AmbiguitySearch, SearchStep};
pub(crate) use drawing::Shortest;
pub use listing::Sentences;
