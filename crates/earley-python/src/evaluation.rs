//! Scores against a treebank's trees.

use std::sync::Arc;

use earley_study::batch::{self, Job, Stream};
use earley_study::faces::{Evaluation, Tolerated};
use earley_study::{Cancel, Diagnostic, ScoredTree, Scores};
use pyo3::prelude::*;

use crate::errors::{bad_grammar, json, value_error};
use crate::grammar::encoding;
use crate::interrupt::detached;
use crate::study::Study;
use crate::treebank::Source;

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
    /// The places of the gold trees.
    type Input = std::ops::Range<usize>;
    type Item = usize;
    /// A sentence that passes a limit counts as one with no parse.
    type Answer = Option<ScoredTree>;
    type Output = Progress;
    type Error = PyErr;

    fn read(input: &mut Self::Input, item: &mut usize) -> PyResult<bool> {
        Ok(input.next().map(|place| *item = place).is_some())
    }

    fn answer(&self, &place: &usize, _: Stream<'_>) -> Self::Answer {
        self.evaluation
            .parse_of(&self.evaluation.parse(&self.study, place))
            .ok()?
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
    notes: Vec<Diagnostic>,
}

#[pymethods]
impl GoldTrees {
    #[new]
    fn new(py: Python<'_>, sources: Vec<Source>, encoding: Option<&str>) -> PyResult<Self> {
        let encoding = self::encoding(encoding)?;
        let mut gold = Self {
            trees: Vec::new(),
            notes: Vec::new(),
        };
        for source in sources {
            detached(py, || {
                let mut file = source.read(encoding, Tolerated::BlankTrees)?;
                if let Some(error) = file.broken.pop() {
                    return Err(bad_grammar(error));
                }
                gold.trees.extend(ScoredTree::of_file(&file));
                for note in file.notes {
                    if !gold
                        .notes
                        .iter()
                        .any(|earlier| earlier.is_of_same_kind(&note))
                    {
                        gold.notes.push(note);
                    }
                }
                Ok(())
            })?;
        }
        Ok(gold)
    }

    fn notes(&self) -> Vec<String> {
        self.notes.iter().map(ToString::to_string).collect()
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
        let all = self
            .trees
            .iter()
            .filter(|&tree| evaluation.add_gold(tree.clone()).is_some())
            .count();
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
            all,
            report,
        });
        detached(py, || {
            batch::run(job, 0..all, &mut lent, 0).inspect_err(|_| cancel.cancel())?;
            lent.iter_mut().try_for_each(Scorer::tick)?;
            json(&lent.map(|progress| progress.scores))
        })
    }

    fn score_trees(&self, parses: &Self, max_words: usize) -> PyResult<String> {
        json(&Scores::of_trees(&parses.trees, &self.trees, max_words).map_err(value_error)?)
    }
}
