//! Which symbols derive any words at all, and how few.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::automaton::{Arc, Automaton, Slot, WeightId};
use crate::rules::{Symbol, Terminal};
use crate::support::Groups;

/// For each slot, the fewest words with which its automaton can finish from there, and the arc that starts a
/// way to do so. Following those arcs always ends. (Knuth's generalisation of Dijkstra's algorithm.)
pub(crate) struct Yields {
    pub(crate) lengths: Vec<Option<u64>>,
    /// A place in the slot's arcs, or `None` for the empty rule.
    pub(crate) first_arcs: Vec<Option<usize>>,
}

/// `words_in` gives a terminal's length, or `None` to leave it out. Arcs of weight zero are left out unless
/// `keep_weightless`.
pub(crate) fn shortest_yields(
    automaton: &Automaton,
    words_in: impl Fn(Terminal) -> Option<u64>,
    keep_weightless: bool,
) -> Yields {
    let slots = automaton.slots();
    let is_kept = |weight: WeightId| keep_weightless || automaton.weights[weight.index()] > 0.0;
    let arcs = (0..slots).flat_map(|source| {
        automaton
            .arcs(Slot::at(source))
            .iter()
            .enumerate()
            .map(move |(at, arc)| (source, at, arc))
    });
    let arcs = arcs.filter(|it| is_kept(it.2.weight));
    let needs = |&(source, at, arc): &(usize, usize, &Arc)| {
        let slots = [
            (!arc.symbol.is_terminal()).then_some(arc.symbol),
            automaton.is_state(arc.target).then_some(arc.target),
        ];
        slots
            .into_iter()
            .flatten()
            .map(move |slot| (slot.index(), (source, at)))
    };
    let depending = Groups::new(slots, arcs.clone().flat_map(|it| needs(&it)));
    let mut yields = Yields {
        lengths: vec![None; slots],
        first_arcs: vec![None; slots],
    };
    let through = |yields: &Yields, source: usize, at: usize| {
        let arc = automaton.arcs(Slot::at(source))[at];
        let child = match arc.symbol.symbol() {
            Symbol::Terminal(word) => words_in(word)?,
            Symbol::Nonterminal(symbol) => yields.lengths[symbol.index()]?,
        };
        let rest = if automaton.is_state(arc.target) {
            yields.lengths[arc.target.index()]?
        } else {
            0
        };
        Some(Reverse((child.saturating_add(rest), source, Some(at))))
    };
    let mut queue: BinaryHeap<_> = arcs
        .filter_map(|(source, at, _)| through(&yields, source, at))
        .collect();
    let empty = automaton
        .empty_rules
        .iter()
        .enumerate()
        .filter(|rule| rule.1.is_some_and(is_kept));
    queue.extend(empty.map(|(symbol, _)| Reverse((0, symbol, None))));
    while let Some(Reverse((length, slot, arc))) = queue.pop() {
        if yields.lengths[slot].is_none() {
            (yields.lengths[slot], yields.first_arcs[slot]) = (Some(length), arc);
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
