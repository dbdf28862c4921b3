//! The sentences of a file.

use std::io;
use std::path::PathBuf;

use earley_study::{Document, DocumentOptions, Lines};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::errors::value_error;
use crate::grammar;
use crate::study::Study;

/// One sentence of a file.
#[pyclass(frozen, module = "earley._native")]
pub(crate) struct Passage(earley_study::Passage);

#[pymethods]
impl Passage {
    /// A sentence by itself.
    #[new]
    fn new(text: &str) -> Self {
        Self(text.into())
    }

    fn text(&self) -> &str {
        self.0.text()
    }

    fn line(&self) -> usize {
        self.0.line()
    }

    fn offset(&self) -> usize {
        self.0.offset()
    }

    fn columns(&self) -> Vec<(&str, &str)> {
        self.0.columns().collect()
    }

    /// Its words with their tags, if its file has cut it.
    fn words(&self) -> Option<Vec<(&str, Option<&str>)>> {
        self.0.words(true)
    }

    fn offsets(&self, study: &Study) -> Vec<(usize, usize)> {
        let offsets = study.study.offsets(&self.0).into_iter();
        offsets.map(|token| (token.start, token.end)).collect()
    }
}

/// The sentences of a file's bytes, and what to tell of them.
#[pyfunction]
pub(crate) fn read_document(
    py: Python<'_>,
    study: &Study,
    bytes: &[u8],
    name: PathBuf,
    prose: bool,
    format: Option<&str>,
    encoding: Option<&str>,
) -> PyResult<(Vec<Passage>, Vec<String>)> {
    let format = format.map(str::parse).transpose().map_err(value_error)?;
    let options = DocumentOptions::new()
        .file_name(&name)
        .prose(prose)
        .format(format);
    let encoding = grammar::encoding(encoding)?;
    let read = || {
        let lines = Lines::new(bytes, encoding)?.for_grammar(study.study.grammar());
        let mut document = Document::new(lines, &study.study, &options)?;
        let passages = document
            .by_ref()
            .map(|passage| passage.map(Passage))
            .collect::<io::Result<_>>()?;
        let mut notes = document.take_notes();
        let guessed = document.lines().guessed_encoding();
        notes.extend(guessed.map(|name| {
            format!("it is not UTF-8, so it was read as {name}; encoding= overrides that")
        }));
        Ok((passages, notes))
    };
    py.detach(read).map_err(|error: io::Error| {
        let message = error
            .to_string()
            .replace("give text as its format", "give format='text'");
        let message = message.replace(
            "name the column of its sentences, as with --column NAME",
            "read it with pandas or the csv module",
        );
        PyValueError::new_err(format!("{}: {message}", name.display()))
    })
}
