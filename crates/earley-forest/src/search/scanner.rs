//! A place in a pattern's text, and the smallest pieces that can be read from there.

use std::fmt;
use std::ops::Range;

use earley_core::GrammarError;

use super::relation::{Relation, SIGNS};

/// Why a text is no pattern. It displays with the place of the fault.
#[derive(Clone, Debug)]
pub struct PatternError(GrammarError);

impl PatternError {
    /// The character at which the fault starts, from 1.
    pub fn column(&self) -> usize {
        let place = self.0.diagnostics().iter().find_map(|fault| fault.place());
        place.map_or(1, |place| place.column())
    }

    /// The fault with its line, to be shown as a grammar's is.
    #[doc(hidden)]
    pub fn into_located(self) -> GrammarError {
        self.0
    }
}

impl fmt::Display for PatternError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "at character {} of the pattern: ", self.column())?;
        let mut faults = self.0.diagnostics().iter();
        faults.try_for_each(|fault| f.write_str(fault.message()))
    }
}

impl std::error::Error for PatternError {}

/// These end a label. A label with one of them must be written as a regular expression.
const ENDS_A_LABEL: &str = "()@!#%&|=?[]><~.,$:{};";

#[derive(Clone, Copy)]
pub(super) struct Scanner<'p> {
    text: &'p str,
    /// The offset of what comes next, which is never white space.
    pub(super) at: usize,
}

impl<'p> Scanner<'p> {
    pub(super) fn new(text: &'p str) -> Self {
        let mut scanner = Self { text, at: 0 };
        scanner.take(0);
        scanner
    }

    pub(super) fn rest(&self) -> &'p str {
        &self.text[self.at..]
    }

    /// What has been read since an offset, without the white space after it.
    pub(super) fn since(&self, start: usize) -> Range<usize> {
        start..self.text[..self.at].trim_end().len().max(start)
    }

    pub(super) fn before(&self) -> &'p str {
        &self.text[..self.at]
    }

    fn take(&mut self, length: usize) -> &'p str {
        let (taken, rest) = self.rest().split_at(length);
        self.at = self.text.len() - rest.trim_start().len();
        taken
    }

    /// Passes `sign` if that comes next, and says whether it did.
    pub(super) fn skip(&mut self, sign: &str) -> bool {
        let is_next = self.rest().starts_with(sign);
        if is_next {
            self.take(sign.len());
        }
        is_next
    }

    fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> Option<&'p str> {
        let length = self.rest().len() - self.rest().trim_start_matches(belongs).len();
        (length > 0).then(|| self.take(length))
    }

    /// A label, a word or a name.
    pub(super) fn identifier(&mut self) -> Option<&'p str> {
        if self.rest().starts_with('/') {
            return None;
        }
        self.take_while(|next| !next.is_whitespace() && !ENDS_A_LABEL.contains(next))
    }

    pub(super) fn number(&mut self) -> Option<usize> {
        let digits = self.take_while(|next| next.is_ascii_digit())?;
        Some(digits.parse().unwrap_or(usize::MAX))
    }

    /// What stands between two slashes.
    pub(super) fn regex(&mut self) -> Result<Option<&'p str>, PatternError> {
        let Some(inside) = self.rest().strip_prefix('/') else {
            return Ok(None);
        };
        let mut characters = inside.char_indices();
        while let Some((length, character)) = characters.next() {
            match character {
                '\\' => _ = characters.next(),
                '/' => {
                    self.take(length + 2);
                    return Ok(Some(&inside[..length]));
                }
                _ => {}
            }
        }
        Err(self.error_here("this regular expression lacks its closing /"))
    }

    /// The longest sign of a relation that comes next.
    pub(super) fn relation(&mut self) -> Option<(&'static str, Relation)> {
        let fitting = SIGNS
            .iter()
            .filter(|(sign, _)| self.rest().starts_with(sign));
        let &(sign, relation) = fitting.max_by_key(|(sign, _)| sign.len())?;
        self.take(sign.len());
        Some((sign, relation))
    }

    /// Whether a condition comes next. Brackets and `!` can also begin a node, so it looks past those.
    pub(super) fn is_at_condition(mut self) -> bool {
        while self.skip("(") || self.skip("!") {}
        self.rest().starts_with(['[', '?']) || self.relation().is_some()
    }

    pub(super) fn is_at_node(mut self) -> bool {
        let begins_node = self.rest().starts_with(['(', '!', '@', '/', '~']);
        !self.is_at_condition() && (begins_node || self.identifier().is_some())
    }

    /// An error at the next character.
    pub(super) fn error_here(&self, message: impl Into<String>) -> PatternError {
        let length = self.rest().ceil_char_boundary(1);
        self.error(self.at..self.at + length, message)
    }

    pub(super) fn error(&self, place: Range<usize>, message: impl Into<String>) -> PatternError {
        let line = self.text.replace(['\n', '\r'], " ");
        PatternError(GrammarError::in_line(
            "pattern",
            message.into(),
            1,
            &line,
            place,
        ))
    }
}
