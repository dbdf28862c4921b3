//! Models.

use std::path::PathBuf;

use earley_study::faces::GrammarJob;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::errors::not_one_of;
use crate::grammar::Grammar;
use crate::interrupt::detached;

/// A grammar with a network that scores its spans.
#[pyclass(frozen, module = "earley._native")]
pub(crate) struct Model(pub(crate) earley_study::Model);

#[pymethods]
impl Model {
    /// The model in a folder, or else the built-in one.
    #[new]
    fn new(py: Python<'_>, folder: Option<PathBuf>) -> PyResult<Self> {
        detached(py, || {
            let Some(folder) = folder else {
                return Ok(Self(earley_study::Model::english()));
            };
            let refusal = |error| PyValueError::new_err(format!("{}: {error}", folder.display()));
            earley_study::Model::load(&folder)
                .map(Self)
                .map_err(refusal)
        })
    }

    fn grammar(&self) -> Grammar {
        Grammar(self.0.grammar().clone())
    }

    /// Why a job needs a grammar.
    #[staticmethod]
    fn why_not(job: &str) -> PyResult<&'static str> {
        let job = match job {
            "surprisal" => GrammarJob::Surprisal,
            "generating" => GrammarJob::Generating,
            "training" => GrammarJob::Training,
            "teaching" => GrammarJob::Teaching,
            "editing" => GrammarJob::Editing,
            _ => return Err(not_one_of("job", job, "a job that needs a grammar")),
        };
        Ok(job.why_not_with_a_model())
    }
}
