//! Prediction: what each position awaits, and which rules may start there.

use std::ops::Range;

use super::sets::{Item, Sets};
use crate::automaton::{Arc, Automaton, Slot, WeightId};
use crate::graph::NodeRef;
use crate::support::bits;

/// An item and one of its arcs, filed under the arc's symbol.
#[derive(Clone, Copy)]
pub(crate) struct Waiting {
    pub(crate) target: Slot,
    pub(crate) origin: u32,
    pub(crate) left: NodeRef,
    pub(crate) weight: WeightId,
}

pub(crate) struct Predictions {
    /// The length of one position's row in `wanted`, `awaited` and `ranks`.
    width: usize,
    /// The non-terminals whose rules may start at each position: closed under left corners.
    wanted: Vec<u64>,
    /// The non-terminals that an item of each position waits for.
    awaited: Vec<u64>,
    /// For each word of `awaited`, the place in `groups` of its first bit.
    ranks: Vec<u32>,
    /// For each bit of `awaited`, a range of `waiting`, by falling origin.
    groups: Vec<(u32, u32)>,
    pub(crate) waiting: Vec<Waiting>,
    /// Room for arcs, each with the number of its item.
    unsorted: Vec<(Arc, u32)>,
    /// The rows from this word on are clear.
    clear_from: usize,
    /// Zero for every non-terminal between calls.
    counts: Vec<u32>,
}

impl Sets {
    /// Files the newest set's items under the non-terminals that they await, if those can begin with the next
    /// token, and marks everything that such a non-terminal can start with as wanted.
    pub(crate) fn predict(&mut self, automaton: &Automaton, position: u32, begins: &[u64]) {
        let predictions = &mut self.predictions;
        let row = predictions.clear_row(position);
        if position == 0 {
            automaton.want(automaton.start, &mut predictions.wanted[row.clone()]);
        }
        // Whether an arc passes is hard to guess, so every arc is written, and the next overwrites one that fails.
        let mut passed = 0;
        for (number, item) in (0..).zip(&self.items) {
            let arcs = automaton.arcs_on_nonterminals(item.state);
            let Some(&first) = arcs.first() else { continue };
            if predictions.unsorted.len() < passed + arcs.len() {
                predictions
                    .unsorted
                    .resize(2 * (passed + arcs.len()), (first, 0));
            }
            let unsorted = &mut predictions.unsorted[..];
            for &arc in arcs {
                unsorted[passed] = (arc, number);
                passed += usize::from(bits::contains(begins, arc.symbol.index()));
            }
        }
        if passed > 0 {
            predictions.file(automaton, row, &self.items, passed);
        }
    }
}

impl Predictions {
    pub(crate) fn new(automaton: &Automaton) -> Self {
        Self {
            width: bits::words_for(automaton.nonterminals),
            wanted: Vec::new(),
            awaited: Vec::new(),
            ranks: Vec::new(),
            groups: Vec::new(),
            waiting: Vec::new(),
            unsorted: Vec::new(),
            clear_from: 0,
            counts: vec![0; automaton.nonterminals],
        }
    }

    pub(crate) fn clear(&mut self) {
        self.groups.clear();
        self.waiting.clear();
        self.wanted.clear();
        self.awaited.clear();
        self.clear_row(0);
        // The first row is still clear when the first prediction comes.
        self.clear_from = 0;
    }

    pub(crate) fn reserve(&mut self, tokens: usize) {
        _ = (
            self.waiting.try_reserve(2 * tokens),
            self.groups.try_reserve(tokens),
            self.ranks.try_reserve(2 * tokens),
        );
        _ = (
            self.wanted.try_reserve(2 * tokens),
            self.awaited.try_reserve(2 * tokens),
        );
    }

    pub(crate) fn bytes(&self) -> usize {
        self.clear_from * 20 + size_of_val(&self.groups[..]) + size_of_val(&self.waiting[..])
    }

    /// Makes a clear row for `position` the last.
    #[inline]
    fn clear_row(&mut self, position: u32) -> Range<usize> {
        let row = self.row(position);
        if row.start < self.clear_from || self.wanted.len() < row.end {
            // Clearing a row at a time would cost a small grammar more than predicting does.
            let words = row.end + 256;
            for rows in [&mut self.wanted, &mut self.awaited] {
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

    /// Files the first arcs of `unsorted` by a counting sort, which keeps the order of origins.
    #[inline]
    fn file(&mut self, automaton: &Automaton, row: Range<usize>, items: &[Item], arcs: usize) {
        let (arcs, counts) = (&self.unsorted[..arcs], &mut self.counts[..]);
        let (awaited, wanted) = (
            &mut self.awaited[row.clone()],
            &mut self.wanted[row.clone()],
        );
        for (arc, _) in arcs {
            counts[arc.symbol.index()] += 1;
            bits::insert(awaited, arc.symbol.index());
        }
        let mut end = self.waiting.len() as u32;
        for (word, (&awaited, rank)) in awaited.iter().zip(&mut self.ranks[row]).enumerate() {
            *rank = self.groups.len() as u32;
            for symbol in bits::ones(awaited).map(|bit| word * 64 + bit) {
                let start = end;
                end += std::mem::replace(&mut counts[symbol], start);
                self.groups.push((start, end));
                automaton.want(Slot::at(symbol), wanted);
            }
        }
        let waiting = |&(Arc { target, weight, .. }, item): &(Arc, u32)| {
            let Item { origin, node, .. } = items[item as usize];
            Waiting {
                target,
                origin,
                left: node,
                weight,
            }
        };
        self.waiting.resize(end as usize, waiting(&arcs[0]));
        let filed = &mut self.waiting[..];
        for arc in arcs {
            let next = &mut counts[arc.0.symbol.index()];
            filed[*next as usize] = waiting(arc);
            *next += 1;
        }
        arcs.iter()
            .for_each(|(arc, _)| counts[arc.symbol.index()] = 0);
    }

    #[inline]
    pub(crate) fn wanted(&self, position: u32) -> &[u64] {
        &self.wanted[self.row(position)]
    }

    /// The range of `waiting` that awaits a non-terminal at a position.
    #[inline]
    pub(crate) fn awaiting(&self, position: u32, symbol: Slot) -> Range<u32> {
        let (word, bit) = (
            self.row(position).start + symbol.index() / 64,
            1 << (symbol.index() % 64),
        );
        let awaited = self.awaited[word];
        if awaited & bit == 0 {
            return 0..0;
        }
        let (start, end) =
            self.groups[(self.ranks[word] + (awaited & (bit - 1)).count_ones()) as usize];
        start..end
    }
}
