//! Which rules a transition finishes.
//!
//! Rules share their transitions, so a path through an automaton is not one rule's until it ends. There it can
//! still be several: `A -> B B*` and `A -> B* B` both end after the children `B B`.

use super::{Automaton, Slot};
use crate::support::IndexSet;

/// A set of rules that end together.
///
/// 0 is the empty set, and rule `n` alone is `n + 1`. The few larger sets are numbered after the rules.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Finish(u32);

impl Finish {
    /// For a step that ends no rule.
    pub const NONE: Self = Self(0);

    /// The finish at a place in a table that has an entry for each.
    pub(crate) fn at(index: usize) -> Self {
        Self(index as u32)
    }

    /// Its place in a table that has an entry for each.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The sets of rules that the [`Finish`]es of one grammar stand for.
pub(crate) struct Finishes {
    rule_count: usize,
    /// The sets of more than one rule.
    shared: IndexSet<Vec<u32>>,
}

impl Finishes {
    pub(super) fn new(rule_count: usize) -> Self {
        Self {
            rule_count,
            shared: IndexSet::default(),
        }
    }

    /// The finish of the rules with these numbers, unless there are none.
    pub(super) fn intern(&mut self, rules: &[u32]) -> Option<Finish> {
        match rules {
            [] => None,
            [only] => Some(Finish(only + 1)),
            _ => {
                let known = self.shared.get_index_of(rules);
                let place = known.unwrap_or_else(|| self.shared.insert_full(rules.to_vec()).0);
                Some(Finish((self.rule_count + 1 + place) as u32))
            }
        }
    }

    /// The sets of more than one rule, in the order of their finishes.
    pub(crate) fn shared(&self) -> &IndexSet<Vec<u32>> {
        &self.shared
    }

    pub(crate) fn rules(&self, finish: Finish) -> Vec<u32> {
        match finish.index() {
            0 => Vec::new(),
            index if index <= self.rule_count => vec![finish.0 - 1],
            index => self.shared[index - self.rule_count - 1].clone(),
        }
    }
}

impl Automaton {
    /// The numbers of the rules that make `lhs` from exactly these children, in order.
    ///
    /// The automaton is deterministic, so the children spell one path, and its last transition names the rules.
    /// That is why a chart need not store them.
    pub(crate) fn rules_over(&self, lhs: Slot, children: &[Slot]) -> Vec<u32> {
        let mut rules = self
            .finishes
            .rules(self.finish_after(lhs, children).unwrap_or(Finish::NONE));
        rules.sort_unstable();
        rules
    }

    fn finish_after(&self, lhs: Slot, children: &[Slot]) -> Option<Finish> {
        if lhs.is_terminal() {
            return None;
        }
        let Some((&last, earlier)) = children.split_last() else {
            return self.empty_rules[lhs.index()];
        };
        let mut state = lhs;
        for &child in earlier {
            state = self
                .transitions_on(state, child)
                .find(|step| step.target != lhs)?
                .target;
        }
        Some(
            self.transitions_on(state, last)
                .find(|step| step.target == lhs)?
                .finish,
        )
    }

    /// The numbers of the rules that can go on from `state`, in order.
    pub(crate) fn rules_through(&self, state: Slot) -> Vec<u32> {
        let mut rules = Vec::new();
        let mut seen = hashbrown::HashSet::new();
        let mut pending = vec![state];
        while let Some(state) = pending.pop() {
            for transition in self.transitions(state) {
                rules.extend(self.finishes.rules(transition.finish));
                if self.is_state(transition.target) && seen.insert(transition.target) {
                    pending.push(transition.target);
                }
            }
        }
        rules.sort_unstable();
        rules.dedup();
        rules
    }
}
