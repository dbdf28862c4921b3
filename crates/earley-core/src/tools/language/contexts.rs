//! How few tokens a sentence can have besides those of a given phrase.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::engine::automaton::{Automaton, Slot, Weights};
use crate::syntax::rules::{Symbol, Terminal};
use crate::tools::check::shortest_yields;

pub(super) struct Contexts {
    /// For each slot that some sentence uses, the fewest tokens around it.
    pub(super) of_slots: Vec<Option<usize>>,
    pub(super) shortest_sentence: Option<usize>,
}

/// Dijkstra's algorithm, from the start symbol down. `tokens_in` gives a terminal's length, unless it is never used.
pub(super) fn find(automaton: &Automaton, tokens_in: impl Fn(Terminal) -> Option<u64>) -> Contexts {
    let shortest = shortest_yields(automaton, &tokens_in, &Weights::default()).lengths;
    let still_to_come = |target: Slot| {
        if automaton.is_state(target) {
            shortest[target.index()]
        } else {
            Some(0)
        }
    };

    // The fewest tokens around a slot's non-terminal and, for a state, in the children before it.
    let mut spent: Vec<Option<u64>> = vec![None; automaton.slots()];
    let mut queue = BinaryHeap::from([Reverse((0u64, automaton.start))]);
    while let Some(Reverse((tokens, slot))) = queue.pop() {
        if spent[slot.index()].is_some() {
            continue;
        }
        spent[slot.index()] = Some(tokens);
        for transition in automaton.transitions(slot) {
            let child = match transition.symbol.symbol() {
                Symbol::Terminal(word) => tokens_in(word),
                Symbol::Nonterminal(phrase) => shortest[phrase.index()],
            };
            let (Some(child), Some(rest)) = (child, still_to_come(transition.target)) else {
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

    let narrowed = |tokens: u64| usize::try_from(tokens).unwrap_or(usize::MAX);
    let context = |slot: usize| {
        spent[slot]?;
        let around_owner = spent[automaton.owners[slot].index()]?;
        Some(narrowed(
            around_owner.saturating_add(still_to_come(Slot::at(slot))?),
        ))
    };
    Contexts {
        of_slots: (0..automaton.slots()).map(context).collect(),
        shortest_sentence: shortest[automaton.start.index()].map(narrowed),
    }
}
