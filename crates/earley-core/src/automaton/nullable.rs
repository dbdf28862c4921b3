//! What can be empty.

use super::{Automaton, Finish, Slot, SourcedTransition};
use crate::support::Groups;

/// For each non-terminal, whether it can be empty; for each state, whether empty children reach it.
pub(super) fn find(
    empty_rules: &[Option<Finish>],
    slots: usize,
    transitions: impl Iterator<Item = SourcedTransition> + Clone,
) -> Vec<bool> {
    let nonterminals = empty_rules.len();
    let mut can_be_empty = vec![false; slots];
    let mut pending: Vec<usize> = (0..nonterminals)
        .filter(|&symbol| empty_rules[symbol].is_some())
        .collect();
    if pending.is_empty() {
        return can_be_empty;
    }
    let transitions = transitions.filter(|it| !it.transition.symbol.is_terminal());
    let depending = Groups::new(
        slots,
        transitions.flat_map(|it| [(it.source.index(), it), (it.transition.symbol.index(), it)]),
    );
    while let Some(slot) = pending.pop() {
        if !std::mem::replace(&mut can_be_empty[slot], true) {
            let is_ready = |it: &&SourcedTransition| {
                can_be_empty[it.transition.symbol.index()]
                    && (it.source.index() < nonterminals || can_be_empty[it.source.index()])
            };
            pending.extend(
                depending
                    .of(slot)
                    .iter()
                    .filter(is_ready)
                    .map(|it| it.transition.target.index()),
            );
        }
    }
    can_be_empty
}

impl Automaton {
    /// The transitions by which empty children reach `slot`.
    pub(crate) fn empty_transitions(&self, slot: Slot) -> impl Iterator<Item = &SourcedTransition> {
        self.incoming(slot).iter().filter(|it| {
            self.is_nullable(it.transition.symbol)
                && (self.is_nonterminal(it.source) || self.can_be_empty[it.source.index()])
        })
    }
}
