//! Asks whether a grammar is ambiguous at all.
//!
//! No search can settle that for every grammar. This one goes through all the sentences from the shortest, and says
//! how far it got. Meanwhile the other cores try random sentences, in case time runs out.

mod guesses;
mod text;
mod witness;

use std::time::Duration;

use earley_core::internal::{AmbiguitySearch, SearchStep};
use earley_forest::{Cancel, LimitError, Split};
use serde::Serialize;

use crate::problem::Problem;
use crate::study::Study;
use witness::Witness;

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(10);

/// What [`Study::find_ambiguity`] found. It serialises as the fields that `check --ambiguity` adds.
#[derive(Debug, Serialize)]
pub struct Finding {
    ambiguity: Option<Witness>,
    /// It is -1 if not even the empty sentence is known to be unambiguous.
    searched_words: i64,
    search_ended: Ending,
    #[serde(skip)]
    limit: Option<LimitError>,
    #[serde(skip)]
    has_patterns: bool,
}

/// Why the search through all sentences ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
enum Ending {
    Found,
    MaxWords,
    NoMoreSentences,
    Limit,
}

impl Finding {
    /// A sentence with two trees or more, if one was found.
    pub fn sentence(&self) -> Option<&str> {
        Some(&self.ambiguity.as_ref()?.sentence)
    }

    /// No ambiguous sentence has fewer tokens than this.
    pub fn clear_below(&self) -> usize {
        (self.searched_words + 1) as usize
    }
}

impl Study {
    /// Looks for a shortest sentence with two trees, among those of at most `max_words` tokens.
    ///
    /// The study's limits end the search, and without a timeout it takes at most ten seconds. `threads` is 0 for all
    /// cores. `progress` hears of each length that has been cleared.
    ///
    /// ```
    /// use earley_study::{Grammar, Study};
    ///
    /// let grammar: Grammar = "E -> E '+' E | 'n'".parse()?;
    /// let finding = Study::from(&grammar).find_ambiguity(None, 0, |_| {})?;
    /// assert_eq!(finding.sentence(), Some("n + n + n"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the search is cancelled, or the sentence that it found passes a limit by itself.
    pub fn find_ambiguity(
        &self,
        max_words: Option<usize>,
        threads: usize,
        progress: impl FnMut(usize),
    ) -> Result<Finding, Problem> {
        let study = self.of_exact_words(None)?;
        let stop = Cancel::new();
        let guesser = self.of_exact_words(Some(&stop))?;
        let mut finding = Finding {
            ambiguity: None,
            searched_words: -1,
            search_ended: Ending::Limit,
            limit: None,
            has_patterns: self.grammar().has_patterns(),
        };
        let (searched, guess) = guesses::meanwhile(&guesser, &stop, max_words, threads, || {
            study.search(&mut finding, max_words, progress)
        });
        let tokens = match searched {
            Ok(tokens) => tokens,
            Err(LimitError::Cancelled) => return Err(LimitError::Cancelled.into()),
            Err(limit) => {
                finding.limit = Some(limit);
                guess
            }
        };
        if let Some(tokens) = tokens {
            let is_shortest = tokens.len() == finding.clear_below();
            // The search may have used up a limit that is too small to parse anything in.
            let patient = study
                .with_options(&study.options.clone().timeout(DEFAULT_TIMEOUT))
                .unwrap_or(study);
            finding.ambiguity = Some(Witness::new(&patient, &tokens, is_shortest)?);
        }
        Ok(finding)
    }

    /// The study that reads each token as the grammar spells it, with this one's limits.
    fn of_exact_words(&self, stop: Option<&Cancel>) -> Result<Self, Problem> {
        let split = if self.grammar().is_of_characters() {
            Split::Exact
        } else {
            Split::Whitespace
        };
        let mut options = crate::options::Options::new()
            .split(split)
            .case_sensitive(true)
            .reasons(false);
        options.limits = self.options.limits.or_timeout(DEFAULT_TIMEOUT);
        options.cancel = stop.or(self.options.cancel.as_ref()).cloned();
        self.with_options(&options)
            .map_err(|error| Problem::new(crate::problem::Status::Refused, error.to_string()))
    }

    /// Goes through the lengths, and keeps `finding` up to date. Gives the tokens of the first ambiguous sentence.
    fn search(
        &self,
        finding: &mut Finding,
        max_words: Option<usize>,
        mut progress: impl FnMut(usize),
    ) -> Result<Option<Vec<String>>, LimitError> {
        let as_searched = |length: usize| i64::try_from(length).unwrap_or(i64::MAX - 1);
        let mut search = AmbiguitySearch::new(self.grammar(), self.start_clock())?;
        loop {
            let Some(length) = search.next_length() else {
                finding.searched_words =
                    max_words.map_or(finding.searched_words.max(0), as_searched);
                finding.search_ended = Ending::NoMoreSentences;
                return Ok(None);
            };
            if let Some(most) = max_words.filter(|&most| length > most) {
                finding.searched_words = as_searched(most);
                finding.search_ended = Ending::MaxWords;
                return Ok(None);
            }
            finding.searched_words = as_searched(length) - 1;
            if let SearchStep::Ambiguous(tokens) = search.step()? {
                finding.search_ended = Ending::Found;
                return Ok(Some(tokens));
            }
            finding.searched_words += 1;
            progress(length);
        }
    }
}
