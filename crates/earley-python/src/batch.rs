//! A batch that Python feeds. Python's iterables stay on their own thread, and the workers never need the GIL.

use std::io;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Condvar, Mutex, PoisonError};

use earley_study::batch::{self, Job, Stream};
use earley_study::{Cancel, Count};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use crate::interrupt::{self, TIME_BETWEEN_LOOKS, detached, locked};
use crate::outcome::{Outcome, count_object};
use crate::scores::PackedScores;
use crate::sentence::ScoredSentence;
use crate::study::Study;

enum Answer {
    Count(Option<Count>),
    Outcome(Box<earley_study::Outcome>),
}

#[derive(Default)]
struct Shelf {
    answers: Vec<Answer>,
    /// How many answers Python waits for. Waking it for each would cost as much as parsing.
    wanted: usize,
    failure: Option<io::Error>,
}

struct Fed {
    study: earley_study::Study,
    only_counts: bool,
    shelf: Mutex<Shelf>,
    filled: Condvar,
}

impl Job for Fed {
    type Input = Receiver<ScoredSentence>;
    type Item = ScoredSentence;
    type Answer = Answer;
    type Output = ();
    type Error = io::Error;

    fn read(input: &mut Self::Input, item: &mut ScoredSentence) -> io::Result<bool> {
        Ok(input.recv().map(|sentence| *item = sentence).is_ok())
    }

    fn answer(&self, sentence: &ScoredSentence, _: Stream<'_>) -> Answer {
        let outcome = sentence.parse(&self.study);
        if self.only_counts {
            Answer::Count(outcome.count().ok())
        } else {
            Answer::Outcome(Box::new(outcome.with_count()))
        }
    }

    fn gather(&self, (): &mut (), answer: Answer, _: &[u8]) -> io::Result<()> {
        let mut shelf = locked(&self.shelf);
        shelf.answers.push(answer);
        if shelf.answers.len() == shelf.wanted {
            self.filled.notify_one();
        }
        Ok(())
    }
}

/// Parses the sentences that are pushed, on other threads. Dropping it ends them.
#[pyclass(frozen, module = "earley._native")]
pub(crate) struct Batch {
    job: Arc<Fed>,
    study: Py<Study>,
    sentences: Sender<ScoredSentence>,
    cancel: Cancel,
}

#[pymethods]
impl Batch {
    #[new]
    fn new(study: Py<Study>, jobs: usize, only_counts: bool) -> PyResult<Self> {
        let cancel = Cancel::new();
        let options = study
            .get()
            .options
            .clone()
            .reasons(!only_counts)
            .only_count(only_counts)
            .cancelled_by(&interrupt::cancel(cancel.clone()));
        let job = Arc::new(Fed {
            study: study.get().with(&options)?,
            only_counts,
            shelf: Mutex::default(),
            filled: Condvar::new(),
        });
        let (sentences, input) = channel();
        let running = Arc::clone(&job);
        std::thread::Builder::new().spawn(move || {
            let ended = batch::run(Arc::clone(&running), input, &mut Some(()), jobs);
            locked(&running.shelf).failure = ended.err();
        })?;
        Ok(Self {
            job,
            study,
            sentences,
            cancel,
        })
    }

    /// `scores` has an entry for each sentence, or none at all.
    fn push(
        &self,
        sentences: Vec<Bound<'_, PyAny>>,
        scores: Vec<Option<PackedScores>>,
    ) -> PyResult<()> {
        let mut scores = scores.into_iter();
        for sentence in sentences {
            let sentence = self
                .study
                .get()
                .scored_sentence(&sentence, scores.next().flatten())?;
            // If the threads could not be started, `take` says so.
            _ = self.sentences.send(sentence);
        }
        Ok(())
    }

    /// The next answers: at least `wanted`, unless they take a while. They are counts or outcomes.
    fn take(&self, py: Python<'_>, wanted: usize) -> PyResult<Vec<Py<PyAny>>> {
        let answers = detached(py, || {
            let mut shelf = locked(&self.job.shelf);
            shelf.wanted = wanted;
            let waited = self
                .job
                .filled
                .wait_timeout_while(shelf, TIME_BETWEEN_LOOKS, |shelf| {
                    shelf.answers.len() < wanted
                });
            let (mut shelf, _) = waited.unwrap_or_else(PoisonError::into_inner);
            shelf.failure.take().map_or_else(
                || Ok(std::mem::take(&mut shelf.answers)),
                |failure| Err(failure.into()),
            )
        })?;
        let object = |answer| match answer {
            Answer::Count(None) => Ok(py.None()),
            Answer::Count(Some(count)) => count_object(py, &count),
            Answer::Outcome(outcome) => Outcome(*outcome).into_py_any(py),
        };
        answers.into_iter().map(object).collect()
    }

    fn close(&self) {
        self.cancel.cancel();
    }
}

impl Drop for Batch {
    fn drop(&mut self) {
        self.close();
    }
}
