//! Which constituents are probable enough to be worth studying.

use std::ops::Range;

use earley_core::LimitError;
use earley_core::derivations::{Meter, NodeRef};
use hashbrown::{HashMap, HashSet};

use super::Tally;
use super::twins::{Look, look};

/// Probabilities that are equal on paper may differ by rounding.
const ROUNDING: f64 = 1e-9;

pub(super) fn reaches(probability: f64, least: f64) -> bool {
    probability >= least * (1.0 - ROUNDING)
}

/// The constituents that are expected at least so often, twins together. A tree can hold one more than once, so some
/// of these may prove less probable, but no other is as probable.
pub(super) struct Likely {
    /// For each node. It is empty if all are kept.
    is_kept: Vec<bool>,
    spans: HashSet<Range<usize>>,
    /// How many labels and spans are not kept.
    pub(super) left_out: u64,
}

impl Likely {
    pub(super) fn new(
        tally: &Tally<'_>,
        least: f64,
        meter: &mut Meter,
    ) -> Result<Self, LimitError> {
        let mut likely = Self {
            is_kept: Vec::new(),
            spans: HashSet::new(),
            left_out: 0,
        };
        let Some(weights) = tally.weights.as_ref().filter(|_| least > 0.0) else {
            return Ok(likely);
        };
        let constituents = || tally.forest.nodes().filter(|node| node.is_constituent());
        let mut expected: HashMap<Look<'_>, f64> = HashMap::new();
        for node in constituents() {
            *expected.entry(look(node)).or_default() += weights.expected(node.at);
            meter.step(size_of::<Look<'_>>())?;
        }
        let all = expected
            .keys()
            .filter(|(_, span, _)| !span.is_empty())
            .count();
        expected.retain(|_, times| reaches(*times, least));
        likely.left_out = (all
            - expected
                .keys()
                .filter(|(_, span, _)| !span.is_empty())
                .count()) as u64;
        likely.spans = expected.keys().map(|(_, span, _)| span.clone()).collect();
        meter.take(tally.forest.derivations.len())?;
        likely.is_kept = vec![false; tally.forest.derivations.len()];
        for node in constituents().filter(|node| likely.spans.contains(&node.span())) {
            likely.is_kept[node.at.index()] = expected.contains_key(&look(node));
        }
        Ok(likely)
    }

    pub(super) fn keeps(&self, node: NodeRef) -> bool {
        self.is_kept
            .get(node.index())
            .is_none_or(|&is_kept| is_kept)
    }

    /// Whether any constituent over a span is kept.
    pub(super) fn has_span(&self, span: &Range<usize>) -> bool {
        self.is_kept.is_empty() || self.spans.contains(span)
    }
}
