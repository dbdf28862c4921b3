//! Fitting a view into a frame on a screen, and folding its phrases by hand.

use serde::{Deserialize, Serialize};

use super::View;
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
    fn is_of(&self, node: Node<'_>) -> bool {
        !node.is_word() && node.span() == (self.start..self.end) && node.label() == self.label
    }
}

/// A phrase of a picture, and whether a click can fold it.
#[derive(Debug, Serialize)]
pub struct DrawnPhrase {
    #[serde(flatten)]
    state: Fold,
    can_fold: bool,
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

impl View<'_> {
    /// The phrases, in the order of their labels in the SVG.
    #[doc(hidden)]
    pub fn phrases(&self) -> Vec<DrawnPhrase> {
        let phrases = (0..self.nodes.len()).filter(|&place| !self.nodes[place].node.is_word());
        let describe = |place: usize| {
            let shown = &self.nodes[place];
            DrawnPhrase {
                state: Fold {
                    label: shown.node.label().to_owned(),
                    start: shown.node.span().start,
                    end: shown.node.span().end,
                    is_folded: shown.is_folded(),
                },
                can_fold: self.can_fold(place),
            }
        };
        phrases.map(describe).collect()
    }

    /// Whether any phrase is folded.
    #[doc(hidden)]
    pub fn has_triangles(&self) -> bool {
        self.nodes.iter().any(|shown| shown.is_folded())
    }

    /// Folds what the reader has asked for, where that can be done.
    pub(super) fn fold_by_hand(&mut self, framing: &Framing) {
        for place in 0..self.nodes.len() {
            if framing.wish(self.nodes[place].node) == Some(true) && self.can_fold(place) {
                self.nodes[place].analyses.clear();
                self.nodes[place].is_folded_by_hand = true;
            }
        }
        if self.nodes.iter().any(|shown| shown.is_folded_by_hand) {
            self.drop_nodes_out_of_sight();
        }
    }

    fn children(&self, place: usize) -> impl Iterator<Item = usize> {
        let analyses = self.nodes[place].analyses.iter();
        analyses.flat_map(|analysis| &analysis.children).copied()
    }

    /// For each node, whether the roots reach it without going below the node `closed`.
    fn in_sight(&self, closed: Option<usize>) -> Vec<bool> {
        let mut is_seen = vec![false; self.nodes.len()];
        let mut pending = self.roots.clone();
        while let Some(place) = pending.pop() {
            if !std::mem::replace(&mut is_seen[place], true) && Some(place) != closed {
                pending.extend(self.children(place));
            }
        }
        is_seen
    }

    /// A triangle stands over all of a phrase's words, so no other phrase may lead to one of them.
    fn can_fold(&self, place: usize) -> bool {
        let span = self.nodes[place].node.span();
        let is_in_the_way = |(other, is_seen): (usize, bool)| {
            let shown = &self.nodes[other];
            let overlaps = shown.node.span().start < span.end && span.start < shown.node.span().end;
            is_seen && other != place && shown.analyses.is_empty() && overlaps
        };
        let has_parts = self
            .children(place)
            .any(|child| !self.nodes[child].node.is_word());
        has_parts && span.len() > 1 && !(0..).zip(self.in_sight(Some(place))).any(is_in_the_way)
    }

    fn drop_nodes_out_of_sight(&mut self) {
        let is_seen = self.in_sight(None);
        let mut new_places = Vec::new();
        for (shown, is_seen) in std::mem::take(&mut self.nodes).into_iter().zip(is_seen) {
            new_places.push(self.nodes.len());
            if is_seen {
                self.nodes.push(shown);
            }
        }
        let analyses = self.nodes.iter_mut().flat_map(|shown| &mut shown.analyses);
        let children = analyses.flat_map(|analysis| &mut analysis.children);
        for place in children.chain(&mut self.roots) {
            *place = new_places[*place];
        }
    }
}
