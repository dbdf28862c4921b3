//! Cuts a sentence into tokens, and looks them up in a grammar to make a lattice.
//!
//! It may use `grammar`, and all that `grammar` may.

mod characters;
mod conventions;
mod cut;
mod edges;
mod found;
mod lookup;
mod marks;
mod places;
mod scores;
mod sentence;
mod split;
#[cfg(test)]
mod tests;
mod typeset;

pub use lookup::treebank_spelling;
pub use marks::{Mark, SentenceError};
pub use scores::{ScoreError, SpanScores};
pub use sentence::Sentence;

use std::ops::Range;

use crate::engine::lattice::Lattice;
use crate::grammar::Grammar;
use crate::limits::{Budget, LimitError, Meter};
use crate::syntax::rules::Symbol;
use crate::text::Tokens;
use cut::Cut;
use found::{Found, FoundTokens, Tag};
use marks::Brackets;
use places::Places;

/// How text is cut into tokens.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Split {
    /// At spaces, and at punctuation and clitics unless they are part of a word of the grammar. Closing `.`, `?`
    /// or `!` that the grammar lacks is dropped. For a grammar of characters, it is [`Exact`](Self::Exact).
    #[default]
    Grammar,
    /// At spaces only.
    Whitespace,
    /// Each character other than white space is a token.
    Characters,
    /// Every character is a token, spaces too, and is matched as it is written.
    Exact,
}

impl Split {
    /// What this way of cutting comes to for a grammar.
    #[must_use]
    pub fn for_grammar(self, grammar: &Grammar) -> Self {
        if self == Self::Grammar && grammar.is_of_characters() {
            Self::Exact
        } else {
            self
        }
    }
}

/// Turns text into tokens and a [`Lattice`] for one grammar.
#[derive(Clone, Debug)]
pub struct Tokenizer {
    grammar: Grammar,
    pub(crate) split: Split,
    pub(crate) case_sensitive: bool,
    tagged: bool,
    brackets: bool,
    reads_real_text: bool,
    pub(crate) unknown_as: Vec<Symbol>,
}

/// What stopped the tokenizer.
#[derive(Debug, thiserror::Error)]
pub enum TokenizeError {
    /// The marks make no sense.
    #[error(transparent)]
    Marks(#[from] SentenceError),
    /// A limit was passed.
    #[error(transparent)]
    Limit(#[from] LimitError),
}

/// The most text for which room is made at once. The tokens of a longer one may never fit the limits.
const MOST_BYTES_RESERVED: usize = 4 << 20;

impl Tokenizer {
    /// A tokenizer that follows the grammar and ignores letter case where it must.
    pub fn new(grammar: &Grammar) -> Self {
        Self {
            grammar: grammar.clone(),
            split: Split::Grammar.for_grammar(grammar),
            case_sensitive: false,
            tagged: false,
            brackets: false,
            reads_real_text: false,
            unknown_as: Vec::new(),
        }
    }

    /// Sets how text is cut.
    #[must_use]
    pub fn split(self, split: Split) -> Self {
        Self {
            split: split.for_grammar(&self.grammar),
            ..self
        }
    }

    /// Whether a token must have the grammar's letter case. If not, a spelling that the grammar has matches
    /// only itself, and any other matches in any case.
    #[must_use]
    pub fn case_sensitive(self, case_sensitive: bool) -> Self {
        Self {
            case_sensitive,
            ..self
        }
    }

    /// Whether `word/TAG` gives a word's part of speech. Such text is cut at spaces only.
    #[must_use]
    pub fn tagged(self, tagged: bool) -> Self {
        Self { tagged, ..self }
    }

    /// Whether `[ … ]` and `[LABEL … ]` are marks. They are only read here, into [`Sentence::marks`]. A `Study`
    /// applies them, and so does `Forest::constrained`.
    #[must_use]
    pub fn brackets(self, brackets: bool) -> Self {
        Self { brackets, ..self }
    }

    /// Whether it cuts real text for a model. It then keeps a closing `?` or `!` that the grammar lacks, leaves out
    /// markup, and knows more kinds of word.
    #[doc(hidden)]
    #[must_use]
    pub fn reads_real_text(self, reads_real_text: bool) -> Self {
        Self {
            reads_real_text,
            ..self
        }
    }

    /// Lets an unknown word be any of these symbols.
    #[must_use]
    pub fn unknown_as(self, symbols: impl IntoIterator<Item = Symbol>) -> Self {
        Self {
            unknown_as: symbols.into_iter().collect(),
            ..self
        }
    }

    /// Cuts one sentence into tokens and looks them up. No limit applies.
    ///
    /// # Errors
    ///
    /// Only with [`brackets`](Self::brackets): if the marks do not pair up, or a label is unknown.
    pub fn tokenize(&self, text: &str) -> Result<Sentence, SentenceError> {
        self.tokenize_within(text, &Budget::unlimited())
            .map_err(|error| match error {
                TokenizeError::Marks(error) => error,
                TokenizeError::Limit(limit) => SentenceError {
                    message: limit.to_string(),
                    position: 0,
                },
            })
    }

    /// The same, under a sentence's limits.
    #[doc(hidden)]
    pub fn tokenize_within(&self, text: &str, budget: &Budget) -> Result<Sentence, TokenizeError> {
        // Normalising and folding a token copies it, and the whole text may be one token.
        budget.check(2 * text.len())?;
        let reserved = text.len().min(MOST_BYTES_RESERVED);
        let mut cut = self.start(reserved, budget);
        let marks = self.cut_text(text, &mut cut)?.finish()?;
        Ok(self.finish(cut, marks)?)
    }

    /// The bytes of `text` that each of its tokens stands for. There are none if its marks make no sense.
    #[doc(hidden)]
    pub fn places(&self, text: &str) -> Vec<Range<usize>> {
        let mut places = Places::default();
        places.enter(text, 0);
        let mut cut = self.start(0, &Budget::unlimited());
        cut.places = Some(places);
        let is_cut = self.cut_text(text, &mut cut).is_ok();
        let mut places = cut.places.filter(|_| is_cut).unwrap_or_default();
        if self.brackets {
            places.allow_for_escapes(text);
        }
        places.found
    }

    /// A sentence of words that are cut already, each with its tag or none.
    #[doc(hidden)]
    pub fn take_within<'w>(
        &self,
        words: impl Iterator<Item = (&'w str, Option<&'w str>)>,
        budget: &Budget,
    ) -> Result<Sentence, LimitError> {
        let mut cut = Cut {
            tokens: Tokens::for_text(0, self.grammar.is_of_characters()),
            is_settled: false,
            ..self.start(0, budget)
        };
        for (word, tag) in words {
            cut.push(
                word,
                tag.map_or_else(
                    || Found::Word(self.find(word)),
                    |tag| self.found_with_tag(word, tag),
                ),
            )?;
        }
        self.finish(cut, Vec::new())
    }

    /// A cut of no tokens yet, with room for so many bytes of text.
    fn start(&self, reserved: usize, budget: &Budget) -> Cut {
        Cut {
            tokens: Tokens::for_text(reserved, self.split == Split::Exact && !self.tagged),
            is_settled: self.reads_words_alone(),
            lattice: Lattice::with_room(reserved / 4 + 2),
            found_tokens: FoundTokens::default(),
            meter: Meter::new(budget.clone()),
            places: None,
        }
    }

    fn cut_text(&self, text: &str, cut: &mut Cut) -> Result<Brackets, TokenizeError> {
        let mut brackets = Brackets::default();
        if self.brackets {
            self.cut_marked(text, cut, &mut brackets)?;
        } else {
            self.cut(text, true, cut)?;
        }
        Ok(brackets)
    }

    fn finish(&self, mut cut: Cut, marks: Vec<Mark>) -> Result<Sentence, LimitError> {
        cut.lattice.lengthen(cut.tokens.len());
        let mut sentence = Sentence {
            lattice: cut.lattice,
            tokens: cut.tokens,
            unknown: Vec::new(),
            marks,
        };
        self.look_up(&cut.found_tokens, &mut sentence, &mut cut.meter)?;
        Ok(sentence)
    }

    /// Whether a token that is a word of the grammar is always just that, whatever stands around it.
    fn reads_words_alone(&self) -> bool {
        !self.grammar.compiled.lexicon.has_phrases() && !self.needs_context()
    }

    fn found_with_tag(&self, word: &str, tag: &str) -> Found {
        let symbol = self
            .grammar
            .label(tag)
            .map(Symbol::from)
            .or(self.grammar.terminal(tag).map(Symbol::from));
        let unknown = || Tag::Unknown(format!("{word}/{tag}").into());
        Found::Tag(symbol.map_or_else(unknown, Tag::Known))
    }

    /// Up to three words of the grammar that `word` may be a slip for.
    pub fn suggestions(&self, word: &str) -> Vec<&str> {
        self.grammar.suggestions(word)
    }
}
