//! What the dense path is given to work on.

use super::rules::{BinaryRules, Place};
use crate::engine::automaton::{Automaton, Finish, Slot};
use crate::engine::lattice::{Edge, Lattice};
use crate::limits::Budget;

/// A sentence, and a grammar that suits the dense path.
#[derive(Clone, Copy)]
pub(crate) struct Job<'a> {
    pub(crate) automaton: &'a Automaton,
    pub(crate) rules: &'a BinaryRules,
    pub(crate) lattice: &'a Lattice,
    pub(crate) budget: &'a Budget,
}

impl Job<'_> {
    /// Whether each reading of a token is a word or a tag of that one token, with no score from outside.
    pub(super) fn is_plain(&self) -> bool {
        let is_plain = |edge: &Edge| {
            edge.end == edge.start + 1
                && self.automaton.knows(edge.symbol())
                && !edge.is_terminal_as_tag()
        };
        !self.lattice.is_empty()
            && self.lattice.spans().is_none()
            && self.lattice.edges().iter().all(is_plain)
    }

    /// Gives `take` each symbol that an edge is, by a rule for its word or as a tag.
    pub(super) fn parts_of_speech(&self, edge: Edge, mut take: impl FnMut(Place, Finish)) {
        let mut offer = |symbol: Slot, finish: Finish| {
            if let Some(place) = self.rules.places[symbol.index()] {
                take(place, finish);
            }
        };
        if edge.is_tag() {
            offer(edge.symbol().into(), Finish::NONE);
        } else {
            for opening in self.automaton.openings(edge.symbol().into()) {
                offer(opening.lhs, opening.finish);
            }
        }
    }
}
