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

use super::complete::Completion;
use super::predict::Waiting;
use crate::automaton::{Finish, RightRecursion, Slot};
use crate::graph::{Graph, Link, NodeRef};
use crate::support::bits;

/// Before this position the chains are too short to pay for their bookkeeping.
const FIRST_POSITION: u32 = 48;
const NO_STEP: u32 = u32::MAX;

/// The only use of `slot` from `origin`.
#[derive(Clone, Copy)]
struct Step {
    slot: Slot,
    origin: u32,
    /// The link's other side: what comes before a symbol, or the empty child that comes after a state.
    sibling: NodeRef,
    finish: Finish,
    /// The step of the node that this one makes, unless that node is the top.
    above: u32,
    /// The place in `waiting` of an entry that advances the top over the whole chain.
    shortcut: u32,
    /// The next step that has the same origin.
    neighbour: u32,
}

#[derive(Default)]
pub(super) struct Chains {
    pub(super) first_position: u32,
    /// A tag can fill a symbol that the grammar leaves always empty.
    pub(super) input_has_tags: bool,
    steps: Vec<Step>,
    /// With best sources only: each step's log weight up to the top.
    scores: Vec<f64>,
    /// For each origin, the first of a list of its steps.
    first_steps: Vec<u32>,
    /// Working space: the slots, origins and only uses on the way up a chain that has not been recorded yet.
    climbed: Vec<(Slot, u32, Waiting)>,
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
        self.scores.clear();
        self.first_steps.clear();
    }

    pub(super) fn len(&self) -> usize {
        self.steps.len()
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.steps[..])
            + size_of_val(&self.scores[..])
            + size_of_val(&self.first_steps[..])
    }

    #[inline]
    pub(super) fn is_active(&self, position: u32) -> bool {
        position >= self.first_position
    }

    pub(super) fn score(&self, step: usize) -> f64 {
        self.scores[step]
    }

    fn find(&self, slot: Slot, origin: u32) -> Option<usize> {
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

impl<const BEST: bool> Completion<'_, BEST> {
    /// Links `node` to the top of its chain, if it is on one. Then there is nothing else to do for it.
    #[inline]
    pub(super) fn take_shortcut(&mut self, slot: Slot, node: NodeRef) -> bool {
        let recursion = self.automaton.right_recursion();
        if !recursion.is_recursive[slot.index()] {
            return false;
        }
        let Some(step) = self.chain_from(recursion, slot) else {
            return false;
        };
        // The whole chain acts as one waiting item, which advances the top over this node.
        let shortcut = self.sets.chains.steps[step].shortcut;
        let top = self.sets.predictions.waiting[shortcut as usize];
        if top.origin == self.origin {
            self.link(
                top.target,
                Link {
                    left: top.left,
                    right: node,
                },
                top.finish,
            );
        } else {
            self.sets
                .agenda
                .add(top.origin, shortcut..shortcut + 1, node);
        }
        true
    }

    /// The step for `slot` from the current origin, if it is on a chain. Steps that are new are recorded.
    fn chain_from(&mut self, recursion: &RightRecursion, slot: Slot) -> Option<usize> {
        let mut here = (slot, self.origin);
        let mut above = self.sets.chains.find(here.0, here.1);
        // Follow the only uses up, until a step that is known or a node that has several uses.
        while above.is_none()
            && let Some(only_use) = self.only_use(recursion, here.0, here.1)
        {
            self.sets.chains.climbed.push((here.0, here.1, only_use));
            here = (only_use.target, only_use.origin);
            above = self.sets.chains.find(here.0, here.1);
        }
        // Record the new steps from the top down, so that each can point to the one above it.
        while let Some((slot, origin, only_use)) = self.sets.chains.climbed.pop() {
            above = Some(self.add_step(slot, origin, only_use, above));
        }
        above
    }

    fn add_step(
        &mut self,
        slot: Slot,
        origin: u32,
        only_use: Waiting,
        above: Option<usize>,
    ) -> usize {
        if BEST {
            let rest = above.map_or(0.0, |above| self.sets.chains.scores[above]);
            self.sets
                .chains
                .scores
                .push(rest + self.score(only_use.left) + self.finish_score(only_use.finish));
        }
        let chains = &mut self.sets.chains;
        let waiting = &mut self.sets.predictions.waiting;
        let number = chains.steps.len();
        let shortcut = waiting.len() as u32;
        let top = above.map_or(only_use, |above| {
            waiting[chains.steps[above].shortcut as usize]
        });
        waiting.push(Waiting {
            left: NodeRef::chain(number),
            finish: Finish::NONE,
            ..top
        });
        chains
            .first_steps
            .resize(chains.first_steps.len().max(origin as usize + 1), NO_STEP);
        let neighbour = std::mem::replace(&mut chains.first_steps[origin as usize], number as u32);
        let above = above.map_or(NO_STEP, |above| above as u32);
        chains.steps.push(Step {
            slot,
            origin,
            sibling: only_use.left,
            finish: only_use.finish,
            above,
            shortcut,
            neighbour,
        });
        number
    }

    /// The only use of `slot` from `origin`, if it has just one and that can go on with the recursion.
    fn only_use(&self, recursion: &RightRecursion, slot: Slot, origin: u32) -> Option<Waiting> {
        let predictions = &self.sets.predictions;
        let only_use = if self.automaton.is_state(slot) {
            let transition =
                recursion.empty_tails[slot.index()].filter(|_| !self.sets.chains.input_has_tags)?;
            Waiting {
                target: transition.target,
                origin,
                left: NodeRef::empty(transition.symbol),
                finish: transition.finish,
            }
        } else {
            let awaiting = predictions.awaiting(origin, slot);
            // Being the root is a use too.
            if awaiting.len() > 1 || (origin == 0 && slot == self.sets.start) {
                return None;
            }
            let openings = self.automaton.openings(slot).iter().filter(|opening| {
                bits::contains(predictions.predicted(origin), opening.lhs.index())
            });
            let opened = openings.map(|opening| Waiting {
                target: opening.target,
                origin,
                left: opening.prefix.node(),
                finish: opening.finish,
            });
            let mut uses = awaiting
                .map(|at| predictions.waiting[at as usize])
                .chain(opened);
            let first = uses.next()?;
            if uses.next().is_some() {
                return None;
            }
            first
        };
        recursion.is_recursive[only_use.target.index()].then_some(only_use)
    }
}
