//! The ways on from a node of a cycle that lead to a tree with no constituent below itself.
//!
//! A link is offered only if both its sides can still be finished without the nodes above, so a search that
//! follows the offers never meets a dead end. Each offer costs a pass over the cycle.

use std::ops::Range;

use earley_core::LimitError;
use earley_core::derivations::{Derivations, Meter, NodeRef};

use crate::Forest;
use crate::value::{Values, improves};

/// What a node of a cycle must not lead back to. Outside cycles it is empty.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Ancestors {
    /// Sorted.
    constituents: Vec<NodeRef>,
    /// The intermediate nodes since the last constituent. Only `*` over something empty can repeat one.
    spine: Vec<NodeRef>,
}

impl Ancestors {
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.constituents[..]) + size_of_val(&self.spine[..])
    }
}

#[derive(Debug)]
pub(super) struct LoopFreeLink {
    pub(super) link: usize,
    /// The log weight of the best tree this way, or 0 if there are no scores. The node's own score from a span table is
    /// left out, since every way has it.
    pub(super) score: f64,
    pub(super) sides: [Ancestors; 2],
}

struct CycleSearch<'a> {
    derivations: &'a Derivations,
    scores: Option<&'a Values<f64>>,
    cycle: Range<usize>,
    best: Vec<f64>,
}

/// The ways on from `node`. With `scores`, no cycle may gain weight.
pub(super) fn ways(
    forest: &Forest,
    node: NodeRef,
    mut above: Ancestors,
    scores: Option<&Values<f64>>,
    meter: &mut Meter,
) -> Result<Vec<LoopFreeLink>, LimitError> {
    let derivations = &forest.derivations;
    let cycle = derivations.cycle_of(node).unwrap_or(0..0);
    let mut search = CycleSearch {
        derivations,
        scores,
        best: vec![f64::NEG_INFINITY; cycle.len()],
        cycle: cycle.clone(),
    };
    if !cycle.is_empty() {
        if derivations.is_intermediate(node) {
            above.spine.push(node);
        } else {
            above.constituents.insert(
                above.constituents.partition_point(|&other| other < node),
                node,
            );
        }
        search.settle(
            |member| above.constituents.binary_search(&member).is_err(),
            meter,
        )?;
        if !above.spine.is_empty() {
            // The spine is barred only to itself: a constituent further down may use the same nodes.
            for member in cycle
                .clone()
                .filter(|&member| derivations.is_intermediate(NodeRef::at(member)))
            {
                search.best[member - cycle.start] = f64::NEG_INFINITY;
            }
            search.settle(
                |member| derivations.is_intermediate(member) && !above.spine.contains(&member),
                meter,
            )?;
        }
    }
    let ancestors = |side: NodeRef| match cycle.contains(&side.index()) {
        true if derivations.is_intermediate(side) => above.clone(),
        true => Ancestors {
            constituents: above.constituents.clone(),
            spine: Vec::new(),
        },
        false => Ancestors::default(),
    };
    let way = |link: usize| {
        let sides = derivations.link(link);
        Some(search.through(link))
            .filter(|&score| score > f64::NEG_INFINITY)
            .map(|score| LoopFreeLink {
                link,
                score,
                sides: [sides.left, sides.right].map(ancestors),
            })
    };
    meter.step(derivations.links(node).len())?;
    Ok(derivations.link_range(node).filter_map(way).collect())
}

impl CycleSearch<'_> {
    fn through(&self, place: usize) -> f64 {
        let side = |node: NodeRef| match self.cycle.contains(&node.index()) {
            true => self.best[node.index() - self.cycle.start],
            false => self.scores.map_or(0.0, |scores| *scores.of(node)),
        };
        let link = self.derivations.link(place);
        self.scores
            .map_or(0.0, |_| self.derivations.rule_score(place))
            + side(link.left)
            + side(link.right)
    }

    /// Finds the best score of each member that is free to use.
    fn settle(
        &mut self,
        is_free: impl Fn(NodeRef) -> bool,
        meter: &mut Meter,
    ) -> Result<(), LimitError> {
        for _ in 0..=self.cycle.len() {
            let mut improved = false;
            for member in self
                .cycle
                .clone()
                .map(NodeRef::at)
                .filter(|&member| is_free(member))
            {
                let best = self
                    .derivations
                    .link_range(member)
                    .map(|place| self.through(place))
                    .fold(f64::NEG_INFINITY, f64::max);
                meter.step(self.derivations.links(member).len())?;
                let own = self.scores.map(|_| self.derivations.node_score(member));
                let best = best + own.unwrap_or(0.0);
                let known = &mut self.best[member.index() - self.cycle.start];
                if improves(best, *known) {
                    *known = best;
                    improved = true;
                }
            }
            if !improved {
                break;
            }
        }
        Ok(())
    }
}
