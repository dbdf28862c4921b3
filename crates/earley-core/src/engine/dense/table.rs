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
        if !job.is_plain() || self.make_room(job).is_none() {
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

    /// Lays out the table, if there is room for it. What earlier sentences left there is overwritten before it is used.
    fn make_room(&mut self, job: Job<'_>) -> Option<()> {
        let beside_rows = LANES + job.rules.phrases * MOST_SPANS;
        let most = (job.budget.room() / size_of::<V>()).checked_sub(beside_rows)?;
        self.layout = Layout::new(job.rules, job.lattice.len(), most)?;
        let len = self.layout.len + beside_rows;
        if self.buffer.len() < len {
            self.buffer
                .try_reserve_exact(len - self.buffer.len())
                .ok()?;
            self.buffer.resize(len, V::ZERO);
        }
        self.first = self.buffer.as_ptr().addr().wrapping_neg() % CACHE_LINE / size_of::<V>();
        Some(())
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
        if size_of_val(&self.buffer[..]) > MOST_BYTES_KEPT {
            *self = Self::default();
        }
    }
}
