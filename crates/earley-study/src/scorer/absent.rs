//! What stands in for `present` in a build with no model.

use earley_core::internal::Budget;
use earley_forest::{Forest, Mark, Parser, Sentence};

use crate::problem::Problem;

#[derive(Clone, Debug)]
pub(crate) enum Scorer {}

#[derive(Clone, Debug)]
pub(crate) enum Scored {}

impl Scorer {
    pub(crate) fn parse(
        &self,
        _: &Sentence,
        _: &mut Parser,
        _: &Budget,
    ) -> Result<(Forest, Scored), Problem> {
        match *self {}
    }
}

impl Scored {
    pub(crate) fn narrowed(
        &self,
        _: &Forest,
        _: &[Mark],
        _: &Budget,
    ) -> Result<(Forest, Self), Problem> {
        match *self {}
    }
}
