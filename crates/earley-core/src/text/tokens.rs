//! The tokens of a sentence.

use std::ops::Range;

use serde::{Serialize, Serializer};

/// The tokens of a sentence, as typed.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tokens {
    /// Each token, and a space after it unless they are exact.
    text: String,
    ends: Vec<usize>,
    are_exact: bool,
}

impl Tokens {
    /// Room for the tokens of a text of so many bytes.
    pub(crate) fn for_text(bytes: usize, are_exact: bool) -> Self {
        Self {
            text: String::with_capacity(bytes + 8),
            ends: Vec::with_capacity(bytes / 4 + 2),
            are_exact,
        }
    }

    /// These tokens, with or without spaces between them.
    #[doc(hidden)]
    pub fn of<'t>(tokens: impl Iterator<Item = &'t str>, are_exact: bool) -> Self {
        let mut all = Self::for_text(0, are_exact);
        tokens.for_each(|token| all.push(token));
        all
    }

    #[inline]
    pub(crate) fn push(&mut self, token: &str) {
        self.text.push_str(token);
        self.ends.push(self.text.len());
        if !self.are_exact {
            self.text.push(' ');
        }
    }

    /// The memory that they take.
    pub(crate) fn bytes(&self) -> usize {
        self.text.len() + size_of_val(&self.ends[..])
    }

    /// Whether they are all the characters of the text, its spaces too.
    pub fn are_exact(&self) -> bool {
        self.are_exact
    }

    /// The number of tokens.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// The token that starts at a position.
    #[inline]
    pub fn get(&self, position: usize) -> Option<&str> {
        self.phrase(position..position.saturating_add(1))
    }

    /// The tokens of a span, if it lies in the sentence. Unless they are exact, a space stands between each two.
    #[inline]
    pub fn phrase(&self, span: Range<usize>) -> Option<&str> {
        if span.is_empty() {
            return (span.start <= self.len()).then_some("");
        }
        let end = *self.ends.get(span.end - 1)?;
        Some(
            &self.text[span.start.checked_sub(1).map_or(0, |previous| {
                self.ends[previous] + usize::from(!self.are_exact)
            })..end],
        )
    }

    /// The tokens in order.
    pub fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.len()).filter_map(|position| self.get(position))
    }
}

impl<S: AsRef<str>> FromIterator<S> for Tokens {
    fn from_iter<I: IntoIterator<Item = S>>(texts: I) -> Self {
        let mut tokens = Self::default();
        for text in texts {
            tokens.push(text.as_ref());
        }
        tokens
    }
}

impl Serialize for Tokens {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}
