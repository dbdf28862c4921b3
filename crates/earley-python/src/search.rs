//! Tregex patterns.

use pyo3::prelude::*;

use crate::errors::value_error;
use crate::grammar::Grammar;

/// A Tregex pattern that has been read.
#[pyclass(frozen, module = "earley._native")]
pub(crate) struct Pattern(pub(crate) earley_study::Pattern);

#[pymethods]
impl Pattern {
    #[new]
    fn new(text: &str) -> PyResult<Self> {
        text.parse().map(Self).map_err(value_error)
    }

    /// Each name, with the names of its columns.
    fn columns(&self) -> Vec<(&str, [String; 5])> {
        self.0.names().zip(self.0.columns()).collect()
    }

    /// Warnings about labels that the grammar lacks.
    fn doubts(&self, grammar: &Grammar) -> Vec<String> {
        self.0.doubts(&grammar.0)
    }
}
