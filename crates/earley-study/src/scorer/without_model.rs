//! What stands in for `with_model` in a build with no model.

use std::sync::Arc;

use earley_core::internal::{Budget, Lemmas};
use earley_forest::{Forest, Mark, Parser, Sentence};

use super::origin::Origin;
use crate::problem::Problem;

#[derive(Clone, Debug)]
pub(crate) enum Scorer {}

#[derive(Clone, Debug)]
pub(crate) enum Scored {}

impl Scorer {
    pub(crate) fn has_readings(&self) -> bool {
        match *self {}
    }

    pub(crate) fn parse(
        &self,
        _: &Sentence,
        _: bool,
        _: &mut Parser,
        _: &Budget,
    ) -> Result<(Forest, Scored), Problem> {
        match *self {}
    }
}

impl Scored {
    pub(crate) fn origin(&self) -> Origin {
        match *self {}
    }

    pub(crate) fn lemmas(&self) -> Arc<Lemmas> {
        match *self {}
    }

    pub(crate) fn narrowed(
        &self,
        _: &Forest,
        _: &[Mark],
        _: &Budget,
    ) -> Result<(Forest, Self), Problem> {
        match *self {}
    }
}

pub(crate) fn english_lemmas() -> Arc<Lemmas> {
    Arc::default()
}
