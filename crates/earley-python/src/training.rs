//! Re-estimating weights, a pass at a time on all cores.

use std::io;
use std::sync::Arc;

use earley_study::batch::{self, Job, Stream};
use earley_study::{Cancel, Evidence, Trainer};
use pyo3::prelude::*;

use crate::errors::{bad_grammar, value_error};
use crate::grammar::Grammar;
use crate::interrupt::{detached, is_interrupted};
use crate::sentence::Sentence;
use crate::study::Study;

struct Gatherer(earley_study::Study);

impl Job for Gatherer {
    type Input = std::vec::IntoIter<Sentence>;
    type Item = Sentence;
    type Answer = Option<Evidence>;
    type Output = Trainer;
    type Error = io::Error;

    fn read(input: &mut Self::Input, item: &mut Sentence) -> io::Result<bool> {
        Ok(input.next().map(|sentence| *item = sentence).is_some())
    }

    fn answer(&self, sentence: &Sentence, _: Stream<'_>) -> Self::Answer {
        Evidence::of(&sentence.parse(&self.0)).ok()
    }

    fn bytes(evidence: &Self::Answer) -> usize {
        evidence.as_ref().map_or(0, Evidence::bytes)
    }

    fn gather(
        &self,
        trainer: &mut Self::Output,
        evidence: Self::Answer,
        _: &[u8],
    ) -> io::Result<()> {
        trainer.add(evidence);
        Ok(())
    }

    fn tick(_: &mut Self::Output) -> io::Result<()> {
        if is_interrupted() {
            Err(io::ErrorKind::Interrupted.into())
        } else {
            Ok(())
        }
    }
}

/// The keyword arguments of training, which the Python side has checked.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Plan {
    iterations: u64,
    smoothing: f64,
    seed: u64,
    jobs: usize,
}

/// The trained grammar. `report` is called with each pass's number, log likelihood and count of sentences left out.
#[pyfunction]
pub(crate) fn train(
    py: Python<'_>,
    study: &Study,
    sentences: Vec<Bound<'_, PyAny>>,
    plan: Plan,
    report: Py<PyAny>,
) -> PyResult<Grammar> {
    let sentences = sentences.iter().map(|sentence| study.sentence(sentence));
    let sentences: Vec<Sentence> = sentences.collect::<PyResult<_>>()?;
    let cancel = Cancel::new();
    let options = study.options.clone().reasons(false).cancelled_by(&cancel);
    detached(py, || {
        let mut trainer = Trainer::new(study.study.grammar(), plan.seed)
            .map_err(bad_grammar)?
            .smoothing(plan.smoothing);
        for number in 1..=plan.iterations {
            let job = Arc::new(Gatherer(trainer.study(&options).map_err(value_error)?));
            let mut lent = Some(trainer.clone());
            batch::run(job, sentences.clone().into_iter(), &mut lent, plan.jobs)
                .inspect_err(|_| cancel.cancel())?;
            trainer = lent.unwrap_or(trainer);

            let pass = trainer.finish_pass().map_err(bad_grammar)?;
            pass.require_evidence().map_err(value_error)?;
            let figures = (number, pass.log_likelihood(), pass.left_out());
            Python::attach(|py| report.call1(py, figures).map(drop))?;
            if trainer.has_settled() {
                break;
            }
        }
        Ok(Grammar(trainer.grammar().clone()))
    })
}
