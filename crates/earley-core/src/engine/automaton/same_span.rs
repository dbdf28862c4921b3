//! The steps that lead from one node to another over the very same span: unit rules, and empty children.
//!
//! A sum must be whole before it is used, so the chart takes these steps in an order that is known beforehand.

use super::{Automaton, Finish, Prefix, Slot};
use crate::support::{components, graph_of};

/// One such step.
pub(super) struct SameSpanStep {
    pub(super) from: Slot,
    pub(super) to: Slot,
    pub(super) finish: Finish,
    /// The slot whose empty derivations stand beside `from`, if any do.
    pub(super) empty: Option<Slot>,
}

pub(crate) struct SameSpan {
    /// For each slot, a number that no step lowers. Only the slots of one cycle have equal numbers, and those are
    /// odd. A slot that takes part in no step has 0.
    ranks: Vec<u32>,
    /// Each cycle's rank and its members, both in order.
    pub(super) cycles: Vec<(u32, Vec<Slot>)>,
}

impl SameSpan {
    #[inline]
    pub(crate) fn rank(&self, slot: Slot) -> u32 {
        self.ranks[slot.index()]
    }

    pub(crate) fn has_cycles(&self) -> bool {
        !self.cycles.is_empty()
    }

    pub(crate) fn largest_cycle(&self) -> usize {
        self.cycles
            .iter()
            .map(|(_, members)| members.len())
            .max()
            .unwrap_or(0)
    }

    /// The number and the members of the cycle that has a rank.
    #[inline]
    pub(crate) fn cycle(&self, rank: u32) -> Option<(usize, &[Slot])> {
        if rank.is_multiple_of(2) {
            return None;
        }
        let number = self
            .cycles
            .binary_search_by_key(&rank, |(rank, _)| *rank)
            .ok()?;
        Some((number, &self.cycles[number].1))
    }
}

impl Automaton {
    pub(super) fn same_span_steps(&self) -> Vec<SameSpanStep> {
        let mut steps = Vec::new();
        for from in (0..self.nonterminals).map(Slot::at) {
            for corner_step in self.left_corner_steps(from) {
                let empty = match corner_step.prefix {
                    Prefix::ChildIsItem => continue,
                    Prefix::None => None,
                    Prefix::Empty(state) => Some(state),
                };
                steps.push(SameSpanStep {
                    from,
                    to: corner_step.target,
                    finish: corner_step.finish,
                    empty,
                });
            }
        }
        for from in (self.nonterminals..self.slots()).map(Slot::at) {
            steps.extend(self.nullable_transitions(from).iter().map(|nullable_step| {
                SameSpanStep {
                    from,
                    to: nullable_step.target,
                    finish: nullable_step.finish,
                    empty: Some(nullable_step.symbol),
                }
            }));
        }
        steps
    }

    pub(crate) fn same_span(&self) -> &SameSpan {
        self.same_span.get_or_init(|| {
            let steps = self.same_span_steps();
            // Most slots take part in no step, so the graph is made of the others alone.
            let mut slots: Vec<Slot> = steps.iter().flat_map(|step| [step.from, step.to]).collect();
            slots.sort_unstable();
            slots.dedup();
            let node = |slot: Slot| slots.partition_point(|&other| other < slot);

            let mut same_span = SameSpan {
                ranks: vec![0; self.slots()],
                cycles: Vec::new(),
            };
            let edges = steps.iter().map(|step| (node(step.to), node(step.from)));
            for (place, component) in (1..).zip(components(&graph_of(slots.len(), edges))) {
                let rank = 2 * place + u32::from(component.is_cycle);
                let members = component.members.iter().map(|&member| slots[member]);
                for member in members.clone() {
                    same_span.ranks[member.index()] = rank;
                }
                if component.is_cycle {
                    let mut members: Vec<Slot> = members.collect();
                    members.sort_unstable();
                    same_span.cycles.push((rank, members));
                }
            }
            same_span
        })
    }
}
