//! What the chart keeps of the ways to make a node.
//!
//! The three steps are the same whatever is asked. But a forest needs every link, a best tree needs only the best link
//! of each node (`best`), and a count or a probability needs no link at all (`sums`).

use super::predict::Waiting;
use super::sets::Sets;
use super::span::OpenSpan;
use super::stack::Stack;
use crate::engine::automaton::Automaton;
use crate::engine::graph::{Link, NodeRef};
use crate::engine::lattice::Lattice;
use crate::limits::LimitError;

pub(crate) trait Keeper {
    /// Forgets the last sentence. The grammar has so many slots.
    fn clear(&mut self, _slots: usize) {}

    /// Whether it must meet the nodes that Leo's shortcut would skip.
    fn needs_every_node(&self) -> bool {
        false
    }

    /// Takes the fast path of `stack` as far as it goes, if this keeper can. Gives the first position that is left.
    fn run_stack(&mut self, _: &mut Sets, _: &Automaton, _: &Lattice) -> Result<u32, LimitError> {
        Ok(0)
    }

    /// A new set is about to get its nodes.
    fn begin_set(&mut self, _sets: &mut Sets) {}

    /// Some words have been given nodes, or some items have been filed as waiting.
    fn catch_up(&mut self, _sets: &Sets) {}

    /// Advances the first of `waiting` over `child`: those of the span's origin. Returns their number.
    /// `place` is where they stand among all that are waiting.
    fn advance(
        &mut self,
        span: &mut OpenSpan<'_>,
        waiting: &[Waiting],
        place: usize,
        child: NodeRef,
    ) -> usize;

    /// All the span's items have been advanced, and each viable target must now have its node.
    fn make_nodes(&mut self, _span: &mut OpenSpan<'_>) {}

    /// The span has all its nodes, and the links that are pending are all that they still lack.
    fn seal(&mut self, span: &mut OpenSpan<'_>) -> Result<(), LimitError>;

    /// Whether there is no use in going on.
    fn has_given_up(&self) -> bool {
        false
    }

    /// The memory that it takes.
    fn bytes(&self) -> usize {
        0
    }
}

/// Keeps every link, for a forest.
pub(crate) struct AllLinks;

impl Keeper for AllLinks {
    fn run_stack(
        &mut self,
        sets: &mut Sets,
        automaton: &Automaton,
        lattice: &Lattice,
    ) -> Result<u32, LimitError> {
        Stack::run(sets, automaton, lattice, self)
    }

    #[inline]
    fn advance(
        &mut self,
        span: &mut OpenSpan<'_>,
        waiting: &[Waiting],
        _: usize,
        child: NodeRef,
    ) -> usize {
        let mut run = 0;
        while let Some(item) = waiting.get(run).filter(|item| item.origin == span.origin) {
            span.link(
                item.target,
                Link {
                    left: item.left,
                    right: child,
                },
                item.finish,
            );
            run += 1;
        }
        run
    }

    #[inline]
    fn seal(&mut self, span: &mut OpenSpan<'_>) -> Result<(), LimitError> {
        span.sets.graph.seal(span.first, &mut span.sets.pending);
        Ok(())
    }
}

/// Keeps every link, but gives up when there are more than so many.
pub(crate) struct FewLinks {
    most: usize,
    stored: usize,
}

impl FewLinks {
    pub(crate) fn new(most: usize) -> Self {
        Self { most, stored: 0 }
    }
}

impl Keeper for FewLinks {
    fn catch_up(&mut self, sets: &Sets) {
        self.stored = sets.graph.links.len();
    }

    #[inline]
    fn advance(
        &mut self,
        span: &mut OpenSpan<'_>,
        waiting: &[Waiting],
        place: usize,
        child: NodeRef,
    ) -> usize {
        AllLinks.advance(span, waiting, place, child)
    }

    #[inline]
    fn seal(&mut self, span: &mut OpenSpan<'_>) -> Result<(), LimitError> {
        AllLinks.seal(span)
    }

    fn has_given_up(&self) -> bool {
        self.stored > self.most
    }
}
