//! The library's errors as Python's exceptions.

use std::io;

use earley_study::faces::{Named, Remedy};
use earley_study::{GrammarError, Problem, Status};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use serde::Serialize;

mod ours {
    pyo3::import_exception!(earley._errors, GrammarError);
    pyo3::import_exception!(earley._errors, LimitError);
}

/// What Python calls each setting that the library's messages name.
pub(crate) fn keyword(remedy: Remedy) -> &'static str {
    match remedy {
        Remedy::MoreMemory => "max_memory=",
        Remedy::MoreTime => "timeout=",
        Remedy::MoreSteps => "max_steps=",
        Remedy::MoreNodes => "max_nodes=",
        Remedy::Characters => "tokens='chars'",
        Remedy::LikelyTrees => "likely(P)",
        Remedy::Span => "span=",
        Remedy::Folding => "ambiguous_only=True",
        Remedy::AllChoices | Remedy::ImprobableChoices => "min_probability=0",
        Remedy::AllRivals => ".rivals",
    }
}

pub(crate) fn raised(problem: impl Into<Problem>) -> PyErr {
    let problem = problem.into();
    let message = problem.message_for(keyword);
    if problem.status() == Status::Limit {
        ours::LimitError::new_err(message)
    } else {
        PyValueError::new_err(message)
    }
}

pub(crate) fn value_error(error: impl ToString) -> PyErr {
    PyValueError::new_err(error.to_string())
}

pub(crate) fn bad_grammar(error: GrammarError) -> PyErr {
    let place = error.diagnostics().first().and_then(|first| first.place());
    ours::GrammarError::new_err((
        error.to_string(),
        place.map(|place| place.line()),
        place.map(|place| place.column()),
    ))
}

/// What `write` writes. Only a limit can make writing to memory fail.
pub(crate) fn written(write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> PyResult<String> {
    let mut bytes = Vec::new();
    match write(&mut bytes).map_err(io::Error::downcast::<earley_study::LimitError>) {
        Ok(()) => Ok(String::from_utf8(bytes)?),
        Err(Ok(limit)) => Err(raised(limit)),
        Err(Err(other)) => Err(other.into()),
    }
}

pub(crate) fn json(value: &impl Serialize) -> PyResult<String> {
    serde_json::to_string(value).map_err(value_error)
}

/// The choice that an argument names.
pub(crate) fn one_of<T: Copy>(argument: &str, given: &str, choices: Named<T>) -> PyResult<T> {
    if let Some(&(_, choice)) = choices.iter().find(|(name, _)| *name == given) {
        return Ok(choice);
    }
    let mut names: Vec<String> = choices
        .iter()
        .map(|(name, _)| format!("'{name}'"))
        .collect();
    let last = names.pop().unwrap_or_default();
    let others = names.join(", ");
    Err(value_error(format!(
        "{argument} must be {others} or {last}, not {given:?}"
    )))
}
