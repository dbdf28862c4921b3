//! A probability for each word of a stretch of the sentence. Nearly all the work is adding one such row to another.

use earley_core::LimitError;
use earley_core::derivations::Meter;

/// A word's place among the sentence's words, from left to right.
pub(super) type Word = u32;

/// The probabilities of the words from `first` on. All other words have none.
#[derive(Clone, Copy)]
pub(super) struct WordWeights<'a> {
    first: Word,
    values: &'a [f64],
}

impl WordWeights<'_> {
    pub(super) fn certain(word: Word) -> Self {
        Self {
            first: word,
            values: &[1.0],
        }
    }

    pub(super) fn len(self) -> usize {
        self.values.len()
    }

    pub(super) fn total(self) -> f64 {
        self.values.iter().sum()
    }

    /// The words whose probability is not zero.
    pub(super) fn words(self) -> impl Iterator<Item = (Word, f64)> {
        let all = (self.first..).zip(self.values.iter().copied());
        all.filter(|&(_, probability)| probability > 0.0)
    }
}

/// A row that is being added up.
#[derive(Clone, Default)]
pub(super) struct WordWeightSum {
    first: Word,
    values: Vec<f64>,
}

impl WordWeightSum {
    pub(super) fn row(&self) -> WordWeights<'_> {
        WordWeights {
            first: self.first,
            values: &self.values,
        }
    }

    pub(super) fn clear(&mut self) {
        self.values.clear();
    }

    /// Adds `weight` times `row`.
    #[inline]
    pub(super) fn add(&mut self, row: WordWeights<'_>, weight: f64) {
        if row.values.is_empty() {
            return;
        }
        let end = row.first as usize + row.len();
        if row.first < self.first || end > self.first as usize + self.values.len() {
            self.widen(row.first, end);
        }
        let sums = &mut self.values[(row.first - self.first) as usize..];
        for (sum, value) in sums.iter_mut().zip(row.values) {
            *sum += weight * value;
        }
    }

    /// The same, for a sum whose memory counts.
    #[inline]
    pub(super) fn add_metered(
        &mut self,
        row: WordWeights<'_>,
        weight: f64,
        meter: &mut Meter,
    ) -> Result<(), LimitError> {
        let before = self.values.capacity();
        self.add(row, weight);
        if self.values.capacity() > before {
            meter.take(size_of::<Self>() + (self.values.capacity() - before) * size_of::<f64>())?;
        }
        meter.step(row.len())
    }

    fn widen(&mut self, first: Word, end: usize) {
        if self.values.is_empty() {
            self.first = first;
        } else if first < self.first {
            let (known, missing) = (self.values.len(), (self.first - first) as usize);
            self.values.resize(known + missing, 0.0);
            self.values.copy_within(..known, missing);
            self.values[..missing].fill(0.0);
            self.first = first;
        }
        let len = self.values.len().max(end - self.first as usize);
        self.values.resize(len, 0.0);
    }
}

/// Finished rows, side by side in one array.
#[derive(Default)]
pub(super) struct Rows(Vec<f64>);

/// Where one of them lies. The default is the empty row.
#[derive(Clone, Copy, Default)]
pub(super) struct StoredRow {
    first: Word,
    len: u32,
    start: usize,
}

impl StoredRow {
    pub(super) fn is_empty(self) -> bool {
        self.len == 0
    }
}

impl Rows {
    #[inline]
    pub(super) fn get(&self, stored: StoredRow) -> WordWeights<'_> {
        WordWeights {
            first: stored.first,
            values: &self.0[stored.start..][..stored.len as usize],
        }
    }

    /// Stores `row`. It takes the place of `old` if it fits there, so that going round a cycle takes no more memory.
    #[inline]
    pub(super) fn put(
        &mut self,
        row: WordWeights<'_>,
        old: StoredRow,
        meter: &mut Meter,
    ) -> Result<StoredRow, LimitError> {
        let mut start = old.start;
        if row.len() > old.len as usize {
            meter.take(size_of_val(row.values))?;
            start = self.0.len();
            self.0.extend_from_slice(row.values);
        } else {
            self.0[start..][..row.len()].copy_from_slice(row.values);
        }
        Ok(StoredRow {
            first: row.first,
            len: row.len() as u32,
            start,
        })
    }
}
