//! Values computed over a forest: one generic pass up, and one down.

mod count;
mod counting;
mod flow;
mod linear;
mod outside;
mod probability;
mod scaled;
mod semiring;
mod viterbi;

pub use count::{Count, ParseCountError};
pub(crate) use counting::Counting;
pub(crate) use flow::Flow;
pub(crate) use linear::{Closed, Eliminated};
pub(crate) use probability::Probability;
pub(crate) use scaled::Scaled;
pub use semiring::{Cycle, Semiring, Term, Values};
pub(crate) use viterbi::{Viterbi, improves};
