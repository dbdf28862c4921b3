//! Grammars from treebanks.

use earley_study::{Robustness, Treebank};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::errors::bad_grammar;
use crate::grammar::encoding;
use crate::interrupt::detached;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Steps {
    robust: bool,
    drop_function_tags: bool,
    drop_empty: bool,
    parents: bool,
    markov: Option<usize>,
    collapse_units: bool,
    shapes: bool,
    fallback: bool,
    skip_bad: bool,
}

/// The text of the grammar, and notes on how the trees were read.
#[pyfunction]
pub(crate) fn induce(
    py: Python<'_>,
    files: Vec<PyBackedBytes>,
    encoding: Option<&str>,
    steps: Steps,
) -> PyResult<(String, Vec<String>)> {
    let encoding = self::encoding(encoding)?;
    let mut robustness = if steps.robust {
        Robustness::all()
    } else {
        Robustness::default()
            .parents(steps.parents)
            .collapse_units(steps.collapse_units)
            .shapes(steps.shapes)
            .fallback(steps.fallback)
    };
    if let Some(siblings) = steps.markov {
        robustness = robustness.markov(siblings);
    }
    let mut treebank = Treebank::new()
        .drop_function_tags(steps.drop_function_tags)
        .drop_empty_elements(steps.drop_empty)
        .skip_broken(steps.skip_bad)
        .robust(robustness);
    for file in &files {
        detached(py, || {
            treebank.read(&file[..], encoding).map_err(bad_grammar)
        })?;
        py.check_signals()?;
    }
    let mut notes: Vec<String> = treebank.notes().iter().map(ToString::to_string).collect();
    notes.extend(
        treebank
            .skipped()
            .iter()
            .map(|broken| format!("skipped {broken}")),
    );
    detached(py, || {
        Ok((
            treebank.into_grammar().map_err(bad_grammar)?.to_string(),
            notes,
        ))
    })
}
