//! Earley's scanner: matching the lattice's edges against what a position allows.

use std::ops::Range;

use super::predict::Waiting;
use super::sets::Sets;
use crate::engine::automaton::{Automaton, Finish, Slot};
use crate::engine::graph::NodeRef;
use crate::engine::lattice::Edge;
use crate::support::bits;

/// An edge that some rule can use.
#[derive(Clone)]
pub(super) struct Scan {
    pub(super) edge: Edge,
    /// The items that it advances.
    pub(super) waiting: Range<u32>,
    /// Its node, once its end is reached.
    pub(super) node: NodeRef,
}

impl Sets {
    /// Keeps `edge` for the set at its end, if an item awaits its symbol or a predicted rule starts with it.
    #[inline(always)]
    pub(super) fn scan(&mut self, automaton: &Automaton, edge: Edge) {
        if self
            .span_table
            .as_ref()
            .is_some_and(|span_table| span_table.rules_out(edge))
        {
            return;
        }
        let symbol = Slot::from(edge.symbol());
        let predictions = &mut self.predictions;
        let first = predictions.waiting.len() as u32;
        if symbol.is_terminal() {
            for item in &self.items {
                for transition in automaton.transitions_on_terminal(item.state, symbol) {
                    predictions.waiting.push(Waiting {
                        target: transition.target,
                        origin: item.origin,
                        left: item.node,
                        finish: transition.finish,
                    });
                }
            }
        } else if bits::contains(predictions.predicted(edge.start), symbol.index()) {
            // A tag acts as one more rule of its non-terminal.
            predictions.waiting.push(Waiting {
                target: symbol,
                origin: edge.start,
                left: NodeRef::NONE,
                finish: Finish::NONE,
            });
        }
        let waiting = first..predictions.waiting.len() as u32;
        let predicted = predictions.predicted(edge.start);
        if !waiting.is_empty()
            || automaton
                .left_corner_steps(symbol)
                .iter()
                .any(|corner_step| bits::contains(predicted, corner_step.lhs.index()))
        {
            self.scans.push(Scan {
                edge,
                waiting,
                node: NodeRef::NONE,
            });
        }
    }

    /// Moves the scans that end at `position` to `arrived`, and says whether there were any.
    #[inline(always)]
    pub(super) fn arrive(&mut self, position: u32) -> bool {
        let ends_here = |scan: &Scan| scan.edge.end == position;
        if !self.scans.iter().any(ends_here) {
            return false;
        }
        self.arrived.clear();
        if self.scans.iter().all(ends_here) {
            std::mem::swap(&mut self.scans, &mut self.arrived);
        } else {
            self.arrived
                .extend(self.scans.extract_if(.., |scan| ends_here(scan)));
        }
        self.reached = position;
        true
    }

    /// Goes on to `position` even if no scan ends there. The set will then be empty.
    pub(crate) fn move_to(&mut self, position: u32) {
        if !self.arrive(position) {
            self.arrived.clear();
            self.reached = position;
        }
    }

    /// Forgets the scans of words that have turned out not to be there.
    pub(crate) fn keep_scans(&mut self, is_there: impl Fn(&Edge) -> bool) {
        self.scans.retain(|scan| is_there(&scan.edge));
    }
}
