//! Which part of a forest to show, and how.

use std::ops::Range;

use super::Framing;
use crate::Error;

/// Which part of a forest to show, and how.
#[derive(Clone, Debug)]
pub struct ViewOptions {
    pub(super) span: Option<Range<usize>>,
    pub(super) ambiguous_only: bool,
    pub(super) max_nodes: u64,
    pub(super) twins_apart: bool,
    pub(super) framing: Framing,
}

impl Default for ViewOptions {
    /// The whole forest, up to 1,000 nodes.
    fn default() -> Self {
        Self {
            span: None,
            ambiguous_only: false,
            max_nodes: 1000,
            twins_apart: false,
            framing: Framing::default(),
        }
    }
}

impl ViewOptions {
    /// Shows the constituents over exactly these tokens and what is below them; if there is none, all that lie
    /// within them.
    #[must_use]
    pub fn span(self, span: Range<usize>) -> Self {
        Self {
            span: Some(span),
            ..self
        }
    }

    /// Whether to fold each phrase that has one tree into a triangle. One whose parts other phrases share stays
    /// open, and its parts are folded.
    #[must_use]
    pub fn ambiguous_only(self, ambiguous_only: bool) -> Self {
        Self {
            ambiguous_only,
            ..self
        }
    }

    /// The most words, constituents and markers to show.
    #[must_use]
    pub fn max_nodes(self, max_nodes: u64) -> Self {
        Self { max_nodes, ..self }
    }

    /// Whether to keep apart constituents that differ only in what trees do not show, such as `NP^S` and `NP^VP` over
    /// the same words. By default they are one, which is easier to read. Apart, they spell out exactly the forest's
    /// trees and their weights, as a program may need.
    #[must_use]
    pub fn twins_apart(self, twins_apart: bool) -> Self {
        Self {
            twins_apart,
            ..self
        }
    }

    /// Makes the picture suit a frame on a screen.
    #[doc(hidden)]
    #[must_use]
    pub fn framing(self, framing: Framing) -> Self {
        Self { framing, ..self }
    }

    /// What [`ambiguous_only`](Self::ambiguous_only) was given.
    #[doc(hidden)]
    pub fn is_folded(&self) -> bool {
        self.ambiguous_only
    }

    /// What [`twins_apart`](Self::twins_apart) was given.
    #[doc(hidden)]
    pub fn has_twins_apart(&self) -> bool {
        self.twins_apart
    }

    /// Fails if a view of this size is too large.
    pub(super) fn admit(&self, size: u64) -> Result<(), Error> {
        if size > self.max_nodes {
            return Err(Error::TooLarge {
                size,
                limit: self.max_nodes,
                is_exact: true,
            });
        }
        Ok(())
    }
}
