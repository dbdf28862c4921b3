use std::ops::Range;
use std::sync::Arc;

use super::Parser;
use crate::automaton::{Slot, WeightId};
use crate::grammar::Grammar;
use crate::graph::{Graph, Link, NodeRef, Refinement, Refiner, Trimmed};
use crate::lattice::Lattice;
use crate::limits::{Budget, LimitError};
use crate::rules::Symbol;

/// What a node of a forest is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A leaf.
    Word,
    /// A labelled phrase.
    Constituent,
    /// The first children of a rule, or the choice between several roots.
    Intermediate,
}

/// The part of a chart that its root reaches. Every node has at least one finite tree. Children come before
/// parents, except that the nodes of a cycle stand side by side, and the root is last.
#[derive(Clone, Debug)]
pub struct Derivations {
    pub(crate) grammar: Grammar,
    pub(crate) graph: Graph,
    cycles: Vec<Range<usize>>,
    /// With a feature grammar, the full label of each constituent.
    pub(crate) categories: Vec<Option<Arc<str>>>,
    /// Paused, and holding what the stages before the chart still hold.
    budget: Budget,
    /// The input, if the chart kept only best sources. The sentence then has trees that are not here.
    pub(crate) pruned_from: Option<Arc<Lattice>>,
}

impl Derivations {
    pub(crate) fn new(grammar: Grammar, trimmed: Trimmed, mut budget: Budget) -> Self {
        budget.pause();
        Self {
            grammar,
            graph: trimmed.graph,
            cycles: trimmed.cycles,
            categories: Vec::new(),
            budget,
            pruned_from: None,
        }
    }

    /// Whether the chart kept only best sources.
    pub fn is_pruned(&self) -> bool {
        self.pruned_from.is_some()
    }

    /// All the derivations of the sentence, parsed again, if these are pruned.
    pub fn unpruned(&self) -> Result<Option<Self>, LimitError> {
        let Some(lattice) = &self.pruned_from else {
            return Ok(None);
        };
        let mut parser = Parser::new(&self.grammar);
        Ok(parser
            .parse_within(lattice, self.budget())?
            .into_derivations()?
            .ok())
    }

    /// The grammar that was used.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// What is left of the sentence's limits, with the clock running.
    pub fn budget(&self) -> Budget {
        let mut budget = self.budget.holding(self.graph.bytes());
        budget.resume();
        budget
    }

    /// The length of a table indexed by node, place 0 included.
    #[expect(clippy::len_without_is_empty, reason = "there is always a root")]
    pub fn len(&self) -> usize {
        self.graph.nodes.len()
    }

    /// The number of links.
    pub fn link_count(&self) -> usize {
        self.graph.links.len()
    }

    /// The root.
    pub fn root(&self) -> NodeRef {
        NodeRef::at(self.len() - 1)
    }

    /// The nodes of each cycle, in order.
    pub fn cycles(&self) -> &[Range<usize>] {
        &self.cycles
    }

    /// The cycle that holds `node`.
    pub fn cycle_of(&self, node: NodeRef) -> Option<Range<usize>> {
        let after = self
            .cycles
            .partition_point(|cycle| cycle.end <= node.index());
        self.cycles
            .get(after)
            .filter(|cycle| cycle.contains(&node.index()))
            .cloned()
    }

    /// Each single node or cycle, children first, with whether it is a cycle.
    #[inline]
    pub fn components(&self) -> impl Iterator<Item = (Range<usize>, bool)> {
        let (mut next, mut cycles) = (1, self.cycles.iter().peekable());
        std::iter::from_fn(move || {
            let cycle = cycles.next_if(|cycle| cycle.start == next);
            let nodes = cycle.cloned().unwrap_or(next..next + 1);
            next = nodes.end;
            (nodes.start < self.len()).then_some((nodes, cycle.is_some()))
        })
    }

    /// The places of a node's links among all links.
    #[inline]
    pub fn link_range(&self, node: NodeRef) -> Range<usize> {
        self.graph.link_range(node)
    }

    /// A node's links.
    #[inline]
    pub fn links(&self, node: NodeRef) -> &[Link] {
        &self.graph.links[self.link_range(node)]
    }

    /// The link at a place.
    #[inline]
    pub fn link(&self, place: usize) -> Link {
        self.graph.links[place]
    }

    /// The weight of the link at a place.
    #[inline]
    pub fn weight_id(&self, place: usize) -> WeightId {
        self.graph.weight(place)
    }

    /// The grammar's distinct weights.
    pub fn weights(&self) -> &[f64] {
        &self.grammar.0.automaton.weights
    }

    /// The tokens that a node covers.
    #[inline]
    pub fn span(&self, node: NodeRef) -> Range<usize> {
        let node = self.graph.node(node);
        node.start as usize..node.end as usize
    }

    /// What a node is.
    #[inline]
    pub fn role(&self, node: NodeRef) -> Role {
        if self
            .grammar
            .0
            .automaton
            .is_state(self.graph.node(node).slot)
        {
            Role::Intermediate
        } else if self.link_range(node).is_empty() {
            Role::Word
        } else {
            Role::Constituent
        }
    }

    /// The symbol of a constituent, or of a word that was matched as a terminal.
    pub fn symbol(&self, node: NodeRef) -> Option<Symbol> {
        let slot = self.graph.node(node).slot;
        let frozen = &self.grammar.0;
        (slot != Slot::WORD && !frozen.automaton.is_state(slot)).then(|| match slot.symbol() {
            Symbol::Terminal(terminal) => frozen.lexicon.spelled(terminal).into(),
            other => other,
        })
    }

    /// The same, as users are given it.
    pub fn symbol_for_users(&self, node: NodeRef) -> Option<Symbol> {
        Some(self.grammar.0.rules.for_users(self.symbol(node)?))
    }

    /// A constituent's label with its features, if the grammar has any.
    pub fn category(&self, node: NodeRef) -> Option<&str> {
        self.categories.get(node.index())?.as_deref()
    }

    /// The derivations that `refiner` accepts, if any.
    pub fn refined(&self, refiner: &mut impl Refiner) -> Result<Option<Self>, LimitError> {
        let finished = Refinement::new(self, refiner)?.finish(refiner)?;
        Ok(finished.map(|(mut refined, origins)| {
            refined.categories = origins
                .iter()
                .filter_map(|origin| self.categories.get(origin.0.index()).cloned())
                .collect();
            refined
        }))
    }
}
