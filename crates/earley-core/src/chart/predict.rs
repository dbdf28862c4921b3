//! Prediction: what each position awaits, and which rules may start there.

use std::ops::Range;

use super::sets::Sets;
use crate::automaton::{Automaton, Slot, WeightId};
use crate::graph::NodeRef;
use crate::support::bits;

/// An item and one of its arcs, filed under the arc's symbol.
#[derive(Clone, Copy)]
pub(super) struct Waiting {
    pub(super) target: Slot,
    pub(super) origin: u32,
    pub(super) left: NodeRef,
    pub(super) weight: WeightId,
}

pub(super) struct Predictions {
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
    pub(super) waiting: Vec<Waiting>,
    unsorted: Vec<(Slot, Waiting)>,
    /// Zero for every non-terminal between calls.
    counts: Vec<u32>,
}

impl Sets {
    /// Files the newest set's items under the non-terminals that they await, if those can begin with the next
    /// token, and marks everything that such a non-terminal can start with as wanted.
    pub(super) fn predict(&mut self, automaton: &Automaton, position: u32, begins: &[u64]) {
        let predictions = &mut self.predictions;
        let row = predictions.add_row(position);
        let (awaited, wanted) = (&mut predictions.awaited[row.clone()], &mut predictions.wanted[row.clone()]);
        if position == 0 {
            automaton.want(automaton.start, wanted);
        }
        for item in &self.items {
            for arc in automaton.arcs_on_nonterminals(item.state) {
                if bits::contains(begins, arc.symbol.index()) {
                    let waiting = Waiting {
                        target: arc.target,
                        origin: item.origin,
                        left: item.node,
                        weight: arc.weight,
                    };
                    predictions.unsorted.push((arc.symbol, waiting));
                    predictions.counts[arc.symbol.index()] += 1;
                    if predictions.counts[arc.symbol.index()] == 1 {
                        bits::insert(awaited, arc.symbol.index());
                        automaton.want(arc.symbol, wanted);
                    }
                }
            }
        }
        predictions.group_by_symbol(row);
    }
}

impl Predictions {
    pub(super) fn new(automaton: &Automaton) -> Self {
        Self {
            width: bits::words_for(automaton.nonterminals),
            wanted: Vec::new(),
            awaited: Vec::new(),
            ranks: Vec::new(),
            groups: Vec::new(),
            waiting: Vec::new(),
            unsorted: Vec::new(),
            counts: vec![0; automaton.nonterminals],
        }
    }

    pub(super) fn clear(&mut self) {
        self.groups.clear();
        self.waiting.clear();
        self.add_row(0);
    }

    pub(super) fn bytes(&self) -> usize {
        self.wanted.len() * 20 + size_of_val(&self.groups[..]) + size_of_val(&self.waiting[..])
    }

    /// Makes a clear row for `position` the last.
    #[inline]
    fn add_row(&mut self, position: u32) -> Range<usize> {
        let row = self.row(position);
        for rows in [&mut self.wanted, &mut self.awaited] {
            rows.truncate(row.start);
            rows.resize(row.end, 0);
        }
        self.ranks.resize(row.end, 0);
        row
    }

    #[inline]
    fn row(&self, position: u32) -> Range<usize> {
        position as usize * self.width..(position as usize + 1) * self.width
    }

    /// A counting sort, which keeps the order of origins.
    fn group_by_symbol(&mut self, row: Range<usize>) {
        let Some(&(_, filler)) = self.unsorted.first() else { return };
        let mut end = self.waiting.len() as u32;
        for (word, (&awaited, rank)) in self.awaited[row.clone()].iter().zip(&mut self.ranks[row]).enumerate()
        {
            *rank = self.groups.len() as u32;
            for bit in bits::ones(awaited) {
                let start = end;
                end += std::mem::replace(&mut self.counts[word * 64 + bit], start);
                self.groups.push((start, end));
            }
        }
        self.waiting.resize(end as usize, filler);
        for (symbol, waiting) in &self.unsorted {
            let next = &mut self.counts[symbol.index()];
            self.waiting[*next as usize] = *waiting;
            *next += 1;
        }
        self.unsorted.drain(..).for_each(|(symbol, _)| self.counts[symbol.index()] = 0);
    }

    #[inline]
    pub(super) fn wanted(&self, position: u32) -> &[u64] {
        &self.wanted[self.row(position)]
    }

    /// The range of `waiting` that awaits a non-terminal at a position.
    #[inline]
    pub(super) fn awaiting(&self, position: u32, symbol: Slot) -> Range<u32> {
        let (word, bit) = (self.row(position).start + symbol.index() / 64, 1 << (symbol.index() % 64));
        let awaited = self.awaited[word];
        if awaited & bit == 0 {
            return 0..0;
        }
        let (start, end) = self.groups[(self.ranks[word] + (awaited & (bit - 1)).count_ones()) as usize];
        start..end
    }
}
