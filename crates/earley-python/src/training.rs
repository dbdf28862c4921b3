//! Re-estimating weights, a pass at a time on all cores.

use std::io;
use std::sync::{Arc, Mutex, PoisonError};

use earley_study::batch::{self, Job, Stream};
use earley_study::{Cancel, Evidence};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::errors::bad_grammar;
use crate::grammar::Grammar;
use crate::interrupt::{detached, is_interrupted};
use crate::study::{Sentence, Study};

struct Gatherer(earley_study::Study);

impl Job for Gatherer {
    type Input = std::vec::IntoIter<Sentence>;
    type Item = Sentence;
    type Answer = Option<Evidence>;
    type Output = earley_study::Trainer;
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

#[pyclass(frozen, module = "earley._native")]
pub(crate) struct Trainer(Mutex<earley_study::Trainer>);

impl Trainer {
    fn trainer(&self) -> std::sync::MutexGuard<'_, earley_study::Trainer> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[pymethods]
impl Trainer {
    #[new]
    fn new(study: &Study, seed: u64, smoothing: f64) -> PyResult<Self> {
        let trainer =
            earley_study::Trainer::new(study.study.grammar(), seed).map_err(bad_grammar)?;
        Ok(Self(Mutex::new(trainer.smoothing(smoothing))))
    }

    /// Runs a pass with the options of `study`. Gives the log likelihood, the number of sentences that were left out,
    /// and whether the likelihood has settled.
    fn run_pass(
        &self,
        py: Python<'_>,
        study: &Study,
        sentences: Vec<Bound<'_, PyAny>>,
        jobs: usize,
    ) -> PyResult<(f64, u64, bool)> {
        let sentences: Vec<Sentence> = sentences
            .iter()
            .map(|sentence| study.sentence(sentence))
            .collect::<PyResult<_>>()?;
        detached(py, || {
            let mut trainer = self.trainer();
            let cancel = Cancel::new();
            let options = study.options.clone().reasons(false).cancelled_by(&cancel);
            let study = earley_study::Study::new(trainer.grammar(), &options)
                .map_err(|error| PyValueError::new_err(error.to_string()))?;
            let mut lent = Some(trainer.clone());
            batch::run(
                Arc::new(Gatherer(study)),
                sentences.into_iter(),
                &mut lent,
                jobs,
            )
            .inspect_err(|_| cancel.cancel())?;
            if let Some(gathered) = lent {
                *trainer = gathered;
            }
            let pass = trainer.finish_pass().map_err(bad_grammar)?;
            Ok((
                pass.log_likelihood(),
                pass.left_out(),
                trainer.has_settled(),
            ))
        })
    }

    fn grammar(&self) -> Grammar {
        Grammar(self.trainer().grammar().clone())
    }
}
