//! Models.

use std::path::{Path, PathBuf};

use earley_study::faces::GrammarJob;
use earley_study::{Download, ModelError};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::errors::one_of;
use crate::grammar::Grammar;
use crate::interrupt::detached;

/// A grammar with a network that scores its spans.
#[pyclass(frozen, module = "earley._native")]
pub(crate) struct Model {
    pub(crate) model: earley_study::Model,
    pub(crate) all_trees: bool,
}

/// Does work that may fetch an encoder. `progress` gets a note, the bytes that have arrived, and the size of the whole.
/// What it raises stops the download, and so does Ctrl-C.
fn fetching<T: Send>(
    py: Python<'_>,
    name: &Path,
    progress: &Py<PyAny>,
    work: impl FnOnce(&mut dyn FnMut(&Download<'_>) -> bool) -> Result<T, ModelError> + Send,
) -> PyResult<T> {
    detached(py, || {
        let mut told = Ok(());
        let done = work(&mut |download| {
            let figures = (
                download.to_string(),
                download.bytes_done(),
                download.bytes(),
            );
            told =
                Python::attach(|py| progress.call1(py, figures).and_then(|_| py.check_signals()));
            told.is_ok()
        });
        told?;
        done.map_err(|error| PyValueError::new_err(format!("{}: {error}", name.display())))
    })
}

#[pymethods]
impl Model {
    /// A built-in model, or the one in a folder. `progress` is told of any download.
    #[new]
    fn new(py: Python<'_>, name: PathBuf, all_trees: bool, progress: Py<PyAny>) -> PyResult<Self> {
        let model = fetching(py, &name, &progress, |report| {
            earley_study::Model::named(&name, report)
        })?;
        Ok(Self { model, all_trees })
    }

    /// Fetches a large model's encoder, and gives its folder.
    #[staticmethod]
    fn download(py: Python<'_>, name: PathBuf, progress: Py<PyAny>) -> PyResult<PathBuf> {
        fetching(py, &name, &progress, |report| {
            earley_study::Model::download(&name, report)
        })
    }

    /// What a small network sees of a word.
    #[staticmethod]
    fn features(word: &str) -> Vec<String> {
        earley_study::Model::features(word)
    }

    /// The spelling of a word that a pretrained encoder gets.
    #[staticmethod]
    fn plain(word: &str) -> String {
        earley_study::Model::plain(word)
    }

    fn grammar(&self) -> Grammar {
        Grammar(self.model.grammar().clone())
    }

    /// Why a job needs a grammar.
    #[staticmethod]
    fn why_not(job: &str) -> PyResult<&'static str> {
        let jobs = &[
            ("surprisal", GrammarJob::Surprisal),
            ("generating", GrammarJob::Generating),
            ("training", GrammarJob::Training),
            ("teaching", GrammarJob::Teaching),
            ("editing", GrammarJob::Editing),
        ];
        Ok(one_of("job", job, jobs)?.why_not_with_a_model())
    }
}
