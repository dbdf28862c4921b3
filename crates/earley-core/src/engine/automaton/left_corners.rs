//! Prediction as bit rows: what may begin where a non-terminal is awaited.

use std::sync::OnceLock;

use super::{Automaton, Slot};
use crate::support::{Groups, bits};

/// Above this many non-terminals, remembered rows could take gigabytes, so each is walked afresh.
const MOST_ROWS: usize = 20_000;

pub(super) struct LeftCorners {
    direct: Groups<Slot>,
    rows: Vec<OnceLock<Box<[u64]>>>,
}

impl LeftCorners {
    pub(super) fn new(
        nonterminals: usize,
        pairs: impl Iterator<Item = (usize, Slot)> + Clone,
    ) -> Self {
        let rows = if nonterminals <= MOST_ROWS {
            nonterminals
        } else {
            0
        };
        Self {
            direct: Groups::new(nonterminals, pairs),
            rows: (0..rows).map(|_| OnceLock::new()).collect(),
        }
    }

    fn walk(&self, symbol: Slot, row: &mut [u64]) {
        let mut pending = vec![symbol];
        while let Some(symbol) = pending.pop() {
            if bits::insert(row, symbol.index()) {
                pending.extend(self.direct.of(symbol.index()));
            }
        }
    }
}

impl Automaton {
    /// Adds `symbol` and its left corners to a row that is already closed under left corners.
    #[inline]
    pub(crate) fn add_predicted(&self, symbol: Slot, predicted: &mut [u64]) {
        if bits::contains(predicted, symbol.index()) {
            return;
        }
        let corners = &self.left_corners;
        if corners.direct.of(symbol.index()).is_empty() {
            bits::insert(predicted, symbol.index());
        } else if let Some(row) = corners.rows.get(symbol.index()) {
            let row = row.get_or_init(|| {
                let mut row = vec![0; predicted.len()];
                corners.walk(symbol, &mut row);
                row.into()
            });
            bits::union(predicted, row);
        } else {
            corners.walk(symbol, predicted);
        }
    }
}
