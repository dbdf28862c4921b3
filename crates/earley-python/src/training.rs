//! Re-estimating weights, a pass at a time on all cores.

use std::io;
use std::sync::Arc;

use earley_study::batch::{self, Job, Stream};
use earley_study::faces::{Corpus, TrainingError};
use earley_study::{Cancel, Evidence, Pass, Trainer};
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

/// The sentences of a list, and the function that hears of each pass.
struct List {
    sentences: Vec<Sentence>,
    jobs: usize,
    cancel: Cancel,
    report: Py<PyAny>,
}

impl Corpus for List {
    type Error = PyErr;

    fn go_through(&mut self, study: earley_study::Study, trainer: Trainer) -> PyResult<Trainer> {
        let mut lent = Some(trainer.clone());
        let sentences = self.sentences.clone().into_iter();
        batch::run(Arc::new(Gatherer(study)), sentences, &mut lent, self.jobs)
            .inspect_err(|_| self.cancel.cancel())?;
        Ok(lent.unwrap_or(trainer))
    }

    fn report(&mut self, number: u64, pass: &Pass) -> PyResult<()> {
        let figures = (number, pass.log_likelihood(), pass.left_out());
        Python::attach(|py| self.report.call1(py, figures).map(drop))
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
    let mut list = List {
        sentences: sentences.collect::<PyResult<_>>()?,
        jobs: plan.jobs,
        cancel: Cancel::new(),
        report,
    };
    let options = study
        .options
        .clone()
        .reasons(false)
        .cancelled_by(&list.cancel);
    detached(py, || {
        let trainer = Trainer::new(study.study.grammar(), plan.seed).map_err(bad_grammar)?;
        match trainer
            .smoothing(plan.smoothing)
            .train(&mut list, &options, plan.iterations)
        {
            Ok(trainer) => Ok(Grammar(trainer.grammar().clone())),
            Err(TrainingError::Corpus(raised)) => Err(raised),
            Err(TrainingError::Weights(error)) => Err(bad_grammar(error)),
            Err(other) => Err(value_error(other)),
        }
    })
}
