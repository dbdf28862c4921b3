//! A span table at work in the chart: its mask keeps nodes from being made, and its scores weigh those that are.
//!
//! Suppose that the only NP which the mask allows from position 0 is `NP[0,3]`, and that `NP -> Det Adj N`.
//!
//! ```text
//! 0 the 1 old 2 man 3 sleeps 4
//!
//! NP[0,3]                     is made
//! (NP -> Det Adj • N)[0,2]    is made, because an NP from 0 reaches past 2
//! NP[0,2]                     is not
//! (NP -> NP • PP)[0,3]        is not, because no NP from 0 reaches past 3
//! ```
//!
//! Most of a chart is unfinished rules, so the last line is where the work is saved. The mask joins the lookahead in
//! the row of viable slots, which every keeper asks anyway.

use std::ops::Range;
use std::sync::Arc;

use crate::engine::automaton::{Automaton, Labels, Slot};
use crate::engine::lattice::{Edge, Lattice};
use crate::engine::spans::{RULED_OUT, SpanTable};
use crate::syntax::rules::Nonterminal;

#[derive(Clone)]
pub(crate) struct IndexedSpanTable {
    pub(crate) table: Arc<SpanTable>,
    labels: Arc<Labels>,
    /// Sorted. A label that has no entry for a start reaches nowhere if `others` is ruled out, and else to the end.
    furthest_ends: Vec<FurthestEnd>,
}

crate::support::opaque_debug!(IndexedSpanTable);

/// The furthest that a constituent with this label may go from this start.
#[derive(Clone, Copy)]
struct FurthestEnd {
    start: u32,
    label: Nonterminal,
    end: u32,
}

impl IndexedSpanTable {
    /// A lattice's span table, if it has one.
    pub(crate) fn new(
        lattice: &Lattice,
        labels: impl FnOnce() -> Arc<Labels>,
    ) -> Option<Arc<Self>> {
        let table = Arc::clone(lattice.spans()?);
        Some(Arc::new(Self {
            furthest_ends: furthest_ends(&table, lattice.len() as u32),
            labels: labels(),
            table,
        }))
    }

    /// The score of a constituent that has words. States and helpers score 0.
    pub(crate) fn score(&self, slot: Slot, span: Range<u32>) -> f64 {
        if slot.is_terminal() {
            return self.table.others;
        }
        self.labels
            .of(slot)
            .map_or(0.0, |label| self.table.score(label, span))
    }

    pub(crate) fn has_mask(&self) -> bool {
        self.table.has_mask
    }

    /// Whether only the listed constituents are allowed. Lookahead then adds little, and its rows cost more than they save.
    pub(super) fn allows_only_listed(&self) -> bool {
        self.table.others == RULED_OUT
    }

    /// A terminal that is given as a tag makes a constituent, but no table can list it.
    pub(super) fn rules_out(&self, edge: Edge) -> bool {
        edge.is_terminal_as_tag() && self.allows_only_listed()
    }

    /// Those of the `viable` slots that the mask allows over a span. `row` is room for the answer.
    pub(super) fn viable<'a>(
        &self,
        automaton: &Automaton,
        span: Range<u32>,
        viable: &'a [u64],
        row: &'a mut Vec<u64>,
    ) -> &'a [u64] {
        if !self.table.has_mask {
            return viable;
        }
        row.clear();
        row.resize(viable.len(), 0);
        let listed = self.table.over(span.clone());
        let exceptions = listed
            .iter()
            .map(|entry| (entry.label, entry.score != RULED_OUT));
        self.for_each_allowed(exceptions, |label| {
            if let Some(parts) = self.labels.parts(automaton, label) {
                parts.members.add_to(row, viable);
                parts.helpers.add_to(row, viable);
                // An unfinished rule can cover all of its constituent only if the rest is empty.
                if automaton.has_empty_rules {
                    parts.states.add_to(row, viable);
                }
            }
        });
        self.for_each_reaching_past(span, |label| {
            if let Some(parts) = self.labels.parts(automaton, label) {
                parts.helpers.add_to(row, viable);
                parts.states.add_to(row, viable);
            }
        });
        row
    }

    /// Those of the non-terminals in `begins` that the mask allows to start at a position.
    pub(super) fn begins<'a>(
        &self,
        automaton: &Automaton,
        position: u32,
        begins: &'a [u64],
        row: &'a mut Vec<u64>,
    ) -> &'a [u64] {
        if !self.table.has_mask {
            return begins;
        }
        row.clear();
        row.resize(begins.len(), 0);
        self.for_each_reaching_past(position..position, |label| {
            if let Some(parts) = self.labels.parts(automaton, label) {
                parts.members.add_to(row, begins);
            }
        });
        row
    }

    /// Visits the labels that are allowed from the start of a span to somewhere past its end.
    fn for_each_reaching_past(&self, span: Range<u32>, visit: impl FnMut(Nonterminal)) {
        let first = self
            .furthest_ends
            .partition_point(|reach| reach.start < span.start);
        let own = self.furthest_ends[first..]
            .iter()
            .take_while(|reach| reach.start == span.start);
        self.for_each_allowed(own.map(|reach| (reach.label, reach.end > span.end)), visit);
    }

    /// Visits the allowed labels. `exceptions` says of some, in order, whether they are. The rest follow `others`.
    fn for_each_allowed(
        &self,
        exceptions: impl Iterator<Item = (Nonterminal, bool)>,
        mut visit: impl FnMut(Nonterminal),
    ) {
        if self.allows_only_listed() {
            return exceptions
                .filter(|&(_, is_allowed)| is_allowed)
                .for_each(|(label, _)| visit(label));
        }
        let mut exceptions = exceptions.peekable();
        for &label in &self.labels.all {
            let exception = exceptions.next_if(|(other, _)| other.index() == label.index());
            if exception.is_none_or(|(_, is_allowed)| is_allowed) {
                visit(label);
            }
        }
    }
}

fn furthest_ends(table: &SpanTable, tokens: u32) -> Vec<FurthestEnd> {
    let mut furthest_ends = Vec::new();
    if !table.has_mask {
        return furthest_ends;
    }
    for from_one_start in table.listed().chunk_by(|a, b| a.start == b.start) {
        let mut entries = from_one_start.to_vec();
        entries.sort_unstable_by_key(|entry| (entry.label.index(), std::cmp::Reverse(entry.end)));
        for longest_first in entries.chunk_by(|a, b| a.label == b.label) {
            let longest = longest_first[0];
            let mut end = longest.end;
            if table.others != RULED_OUT {
                // The label reaches to the end, less the run of spans there that are ruled out.
                end = tokens;
                for entry in longest_first {
                    end -= u32::from(entry.end == end && entry.score == RULED_OUT);
                }
            }
            furthest_ends.push(FurthestEnd {
                start: longest.start,
                label: longest.label,
                end,
            });
        }
    }
    furthest_ends
}

/// What each label over one span multiplies a tree's weight by, in a keeper's own kind of number.
pub(super) struct SpanFactors<V> {
    span_table: Arc<IndexedSpanTable>,
    /// Makes a number from a score, unless that is out of its range.
    convert: fn(f64) -> Option<V>,
    others: Option<V>,
    /// For each label, its factor if it is listed over the span.
    listed: Vec<Option<V>>,
    span: Range<u32>,
}

impl<V: Clone> SpanFactors<V> {
    pub(super) fn new(span_table: &Arc<IndexedSpanTable>, convert: fn(f64) -> Option<V>) -> Self {
        Self {
            span_table: Arc::clone(span_table),
            convert,
            others: convert(span_table.table.others),
            listed: vec![None; span_table.labels.len()],
            span: 0..0,
        }
    }

    /// Turns to another span, and says whether all its factors are in range.
    pub(super) fn move_to(&mut self, span: Range<u32>) -> bool {
        let table = &self.span_table.table;
        for entry in table.over(std::mem::replace(&mut self.span, span.clone())) {
            if let Some(factor) = self.listed.get_mut(entry.label.index()) {
                *factor = None;
            }
        }
        let mut is_in_range = self.others.is_some() || table.others == RULED_OUT;
        for entry in table
            .over(span)
            .iter()
            .filter(|entry| entry.score != RULED_OUT)
        {
            if let Some(factor) = self.listed.get_mut(entry.label.index()) {
                *factor = (self.convert)(entry.score);
                is_in_range &= factor.is_some();
            }
        }
        is_in_range
    }

    /// The factor of a node over the span. States and helpers have none.
    #[inline]
    pub(super) fn of(&self, slot: Slot) -> Option<&V> {
        let label = self.span_table.labels.of(slot)?;
        self.listed[label.index()].as_ref().or(self.others.as_ref())
    }
}
