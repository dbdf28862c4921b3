//! Earley's predictor: what each position awaits, and which rules may start there.
//!
//! The two differ. After `S -> NP • VP` a VP is *awaited*, but the rules of VP's left corners, such as V, are
//! *predicted* too.

use std::ops::Range;

use super::sets::{Item, Sets};
use crate::automaton::{Automaton, Finish, Slot, Transition};
use crate::graph::NodeRef;
use crate::support::bits;

/// An item and one of its transitions, filed under the transition's symbol.
#[derive(Clone, Copy)]
pub(crate) struct Waiting {
    pub(super) target: Slot,
    pub(super) origin: u32,
    pub(super) left: NodeRef,
    pub(super) finish: Finish,
}

pub(super) struct Predictions {
    /// The length of one position's row in `predicted`, `awaited` and `ranks`.
    width: usize,
    /// The non-terminals whose rules may start at each position: closed under left corners.
    predicted: Vec<u64>,
    /// The non-terminals that an item of each position waits for.
    awaited: Vec<u64>,
    /// For each word of `awaited`, the place in `groups` of its first bit.
    ranks: Vec<u32>,
    /// For each bit of `awaited`, a range of `waiting`, by falling origin.
    groups: Vec<(u32, u32)>,
    pub(super) waiting: Vec<Waiting>,
    /// Room for transitions, each with the number of its item.
    unsorted: Vec<(Transition, u32)>,
    /// The rows from this word on are clear.
    clear_from: usize,
    /// Zero for every non-terminal between calls.
    counts: Vec<u32>,
}

impl Sets {
    /// Files the newest set's items under the non-terminals that they await, if those can begin with the next
    /// token, and marks everything that such a non-terminal can start with as predicted.
    pub(super) fn predict(&mut self, automaton: &Automaton, position: u32, begins: &[u64]) {
        let predictions = &mut self.predictions;
        let row = predictions.clear_row(position);
        if position == 0 {
            automaton.add_predicted(self.start, &mut predictions.predicted[row.clone()]);
        }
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
        if passed > 0 {
            predictions.file(automaton, row, &self.items, passed);
        }
    }
}

impl Predictions {
    pub(super) fn new(automaton: &Automaton) -> Self {
        Self {
            width: bits::words_for(automaton.nonterminals),
            predicted: Vec::new(),
            awaited: Vec::new(),
            ranks: Vec::new(),
            groups: Vec::new(),
            waiting: Vec::new(),
            unsorted: Vec::new(),
            clear_from: 0,
            counts: vec![0; automaton.nonterminals],
        }
    }

    pub(super) fn clear(&mut self) {
        self.groups.clear();
        self.waiting.clear();
        self.predicted.clear();
        self.awaited.clear();
        self.clear_row(0);
        // The first row is still clear when the first prediction comes.
        self.clear_from = 0;
    }

    pub(super) fn reserve(&mut self, tokens: usize) {
        _ = self.groups.try_reserve(tokens);
        _ = self.waiting.try_reserve(2 * tokens);
        _ = self.ranks.try_reserve(2 * tokens);
        _ = self.predicted.try_reserve(2 * tokens);
        _ = self.awaited.try_reserve(2 * tokens);
    }

    pub(super) fn bytes(&self) -> usize {
        const BYTES_FOR_A_WORD_OF_EACH_ROW: usize = 2 * size_of::<u64>() + size_of::<u32>();
        self.clear_from * BYTES_FOR_A_WORD_OF_EACH_ROW
            + size_of_val(&self.groups[..])
            + size_of_val(&self.waiting[..])
    }

    /// Makes a clear row for `position` the last.
    #[inline]
    fn clear_row(&mut self, position: u32) -> Range<usize> {
        let row = self.row(position);
        if row.start < self.clear_from || self.predicted.len() < row.end {
            // Clearing a row at a time would cost a small grammar more than predicting does.
            const WORDS_CLEARED_AHEAD: usize = 256;
            let words = row.end + WORDS_CLEARED_AHEAD;
            for rows in [&mut self.predicted, &mut self.awaited] {
                rows.truncate(row.start);
                rows.resize(words, 0);
            }
            self.ranks.resize(words, 0);
        }
        self.clear_from = row.end;
        row
    }

    #[inline]
    fn row(&self, position: u32) -> Range<usize> {
        position as usize * self.width..(position as usize + 1) * self.width
    }

    /// Files the first transitions of `unsorted` by a counting sort, which keeps the order of origins.
    #[inline]
    fn file(
        &mut self,
        automaton: &Automaton,
        row: Range<usize>,
        items: &[Item],
        transitions: usize,
    ) {
        let transitions = &self.unsorted[..transitions];
        let counts = &mut self.counts[..];
        let awaited = &mut self.awaited[row.clone()];
        let predicted = &mut self.predicted[row.clone()];
        // Count the transitions on each symbol.
        for (transition, _) in transitions {
            counts[transition.symbol.index()] += 1;
            bits::insert(awaited, transition.symbol.index());
        }
        // Give each awaited symbol a range of `waiting`, and predict it. Its count becomes the start of that range.
        let mut end = self.waiting.len() as u32;
        for (word, (&awaited, rank)) in awaited.iter().zip(&mut self.ranks[row]).enumerate() {
            *rank = self.groups.len() as u32;
            for symbol in bits::ones(awaited).map(|bit| word * bits::IN_A_WORD + bit) {
                let start = end;
                end += counts[symbol];
                counts[symbol] = start;
                self.groups.push((start, end));
                automaton.add_predicted(Slot::at(symbol), predicted);
            }
        }
        // Put each transition at the next free place of its symbol's range.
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
            let next = &mut counts[transition.0.symbol.index()];
            filed[*next as usize] = waiting(transition);
            *next += 1;
        }
        for (transition, _) in transitions.iter() {
            counts[transition.symbol.index()] = 0;
        }
    }

    pub(super) fn predict_everything(&mut self, position: u32) {
        let row = self.row(position);
        self.predicted[row].fill(u64::MAX);
    }

    #[inline]
    pub(super) fn predicted(&self, position: u32) -> &[u64] {
        &self.predicted[self.row(position)]
    }

    /// The range of `waiting` that awaits a non-terminal at a position.
    #[inline]
    pub(super) fn awaiting(&self, position: u32, symbol: Slot) -> Range<u32> {
        let word = self.row(position).start + symbol.index() / bits::IN_A_WORD;
        let bit = 1 << (symbol.index() % bits::IN_A_WORD);
        let awaited = self.awaited[word];
        if awaited & bit == 0 {
            return 0..0;
        }
        // The groups stand in the order of their bits, so the bits below this one say which is the symbol's.
        let group = self.ranks[word] + (awaited & (bit - 1)).count_ones();
        let (start, end) = self.groups[group as usize];
        start..end
    }
}
