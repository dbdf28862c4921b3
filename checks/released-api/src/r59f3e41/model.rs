//! The items of `earley-model` that this release added.

use std::fmt::{Debug, Display};
use std::path::Path;

use earley_study::*;

use crate::Portable;

pub fn model_english() -> Model {
    Model::english()
}

pub fn model_load(folder: impl AsRef<Path>) -> Result<Model, ModelError> {
    Model::load(folder)
}

pub fn model_grammar(this: &Model) -> &Grammar {
    Model::grammar(this)
}

pub fn model_traits(value: Model) -> impl Portable + Clone + Debug {
    value
}

pub fn model_error_traits(
    value: ModelError,
) -> impl Portable + Clone + Debug + Display + PartialEq + Eq + std::error::Error {
    value
}
