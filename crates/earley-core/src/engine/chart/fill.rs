//! Earley's main loop, over a whole lattice or one token at a time.

use super::keeper::{AllLinks, Keeper};
use super::sets::Sets;
use crate::engine::automaton::{Automaton, Lookahead};
use crate::engine::lattice::{Edge, Lattice};
use crate::limits::LimitError;
use crate::support::bits;
use crate::syntax::rules::Terminal;

impl Sets {
    /// Builds a set for each position, and says whether the start symbol spans the lattice.
    pub(crate) fn fill(
        &mut self,
        automaton: &Automaton,
        lattice: &Lattice,
        keeper: &mut impl Keeper,
        tries_stack: bool,
    ) -> Result<bool, LimitError> {
        self.reserve(lattice.edges().len());
        // With a span table, each constituent that Leo's shortcut skips may have a score, or be ruled out.
        self.chains.is_off = self.span_table.is_some() || keeper.needs_every_node();
        self.chains.input_has_tags =
            automaton.has_empty_rules && lattice.edges().iter().any(|edge| edge.is_tag());
        let first = if tries_stack {
            keeper.run_stack(self, automaton, lattice)?
        } else {
            0
        };
        self.fill_from(first, automaton, lattice, keeper)
    }

    /// The same, when the sets before `first` have been built.
    pub(crate) fn fill_from(
        &mut self,
        first: u32,
        automaton: &Automaton,
        lattice: &Lattice,
        keeper: &mut impl Keeper,
    ) -> Result<bool, LimitError> {
        let end = lattice.len() as u32;
        let looks_ahead = !self
            .span_table
            .as_ref()
            .is_some_and(|span_table| span_table.allows_only_listed());
        let mut later_edges = lattice.edges();
        later_edges = &later_edges[later_edges.partition_point(|edge| edge.start < first)..];
        let mut merged = Lookahead::default();

        for position in first..=end {
            // These are the edges of the next token: usually one.
            let count = later_edges
                .iter()
                .take_while(|edge| edge.start == position)
                .count();
            let (edges, rest) = later_edges.split_at(count);
            later_edges = rest;

            // A set grows from the scans that end at its position. If there are none, the sentence has failed,
            // unless a word of several tokens is still being read.
            if position > self.reached && !self.arrive(position) {
                if self.scans.is_empty() {
                    return Ok(false);
                }
                continue;
            }

            let lookahead = if position == end {
                automaton.lookahead_at_end()
            } else if looks_ahead {
                lookahead_of(automaton, edges, &mut merged)
            } else {
                automaton.lookahead_of_anything()
            };

            // Complete: find every constituent and every item that ends here.
            self.complete_set(automaton, &lookahead.viable, keeper)?;
            if keeper.has_given_up() {
                return Ok(false);
            }

            if position < end {
                self.predict_and_scan(automaton, position, edges, lookahead, keeper);
            }

            if self.pace.is_due(self.items.len() + lookahead.begins.len()) {
                self.check(keeper.bytes())?;
            }
        }
        self.check(keeper.bytes())?;
        Ok(self.reached == end && self.root.is_some())
    }

    #[inline]
    fn predict_and_scan(
        &mut self,
        automaton: &Automaton,
        position: u32,
        edges: &[Edge],
        lookahead: &Lookahead,
        keeper: &mut impl Keeper,
    ) {
        // Predict: note what the set's items await, and so which rules may start here.
        if self.span_table.is_none() {
            self.predict(automaton, position, &lookahead.begins);
        } else {
            self.predict_within_mask(automaton, position, &lookahead.begins);
        }
        // Scan: keep each edge of the next token that an item or a predicted rule can use.
        for &edge in edges {
            if automaton.knows(edge.symbol()) {
                self.scan(automaton, edge);
            }
        }
        keeper.catch_up(self);
    }

    #[inline(never)]
    fn predict_within_mask(&mut self, automaton: &Automaton, position: u32, begins: &[u64]) {
        let mut masked_row = std::mem::take(&mut self.masked_row);
        let begins = match &self.span_table {
            Some(span_table) => span_table.begins(automaton, position, begins, &mut masked_row),
            None => begins,
        };
        self.predict(automaton, position, begins);
        self.masked_row = masked_row;
    }

    /// The first half of a turn of the loop. `next` has the edges of the next token, if they are known.
    pub(crate) fn complete_before(
        &mut self,
        automaton: &Automaton,
        next: Option<&[Edge]>,
        keeper: &mut impl Keeper,
    ) -> Result<(), LimitError> {
        let mut merged = Lookahead::default();
        let lookahead = next.map_or(automaton.lookahead_of_anything(), |edges| {
            lookahead_of(automaton, edges, &mut merged)
        });
        self.complete_set(automaton, &lookahead.viable, keeper)
    }

    /// The second half: takes the edges of the token after the newest set.
    pub(crate) fn take_token(
        &mut self,
        automaton: &Automaton,
        edges: &[Edge],
        keeper: &mut impl Keeper,
    ) {
        let mut merged = Lookahead::default();
        self.predict_and_scan(
            automaton,
            self.reached,
            edges,
            lookahead_of(automaton, edges, &mut merged),
            keeper,
        );
    }

    /// One turn of the loop, for a token whose successor is not known yet. If the token cannot come next, returns
    /// `false` and changes nothing.
    pub(crate) fn feed(
        &mut self,
        automaton: &Automaton,
        terminal: Terminal,
    ) -> Result<bool, LimitError> {
        let start = self.reached;
        self.take_token(
            automaton,
            &[Edge::new(start, start + 1, terminal.into(), false)],
            &mut AllLinks,
        );
        if !self.arrive(start + 1) {
            return Ok(false);
        }
        self.complete_without_lookahead(automaton)?;
        Ok(true)
    }

    /// Builds the newest set with every item, whatever token comes next.
    pub(crate) fn complete_without_lookahead(
        &mut self,
        automaton: &Automaton,
    ) -> Result<(), LimitError> {
        self.complete_before(automaton, None, &mut AllLinks)
    }
}

/// What the next token allows in any of its edges. `merged` is room for the answer.
#[inline(always)]
fn lookahead_of<'a>(
    automaton: &'a Automaton,
    edges: &[Edge],
    merged: &'a mut Lookahead,
) -> &'a Lookahead {
    if let [only] = edges
        && automaton.knows(only.symbol())
    {
        return automaton.lookahead(only.symbol().into());
    }
    merge_lookaheads(automaton, edges, merged);
    merged
}

fn merge_lookaheads(automaton: &Automaton, edges: &[Edge], merged: &mut Lookahead) {
    merged.begins.clear();
    merged
        .begins
        .resize(bits::words_for(automaton.nonterminals), 0);
    merged.viable.clear();
    merged.viable.resize(bits::words_for(automaton.slots()), 0);
    for edge in edges.iter().filter(|edge| automaton.knows(edge.symbol())) {
        let row = automaton.lookahead(edge.symbol().into());
        bits::union(&mut merged.begins, &row.begins);
        bits::union(&mut merged.viable, &row.viable);
    }
}
