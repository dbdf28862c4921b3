//! Values computed over a forest: one generic pass up, and one down.

mod counting;
mod expected;
mod flow;
mod outside;
mod posterior;
mod probability;
mod semiring;
mod viterbi;

pub(crate) use counting::Counting;
pub(crate) use earley_core::derivations::{Eliminated, Scaled};
pub use earley_core::{Count, ParseCountError};
pub(crate) use flow::Flow;
pub(crate) use semiring::Closed;

pub use crate::forest::Values;
pub(crate) use crate::forest::{InsideOutside, Posterior};
pub(crate) use probability::Probability;

pub use earley_core::derivations::Term;
pub use semiring::{Cycle, Semiring};
pub(crate) use viterbi::{Viterbi, improves};
