//! A sentence that is ready to parse.

use super::Mark;
use crate::engine::lattice::Lattice;
use crate::text::Tokens;

/// A sentence that a [`Tokenizer`](crate::Tokenizer) has made ready to parse.
#[derive(Clone, Debug)]
pub struct Sentence {
    pub(super) tokens: Tokens,
    pub(super) lattice: Lattice,
    pub(super) unknown: Vec<String>,
    pub(super) marks: Vec<Mark>,
}

impl Sentence {
    /// The memory that its tokens and its lattice take.
    #[doc(hidden)]
    pub fn bytes(&self) -> usize {
        self.tokens.bytes() + self.lattice.bytes()
    }

    /// Its tokens.
    pub fn tokens(&self) -> &Tokens {
        &self.tokens
    }

    /// Its tokens, for a forest to keep.
    pub fn into_tokens(self) -> Tokens {
        self.tokens
    }

    /// Its tokens and its lattice.
    #[doc(hidden)]
    pub fn into_parts(self) -> (Tokens, Lattice) {
        (self.tokens, self.lattice)
    }

    /// What the parser reads.
    pub fn lattice(&self) -> &Lattice {
        &self.lattice
    }

    /// The same, to give it scores.
    #[doc(hidden)]
    pub fn lattice_mut(&mut self) -> &mut Lattice {
        &mut self.lattice
    }

    /// The words that the grammar lacks, once each, in order. For an unknown tag, `word/TAG`.
    pub fn unknown(&self) -> &[String] {
        &self.unknown
    }

    /// The constituents that brackets asked for.
    pub fn marks(&self) -> &[Mark] {
        &self.marks
    }
}
