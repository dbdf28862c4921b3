//! What can stand at the edges of a phrase: the phrase, its first or last child, that child's, and so on down.

use hashbrown::{HashMap, HashSet};

use super::alternatives::Alternative;
use crate::support::Groups;
use crate::syntax::rules::{Nonterminal, Side};

pub(super) struct Edges {
    /// For each side, the children that each non-terminal can have there.
    children: [Groups<Nonterminal>; 2],
    known: HashMap<(Side, Nonterminal), HashSet<Nonterminal>>,
}

impl Edges {
    pub(super) fn new(nonterminals: usize, alternatives: &[Alternative]) -> Self {
        let children = [Side::Left, Side::Right].map(|side| {
            let pairs = alternatives.iter().filter_map(|alternative| {
                let place = if side == Side::Left {
                    0
                } else {
                    alternative.last_place()
                };
                Some((alternative.lhs.index(), alternative.phrase(place)?))
            });
            Groups::new(nonterminals, pairs)
        });
        Self {
            children,
            known: HashMap::new(),
        }
    }

    /// The non-terminals that can stand at one edge of `phrase`.
    pub(super) fn of(&mut self, side: Side, phrase: Nonterminal) -> &HashSet<Nonterminal> {
        self.known.entry((side, phrase)).or_insert_with(|| {
            let mut reached = HashSet::new();
            let mut pending = vec![phrase];
            while let Some(symbol) = pending.pop() {
                if reached.insert(symbol) {
                    pending.extend(self.children[side as usize].of(symbol.index()));
                }
            }
            reached
        })
    }
}
