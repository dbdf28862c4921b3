//! Relations between non-terminals, as petgraph graphs whose node numbers are the symbols'.

use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Dfs, Walker};

use crate::engine::automaton::{Automaton, Slot};
use crate::support::{components, graph_of};
use crate::syntax::rules::Nonterminal;

pub(crate) struct Relation(DiGraph<(), ()>);

impl Relation {
    pub(crate) fn new(symbols: usize, pairs: impl Iterator<Item = (usize, usize)>) -> Self {
        let mut pairs: Vec<(usize, usize)> = pairs.collect();
        pairs.sort_unstable();
        pairs.dedup();
        Self(graph_of(symbols, pairs.into_iter()))
    }

    /// From each non-terminal to every child.
    pub(crate) fn children(automaton: &Automaton) -> Self {
        let pairs = (0..automaton.slots()).flat_map(|source| {
            let parent = automaton.owners[source].index();
            let transitions = automaton.transitions_on_nonterminals(Slot::at(source));
            transitions
                .iter()
                .map(move |transition| (parent, transition.symbol.index()))
        });
        Self::new(automaton.nonterminals, pairs)
    }

    /// From each non-terminal to the children that have only empty ones before them.
    pub(crate) fn left_corners(automaton: &Automaton) -> Self {
        let pairs = (0..automaton.nonterminals).flat_map(|child| {
            let steps = automaton.left_corner_steps(Slot::at(child));
            steps.iter().map(move |step| (step.lhs.index(), child))
        });
        Self::new(automaton.nonterminals, pairs)
    }

    /// From each state to those that an empty child leads to. Node numbers are slots.
    pub(crate) fn empty_steps(automaton: &Automaton) -> Self {
        let states = automaton.nonterminals..automaton.slots();
        let steps = states.flat_map(|state| {
            automaton
                .nullable_transitions(Slot::at(state))
                .iter()
                .map(move |transition| (state, transition.target.index()))
        });
        Self::new(automaton.slots(), steps)
    }

    /// The groups of nodes that reach themselves, each sorted, in order.
    pub(crate) fn cycles(&self) -> Vec<Vec<usize>> {
        let cyclic = components(&self.0)
            .into_iter()
            .filter(|group| group.is_cycle);
        let mut cycles: Vec<Vec<usize>> = cyclic.map(|group| group.members).collect();
        for cycle in cycles.iter_mut() {
            cycle.sort_unstable();
        }
        cycles.sort_unstable();
        cycles
    }

    /// `from`, and all that it reaches.
    pub(crate) fn reached(&self, from: Nonterminal) -> impl Iterator<Item = Nonterminal> {
        Dfs::new(&self.0, NodeIndex::new(from.index()))
            .iter(&self.0)
            .map(|node| Nonterminal::new(node.index() as u32))
    }
}
