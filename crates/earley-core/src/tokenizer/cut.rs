//! Cuts the text of a sentence into tokens, and takes out its marks.

use hashbrown::HashSet;

use super::found::{Found, FoundTokens};
use super::marks::{self, Brackets, Heading, Piece};
use super::places::Places;
use super::split::PiecePosition;
use super::{Split, TokenizeError, Tokenizer, typeset};
use crate::engine::lattice::{Edge, Lattice};
use crate::limits::{LimitError, Meter};
use crate::support::spelling;
use crate::text::Tokens;

/// The tokens that have been cut so far.
pub(super) struct Cut {
    pub(super) tokens: Tokens,
    /// Whether what a word matches can be neither changed nor added to by the tokens around it, and all so far have been words.
    /// Such a word goes straight into the lattice. The tokens from the first other one on are looked up afterwards.
    pub(super) is_settled: bool,
    pub(super) lattice: Lattice,
    pub(super) found_tokens: FoundTokens,
    pub(super) meter: Meter,
    pub(super) places: Option<Places>,
}

impl Tokenizer {
    pub(super) fn cut_marked(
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

    pub(super) fn cut(
        &self,
        text: &str,
        ends_sentence: bool,
        cut: &mut Cut,
    ) -> Result<(), LimitError> {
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
        let text = if self.follows_grammar() && ends_sentence {
            self.without_unknown_close(text, !cut.tokens.is_empty())
        } else {
            text
        };
        if self.follows_grammar() && self.reads_real_text {
            self.cut_pieces(typeset::pieces(text), ends_sentence, cut)
        } else {
            self.cut_pieces(spelling::pieces(text), ends_sentence, cut)
        }
    }

    /// Whether the grammar's words decide where a piece between spaces is cut.
    fn follows_grammar(&self) -> bool {
        self.split == Split::Grammar && !self.tagged
    }

    fn cut_pieces<'t>(
        &self,
        pieces: impl Iterator<Item = &'t str>,
        ends_sentence: bool,
        cut: &mut Cut,
    ) -> Result<(), LimitError> {
        let mut pieces = pieces.peekable();
        while let Some(piece) = pieces.next() {
            if self.tagged
                && let Some((word, tag)) = self.word_and_tag(piece)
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
                if !self.follows_grammar() || found.is_some() && !piece.ends_with('.') {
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

    /// Cuts `word/TAG`. A word may hold a slash, and so may a label such as `VP/NP`, so the longest label is the tag.
    fn word_and_tag<'t>(&self, piece: &'t str) -> Option<(&'t str, &'t str)> {
        const MOST_SLASHES_IN_A_TAG: usize = 8;
        let cut_at = |(at, _): (usize, &str)| (&piece[..at], &piece[at + 1..]);
        let mut cuts = piece.rmatch_indices('/').map(cut_at);
        let last = cuts.next()?;
        let longer = cuts
            .take(MOST_SLASHES_IN_A_TAG)
            .filter(|(word, tag)| !word.is_empty() && self.grammar.label(tag).is_some());
        Some(longer.last().unwrap_or(last))
            .filter(|(word, tag)| !word.is_empty() && !tag.is_empty())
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
}

impl Cut {
    #[inline(always)]
    pub(super) fn push(&mut self, token: &str, found_token: Found) -> Result<(), LimitError> {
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
