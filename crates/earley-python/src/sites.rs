//! The attachments of one sentence, by head words.

use pyo3::prelude::*;

use crate::errors::{json, raised, written};
use crate::interrupt::detached;

/// The words that head a phrase of some kind, each with its sites.
#[pyclass(frozen, module = "earley._native")]
pub(crate) struct Sites(pub(crate) earley_study::Sites);

#[pymethods]
impl Sites {
    /// The `attachments` of the command's JSON.
    fn json(&self) -> PyResult<String> {
        json(&self.0.words())
    }

    fn tolerance(&self) -> f64 {
        self.0.tolerance()
    }

    fn text(&self) -> PyResult<String> {
        written(|out| self.0.write_text(out))
    }

    fn svg(&self, py: Python<'_>) -> PyResult<String> {
        detached(py, || self.0.to_svg().map_err(raised))
    }
}
