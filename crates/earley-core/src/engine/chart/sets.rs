//! The chart's arenas, reused from sentence to sentence.

use std::sync::Arc;

use super::agenda::Agenda;
use super::deferred::Deferred;
use super::leo::Chains;
use super::predict::Predictions;
use super::scan::Scan;
use super::span_table::IndexedSpanTable;
use super::stack::Moves;
use crate::engine::automaton::{Automaton, Slot};
use crate::engine::graph::{Graph, NodeRef, Pending, Trimmed, Trimmer, check_ids};
use crate::limits::{Budget, LimitError, Limits, Pace};

/// Arenas larger than this are given back when their sentence is done, instead of kept for the next.
pub(crate) const MOST_BYTES_KEPT: usize = 16 << 20;

/// An unfinished rule that ends at the current position.
#[derive(Clone, Copy)]
pub(super) struct Item {
    pub(super) state: Slot,
    pub(super) origin: u32,
    /// The children so far.
    pub(super) node: NodeRef,
}

/// All of a chart. Only the newest set is kept as items. What lasts of the older ones is their nodes, and the
/// record of who awaits what.
pub(crate) struct Sets {
    /// Every word, constituent and item so far, with its links.
    pub(super) graph: Graph,
    /// The items of the newest set, by falling origin. Older sets keep only what `predictions` holds.
    pub(super) items: Vec<Item>,
    pub(super) predictions: Predictions,
    pub(super) agenda: Agenda,
    /// Matched tokens whose end has not been reached.
    pub(super) scans: Vec<Scan>,
    /// The scans that ended at `reached`, the furthest position that any has.
    pub(super) arrived: Vec<Scan>,
    pub(super) reached: u32,
    /// The symbol that this sentence is parsed as.
    pub(crate) start: Slot,
    /// The start symbol from position 0 to the newest set's position.
    pub(super) root: Option<NodeRef>,
    /// For each slot, its node over the span being completed.
    pub(super) node_of: Vec<NodeRef>,
    /// The links that have been found over that span.
    pub(super) pending: Vec<Pending>,
    pub(super) chains: Chains,
    /// The stack's moves, which hold for every sentence.
    pub(super) moves: Moves,
    /// The sentence's scores and mask, if it has any.
    pub(crate) span_table: Option<Arc<IndexedSpanTable>>,
    /// Room for a row of slots that the mask has narrowed.
    pub(super) masked_row: Vec<u64>,
    trimmer: Trimmer,
    pub(crate) budget: Budget,
    pub(super) pace: Pace,
}

impl Sets {
    /// With `keeps_finishes`, each link says which rules it finishes, so that its weight can be looked up.
    pub(crate) fn new(automaton: &Automaton, keeps_finishes: bool) -> Self {
        Self {
            graph: Graph::new(keeps_finishes),
            items: Vec::new(),
            predictions: Predictions::new(automaton),
            agenda: Agenda::default(),
            scans: Vec::new(),
            arrived: Vec::new(),
            reached: 0,
            start: automaton.start,
            root: None,
            node_of: vec![NodeRef::NONE; automaton.slots()],
            pending: Vec::new(),
            chains: Chains::new(),
            moves: Moves::default(),
            span_table: None,
            masked_row: Vec::new(),
            trimmer: Trimmer::default(),
            budget: Budget::new(Limits::default()),
            pace: Pace::default(),
        }
    }

    /// Empties the arenas for a new sentence, but keeps their room.
    pub(crate) fn restart(&mut self, start: Slot, budget: Budget) {
        self.start = start;
        self.graph.clear();
        self.items.clear();
        self.predictions.clear();
        self.agenda.clear();
        self.scans.clear();
        self.arrived.clear();
        self.chains.clear();
        self.span_table = None;
        self.reached = 0;
        self.budget = budget;
        self.pace = Pace::default();
    }

    /// Gives the arenas back.
    pub(crate) fn release(&mut self, automaton: &Automaton) {
        let first_shortcut = self.chains.first_position;
        *self = Self::new(automaton, self.graph.keeps_finishes);
        self.chains.first_position = first_shortcut;
    }

    /// The same, if they are large.
    pub(crate) fn shrink(&mut self, automaton: &Automaton) {
        if self.graph.bytes() + self.index_bytes() > MOST_BYTES_KEPT {
            self.release(automaton);
        }
    }

    /// Sets the position from which Leo's shortcut is taken.
    pub(crate) fn shortcut_from(&mut self, position: u32) {
        self.chains.first_position = position;
    }

    /// The furthest position that any rule has reached.
    pub(crate) fn reached(&self) -> usize {
        self.reached as usize
    }

    /// Whether the start symbol spans the input up to there.
    pub(crate) fn has_root(&self) -> bool {
        self.root.is_some()
    }

    /// The numbers of nodes and of links.
    pub(crate) fn size(&self) -> (usize, usize) {
        (self.graph.nodes.len() - 1, self.graph.links.len())
    }

    /// The part of the chart that its root reaches.
    pub(crate) fn trim(&mut self, automaton: &Automaton) -> Result<Trimmed, LimitError> {
        let root = self.root.unwrap_or_default();
        if self.graph.bytes() + self.index_bytes() <= MOST_BYTES_KEPT {
            return self.copy_out(automaton, root);
        }
        // A large chart makes room first, and is not copied if it can be trimmed where it lies.
        self.predictions = Predictions::new(automaton);
        self.agenda = Agenda::default();
        let trimmed = match self.graph.take_if_ordered(root) {
            Some(trimmed) => Ok(trimmed),
            None => self.copy_out(automaton, root),
        };
        self.release(automaton);
        trimmed
    }

    pub(super) fn copy_out(
        &mut self,
        automaton: &Automaton,
        root: NodeRef,
    ) -> Result<Trimmed, LimitError> {
        let mut deferred = Deferred::new(automaton, &self.chains);
        let root = deferred.real(&mut self.graph, root, 0);
        let budget = self.budget.holding(self.chains.bytes());
        let resolve = |graph: &mut Graph, node| deferred.resolve(graph, node);
        self.trimmer.trim(&mut self.graph, root, resolve, &budget)
    }

    /// Makes room for a long sentence, so that growing arenas are not copied. Room that is never written takes
    /// no memory, and where the system refuses it the arenas just grow.
    pub(super) fn reserve(&mut self, tokens: usize) {
        // A limit on address space does count such room, so it stays within the budget.
        const BYTES_RESERVED_FOR_A_TOKEN: usize = 176;
        const NODES_FOR_A_TOKEN: usize = 4;
        let tokens = tokens.min(self.budget.room() / BYTES_RESERVED_FOR_A_TOKEN);
        _ = self
            .graph
            .nodes
            .try_reserve(tokens.saturating_mul(NODES_FOR_A_TOKEN));
        _ = self
            .graph
            .links
            .try_reserve(tokens.saturating_mul(NODES_FOR_A_TOKEN));
        self.predictions.reserve(tokens);
    }

    /// The memory that is not the graph's.
    pub(super) fn index_bytes(&self) -> usize {
        self.predictions.bytes() + self.chains.bytes() + size_of_val(&self.items[..])
    }

    #[cold]
    pub(crate) fn check(&self, keepers_bytes: usize) -> Result<(), LimitError> {
        check_ids(self.chains.len(), self.predictions.waiting.len())?;
        self.graph
            .check(&self.budget, self.index_bytes() + keepers_bytes)
    }
}
