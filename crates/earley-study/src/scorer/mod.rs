//! Parsing with a model. `with_model` does that, if the cargo feature `model` is on. If it is off, `without_model`
//! has the same types, which then can have no values.

mod origin;
#[cfg(feature = "model")]
mod with_model;
#[cfg(not(feature = "model"))]
mod without_model;

#[cfg(feature = "model")]
pub(crate) use earley_model::english_lemmas;
pub(crate) use origin::Origin;
#[cfg(feature = "model")]
pub(crate) use with_model::{Scored, Scorer};
#[cfg(not(feature = "model"))]
pub(crate) use without_model::{Scored, Scorer, english_lemmas};
