//! Parsing with a model. Without the cargo feature `model`, the same types are there but can have no values.

#[cfg(not(feature = "model"))]
mod absent;
#[cfg(feature = "model")]
mod present;

#[cfg(not(feature = "model"))]
pub(crate) use absent::{Scored, Scorer};
#[cfg(feature = "model")]
pub(crate) use present::{Scored, Scorer};
