//! Cuts a sentence into tokens, and looks them up in a grammar to make a lattice.
//!
//! It may use `grammar`, and all that `grammar` may.

mod characters;
mod conventions;
mod lookup;
mod marks;
mod places;
mod readings;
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

use hashbrown::HashSet;

use crate::engine::lattice::{Edge, Lattice};
use crate::grammar::Grammar;
use crate::limits::{Budget, LimitError, Meter};
use crate::support::spelling;
use crate::syntax::rules::{Symbol, Terminal};
use crate::text::Tokens;
use lookup::Context;
use marks::{Brackets, Heading, Piece};
use places::Places;
use readings::{Found, FoundTokens, Tag};
use split::PiecePosition;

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

/// The tokens that have been cut so far.
struct Cut {
    tokens: Tokens,
    /// Whether what a word matches can be neither changed nor added to by the tokens around it, and all so far have been words.
    /// Such a word goes straight into the lattice. The tokens from the first other one on are looked up afterwards.
    is_settled: bool,
    lattice: Lattice,
    found_tokens: FoundTokens,
    meter: Meter,
    places: Option<Places>,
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
        let mut cut = Cut {
            tokens: Tokens::for_text(reserved, self.split == Split::Exact && !self.tagged),
            is_settled: self.reads_words_alone(),
            lattice: Lattice::with_room(reserved / 4 + 2),
            found_tokens: FoundTokens::default(),
            meter: Meter::new(budget.clone()),
            places: None,
        };
        let mut brackets = Brackets::default();
        if self.brackets {
            self.cut_marked(text, &mut cut, &mut brackets)?;
        } else {
            self.cut(text, true, &mut cut)?;
        }
        Ok(self.finish(cut, brackets.finish()?)?)
    }

    /// The bytes of `text` that each of its tokens stands for. There are none if its marks make no sense.
    #[doc(hidden)]
    pub fn places(&self, text: &str) -> Vec<Range<usize>> {
        let mut places = Places::default();
        places.enter(text, 0);
        let mut cut = Cut {
            tokens: Tokens::for_text(0, self.split == Split::Exact && !self.tagged),
            is_settled: self.reads_words_alone(),
            lattice: Lattice::default(),
            found_tokens: FoundTokens::default(),
            meter: Meter::new(Budget::unlimited()),
            places: Some(places),
        };
        let is_cut = if self.brackets {
            self.cut_marked(text, &mut cut, &mut Brackets::default())
                .is_ok()
        } else {
            self.cut(text, true, &mut cut).is_ok()
        };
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
            lattice: Lattice::default(),
            found_tokens: FoundTokens::default(),
            meter: Meter::new(budget.clone()),
            places: None,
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

    fn cut_marked(
        &self,
        text: &str,
        cut: &mut Cut,
        brackets: &mut Brackets,
    ) -> Result<(), TokenizeError> {
        let pieces = marks::pieces(text, &mut cut.meter)?;
        let heading = |text: &str| Heading::read(&self.grammar, text);
        let has_numbers = pieces.iter().any(|piece| matches!(piece, Piece::Open(text) if text.starts_with('!') && text.contains('#')));
        // In a treebank the full stop is a label too. After a bracket, it is far more likely the end of the sentence.
        let mut opened = HashSet::new();
        for piece in &pieces {
            if let Piece::Open(text) = piece {
                opened.insert(text.trim_start_matches('!'));
            }
        }
        let is_label = |text: &str| {
            self.grammar.label(text).is_some()
                && (text.contains(char::is_alphanumeric) || opened.contains(text))
        };
        let has_words = |piece: &Piece| match piece {
            Piece::Text(text) => {
                self.split == Split::Exact || spelling::pieces(text).next().is_some()
            }
            Piece::Open(text) => heading(text).is_none(),
            Piece::Close(text) if has_numbers && marks::number(text).is_some() => false,
            Piece::Close(text) => {
                !text.is_empty() && (self.split == Split::Exact || !is_label(text))
            }
        };
        let last = pieces.iter().rposition(has_words);
        let mut end = 0;
        for (at, piece) in pieces.iter().enumerate() {
            let (Piece::Text(text) | Piece::Open(text) | Piece::Close(text)) = piece;
            let bracket = usize::from(!matches!(piece, Piece::Text(_)));
            if let Some(places) = &mut cut.places {
                places.enter(text, end + bracket);
            }
            end += bracket + text.len();
            let position = cut.tokens.len();
            match piece {
                Piece::Text(_) => {}
                Piece::Open(_) => brackets.open(position, heading(text).unwrap_or_default())?,
                Piece::Close(text)
                    if has_words(piece)
                        && (self.split == Split::Exact || self.grammar.label(text).is_some()) =>
                {
                    brackets.close(&self.grammar, position, "")?
                }
                Piece::Close(_) => brackets.close(&self.grammar, position, text)?,
            }
            if has_words(piece) {
                // The space that ends a mark's label or number is no token.
                let ends_label = match pieces[..at].last() {
                    Some(before @ Piece::Open(_)) => !has_words(before),
                    Some(before @ Piece::Close(number)) => !number.is_empty() && !has_words(before),
                    _ => false,
                };
                let words = if ends_label && matches!(piece, Piece::Text(_)) {
                    text.strip_prefix(' ').unwrap_or(text)
                } else {
                    text
                };
                self.cut(words, Some(at) == last, cut)?;
                // `[the man]` has no label, but what touches a bracket must be a word if it is not one.
                let is_unknown = cut.found_tokens.is_unknown(position);
                let is_doubtful = is_unknown || text.starts_with('!');
                if matches!(piece, Piece::Open(_))
                    && is_doubtful
                    && !matches!(self.split, Split::Characters | Split::Exact)
                    && !self.is_known(text)
                {
                    return Err(marks::unknown_label(&self.grammar, text, position).into());
                }
            }
        }
        Ok(())
    }

    fn cut(&self, text: &str, ends_sentence: bool, cut: &mut Cut) -> Result<(), LimitError> {
        if cut.tokens.are_exact() {
            let lexicon = &self.grammar.compiled.lexicon;
            for (place, character) in text.char_indices() {
                let class = lexicon.class_of(character).filter(|_| cut.is_settled);
                cut.push(
                    &text[place..place + character.len_utf8()],
                    Found::Word(class),
                )?;
            }
            return Ok(());
        }
        let follows_grammar = self.split == Split::Grammar && !self.tagged;
        let text = if follows_grammar && ends_sentence {
            self.without_unknown_close(text, !cut.tokens.is_empty())
        } else {
            text
        };
        if follows_grammar && self.reads_real_text {
            self.cut_pieces(typeset::pieces(text), ends_sentence, cut)
        } else {
            self.cut_pieces(spelling::pieces(text), ends_sentence, cut)
        }
    }

    fn cut_pieces<'t>(
        &self,
        pieces: impl Iterator<Item = &'t str>,
        ends_sentence: bool,
        cut: &mut Cut,
    ) -> Result<(), LimitError> {
        let follows_grammar = self.split == Split::Grammar && !self.tagged;
        let mut pieces = pieces.peekable();
        while let Some(piece) = pieces.next() {
            if self.tagged
                && let Some((word, tag)) = piece
                    .rsplit_once('/')
                    .filter(|(word, tag)| !word.is_empty() && !tag.is_empty())
            {
                cut.push(word, self.found_with_tag(word, tag))?;
            } else if self.cuts_characters() {
                if let Some(places) = &mut cut.places {
                    places.see(piece);
                }
                for character in spelling::composed(piece).split_inclusive(|_| true) {
                    cut.push(character, Found::Word(None))?;
                }
            } else {
                let found = self.find(piece);
                if !follows_grammar || found.is_some() && !piece.ends_with('.') {
                    cut.push(piece, Found::Word(found))?;
                    continue;
                }
                let place = match pieces.peek() {
                    None if ends_sentence => PiecePosition::Last,
                    Some(next) if next.starts_with(char::is_numeric) => PiecePosition::BeforeNumber,
                    _ => PiecePosition::Inside,
                };
                if self.stays_whole(piece, place)
                    || self.reads_real_text && typeset::is_emoticon(piece)
                {
                    cut.push(piece, Found::Word(found))?;
                    continue;
                }
                for token in self.split_piece(piece, place, &mut cut.meter)? {
                    cut.push(token, Found::Word(self.find(token)))?;
                }
            }
        }
        Ok(())
    }

    /// Drops last pieces such as `.` or `?!` that the grammar lacks, unless they are the whole sentence.
    fn without_unknown_close<'t>(&self, mut text: &'t str, follows_words: bool) -> &'t str {
        loop {
            text = text.trim_end_matches(spelling::is_space);
            let before = text.trim_end_matches(|character| !spelling::is_space(character));
            let last = &text[before.len()..];
            if last.is_empty()
                || !self.is_unknown_close(last)
                || !(follows_words || spelling::pieces(before).next().is_some())
            {
                return text;
            }
            text = before;
        }
    }

    fn look_up(
        &self,
        found_tokens: &FoundTokens,
        sentence: &mut Sentence,
        meter: &mut Meter,
    ) -> Result<(), LimitError> {
        let Sentence {
            tokens,
            lattice,
            unknown,
            ..
        } = sentence;
        let by_characters = self.cuts_characters();
        let mut reported: HashSet<&str> = HashSet::new();
        let mut covered = 0;
        let mut counted_bytes = lattice.bytes();
        let mut context = self.needs_context().then(Context::default);
        for start in found_tokens.positions() {
            meter.take(lattice.bytes() - counted_bytes)?;
            counted_bytes = lattice.bytes();
            let lacking = match found_tokens.tag(start) {
                Some(Tag::Known(tag)) => {
                    self.add_tag(lattice, start, *tag);
                    if let Some(context) = &mut context {
                        context.pass(tokens.get(start).unwrap_or_default());
                    }
                    continue;
                }
                Some(Tag::Unknown(piece)) => piece,
                None => {
                    let found = found_tokens.word(start);
                    let is_first = context.is_none_or(|context| !context.has_begun);
                    let found = match &mut context {
                        Some(context) if !by_characters => {
                            self.in_context(tokens, start, found, context)
                        }
                        _ => found,
                    };
                    let mut add = |end: usize, terminal: Terminal| {
                        lattice.add(start..end, terminal);
                        covered = covered.max(end);
                    };
                    if let Some(terminal) = found {
                        add(start + 1, terminal);
                    }
                    if by_characters {
                        meter.step(self.grammar.compiled.lexicon.longest)?;
                        self.runs_of_characters(tokens, start, add);
                    } else if self.grammar.compiled.lexicon.has_phrases() {
                        self.runs_of_words(tokens, found_tokens, start, add);
                    }
                    if covered > start {
                        continue;
                    }
                    let token = tokens.get(start).unwrap_or_default();
                    for &tag in &self.unknown_as {
                        self.add_tag(lattice, start, tag);
                    }
                    if self.unknown_as.is_empty()
                        && let Some(shape) = self.shape(token, is_first)
                    {
                        lattice.add(start..start + 1, shape);
                        continue;
                    }
                    if !self.unknown_as.is_empty() || self.is_known(token) {
                        continue;
                    }
                    token
                }
            };
            if reported.insert(lacking) {
                meter.take(lacking.len() + size_of::<String>() + size_of::<&str>())?;
                unknown.push(lacking.to_owned());
            }
        }
        Ok(())
    }

    /// A tag names a label, and stands for every symbol that is shown with it.
    fn add_tag(&self, lattice: &mut Lattice, position: usize, tag: Symbol) {
        let compiled = &self.grammar.compiled;
        let span = position..position + 1;
        match tag {
            Symbol::Nonterminal(label)
                if compiled.rules.hides_names() && compiled.rules.has(tag) =>
            {
                for &symbol in compiled.tagged_as(label) {
                    lattice.add_tag(span.clone(), symbol);
                }
            }
            _ => lattice.add_tag(span, tag),
        }
    }

    /// Finds the words of several tokens that start at `start`. A token with a tag is no part of one.
    fn runs_of_words(
        &self,
        tokens: &Tokens,
        found_tokens: &FoundTokens,
        start: usize,
        mut add: impl FnMut(usize, Terminal),
    ) {
        for end in start + 2..=tokens.len() {
            let prefix = tokens.phrase(start..end - 1).unwrap_or_default();
            let is_untagged = found_tokens.tag(end - 1).is_none();
            if !is_untagged
                || !self
                    .grammar
                    .compiled
                    .lexicon
                    .is_phrase_prefix(&spelling::normal(prefix))
            {
                return;
            }
            if let Some(terminal) = tokens
                .phrase(start..end)
                .and_then(|phrase| self.find_word(phrase))
            {
                add(end, terminal);
            }
        }
    }
}

impl Cut {
    #[inline(always)]
    fn push(&mut self, token: &str, found_token: Found) -> Result<(), LimitError> {
        let position = self.tokens.len();
        let bytes = match found_token {
            Found::Word(Some(word)) if self.is_settled => {
                self.lattice.add(position..position + 1, word);
                size_of::<Edge>()
            }
            _ => {
                self.is_settled = false;
                self.found_tokens.push(position, found_token)
            }
        };
        self.meter
            .take(bytes + token.len() + 1 + size_of::<usize>())?;
        self.tokens.push(token);
        if let Some(places) = &mut self.places {
            places.add(token);
        }
        Ok(())
    }
}
