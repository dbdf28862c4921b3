//! Taking Leo's shortcut while a span is completed. `leo` explains it, and keeps the chains.

use super::leo::OnlyUse;
use super::predict::Waiting;
use super::span::OpenSpan;
use crate::engine::automaton::{RightRecursion, Slot};
use crate::engine::graph::{Link, NodeRef};
use crate::support::bits;

impl OpenSpan<'_> {
    /// Links `node` to the top of its chain, if it is on one. Then there is nothing else to do for it.
    #[inline(always)]
    pub(super) fn take_shortcut(&mut self, slot: Slot, node: NodeRef) -> bool {
        let recursion = self.automaton.right_recursion();
        recursion.is_recursive[slot.index()] && self.link_to_top(recursion, slot, node)
    }

    #[inline(never)]
    fn link_to_top(&mut self, recursion: &RightRecursion, slot: Slot, node: NodeRef) -> bool {
        let Some(step) = self.chain_from(recursion, slot) else {
            return false;
        };
        // The whole chain acts as one waiting item, which advances the top over this node.
        let shortcut = self.sets.chains.shortcut(step) as u32;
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
            here = (only_use.0.target, only_use.0.origin);
            above = self.sets.chains.find(here.0, here.1);
        }
        // Record the new steps from the top down, so that each can point to the one above it.
        while let Some(step) = self.sets.chains.climbed.pop() {
            above = Some(self.sets.chains.add_step(
                &mut self.sets.predictions.waiting,
                step,
                above,
            ));
        }
        above
    }

    /// The only use of `slot` from `origin`, if it has just one and that can go on with the recursion.
    fn only_use(&self, recursion: &RightRecursion, slot: Slot, origin: u32) -> Option<OnlyUse> {
        let predictions = &self.sets.predictions;
        let mut place = None;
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
            place = awaiting.clone().next();
            let left_corner_steps =
                self.automaton
                    .left_corner_steps(slot)
                    .iter()
                    .filter(|corner_step| {
                        bits::contains(predictions.predicted(origin), corner_step.lhs.index())
                    });
            let opened = left_corner_steps.map(|corner_step| Waiting {
                target: corner_step.target,
                origin,
                left: corner_step.prefix.node(),
                finish: corner_step.finish,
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
        recursion.is_recursive[only_use.target.index()].then_some((only_use, place))
    }
}
