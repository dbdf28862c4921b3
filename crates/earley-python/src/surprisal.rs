//! Surprisal, of a whole sentence and a token at a time.

use std::sync::Mutex;

use earley_study::LimitError;
use pyo3::prelude::*;

use crate::errors::{bad_grammar, json, keyword, raised, written};
use crate::interrupt::{detached, locked};
use crate::outcome::Outcome;
use crate::sentence::Sentence;
use crate::study::Study;

#[pyclass(frozen, module = "earley._native")]
pub(crate) struct Surprisal(earley_study::Surprisal);

#[pymethods]
impl Surprisal {
    #[new]
    fn new(study: &Study, sentence: &Bound<'_, PyAny>, next: usize) -> PyResult<Self> {
        let given = study.sentence(sentence)?;
        detached(sentence.py(), || {
            let found = match &given {
                Sentence::Text(text) => study.study.surprisal(text, next),
                Sentence::Tokens(tokens) => study.study.surprisal_of_tokens(tokens, next),
            };
            found.map(Self).map_err(bad_grammar)
        })
    }

    fn outcome(&self) -> Outcome {
        Outcome(self.0.outcome().clone())
    }

    fn words(&self) -> PyResult<String> {
        json(&self.0.words())
    }

    fn end_surprisal(&self) -> Option<f64> {
        self.0.end_surprisal()
    }

    fn text(&self, sentence: &str) -> PyResult<String> {
        written(|out| self.0.write_text_for(out, sentence, keyword))
    }

    #[staticmethod]
    fn plot(sentences: Vec<PyRef<'_, Self>>) -> PyResult<String> {
        earley_study::Surprisal::plot(
            &sentences
                .iter()
                .map(|sentence| &sentence.0)
                .collect::<Vec<_>>(),
        )
        .map_err(raised)
    }
}

#[pyclass(frozen, module = "earley._native")]
pub(crate) struct Predictor(Mutex<earley_study::Predictor>);

impl Predictor {
    fn ask<T: Send>(
        &self,
        py: Python<'_>,
        question: impl FnOnce(&mut earley_study::Predictor) -> Result<T, LimitError> + Send,
    ) -> PyResult<T> {
        detached(py, || question(&mut locked(&self.0)).map_err(raised))
    }
}

#[pymethods]
impl Predictor {
    #[new]
    fn new(py: Python<'_>, study: &Study) -> PyResult<Self> {
        detached(py, || {
            Ok(Self(Mutex::new(
                study.study.predictor().map_err(bad_grammar)?,
            )))
        })
    }

    /// The log prefix probability and the surprisal.
    fn push(
        &self,
        py: Python<'_>,
        token: &str,
        tag: Option<&str>,
    ) -> PyResult<(Option<f64>, Option<f64>)> {
        let word = self.ask(py, |predictor| predictor.push(token, tag))?;
        Ok((word.log_prefix(), word.surprisal()))
    }

    fn next_words(&self, py: Python<'_>, most: usize) -> PyResult<String> {
        json(&self.ask(py, |predictor| predictor.next_words(most))?)
    }

    fn end_surprisal(&self, py: Python<'_>) -> PyResult<Option<f64>> {
        self.ask(py, earley_study::Predictor::end_surprisal)
    }
}
