//! How sentences are read and parsed.

use std::time::Duration;

use earley_core::internal::Want;
use earley_forest::{Cancel, Grammar, Limits, Split, Symbol, Tokenizer};

/// The options of a [`Study`](crate::Study). The defaults are the command's.
///
/// ```
/// use earley_study::{Options, Study, english};
///
/// let study = Study::new(&english(), &Options::new().brackets(true))?;
/// let outcome = study.parse("I saw [NP the man with the telescope ]");
/// assert_eq!(outcome.count()?.to_u64(), Some(1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) split: Split,
    case_sensitive: bool,
    pub(crate) tagged: bool,
    pub(crate) brackets: bool,
    pub(crate) unknown: Vec<String>,
    pub(crate) limits: Limits,
    pub(crate) cancel: Option<Cancel>,
    pub(crate) hides_features: bool,
    pub(crate) want: Want,
    pub(crate) skips_reasons: bool,
    pub(crate) one_clock: bool,
    pub(crate) all_trees: bool,
}

/// Options that do not fit the grammar, or each other.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum OptionError {
    /// [`Options::unknown`] names a symbol that the grammar lacks.
    #[error("the grammar has no symbol {0}")]
    NoSuchSymbol(String),
    /// Tags were asked for, but the tokens are characters.
    #[error("tags belong to whole words, so they cannot go with tokens that are characters")]
    TaggedCharacters,
    /// Whole words were asked for, but the grammar is one of characters.
    #[error(
        "the grammar's terminals are single characters, so a sentence cannot be cut at spaces only"
    )]
    WordsForCharacters,
    /// [`Options::unknown`] was given for a model.
    #[error("a model reads any word, so it takes no symbols for unknown ones")]
    UnknownForModel,
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets how text is cut into tokens.
    #[must_use]
    pub fn split(self, split: Split) -> Self {
        Self { split, ..self }
    }

    /// Whether a word matches only in the grammar's letter case.
    #[must_use]
    pub fn case_sensitive(self, case_sensitive: bool) -> Self {
        Self {
            case_sensitive,
            ..self
        }
    }

    /// Whether `word/TAG` gives a word's part of speech.
    #[must_use]
    pub fn tagged(self, tagged: bool) -> Self {
        Self { tagged, ..self }
    }

    /// Whether `[ … ]` and `[LABEL … ]` mark constituents that every tree must have.
    #[must_use]
    pub fn brackets(self, brackets: bool) -> Self {
        Self { brackets, ..self }
    }

    /// Lets an unknown word be any of the symbols with these names.
    #[must_use]
    pub fn unknown(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self {
            unknown: names.into_iter().map(Into::into).collect(),
            ..self
        }
    }

    /// Sets the memory that one sentence may take, in bytes.
    #[must_use]
    pub fn max_memory(self, bytes: u64) -> Self {
        Self {
            limits: self.limits.max_memory(bytes),
            ..self
        }
    }

    /// Sets the time that one sentence may take. Each question to an outcome gets what parsing left of it.
    #[must_use]
    pub fn timeout(self, timeout: Duration) -> Self {
        Self {
            limits: self.limits.timeout(timeout),
            ..self
        }
    }

    /// Whether a sentence's clock runs on from parsing until its outcome is dropped. The timeout then covers all
    /// the questions together, and the caller's own work too.
    #[must_use]
    pub fn one_clock(self, one_clock: bool) -> Self {
        Self { one_clock, ..self }
    }

    /// Lets another thread stop the parsing, and all later work on its outcomes.
    #[must_use]
    pub fn cancelled_by(self, cancel: &Cancel) -> Self {
        Self {
            cancel: Some(cancel.clone()),
            ..self
        }
    }

    /// Whether labels show their features. They do by default.
    #[must_use]
    pub fn features(self, features: bool) -> Self {
        Self {
            hides_features: !features,
            ..self
        }
    }

    /// Whether a model gives the wide forest of its first parse in place of the readings. Those trees also differ in their
    /// tags and labels. A grammar gives all its trees in any case.
    #[must_use]
    pub fn all_trees(self, all_trees: bool) -> Self {
        Self { all_trees, ..self }
    }

    /// Says what will be asked of each sentence.
    #[must_use]
    pub fn want(self, want: Want) -> Self {
        Self { want, ..self }
    }

    /// Switches [`Want::Best`] on or off.
    #[must_use]
    pub fn only_best(self, only_best: bool) -> Self {
        self.switch(Want::Best, only_best)
    }

    /// Switches [`Want::Count`] on or off.
    #[must_use]
    pub fn only_count(self, only_count: bool) -> Self {
        // The probability comes with the count.
        if self.want == Want::Probability {
            return self;
        }
        self.switch(Want::Count, only_count)
    }

    /// Switches [`Want::Probability`] on or off.
    #[must_use]
    pub fn only_probability(self, only_probability: bool) -> Self {
        self.switch(Want::Probability, only_probability)
    }

    fn switch(self, want: Want, is_on: bool) -> Self {
        if is_on {
            self.want(want)
        } else if self.want == want {
            self.want(Want::Forest)
        } else {
            self
        }
    }

    /// Whether to find out why a sentence has no parse, which takes time. If not, its problem has only a status.
    #[must_use]
    pub fn reasons(self, reasons: bool) -> Self {
        Self {
            skips_reasons: !reasons,
            ..self
        }
    }

    pub(crate) fn tokenizer(&self, grammar: &Grammar) -> Result<Tokenizer, OptionError> {
        if self.split == Split::Whitespace && grammar.is_of_characters() {
            return Err(OptionError::WordsForCharacters);
        }
        if self.tagged
            && matches!(
                self.split.for_grammar(grammar),
                Split::Characters | Split::Exact
            )
        {
            return Err(OptionError::TaggedCharacters);
        }
        let mut unknown_as = Vec::new();
        for name in &self.unknown {
            let phrase = grammar.label(name.trim()).map(Symbol::from);
            let symbol = phrase.or_else(|| grammar.terminal(name).map(Symbol::from));
            unknown_as.push(symbol.ok_or_else(|| OptionError::NoSuchSymbol(name.clone()))?);
        }
        Ok(Tokenizer::new(grammar)
            .split(self.split)
            .case_sensitive(self.case_sensitive)
            .tagged(self.tagged)
            .brackets(self.brackets)
            .unknown_as(unknown_as))
    }
}
