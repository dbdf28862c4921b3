//! Relations between non-terminals, as petgraph graphs whose node numbers are the symbols'.

use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Dfs, Walker};

use crate::engine::automaton::{Automaton, Slot, Transition};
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

    /// From each non-terminal to those that the transitions that `keep` picks read in its automaton.
    fn of_transitions(automaton: &Automaton, keep: impl Fn(Slot, &Transition) -> bool) -> Self {
        let keep = &keep;
        let pairs = (0..automaton.slots()).map(Slot::at).flat_map(|source| {
            let transitions = automaton
                .transitions_on_nonterminals(source)
                .iter()
                .filter(move |transition| keep(source, transition));
            transitions.map(move |transition| {
                (
                    automaton.owners[source.index()].index(),
                    transition.symbol.index(),
                )
            })
        });
        Self::new(automaton.nonterminals, pairs)
    }

    /// To every child.
    pub(crate) fn children(automaton: &Automaton) -> Self {
        Self::of_transitions(automaton, |_, _| true)
    }

    /// To the children that have only empty ones before them.
    pub(crate) fn left_corners(automaton: &Automaton) -> Self {
        Self::of_transitions(automaton, |source, _| is_at_start(automaton, source))
    }

    /// To the children that have only empty ones on both sides.
    pub(crate) fn only_children(automaton: &Automaton) -> Self {
        let mut can_finish = vec![false; automaton.slots()];
        let mut pending: Vec<Slot> = (0..automaton.nonterminals).map(Slot::at).collect();
        while let Some(slot) = pending.pop() {
            if !can_finish[slot.index()] {
                can_finish[slot.index()] = true;
                pending.extend(
                    automaton
                        .incoming(slot)
                        .iter()
                        .filter(|step| automaton.is_nullable(step.transition.symbol))
                        .map(|step| step.source),
                );
            }
        }
        Self::of_transitions(automaton, |source, transition| {
            is_at_start(automaton, source) && can_finish[transition.target.index()]
        })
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

fn is_at_start(automaton: &Automaton, source: Slot) -> bool {
    automaton.is_nonterminal(source) || automaton.can_be_empty[source.index()]
}
