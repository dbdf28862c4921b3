//! What can be done with a grammar besides parsing.
//!
//! | Module | Holds |
//! |---|---|
//! | `check` | A grammar's faults and figures |
//! | `transform` | Other grammars for the same sentences |
//! | `classroom` | The parsers that textbooks print, step by step |
//! | `language` | All the sentences of each length: for listing them, and for finding an ambiguous one |
//! | `generate` | Random sentences |
//! | `prefix` | Prefix probabilities, for surprisal |
//! | `treebank` | Grammars from bracketed trees |
//!
//! Each may use those above it, and all the rest of the crate. Nothing else in the crate uses them.

pub(crate) mod check;
pub mod classroom;
pub(crate) mod generate;
pub(crate) mod language;
pub(crate) mod prefix;
pub(crate) mod transform;
pub(crate) mod treebank;
