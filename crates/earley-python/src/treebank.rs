//! Treebanks: grammars from them, and scores against them.

use std::sync::{Mutex, PoisonError};

use earley_study::{Robustness, ScoredTree, Scores, Selection, Treebank};
use pyo3::exceptions::{PyIndexError, PyValueError};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::errors::{bad_grammar, json, raised};
use crate::grammar::encoding;
use crate::interrupt::detached;
use crate::outcome::Outcome;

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

/// Trees to score against, and the scores so far.
#[pyclass(frozen, module = "earley._native")]
pub(crate) struct GoldTrees {
    trees: Vec<ScoredTree>,
    notes: Vec<String>,
    scores: Mutex<Scores>,
}

#[pymethods]
impl GoldTrees {
    #[new]
    fn new(py: Python<'_>, files: Vec<PyBackedBytes>, encoding: Option<&str>) -> PyResult<Self> {
        let encoding = self::encoding(encoding)?;
        let mut gold = Self {
            trees: Vec::new(),
            notes: Vec::new(),
            scores: Mutex::default(),
        };
        for file in &files {
            let (trees, notes) = detached(py, || {
                ScoredTree::read(&file[..], encoding).map_err(bad_grammar)
            })?;
            gold.trees.extend(trees);
            gold.notes.extend(notes.iter().map(ToString::to_string));
        }
        Ok(gold)
    }

    fn notes(&self) -> &[String] {
        &self.notes
    }

    fn sentences(&self, tagged: bool) -> Vec<(String, usize)> {
        self.trees
            .iter()
            .map(|tree| (tree.sentence(tagged), tree.words().len()))
            .collect()
    }

    fn add(
        &self,
        py: Python<'_>,
        number: usize,
        outcome: &Outcome,
        consensus: bool,
    ) -> PyResult<()> {
        let gold = self
            .trees
            .get(number)
            .ok_or_else(|| PyIndexError::new_err("there is no such tree"))?;
        let parse = detached(py, || {
            match outcome.0.scored_tree(&if consensus {
                Selection::Consensus
            } else {
                Selection::Best(1)
            }) {
                Err(problem) if outcome.0.problem().is_none() => Err(raised(problem)),
                parse => Ok(parse.ok().flatten()),
            }
        })?;
        self.scores
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .add(gold, parse.as_ref());
        Ok(())
    }

    fn scores(&self) -> PyResult<String> {
        json(&*self.scores.lock().unwrap_or_else(PoisonError::into_inner))
    }

    fn score_trees(&self, parses: &Self, max_words: usize) -> PyResult<String> {
        json(
            &Scores::of_trees(&parses.trees, &self.trees, max_words)
                .map_err(|error| PyValueError::new_err(error.to_string()))?,
        )
    }
}
