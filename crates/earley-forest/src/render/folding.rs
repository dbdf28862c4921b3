//! Folding the phrases of a view by hand.

use serde::Serialize;

use super::{Fold, Framing, View};

/// A phrase of a picture, and whether a click can fold it.
#[derive(Debug, Serialize)]
pub struct DrawnPhrase {
    #[serde(flatten)]
    state: Fold,
    can_fold: bool,
}

impl View<'_> {
    /// The phrases, in the order of their labels in the SVG.
    #[doc(hidden)]
    pub fn phrases(&self) -> Vec<DrawnPhrase> {
        let phrases = (0..self.nodes.len()).filter(|&place| !self.nodes[place].node.is_word());
        let describe = |place: usize| {
            let shown = &self.nodes[place];
            DrawnPhrase {
                state: Fold::new(shown.node, shown.is_folded()),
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

    /// For each node, whether the roots reach it without going below the node `closed`.
    fn in_sight(&self, closed: Option<usize>) -> Vec<bool> {
        let mut is_seen = vec![false; self.nodes.len()];
        let mut pending = self.roots.clone();
        while let Some(place) = pending.pop() {
            if !std::mem::replace(&mut is_seen[place], true) && Some(place) != closed {
                pending.extend(self.nodes[place].children());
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
        let has_parts = self.nodes[place]
            .children()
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
