//! Sets of non-terminals, as rows of bits: those that a position awaits, and those that it therefore predicts.
//!
//! A long input awaits the same things again and again, so its positions share their rows.

use std::hash::BuildHasher;
use std::ops::Range;

use hashbrown::{DefaultHashBuilder, HashTable};

use crate::engine::automaton::{Automaton, Slot};
use crate::support::bits;

/// The number of a row.
#[derive(Clone, Copy)]
pub(super) struct Row(u32);

impl Row {
    /// The row in which nothing is awaited.
    pub(super) const EMPTY: Self = Self(0);
}

/// Up to this many rows, looking for an equal one costs more than it saves.
const ROWS_NEVER_SHARED: usize = 64;

pub(super) struct Rows {
    /// The length of one row in `awaited`, `predicted` and `ranks`.
    width: usize,
    count: usize,
    awaited: Vec<u64>,
    /// The non-terminals whose rules may start: the awaited ones, and their left corners.
    predicted: Vec<u64>,
    /// For each word of `awaited`, the number of its row's bits in the words before it.
    ranks: Vec<u32>,
    /// The rows that may be shared, each with the hash of what it awaits.
    shared: HashTable<(u64, Row)>,
    hasher: DefaultHashBuilder,
}

impl Rows {
    pub(super) fn new(automaton: &Automaton) -> Self {
        let width = bits::words_for(automaton.nonterminals);
        Self {
            width,
            count: 1,
            awaited: vec![0; width],
            predicted: vec![0; width],
            ranks: vec![0; width],
            shared: HashTable::new(),
            hasher: DefaultHashBuilder::default(),
        }
    }

    /// Keeps only the empty row.
    pub(super) fn clear(&mut self) {
        self.count = 1;
        self.awaited.truncate(self.width);
        self.ranks.truncate(self.width);
        self.predicted.clear();
        self.predicted.resize(self.width, 0);
        self.shared.clear();
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.awaited[..])
            + size_of_val(&self.predicted[..])
            + size_of_val(&self.ranks[..])
            + self.shared.len() * 2 * size_of::<(u64, Row)>()
    }

    #[inline]
    fn words(&self, row: Row) -> Range<usize> {
        let start = row.0 as usize * self.width;
        start..start + self.width
    }

    /// A row that awaits these symbols.
    #[inline]
    pub(super) fn find_or_add(&mut self, automaton: &Automaton, awaited: &[u64]) -> Row {
        if self.count < ROWS_NEVER_SHARED {
            return self.add(automaton, awaited);
        }
        let hash = self.hasher.hash_one(awaited);
        let is_equal = |&(_, row): &(u64, Row)| self.awaited[self.words(row)] == *awaited;
        if let Some(&(_, row)) = self.shared.find(hash, is_equal) {
            return row;
        }
        let row = self.add(automaton, awaited);
        self.shared
            .insert_unique(hash, (hash, row), |&(hash, _)| hash);
        row
    }

    /// A new row that awaits these symbols, and is shared with no other position.
    pub(super) fn add(&mut self, automaton: &Automaton, awaited: &[u64]) -> Row {
        let row = Row(self.count as u32);
        let words = self.words(row);
        self.count += 1;
        self.awaited.extend_from_slice(awaited);
        self.predicted.resize(words.end, 0);
        self.ranks.resize(words.end, 0);
        let predicted = &mut self.predicted[words.clone()];
        let mut bits_before = 0;
        for (word, (&ones, rank)) in awaited.iter().zip(&mut self.ranks[words]).enumerate() {
            *rank = bits_before;
            for bit in bits::ones(ones) {
                automaton.add_predicted(Slot::at(word * bits::IN_A_WORD + bit), predicted);
                bits_before += 1;
            }
        }
        row
    }

    #[inline]
    pub(super) fn predicted(&self, row: Row) -> &[u64] {
        &self.predicted[self.words(row)]
    }

    pub(super) fn predicted_mut(&mut self, row: Row) -> &mut [u64] {
        let words = self.words(row);
        &mut self.predicted[words]
    }

    /// The place of `symbol` among those that a row awaits, if it is one.
    #[inline]
    pub(super) fn rank(&self, row: Row, symbol: Slot) -> Option<u32> {
        let word = self.words(row).start + symbol.index() / bits::IN_A_WORD;
        let bit = 1 << (symbol.index() % bits::IN_A_WORD);
        let awaited = self.awaited[word];
        (awaited & bit != 0).then(|| self.ranks[word] + (awaited & (bit - 1)).count_ones())
    }
}
