//! The span table: a score for each label over each span of one sentence.
//!
//! It is plain data, which a user or a model fills. A score is a natural logarithm. Minus infinity rules the constituent
//! out, and those entries together are the table's *mask*.

use std::ops::Range;

use crate::syntax::rules::Nonterminal;

/// The score of a constituent that no tree may have.
pub(crate) const RULED_OUT: f64 = f64::NEG_INFINITY;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SpanScore {
    pub(crate) start: u32,
    pub(crate) end: u32,
    pub(crate) label: Nonterminal,
    pub(crate) score: f64,
}

impl SpanScore {
    fn key(&self) -> (u32, u32, usize) {
        (self.start, self.end, self.label.index())
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SpanTable {
    /// Sorted by start, then by end, then by label.
    listed: Vec<SpanScore>,
    /// The score of all that is not listed.
    pub(crate) others: f64,
    pub(crate) has_mask: bool,
}

/// No score is NaN, so a table equals itself.
impl Eq for SpanTable {}

impl SpanTable {
    /// The table, or else a constituent that is listed twice.
    pub(crate) fn new(mut listed: Vec<SpanScore>, others: f64) -> Result<Self, SpanScore> {
        listed.sort_unstable_by_key(SpanScore::key);
        if let Some(pair) = listed
            .windows(2)
            .find(|pair| pair[0].key() == pair[1].key())
        {
            return Err(pair[0]);
        }
        listed.retain(|entry| entry.score != others);
        Ok(Self {
            has_mask: others == RULED_OUT || listed.iter().any(|entry| entry.score == RULED_OUT),
            listed,
            others,
        })
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.listed[..])
    }

    /// Every entry that differs from `others`, in order.
    pub(crate) fn listed(&self) -> &[SpanScore] {
        &self.listed
    }

    /// The entries over one span.
    pub(crate) fn over(&self, span: Range<u32>) -> &[SpanScore] {
        let key = |entry: &SpanScore| (entry.start, entry.end);
        let wanted = (span.start, span.end);
        let rest = &self.listed[self.listed.partition_point(|entry| key(entry) < wanted)..];
        &rest[..rest.partition_point(|entry| key(entry) == wanted)]
    }

    fn place_of(&self, label: Nonterminal, span: Range<u32>) -> Option<usize> {
        let wanted = (span.start, span.end, label.index());
        self.listed
            .binary_search_by_key(&wanted, SpanScore::key)
            .ok()
    }

    pub(crate) fn score(&self, label: Nonterminal, span: Range<u32>) -> f64 {
        let place = self.place_of(label, span);
        place.map_or(self.others, |place| self.listed[place].score)
    }

    /// Gives a constituent another finite score, if it is listed.
    pub(crate) fn set_score(&mut self, label: Nonterminal, span: Range<u32>, score: f64) {
        if let Some(place) = self.place_of(label, span) {
            self.listed[place].score = score;
        }
    }
}
