//! What each token was found to be while it was cut out.

use std::ops::Range;

use crate::syntax::rules::{Symbol, Terminal};

pub(super) enum Found {
    Word(Option<Terminal>),
    Tag(Tag),
}

pub(super) enum Tag {
    Known(Symbol),
    /// The token as it was typed: `word/TAG`.
    Unknown(Box<str>),
}

/// What was found for each token from some position on. A sentence may have millions, and nearly all are words, so a word takes just four bytes.
#[derive(Default)]
pub(super) struct FoundTokens {
    first: usize,
    /// The number of each token's terminal, or `NO_WORD`.
    words: Vec<u32>,
    /// The tokens that have tags, with their positions, in order.
    tags: Vec<(usize, Tag)>,
}

const NO_WORD: u32 = u32::MAX;

impl FoundTokens {
    /// The positions of the tokens that it holds.
    pub(super) fn positions(&self) -> Range<usize> {
        self.first..self.first + self.words.len()
    }

    /// Adds what was found for the next token, and gives the bytes that it takes.
    #[inline(always)]
    pub(super) fn push(&mut self, position: usize, found_token: Found) -> usize {
        self.first = position - self.words.len();
        match found_token {
            Found::Word(found) => {
                self.words.push(found.map_or(NO_WORD, |word| word.0));
                size_of::<u32>()
            }
            Found::Tag(tag) => {
                self.tags.push((position, tag));
                self.words.push(NO_WORD);
                size_of::<u32>() + size_of::<(usize, Tag)>()
            }
        }
    }

    /// The word of the grammar that an untagged token is.
    #[inline]
    pub(super) fn word(&self, position: usize) -> Option<Terminal> {
        let number = *self.words.get(position.checked_sub(self.first)?)?;
        (number != NO_WORD).then(|| Terminal::new(number))
    }

    #[inline]
    pub(super) fn tag(&self, position: usize) -> Option<&Tag> {
        let place = self
            .tags
            .binary_search_by_key(&position, |(position, _)| *position);
        Some(&self.tags[place.ok()?].1)
    }

    /// Whether there is a token at the position, and it is neither tagged nor a word of the grammar.
    pub(super) fn is_unknown(&self, position: usize) -> bool {
        self.positions().contains(&position)
            && self.word(position).is_none()
            && self.tag(position).is_none()
    }
}
