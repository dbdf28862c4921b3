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
    let transitions = transitions.filter(|step| !step.transition.symbol.is_terminal());
    let depending = Groups::new(
        slots,
        transitions.flat_map(|step| {
            [
                (step.source.index(), step),
                (step.transition.symbol.index(), step),
            ]
        }),
    );
    while let Some(slot) = pending.pop() {
        if !can_be_empty[slot] {
            can_be_empty[slot] = true;
            let is_ready = |step: &&SourcedTransition| {
                can_be_empty[step.transition.symbol.index()]
                    && (step.source.index() < nonterminals || can_be_empty[step.source.index()])
            };
            pending.extend(
                depending
                    .of(slot)
                    .iter()
                    .filter(is_ready)
                    .map(|step| step.transition.target.index()),
            );
        }
    }
    can_be_empty
}

/// One way for a slot to be empty. An empty rule has neither side.
pub(crate) struct EmptyLink {
    /// The state that the empty children before the last one reach, if there are any.
    pub(crate) left: Option<Slot>,
    /// The last child.
    pub(crate) right: Option<Slot>,
    pub(crate) finish: Finish,
}

impl Automaton {
    /// All the ways for `slot` to be empty: its empty rule, and the transitions by which empty children reach it.
    #[inline]
    pub(crate) fn empty_links(&self, slot: Slot) -> impl Iterator<Item = EmptyLink> {
        let empty_rule = self.empty_rules.get(slot.index()).copied().flatten();
        let by_rule = empty_rule.map(|finish| EmptyLink {
            left: None,
            right: None,
            finish,
        });
        let steps = self.incoming(slot).iter().filter(|step| {
            self.is_nullable(step.transition.symbol)
                && (self.is_nonterminal(step.source) || self.can_be_empty[step.source.index()])
        });
        let by_children = steps.map(|step| EmptyLink {
            left: self.is_state(step.source).then_some(step.source),
            right: Some(step.transition.symbol),
            finish: step.transition.finish,
        });
        by_rule.into_iter().chain(by_children)
    }
}
