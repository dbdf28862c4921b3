//! How few tokens a sentence can have besides those of a given phrase.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::engine::automaton::{Automaton, Slot};
use crate::tools::check::Yields;

/// For each slot that some sentence uses, the fewest tokens around it. This is Dijkstra's algorithm, from the start symbol down.
pub(super) fn find(automaton: &Automaton, yields: &Yields) -> Vec<Option<usize>> {
    // The fewest tokens around a slot's non-terminal and, for a state, in the children before it.
    let mut spent: Vec<Option<u64>> = vec![None; automaton.slots()];
    let mut queue = BinaryHeap::from([Reverse((0u64, automaton.start))]);
    while let Some(Reverse((tokens, slot))) = queue.pop() {
        if spent[slot.index()].is_some() {
            continue;
        }
        spent[slot.index()] = Some(tokens);
        for transition in automaton.transitions(slot) {
            let child = yields.of(transition.symbol);
            let rest = yields.after(automaton, transition.target);
            let (Some(child), Some(rest)) = (child, rest) else {
                continue;
            };
            if !transition.symbol.is_terminal() {
                queue.push(Reverse((tokens.saturating_add(rest), transition.symbol)));
            }
            if automaton.is_state(transition.target) {
                queue.push(Reverse((tokens.saturating_add(child), transition.target)));
            }
        }
    }

    let context = |slot: usize| {
        spent[slot]?;
        let around_owner = spent[automaton.owners[slot].index()]?;
        let still_to_come = yields.after(automaton, Slot::at(slot))?;
        Some(narrowed(around_owner.saturating_add(still_to_come)))
    };
    (0..automaton.slots()).map(context).collect()
}

pub(super) fn narrowed(tokens: u64) -> usize {
    usize::try_from(tokens).unwrap_or(usize::MAX)
}
