//! Which symbols derive any words at all, and how few.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::engine::automaton::{Automaton, Finish, Slot, Weights};
use crate::support::Groups;
use crate::syntax::rules::{Nonterminal, Symbol, Terminal};

/// The fewest tokens that each symbol derives, and with which a rule can finish from each state. (Knuth's generalisation
/// of Dijkstra's algorithm.)
pub(crate) struct Yields {
    of_terminals: Vec<Option<u64>>,
    of_slots: Vec<Option<u64>>,
    /// For each slot, the place among its transitions of one that starts a shortest way, or `None` for the empty rule.
    /// Following those transitions always ends.
    first_transitions: Vec<Option<usize>>,
}

impl Yields {
    /// `tokens_in` gives a terminal's length, or `None` to leave it out. Rules whose weight is zero are left out.
    pub(crate) fn new(
        automaton: &Automaton,
        tokens_in: impl Fn(Terminal) -> Option<u64>,
        weights: &Weights,
    ) -> Self {
        let slots = automaton.slots();
        let terminals = (0..automaton.terminals as u32).map(Terminal::new);
        let mut yields = Self {
            of_terminals: terminals.map(tokens_in).collect(),
            of_slots: vec![None; slots],
            first_transitions: vec![None; slots],
        };

        // Each transition is looked at first, and again when the length of its child or of its target is found.
        let is_kept = |finish: Finish| weights.of(finish) > 0.0;
        let through = |yields: &Self, source: usize, at: usize| {
            let transition = automaton.transitions(Slot::at(source))[at];
            let child = yields.of(transition.symbol)?;
            let rest = yields.after(automaton, transition.target)?;
            Some(Reverse((child.saturating_add(rest), source, Some(at))))
        };
        let mut queue = BinaryHeap::new();
        let mut needs = Vec::new();
        for source in 0..slots {
            if let Some(&Some(finish)) = automaton.empty_rules.get(source)
                && is_kept(finish)
            {
                queue.push(Reverse((0, source, None)));
            }
            for (at, transition) in automaton.transitions(Slot::at(source)).iter().enumerate() {
                if !is_kept(transition.finish) {
                    continue;
                }
                queue.extend(through(&yields, source, at));
                if !transition.symbol.is_terminal() {
                    needs.push((transition.symbol.index(), (source, at)));
                }
                if automaton.is_state(transition.target) {
                    needs.push((transition.target.index(), (source, at)));
                }
            }
        }
        let needing = Groups::new(slots, needs.iter().copied());
        while let Some(Reverse((length, slot, transition))) = queue.pop() {
            if yields.of_slots[slot].is_none() {
                yields.of_slots[slot] = Some(length);
                yields.first_transitions[slot] = transition;
                for &(source, at) in needing.of(slot) {
                    queue.extend(through(&yields, source, at));
                }
            }
        }
        yields
    }

    /// The fewest tokens of a symbol, unless it derives nothing.
    pub(crate) fn of(&self, symbol: impl Into<Slot>) -> Option<u64> {
        let slot = symbol.into();
        match slot.terminal() {
            Some(word) => self.of_terminals[word.index()],
            None => self.of_slots[slot.index()],
        }
    }

    /// The fewest tokens that a rule still needs after a transition to `target`.
    pub(crate) fn after(&self, automaton: &Automaton, target: Slot) -> Option<u64> {
        if automaton.is_state(target) {
            self.of_slots[target.index()]
        } else {
            Some(0)
        }
    }

    /// The children with which a phrase has its fewest tokens.
    pub(crate) fn shortest_children(
        &self,
        automaton: &Automaton,
        phrase: Nonterminal,
    ) -> Vec<Symbol> {
        let mut children = Vec::new();
        let mut state = Slot::from(phrase);
        while let Some(at) = self.first_transitions[state.index()] {
            let transition = automaton.transitions(state)[at];
            children.push(transition.symbol.symbol());
            state = transition.target;
            if !automaton.is_state(state) {
                break;
            }
        }
        children
    }
}
