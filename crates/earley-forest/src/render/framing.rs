//! How a view is fitted into a frame on a screen.

use serde::{Deserialize, Serialize};

use crate::Node;

/// A phrase that is folded into a triangle, or open.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Fold {
    label: String,
    start: usize,
    end: usize,
    is_folded: bool,
}

impl Fold {
    pub(super) fn new(node: Node<'_>, is_folded: bool) -> Self {
        Self {
            label: node.label().to_owned(),
            start: node.span().start,
            end: node.span().end,
            is_folded,
        }
    }

    fn is_of(&self, node: Node<'_>) -> bool {
        !node.is_word() && node.span() == (self.start..self.end) && node.label() == self.label
    }
}

/// How a view is made smaller than it would be on paper, and what its reader has changed.
#[derive(Clone, Debug)]
pub struct Framing {
    /// The gaps between nodes, as a share of the usual.
    pub spacing: f64,
    /// The most markers in a picture of readings. The two likeliest readings are drawn in any case.
    pub most_markers: usize,
    /// With this, unambiguous phrases are folded if they have at most so many words.
    pub longest_fold: Option<usize>,
    /// The phrases that the reader has folded or opened.
    pub by_hand: Vec<Fold>,
}

impl Default for Framing {
    fn default() -> Self {
        Self {
            spacing: 1.0,
            most_markers: 12,
            longest_fold: None,
            by_hand: Vec::new(),
        }
    }
}

impl Framing {
    /// Whether a phrase is left open even though it is unambiguous.
    pub(super) fn keeps_open(&self, node: Node<'_>) -> bool {
        self.longest_fold
            .is_some_and(|most| node.span().len() > most)
            || self.wish(node) == Some(false)
    }

    /// Whether the reader wants a phrase folded, if they have said.
    pub(super) fn wish(&self, node: Node<'_>) -> Option<bool> {
        let fold = self.by_hand.iter().find(|fold| fold.is_of(node))?;
        Some(fold.is_folded)
    }
}
