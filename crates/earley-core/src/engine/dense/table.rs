//! Fills the rows, from the narrowest spans to the whole sentence.

use super::job::Job;
use super::layout::{LANES, Layout};
use super::plan::{Plan, live_symbols};
use super::rules::{BinaryRules, Place};
use super::value::{Value, weight_of};
use super::vectors::{MOST_SPANS, OneWidth};
use crate::engine::automaton::Finish;
use crate::engine::chart::MOST_BYTES_KEPT;
use crate::limits::LimitError;

/// The bytes that the processor fetches at once. Rows are quickest if they start at a multiple of it.
const CACHE_LINE: usize = 64;
/// The system takes seconds to supply gigabytes, so the clock is read after each so many new values.
const VALUES_ADDED_AT_ONCE: usize = 1 << 20;

/// The rows of one sentence.
pub(crate) struct Table<V> {
    /// The rows, and then room for sums. It starts with up to [`LANES`] values that are not used.
    buffer: Vec<V>,
    /// The place in `buffer` where the rows begin.
    first: usize,
    layout: Layout,
    /// Only the live symbols have their rows filled.
    is_live: Vec<bool>,
}

impl<V> Default for Table<V> {
    fn default() -> Self {
        Self {
            buffer: Vec::new(),
            first: 0,
            layout: Layout::default(),
            is_live: Vec::new(),
        }
    }
}

impl<V: Value> Table<V> {
    /// Fills the table, and gives the value of the start symbol over the sentence. It gives none if this path cannot read the
    /// lattice, if the numbers get too small, or if it would pass the memory limit. The chart may need less, so that is no error.
    ///
    /// `weights` has one for each `Finish`, or is empty if all are one. `word` is the value of a word.
    pub(super) fn fill(
        &mut self,
        job: Job<'_>,
        weights: &[V],
        word: V,
    ) -> Result<Option<V>, LimitError> {
        if !job.is_plain() || !self.make_room(job)? {
            return Ok(None);
        }
        self.is_live = live_symbols(job);
        if self.fill_tokens(job, weights, word) {
            return Ok(None);
        }
        let tokens = job.lattice.len();
        let plan = Plan::new(job.rules, &self.layout, weights, &self.is_live);
        let (values, rest) = self.buffer[self.first..].split_at_mut(self.layout.len);
        let sums = &mut rest[..job.rules.phrases * MOST_SPANS];
        sums.fill(V::ZERO);
        for width in 2..=tokens {
            job.budget.check_time()?;
            let has_tiny = pulp::Arch::new().dispatch(OneWidth {
                values,
                sums,
                layout: &self.layout,
                plan: &plan,
                width,
                spans: tokens + 1 - width,
            });
            if has_tiny {
                return Ok(None);
            }
        }
        Ok(Some(self.get(job.rules, job.rules.start, 0, tokens)))
    }

    /// Lays out the table, and says whether there was room for it. What earlier sentences left there is overwritten before it is used.
    fn make_room(&mut self, job: Job<'_>) -> Result<bool, LimitError> {
        let beside_rows = LANES + job.rules.phrases * MOST_SPANS;
        let most = (job.budget.room() / size_of::<V>()).checked_sub(beside_rows);
        let Some(layout) = most.and_then(|most| Layout::new(job.rules, job.lattice.len(), most))
        else {
            return Ok(false);
        };
        self.layout = layout;
        let len = self.layout.len + beside_rows;
        let missing = len.saturating_sub(self.buffer.len());
        if self.buffer.try_reserve_exact(missing).is_err() {
            return Ok(false);
        }
        while self.buffer.len() < len {
            job.budget.check_time()?;
            let longer = len.min(self.buffer.len() + VALUES_ADDED_AT_ONCE);
            self.buffer.resize(longer, V::ZERO);
        }
        self.first = self.buffer.as_ptr().addr().wrapping_neg() % CACHE_LINE / size_of::<V>();
        Ok(true)
    }

    /// Fills the rows of width 1, and says whether any value there is tiny.
    fn fill_tokens(&mut self, job: Job<'_>, weights: &[V], word: V) -> bool {
        let (values, layout) = (&mut self.buffer[self.first..], &self.layout);
        let live =
            (0..job.rules.symbols.len() as Place).filter(|&symbol| self.is_live[symbol as usize]);
        for symbol in live {
            values[layout.at(symbol, 0, 1)..layout.at(symbol, 0, 2)].fill(V::ZERO);
        }
        let mut has_tiny = false;
        let mut add = |sum: &mut V, child: V, finish: Finish| {
            *sum = sum.plus(child.times(weight_of(weights, finish)));
            has_tiny |= sum.is_tiny();
        };
        for &edge in job.lattice.edges() {
            job.parts_of_speech(edge, |symbol, finish| {
                add(
                    &mut values[layout.at(symbol, edge.start as usize, 1)],
                    word,
                    finish,
                );
            });
        }
        for rule in job
            .rules
            .units
            .iter()
            .filter(|rule| self.is_live[rule.left as usize])
        {
            let [children, parents] =
                [rule.left, rule.parent].map(|symbol| layout.at(symbol, 0, 1));
            for start in 0..job.lattice.len() {
                let child = values[children + start];
                add(&mut values[parents + start], child, rule.finish);
            }
        }
        has_tiny
    }

    /// The value of a symbol over a span.
    pub(super) fn get(&self, rules: &BinaryRules, symbol: Place, start: usize, width: usize) -> V {
        if !self.is_live[symbol as usize] || (width > 1 && !rules.is_phrase(symbol)) {
            return V::ZERO;
        }
        self.buffer[self.first + self.layout.at(symbol, start, width)]
    }

    /// Gives back the memory of a long sentence.
    pub(crate) fn shrink(&mut self) {
        if self.buffer.capacity() * size_of::<V>() > MOST_BYTES_KEPT {
            *self = Self::default();
        }
    }
}
