//! Leo's shortcut (1991), which makes right recursion linear.
//!
//! With `List -> 'a' List | 'a'`, the fourth `a` finishes `List[3,4]`. That finishes `List[2,4]`, which finishes
//! `List[1,4]`, which finishes `List[0,4]`. The fifth `a` does it all again, one longer, so the work is quadratic.
//!
//! But each of those Lists has exactly one use, and that use finishes another List. So they form a *chain* that
//! depends only on the origin, and not on where they end. The chart remembers each *step* of it once, and links
//! `List[3,4]` straight to the chain's *top*, `List[0,4]`. The nodes in between are made later, and only if the forest
//! holds that top.

use hashbrown::HashMap;

use super::predict::Waiting;
use crate::engine::automaton::{Finish, Slot};
use crate::engine::graph::{Graph, Link, NodeRef};

/// Before this position the chains are too short to pay for their bookkeeping.
const FIRST_POSITION: u32 = 48;
const NO_STEP: u32 = u32::MAX;

/// The only use of `slot` from `origin`.
#[derive(Clone, Copy)]
pub(super) struct ChainStep {
    slot: Slot,
    origin: u32,
    /// The link's other side: what comes before a symbol, or the empty child that comes after a state.
    pub(super) sibling: NodeRef,
    pub(super) finish: Finish,
    /// The place of that use in `waiting`, unless it opens a rule or steps over an empty child.
    pub(super) awaiting: u32,
    /// The step of the node that this one makes, unless that node is the top.
    above: u32,
    /// The place in `waiting` of an entry that advances the top over the whole chain.
    shortcut: u32,
    /// The next step that has the same origin.
    neighbour: u32,
}

impl ChainStep {
    pub(super) fn above(&self) -> Option<usize> {
        (self.above != NO_STEP).then_some(self.above as usize)
    }
}

/// The only use of a node, and its place in `waiting` if it has one.
pub(super) type OnlyUse = (Waiting, Option<u32>);

#[derive(Default)]
pub(super) struct Chains {
    pub(super) first_position: u32,
    /// Whether this sentence must do without the shortcut.
    pub(super) is_off: bool,
    /// A tag can fill a symbol that the grammar leaves always empty.
    pub(super) input_has_tags: bool,
    steps: Vec<ChainStep>,

    /// For each origin, the first of a list of its steps.
    first_steps: Vec<u32>,
    /// Working space: the slots, origins and only uses on the way up a chain that has not been recorded yet.
    pub(super) climbed: Vec<(Slot, u32, OnlyUse)>,
}

impl Chains {
    pub(super) fn new() -> Self {
        Self {
            first_position: FIRST_POSITION,
            ..Self::default()
        }
    }

    pub(super) fn clear(&mut self) {
        self.steps.clear();
        self.first_steps.clear();
    }

    pub(super) fn len(&self) -> usize {
        self.steps.len()
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.steps[..]) + size_of_val(&self.first_steps[..])
    }

    #[inline]
    pub(super) fn is_active(&self, position: u32) -> bool {
        position >= self.first_position && !self.is_off
    }

    pub(super) fn step(&self, step: usize) -> &ChainStep {
        &self.steps[step]
    }

    /// The place in `waiting` of the entry that stands for the chain from a step up.
    pub(super) fn shortcut(&self, step: usize) -> usize {
        self.steps[step].shortcut as usize
    }

    /// Records the step for `slot` from `origin`, and adds its shortcut to `waiting`.
    pub(super) fn add_step(
        &mut self,
        waiting: &mut Vec<Waiting>,
        (slot, origin, (only_use, awaiting)): (Slot, u32, OnlyUse),
        above: Option<usize>,
    ) -> usize {
        let number = self.steps.len();
        let shortcut = waiting.len() as u32;
        let top = above.map_or(only_use, |above| waiting[self.shortcut(above)]);
        waiting.push(Waiting {
            left: NodeRef::chain(number),
            finish: Finish::NONE,
            ..top
        });
        self.first_steps
            .resize(self.first_steps.len().max(origin as usize + 1), NO_STEP);
        self.steps.push(ChainStep {
            slot,
            origin,
            sibling: only_use.left,
            finish: only_use.finish,
            awaiting: awaiting.unwrap_or(u32::MAX),
            above: above.map_or(NO_STEP, |above| above as u32),
            shortcut,
            neighbour: std::mem::replace(&mut self.first_steps[origin as usize], number as u32),
        });
        number
    }

    pub(super) fn find(&self, slot: Slot, origin: u32) -> Option<usize> {
        let mut at = *self.first_steps.get(origin as usize)? as usize;
        while self.steps.get(at)?.slot != slot {
            at = self.steps[at].neighbour as usize;
        }
        Some(at)
    }

    /// A copy of `top` in which the skipped nodes have been made and linked.
    pub(super) fn expand(
        &self,
        graph: &mut Graph,
        top: NodeRef,
        is_state: impl Fn(Slot) -> bool,
    ) -> NodeRef {
        let first = graph.nodes.len();
        let like = graph.node(top);
        let links = graph.link_range(top);
        let mut pending = Vec::new();
        let copy = graph.open(like.slot, like.start, like.end);
        // Chains can meet only if there are several, and a lone one may be a million steps long.
        let is_lone = graph.links[links.clone()]
            .iter()
            .filter(|link| link.left.as_chain().is_some())
            .count()
            == 1;
        let mut made: HashMap<usize, NodeRef> = HashMap::new();
        for place in links {
            let entry = graph.links[place];
            let Some(mut at) = entry.left.as_chain() else {
                // An ordinary link of the top is kept as it is.
                graph.add_pending(&mut pending, copy, entry, graph.finish(place));
                continue;
            };
            // The node for a step, and whether it is new. Above the last step stands the top.
            let mut node_of =
                |graph: &mut Graph, at: usize| match (self.steps.get(at), made.get(&at)) {
                    (None, _) => (copy, false),
                    (_, Some(&node)) => (node, false),
                    (Some(step), None) => {
                        let node = graph.open(step.slot, step.origin, like.end);
                        if !is_lone {
                            made.insert(at, node);
                        }
                        (node, true)
                    }
                };
            // The chart's own node at the chain's foot has no other use, so the new one takes over its links.
            let (mut node, mut is_new) = node_of(graph, at);
            for own in graph.link_range(entry.right) {
                graph.add_pending(&mut pending, node, graph.links[own], graph.finish(own));
            }
            // Climb, making the completions that were skipped, until the top or a part that is made already.
            while is_new {
                let step = self.steps[at];
                let (left, right) = if is_state(step.slot) {
                    (node, step.sibling)
                } else {
                    (step.sibling, node)
                };
                at = step.above as usize;
                (node, is_new) = node_of(graph, at);
                graph.add_pending(&mut pending, node, Link { left, right }, step.finish);
            }
        }
        graph.seal(first, &mut pending);
        copy
    }
}
