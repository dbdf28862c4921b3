//! A batch as an iterator.

use std::io;

#[cfg(feature = "threads")]
use super::ahead::map;
use crate::outcome::Outcome;
use crate::study::Study;

impl Study {
    /// Parses sentences on so many threads, and gives what `ask` makes of each outcome, in the order of the input. For 0 it
    /// uses all cores, or else the rayon pool that it is called in. `ask` runs on those threads too. Dropping the iterator
    /// ends the batch.
    ///
    /// An item is an error only if the threads could not be started, or one has panicked.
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
        let study = self.clone();
        let answer = move |sentence: String| ask(study.parse(&sentence));
        let sentences = sentences.into_iter().map(Into::into);
        map(sentences, threads, answer)
    }
}

#[cfg(not(feature = "threads"))]
fn map<T>(
    sentences: impl Iterator<Item = String>,
    _: usize,
    answer: impl Fn(String) -> T,
) -> impl Iterator<Item = io::Result<T>> {
    sentences.map(answer).map(Ok)
}
