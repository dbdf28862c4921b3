//! Scores against a treebank's trees.

use std::sync::Arc;

use earley_study::batch::{self, Job, Stream};
use earley_study::faces::Evaluation;
use earley_study::{Cancel, ScoredTree, Scores};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::errors::{bad_grammar, json};
use crate::grammar::encoding;
use crate::interrupt::detached;
use crate::study::Study;

struct Scorer {
    study: earley_study::Study,
    evaluation: Evaluation,
}

/// The scores so far, and what Python has been told.
struct Progress {
    scores: Scores,
    done: usize,
    reported: usize,
    all: usize,
    report: Py<PyAny>,
}

impl Job for Scorer {
    type Input = std::vec::IntoIter<String>;
    type Item = String;
    /// A sentence that passes a limit counts as one with no parse.
    type Answer = Option<ScoredTree>;
    type Output = Progress;
    type Error = PyErr;

    fn read(input: &mut Self::Input, item: &mut String) -> PyResult<bool> {
        Ok(input.next().map(|sentence| *item = sentence).is_some())
    }

    fn answer(&self, sentence: &String, _: Stream<'_>) -> Self::Answer {
        self.evaluation.parse_of(&self.study.parse(sentence)).ok()?
    }

    fn gather(&self, progress: &mut Progress, parse: Self::Answer, _: &[u8]) -> PyResult<()> {
        self.evaluation
            .score(&mut progress.scores, progress.done, parse.as_ref());
        progress.done += 1;
        Ok(())
    }

    fn tick(progress: &mut Progress) -> PyResult<()> {
        Python::attach(|py| {
            if progress.reported < progress.done {
                progress.reported = progress.done;
                progress.report.call1(py, (progress.done, progress.all))?;
            }
            py.check_signals()
        })
    }
}

/// Trees to score against.
#[pyclass(frozen, module = "earley._native")]
pub(crate) struct GoldTrees {
    trees: Vec<ScoredTree>,
    notes: Vec<String>,
}

#[pymethods]
impl GoldTrees {
    #[new]
    fn new(py: Python<'_>, files: Vec<PyBackedBytes>, encoding: Option<&str>) -> PyResult<Self> {
        let encoding = self::encoding(encoding)?;
        let mut gold = Self {
            trees: Vec::new(),
            notes: Vec::new(),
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

    /// The scores of the study's grammar. `report` is called with how many sentences are done, and of how many.
    fn evaluate(
        &self,
        py: Python<'_>,
        study: &Study,
        max_words: usize,
        consensus: bool,
        report: Py<PyAny>,
    ) -> PyResult<String> {
        let mut evaluation = Evaluation::new(max_words, consensus);
        let mut sentences = Vec::new();
        for tree in &self.trees {
            sentences.extend(
                evaluation
                    .add_gold(tree.clone())
                    .map(|tree| tree.sentence(study.tagged)),
            );
        }
        let cancel = Cancel::new();
        let options = study.options.clone().reasons(false).cancelled_by(&cancel);
        let job = Arc::new(Scorer {
            study: study.with(&evaluation.options(options))?,
            evaluation,
        });
        let mut lent = Some(Progress {
            scores: Scores::default(),
            done: 0,
            reported: 0,
            all: sentences.len(),
            report,
        });
        detached(py, || {
            batch::run(job, sentences.into_iter(), &mut lent, 0)
                .inspect_err(|_| cancel.cancel())?;
            lent.iter_mut().try_for_each(Scorer::tick)?;
            json(&lent.map(|progress| progress.scores))
        })
    }

    fn score_trees(&self, parses: &Self, max_words: usize) -> PyResult<String> {
        json(
            &Scores::of_trees(&parses.trees, &self.trees, max_words)
                .map_err(|error| PyValueError::new_err(error.to_string()))?,
        )
    }
}
