//! A batch as an iterator.

use std::io;
use std::sync::mpsc::SyncSender;

use super::{Job, Stream};
use crate::outcome::Outcome;
use crate::study::Study;

/// The size of an answer is not known. It may hold a forest, so this errs on the large side.
const BYTES_FOR_AN_ANSWER: usize = 64 << 10;

struct Lazy<T> {
    study: Study,
    ask: Box<dyn Fn(Outcome) -> T + Send + Sync>,
}

impl<T: Send + 'static> Job for Lazy<T> {
    type Input = Sentences;
    type Item = String;
    type Answer = T;
    type Output = SyncSender<io::Result<T>>;
    type Error = io::Error;

    fn read(input: &mut Self::Input, item: &mut String) -> io::Result<bool> {
        let Some(sentence) = input.next() else {
            return Ok(false);
        };
        *item = sentence;
        Ok(true)
    }

    fn answer(&self, sentence: &String, _: Stream<'_>) -> T {
        (self.ask)(self.study.parse(sentence))
    }

    fn bytes(_: &T) -> usize {
        BYTES_FOR_AN_ANSWER
    }

    fn gather(&self, caller: &mut Self::Output, answer: T, _: &[u8]) -> io::Result<()> {
        caller
            .send(Ok(answer))
            .map_err(|_| io::ErrorKind::BrokenPipe.into())
    }
}

impl Study {
    /// Parses sentences on so many threads, or on all cores for 0, and gives what `ask` makes of each outcome, in
    /// the order of the input. `ask` runs on those threads too. Dropping the iterator ends the batch.
    ///
    /// An item is an error only if the threads could not be started.
    ///
    /// ```
    /// use earley_study::{Grammar, Study};
    ///
    /// let grammar: Grammar = "S -> S S | 'a'".parse()?;
    /// let sentences = (1..6).map(|length| "a ".repeat(length));
    /// let mut counts = Vec::new();
    /// for count in Study::from(&grammar).parse_all(sentences, 0, |outcome| outcome.count()) {
    ///     counts.push(count??.to_string());
    /// }
    /// assert_eq!(counts, ["1", "1", "2", "5", "14"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn parse_all<S, T, F>(
        &self,
        sentences: S,
        threads: usize,
        ask: F,
    ) -> impl Iterator<Item = io::Result<T>> + use<S, T, F>
    where
        S: IntoIterator<Item: Into<String> + 'static, IntoIter: Send + 'static>,
        T: Send + 'static,
        F: Fn(Outcome) -> T + Send + Sync + 'static,
    {
        let job = Lazy {
            study: self.clone(),
            ask: Box::new(ask),
        };
        job.answers(Box::new(sentences.into_iter().map(Into::into)), threads)
    }
}

type Sentences = Box<dyn Iterator<Item = String> + Send>;

impl<T: Send + 'static> Lazy<T> {
    #[cfg(feature = "threads")]
    fn answers(self, input: Sentences, threads: usize) -> impl Iterator<Item = io::Result<T>> {
        /// So many answers may wait for the caller.
        const MOST_ANSWERS_AHEAD: usize = 64;
        let (sender, answers) = std::sync::mpsc::sync_channel(MOST_ANSWERS_AHEAD);
        let started = std::thread::Builder::new().spawn(move || {
            if let Err(error) = super::run(self.into(), input, &mut Some(sender.clone()), threads) {
                // If the caller has gone, there is nobody to tell.
                _ = sender.send(Err(error));
            }
        });
        started.err().map(Err).into_iter().chain(answers)
    }

    #[cfg(not(feature = "threads"))]
    fn answers(self, input: Sentences, _: usize) -> impl Iterator<Item = io::Result<T>> {
        input.map(move |sentence| Ok((self.ask)(self.study.parse(&sentence))))
    }
}
