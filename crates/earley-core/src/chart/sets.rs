//! The chart's arenas, reused from sentence to sentence.

use super::agenda::Agenda;
use super::best::BestSources;
use super::leo::Chains;
use super::predict::Predictions;
use super::scan::Scan;
use crate::automaton::{Automaton, Slot};
use crate::graph::{Graph, NodeRef, Pending, check_ids};
use crate::limits::{Budget, LimitError, Limits, Pace};

/// An unfinished rule that ends at the current position.
#[derive(Clone, Copy)]
pub(crate) struct Item {
    pub(crate) state: Slot,
    pub(crate) origin: u32,
    /// The children so far.
    pub(crate) node: NodeRef,
}

pub(crate) struct Sets {
    pub(crate) graph: Graph,
    /// The items of the newest set, by falling origin. Older sets keep only what `predictions` holds.
    pub(crate) items: Vec<Item>,
    pub(crate) predictions: Predictions,
    pub(crate) agenda: Agenda,
    /// Matched tokens whose end has not been reached.
    pub(crate) scans: Vec<Scan>,
    /// The scans that ended at `reached`, the furthest position that any has.
    pub(crate) arrived: Vec<Scan>,
    pub(crate) reached: u32,
    /// The start symbol from position 0 to the newest set's position.
    pub(crate) root: Option<NodeRef>,
    /// For each slot, its node over the span being completed.
    pub(crate) node_of: Vec<NodeRef>,
    pub(crate) pending: Vec<Pending>,
    pub(crate) chains: Chains,
    pub(crate) best: BestSources,
    pub(crate) budget: Budget,
    pub(crate) pace: Pace,
}

impl Sets {
    pub(crate) fn new(automaton: &Automaton) -> Self {
        Self {
            graph: Graph::new(automaton.is_weighted),
            items: Vec::new(),
            predictions: Predictions::new(automaton),
            agenda: Agenda::default(),
            scans: Vec::new(),
            arrived: Vec::new(),
            reached: 0,
            root: None,
            node_of: vec![NodeRef::NONE; automaton.slots()],
            pending: Vec::new(),
            chains: Chains::default(),
            best: BestSources::default(),
            budget: Budget::new(Limits::default()),
            pace: Pace::default(),
        }
    }

    pub(crate) fn restart(&mut self, budget: Budget) {
        self.graph.clear();
        self.items.clear();
        self.predictions.clear();
        self.agenda.clear();
        self.scans.clear();
        self.arrived.clear();
        self.chains.clear();
        self.best.clear();
        self.reached = 0;
        self.budget = budget;
        self.pace = Pace::default();
    }

    /// Makes room for a long sentence, so that growing arenas are not copied. Room that is never written takes
    /// no memory, and where the system refuses it the arenas just grow.
    pub(crate) fn reserve(&mut self, tokens: usize) {
        // A limit on address space does count such room, so it stays within the budget.
        const BYTES_RESERVED_FOR_A_TOKEN: usize = 176;
        let tokens = tokens.min(self.budget.room() / BYTES_RESERVED_FOR_A_TOKEN);
        _ = self.graph.nodes.try_reserve(tokens.saturating_mul(4));
        _ = self.graph.links.try_reserve(tokens.saturating_mul(4));
        self.predictions.reserve(tokens);
    }

    /// The memory that is not the graph's.
    pub(crate) fn index_bytes(&self) -> usize {
        self.predictions.bytes()
            + self.chains.bytes()
            + self.best.bytes()
            + size_of_val(&self.items[..])
    }

    #[cold]
    pub(crate) fn check(&self) -> Result<(), LimitError> {
        check_ids(self.chains.len(), self.predictions.waiting.len())?;
        self.graph.check(&self.budget, self.index_bytes())
    }
}
