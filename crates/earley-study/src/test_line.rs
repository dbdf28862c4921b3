//! The lines of a test file.

use earley_forest::Count;

use crate::outcome::Outcome;
use crate::study::Study;

/// One line of a test file: `COUNT : sentence`, a plain sentence that must parse, or `*sentence` that must not.
///
/// ```
/// use earley_study::{Study, TestLine, english};
///
/// let line = TestLine::new("2 : I saw the man with the telescope");
/// let outcome = line.run(&Study::from(&english()));
/// assert!(line.is_passed_by(&outcome));
/// ```
#[derive(Clone, Debug)]
pub struct TestLine<'a> {
    expected: Option<Count>,
    sentence: &'a str,
    /// The sentence with any spaces round it, but for one after the colon.
    untrimmed: &'a str,
}

impl<'a> TestLine<'a> {
    /// Reads a line.
    pub fn new(line: &'a str) -> Self {
        if let Some((count, sentence)) = line.split_once(':')
            && let Ok(expected) = count.trim().parse()
        {
            return Self {
                expected: Some(expected),
                sentence: sentence.trim(),
                untrimmed: sentence.strip_prefix(' ').unwrap_or(sentence),
            };
        }
        match line.trim_start().strip_prefix('*') {
            Some(sentence) => Self {
                expected: Some(0.into()),
                sentence: sentence.trim(),
                untrimmed: sentence,
            },
            None => Self {
                expected: None,
                sentence: line,
                untrimmed: line,
            },
        }
    }

    /// The count that the line expects. It is 0 after a star. A plain sentence has none: any but 0 will do.
    pub fn expected(&self) -> Option<&Count> {
        self.expected.as_ref()
    }

    /// Its sentence.
    pub fn sentence(&self) -> &'a str {
        self.sentence
    }

    /// The same, with the spaces round it if the study reads spaces.
    pub(crate) fn sentence_for(&self, study: &Study) -> &'a str {
        if study.keeps_spaces() {
            self.untrimmed
        } else {
            self.sentence
        }
    }

    /// Parses the sentence. If it should have had a parse, the reason why not is always found.
    pub fn run(&self, study: &Study) -> Outcome {
        study.parse_text(
            self.sentence_for(study),
            !study.options.skips_reasons || self.expected != Some(0.into()),
        )
    }

    /// Whether the outcome is what the line expects.
    pub fn is_passed_by(&self, outcome: &Outcome) -> bool {
        outcome.count().is_ok_and(|count| match &self.expected {
            Some(expected) => count == *expected,
            None => count != 0.into(),
        })
    }
}
