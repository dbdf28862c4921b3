//! Earley's predictor: what each position awaits, and which rules may start there.
//!
//! The two differ. After `S -> NP • VP` a VP is *awaited*, but the rules of VP's left corners, such as V, are
//! *predicted* too.

use std::ops::Range;

use super::rows::{Row, Rows};
use super::sets::{Item, Sets};
use crate::engine::automaton::{Automaton, Finish, Slot, Transition};
use crate::engine::graph::NodeRef;
use crate::support::bits;

/// An item and one of its transitions, filed under the transition's symbol.
#[derive(Clone, Copy)]
pub(crate) struct Waiting {
    pub(super) target: Slot,
    pub(super) origin: u32,
    pub(super) left: NodeRef,
    pub(super) finish: Finish,
}

/// What one position awaits.
#[derive(Clone, Copy)]
struct Position {
    row: Row,
    /// The place in `groups` of the first symbol that it awaits.
    first_group: u32,
}

impl Position {
    const AWAITS_NOTHING: Self = Self {
        row: Row::EMPTY,
        first_group: 0,
    };
}

pub(super) struct Predictions {
    positions: Vec<Position>,
    rows: Rows,
    /// For each position and each symbol that it awaits, a range of `waiting`, by falling origin.
    groups: Vec<(u32, u32)>,
    pub(super) waiting: Vec<Waiting>,
    /// Room for transitions, each with the number of its item.
    unsorted: Vec<(Transition, u32)>,
    /// Room for what the newest position awaits. It is clear between calls.
    awaited: Vec<u64>,
    /// Zero for every non-terminal between calls.
    counts: Vec<u32>,
    /// For each symbol that the newest position awaits, the end of its range of `waiting`.
    ends: Vec<u32>,
}

impl Sets {
    /// Files the newest set's items under the non-terminals that they await, if those can begin with the next
    /// token, and marks everything that such a non-terminal can start with as predicted.
    pub(super) fn predict(&mut self, automaton: &Automaton, position: u32, begins: &[u64]) {
        let predictions = &mut self.predictions;

        // Whether a transition passes is hard to guess, so every transition is written, and the next overwrites one that fails.
        let mut passed = 0;
        for (number, item) in (0..).zip(&self.items) {
            let transitions = automaton.transitions_on_nonterminals(item.state);
            let Some(&first) = transitions.first() else {
                continue;
            };
            if predictions.unsorted.len() < passed + transitions.len() {
                predictions
                    .unsorted
                    .resize(2 * (passed + transitions.len()), (first, 0));
            }
            let unsorted = &mut predictions.unsorted[..];
            for &transition in transitions {
                unsorted[passed] = (transition, number);
                passed += usize::from(bits::contains(begins, transition.symbol.index()));
            }
        }
        let mut here = Position::AWAITS_NOTHING;
        if passed > 0 {
            here = predictions.file(automaton, &self.items, passed);
        }
        if position == 0 {
            // No item has begun yet, but the start symbol is predicted all the same.
            here.row = predictions.rows.add(automaton, &predictions.awaited);
            automaton.add_predicted(self.start, predictions.rows.predicted_mut(here.row));
        }
        // A position inside a word of several tokens has no set, and one whose token was refused is predicted again.
        if predictions.positions.len() != position as usize {
            predictions
                .positions
                .resize(position as usize, Position::AWAITS_NOTHING);
        }
        predictions.positions.push(here);
    }
}

impl Predictions {
    pub(super) fn new(automaton: &Automaton) -> Self {
        Self {
            positions: Vec::new(),
            rows: Rows::new(automaton),
            groups: Vec::new(),
            waiting: Vec::new(),
            unsorted: Vec::new(),
            awaited: vec![0; bits::words_for(automaton.nonterminals)],
            counts: vec![0; automaton.nonterminals],
            ends: vec![0; automaton.nonterminals],
        }
    }

    pub(super) fn clear(&mut self) {
        self.groups.clear();
        self.waiting.clear();
        self.positions.clear();
        self.rows.clear();
    }

    pub(super) fn reserve(&mut self, tokens: usize) {
        _ = self.groups.try_reserve(tokens);
        _ = self.waiting.try_reserve(2 * tokens);
        _ = self.positions.try_reserve(tokens);
    }

    pub(super) fn bytes(&self) -> usize {
        self.rows.bytes()
            + size_of_val(&self.positions[..])
            + size_of_val(&self.groups[..])
            + size_of_val(&self.waiting[..])
    }

    /// Files the first transitions of `unsorted` by a counting sort, which keeps the order of origins.
    #[inline]
    fn file(&mut self, automaton: &Automaton, items: &[Item], transitions: usize) -> Position {
        let transitions = &self.unsorted[..transitions];
        let counts = &mut self.counts[..];
        let ends = &mut self.ends[..counts.len()];
        let awaited = &mut self.awaited[..];
        // Count the transitions on each symbol.
        for (transition, _) in transitions {
            counts[transition.symbol.index()] += 1;
            bits::insert(awaited, transition.symbol.index());
        }
        let position = Position {
            row: self.rows.find_or_add(automaton, awaited),
            first_group: self.groups.len() as u32,
        };
        // Give each awaited symbol a range of `waiting`.
        let mut end = self.waiting.len() as u32;
        for symbol in bits::all_ones(awaited) {
            let start = end;
            end += counts[symbol];
            ends[symbol] = end;
            self.groups.push((start, end));
        }
        awaited.fill(0);
        // Put each transition at the next free place of its symbol's range. That counts each symbol down to zero.
        let waiting = |&(Transition { target, finish, .. }, item): &(Transition, u32)| {
            let Item { origin, node, .. } = items[item as usize];
            Waiting {
                target,
                origin,
                left: node,
                finish,
            }
        };
        self.waiting.resize(end as usize, waiting(&transitions[0]));
        let filed = &mut self.waiting[..];
        for transition in transitions {
            let symbol = transition.0.symbol.index();
            filed[(ends[symbol] - counts[symbol]) as usize] = waiting(transition);
            counts[symbol] -= 1;
        }
        position
    }

    /// It must be called for every position or for none, because positions share their rows.
    pub(super) fn predict_everything(&mut self, position: u32) {
        self.rows
            .predicted_mut(self.positions[position as usize].row)
            .fill(u64::MAX);
    }

    #[inline]
    pub(super) fn predicted(&self, position: u32) -> &[u64] {
        self.rows.predicted(self.positions[position as usize].row)
    }

    /// The range of `waiting` that awaits a non-terminal at a position.
    #[inline]
    pub(super) fn awaiting(&self, position: u32, symbol: Slot) -> Range<u32> {
        let position = self.positions[position as usize];
        let Some(rank) = self.rows.rank(position.row, symbol) else {
            return 0..0;
        };
        let (start, end) = self.groups[(position.first_group + rank) as usize];
        start..end
    }
}
