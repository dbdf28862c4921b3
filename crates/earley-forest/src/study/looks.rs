//! A forest as a reader sees it, in which twins are one constituent and analyses that look alike are one analysis.
//!
//! `NP^S -> DT @NP` and `NP^VP -> DT JJ NN` may both look like `NP -> DT JJ NN`. Very many analyses can have one look,
//! so they are never listed. The links of all the twins are followed together, from the last child to the first.

use std::collections::BTreeMap;

use earley_core::derivations::{Meter, NodeRef};
use earley_core::{LimitError, NodeKind};
use hashbrown::HashMap;

use super::twins::look;
use crate::{Forest, Node};

/// The number of a label and span.
pub(crate) type LookId = usize;

/// The words and constituents of a forest, grouped by label and span.
pub(crate) struct Looks<'f> {
    forest: &'f Forest,
    /// For each word and constituent.
    ids: Vec<LookId>,
    twins: Vec<Vec<Node<'f>>>,
}

/// What is left of an analysis that is being read from its last child to its first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rest {
    /// The children of this constituent or intermediate node.
    ChildrenOf(NodeRef),
    FirstChild(NodeRef),
    Nothing,
}

/// One way to take the last child off a [`Rest`].
pub(super) struct Step {
    /// `None` if there is no child left, so that the analysis is whole.
    pub(super) child: Option<NodeRef>,
    pub(super) rest: Rest,
    pub(super) weight: f64,
}

impl<'f> Looks<'f> {
    pub(crate) fn new(forest: &'f Forest, meter: &mut Meter) -> Result<Self, LimitError> {
        /// A node's place in a list of twins, and its share of the table that finds that list.
        const BYTES_FOR_A_TWIN: usize = 160;
        let mut ids = vec![0; forest.derivations.len()];
        meter.take(size_of_val(&ids[..]))?;
        let mut twins: Vec<Vec<Node<'f>>> = Vec::new();
        let mut known = HashMap::new();
        for node in forest
            .nodes()
            .filter(|node| node.kind() != NodeKind::Intermediate)
        {
            meter.take(BYTES_FOR_A_TWIN)?;
            let id = *known.entry(look(node)).or_insert(twins.len());
            if id == twins.len() {
                twins.push(Vec::new());
            }
            twins[id].push(node);
            ids[node.at.index()] = id;
        }
        Ok(Self { forest, ids, twins })
    }

    pub(crate) fn len(&self) -> usize {
        self.twins.len()
    }

    pub(crate) fn of(&self, node: NodeRef) -> LookId {
        self.ids[node.index()]
    }

    /// The nodes that have this look. There is at least one.
    pub(crate) fn twins(&self, id: LookId) -> &[Node<'f>] {
        &self.twins[id]
    }

    /// The children of each analysis of a look, or of the first `most` of them. A word has none.
    pub(crate) fn analyses(
        &self,
        id: LookId,
        most: usize,
        meter: &mut Meter,
    ) -> Result<Vec<Vec<LookId>>, LimitError> {
        let mut found = Vec::new();
        let whole: Vec<Rest> = self.twins[id]
            .iter()
            .map(|twin| Rest::ChildrenOf(twin.at))
            .collect();
        // The children taken so far, from the last, each with all that may be left before it. The look itself is first.
        let mut path: Vec<(LookId, Vec<Rest>)> = Vec::new();
        let mut pending = vec![(0, id, whole)];
        while let Some((depth, child, rests)) = pending.pop().filter(|_| found.len() < most) {
            path.truncate(depth);
            if self.is_idle_repeat(&path, child, &rests) {
                continue;
            }
            let mut is_whole = false;
            let mut earlier: BTreeMap<LookId, Vec<Rest>> = BTreeMap::new();
            for &rest in &rests {
                for step in self.steps(rest, meter)? {
                    match step.child {
                        Some(child) => earlier.entry(self.of(child)).or_default().push(step.rest),
                        None => is_whole = true,
                    }
                }
            }
            path.push((child, rests));
            if is_whole {
                meter.take(size_of::<Vec<LookId>>() + depth * size_of::<LookId>())?;
                found.push(path[1..].iter().rev().map(|taken| taken.0).collect());
            }
            for (child, mut rests) in earlier.into_iter().rev() {
                rests.sort_unstable();
                rests.dedup();
                pending.push((depth + 1, child, rests));
            }
        }
        Ok(found)
    }

    /// Whether `child` is empty, and leads back to where the path has been twice. `*` could repeat it for ever, and
    /// showing it once is enough.
    fn is_idle_repeat(&self, path: &[(LookId, Vec<Rest>)], child: LookId, rests: &[Rest]) -> bool {
        let mut later = child;
        let mut visits = 0;
        for (taken, left) in path.iter().rev() {
            if !self.twins[later][0].span().is_empty() {
                break;
            }
            visits += usize::from(left == rests);
            later = *taken;
        }
        visits > 1
    }

    /// Every way to go on from `rest`. A link that has no child of its own, as in `NP -> @NP`, is followed at once.
    /// That ends, because no helper may derive itself through helpers alone.
    pub(super) fn steps(&self, rest: Rest, meter: &mut Meter) -> Result<Vec<Step>, LimitError> {
        let derivations = &self.forest.derivations;
        let mut steps = Vec::new();
        let mut pending = vec![(rest, 1.0)];
        while let Some((rest, weight)) = pending.pop() {
            let last_step = |child| Step {
                child,
                rest: Rest::Nothing,
                weight,
            };
            match rest {
                Rest::Nothing => steps.push(last_step(None)),
                Rest::FirstChild(child) => steps.push(last_step(Some(child))),
                Rest::ChildrenOf(node) => {
                    meter.step(1 + derivations.link_range(node).len())?;
                    for place in derivations.link_range(node) {
                        let link = derivations.left_leaning(place);
                        let rest = match link.left.present() {
                            Some(left) if derivations.is_intermediate(left) => {
                                Rest::ChildrenOf(left)
                            }
                            Some(left) => Rest::FirstChild(left),
                            None => Rest::Nothing,
                        };
                        let weight = weight * derivations.rule_weight(place);
                        match link.right.present() {
                            None => pending.push((rest, weight)),
                            child => steps.push(Step {
                                child,
                                rest,
                                weight,
                            }),
                        }
                    }
                }
            }
        }
        Ok(steps)
    }
}
