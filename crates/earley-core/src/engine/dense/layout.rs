//! Where each row lies in the table. All the rows of a symbol lie together, by width.

use super::rules::{BinaryRules, Place};

/// The number of values in one vector instruction of the widest kind. Rows are padded to a multiple of it.
pub(super) const LANES: usize = 8;

#[derive(Default)]
pub(super) struct Layout {
    /// For each width, the place of its row among those of a symbol. One more entry marks the end.
    pub(super) rows: Vec<u32>,
    /// For each symbol, the place of its first row.
    pub(super) symbols: Vec<u32>,
    /// The number of values in the table.
    pub(super) len: usize,
}

impl Layout {
    /// The layout for a sentence of so many tokens, unless it would have more than `most` values.
    pub(super) fn new(rules: &BinaryRules, tokens: usize, most: usize) -> Option<Self> {
        let most = u32::try_from(most).unwrap_or(u32::MAX);
        let further = |end: u32, length: usize| {
            end.checked_add(length.try_into().ok()?)
                .filter(|&end| end < most)
        };
        let mut rows = vec![0, 0];
        for spans in (1..=tokens).rev() {
            rows.push(further(*rows.last()?, spans.next_multiple_of(LANES))?);
        }
        // With an odd number of cache lines for each, the symbols spread evenly over the processor's cache.
        let for_a_phrase = *rows.last()? as usize | LANES;
        let for_a_part_of_speech = *rows.get(2)? as usize;
        let mut symbols = Vec::with_capacity(rules.symbols.len());
        let mut end = 0;
        for symbol in 0..rules.symbols.len() as Place {
            symbols.push(end);
            end = further(
                end,
                if rules.is_phrase(symbol) {
                    for_a_phrase
                } else {
                    for_a_part_of_speech
                },
            )?;
        }
        // A right child's row is read from part of the way along, and so past its end.
        let len = further(end, LANES)? as usize;
        Some(Self { rows, symbols, len })
    }

    /// The place of a symbol's value over a span.
    pub(super) fn at(&self, symbol: Place, start: usize, width: usize) -> usize {
        self.symbols[symbol as usize] as usize + self.rows[width] as usize + start
    }
}
