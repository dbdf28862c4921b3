//! Which symbols derive any words at all, and how few.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::engine::automaton::{Automaton, Finish, Slot, Transition, Weights};
use crate::support::Groups;
use crate::syntax::rules::{Symbol, Terminal};

/// For each slot, the fewest words with which its automaton can finish from there, and the transition that starts a
/// way to do so. Following those transitions always ends. (Knuth's generalisation of Dijkstra's algorithm.)
pub(crate) struct Yields {
    pub(crate) lengths: Vec<Option<u64>>,
    /// A place in the slot's transitions, or `None` for the empty rule.
    pub(crate) first_transitions: Vec<Option<usize>>,
}

/// `words_in` gives a terminal's length, or `None` to leave it out. Rules whose weight is zero are left out.
pub(crate) fn shortest_yields(
    automaton: &Automaton,
    words_in: impl Fn(Terminal) -> Option<u64>,
    weights: &Weights,
) -> Yields {
    let slots = automaton.slots();
    let is_kept = |finish: Finish| weights.of(finish) > 0.0;
    let transitions = (0..slots).flat_map(|source| {
        automaton
            .transitions(Slot::at(source))
            .iter()
            .enumerate()
            .map(move |(at, transition)| (source, at, transition))
    });
    let transitions = transitions.filter(|(_, _, transition)| is_kept(transition.finish));
    let needs = |&(source, at, transition): &(usize, usize, &Transition)| {
        let slots = [
            (!transition.symbol.is_terminal()).then_some(transition.symbol),
            automaton
                .is_state(transition.target)
                .then_some(transition.target),
        ];
        slots
            .into_iter()
            .flatten()
            .map(move |slot| (slot.index(), (source, at)))
    };
    let depending = Groups::new(slots, transitions.clone().flat_map(|step| needs(&step)));
    let mut yields = Yields {
        lengths: vec![None; slots],
        first_transitions: vec![None; slots],
    };
    let through = |yields: &Yields, source: usize, at: usize| {
        let transition = automaton.transitions(Slot::at(source))[at];
        let child = match transition.symbol.symbol() {
            Symbol::Terminal(word) => words_in(word)?,
            Symbol::Nonterminal(symbol) => yields.lengths[symbol.index()]?,
        };
        let rest = if automaton.is_state(transition.target) {
            yields.lengths[transition.target.index()]?
        } else {
            0
        };
        Some(Reverse((child.saturating_add(rest), source, Some(at))))
    };
    let mut queue: BinaryHeap<_> = transitions
        .filter_map(|(source, at, _)| through(&yields, source, at))
        .collect();
    let empty = automaton
        .empty_rules
        .iter()
        .enumerate()
        .filter(|rule| rule.1.is_some_and(is_kept));
    queue.extend(empty.map(|(symbol, _)| Reverse((0, symbol, None))));
    while let Some(Reverse((length, slot, transition))) = queue.pop() {
        if yields.lengths[slot].is_none() {
            yields.lengths[slot] = Some(length);
            yields.first_transitions[slot] = transition;
            queue.extend(
                depending
                    .of(slot)
                    .iter()
                    .filter_map(|&(source, at)| through(&yields, source, at)),
            );
        }
    }
    yields
}
