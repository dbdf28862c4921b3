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
pub(crate) struct Model {
    pub(crate) model: earley_study::Model,
    pub(crate) all_trees: bool,
}

#[pymethods]
impl Model {
    /// The model in a folder, or else the built-in one.
    #[new]
    fn new(py: Python<'_>, folder: Option<PathBuf>, all_trees: bool) -> PyResult<Self> {
        detached(py, || {
            let Some(folder) = folder else {
                return Ok(Self {
                    model: earley_study::Model::english(),
                    all_trees,
                });
            };
            let refusal = |error| PyValueError::new_err(format!("{}: {error}", folder.display()));
            earley_study::Model::load(&folder)
                .map(|model| Self { model, all_trees })
                .map_err(refusal)
        })
    }

    fn grammar(&self) -> Grammar {
        Grammar(self.model.grammar().clone())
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
