//! The `%head` lines of a grammar, as they were written.

use crate::support::spelling;
use crate::syntax::diagnostic::Span;

/// The side from which a constituent's children are searched.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Side {
    Left,
    Right,
}

impl Side {
    pub(crate) fn keyword(self) -> &'static str {
        match self {
            Self::Left => "left",
            Self::Right => "right",
        }
    }
}

/// A line such as `%head NP right NN|NNS NP`.
#[derive(Clone, Debug)]
pub(crate) struct HeadLine {
    pub(crate) parent: HeadName,
    pub(crate) side: Side,
    /// The searches in the order in which they are tried, each with the names that it looks for.
    pub(crate) searches: Vec<Vec<HeadName>>,
}

/// A label or a word on a `%head` line. It is kept as text, because the grammar may have no such symbol.
#[derive(Clone, Debug)]
pub(crate) struct HeadName {
    pub(crate) text: String,
    pub(crate) is_word: bool,
    pub(crate) span: Span,
}

impl HeadName {
    /// A label that stands in no text.
    pub(crate) fn label(text: &str) -> Self {
        Self {
            text: spelling::composed(text).into_owned(),
            is_word: false,
            span: Span::NOWHERE,
        }
    }
}
