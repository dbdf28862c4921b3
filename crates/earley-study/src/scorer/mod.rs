//! Parsing with a model. Without the cargo feature `model`, the same types are there but can have no values.

#[cfg(not(feature = "model"))]
mod absent;
mod origin;
#[cfg(feature = "model")]
mod present;

#[cfg(not(feature = "model"))]
pub(crate) use absent::{Scored, Scorer, english_lemmas};
#[cfg(feature = "model")]
pub(crate) use earley_model::english_lemmas;
pub(crate) use origin::Origin;
#[cfg(feature = "model")]
pub(crate) use present::{Scored, Scorer};
