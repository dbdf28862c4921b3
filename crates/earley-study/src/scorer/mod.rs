//! Parsing with a model. `present` does that, if the cargo feature `model` is on. If it is off, `absent` has the same
//! types, which then can have no values.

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
