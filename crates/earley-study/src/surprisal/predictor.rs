//! Surprisal a token at a time.

use earley_core::internal::{Budget, PrefixParser};
use earley_forest::{GrammarError, LimitError, Tokenizer};

use super::word::{self, NextWord, WordSurprisal};
use crate::study::Study;

/// Takes a sentence a token at a time, and says how surprising each was and what may come next.
///
/// ```
/// use earley_study::{Grammar, Study};
///
/// let grammar: Grammar = "S -> 'a' S [0.25] | 'b' [0.75]".parse()?;
/// let mut predictor = Study::from(&grammar).predictor()?;
/// assert_eq!(predictor.push("a", None)?.surprisal().map(f64::round), Some(2.0));
/// assert_eq!(predictor.next_words(1)?[0].word(), Some("b"));
/// assert_eq!(predictor.end_surprisal()?, None);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Predictor {
    parser: PrefixParser,
    tokenizer: Tokenizer,
    /// The last tokens with their tags: as many as can matter to how the next is read.
    recent: Vec<(String, Option<String>)>,
    most_recent: usize,
    stopped: Option<LimitError>,
}

impl Study {
    /// A predictor that has read nothing. The limits cover all its tokens, but not the time between calls.
    ///
    /// # Errors
    ///
    /// If the grammar has no weights, or those of its sentences sum to zero or diverge.
    pub fn predictor(&self) -> Result<Predictor, GrammarError> {
        let budget = Budget::new(self.options.limits).cancelled_by(self.options.cancel.clone());
        let parser = PrefixParser::new(self.model()?, budget);
        let most_recent = if self.tokenizer.needs_context() {
            usize::MAX
        } else {
            parser.longest_word()
        };
        Ok(Predictor {
            parser,
            tokenizer: self.tokenizer.clone(),
            recent: Vec::new(),
            most_recent,
            stopped: None,
        })
    }
}

impl Predictor {
    /// Reads one token, with its part of speech or none. After one that no sentence goes on with, all are impossible.
    ///
    /// # Errors
    ///
    /// If a limit has been passed, by this call or an earlier one.
    pub fn push(&mut self, token: &str, tag: Option<&str>) -> Result<WordSurprisal, LimitError> {
        if self.recent.len() == self.most_recent {
            self.recent.remove(0);
        }
        self.recent.push((token.to_owned(), tag.map(str::to_owned)));
        let words = self
            .recent
            .iter()
            .map(|(word, tag)| (word.as_str(), tag.as_deref()));
        // A last quotation mark would be taken to close, so a further token stands for what is still to come.
        let sentence = self
            .tokenizer
            .take_within(words.chain([("\0", None)]), &Budget::unlimited())?;
        let place = self.recent.len() - 1;
        self.unless_stopped(|parser| {
            WordSurprisal::read(parser, token, sentence.lattice(), place, 0)
        })
    }

    /// So many of the likeliest next words, the likeliest first.
    ///
    /// # Errors
    ///
    /// As for [`push`](Self::push).
    pub fn next_words(&mut self, most: usize) -> Result<Vec<NextWord>, LimitError> {
        self.unless_stopped(|parser| word::likeliest_next(parser, most))
    }

    /// The surprisal of the sentence's ending here, in bits, unless it cannot.
    ///
    /// # Errors
    ///
    /// As for [`push`](Self::push).
    pub fn end_surprisal(&mut self) -> Result<Option<f64>, LimitError> {
        self.unless_stopped(|parser| parser.log_end().map(word::bits))
    }

    fn unless_stopped<T>(
        &mut self,
        work: impl FnOnce(&mut PrefixParser) -> Result<T, LimitError>,
    ) -> Result<T, LimitError> {
        if let Some(limit) = self.stopped {
            return Err(limit);
        }
        work(&mut self.parser).inspect_err(|&limit| self.stopped = Some(limit))
    }
}
