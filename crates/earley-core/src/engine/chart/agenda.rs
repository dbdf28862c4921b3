//! The work left in the set being completed, by origin.
//!
//! A finished child advances the items that await it, and those began at many origins. The set is built one
//! origin at a time, so the child's work is done in instalments, and a [`Completion`] remembers how far it has got.

use std::collections::BinaryHeap;
use std::ops::Range;

use crate::engine::graph::NodeRef;

/// A finished child, and the waiting items that it has yet to advance. Those are sorted by falling origin.
#[derive(Clone, Copy)]
pub(super) struct Completion {
    pub(super) next: u32,
    pub(super) end: u32,
    pub(super) child: NodeRef,
    /// The next completion that stands at the same origin.
    neighbour: u32,
}

/// In `heads`: the origin has no work.
const IDLE: u32 = u32::MAX;
/// The end of a list of completions.
const LAST: u32 = u32::MAX - 1;

#[derive(Default)]
pub(super) struct Agenda {
    pub(super) completions: Vec<Completion>,
    /// For each origin, its first completion; `IDLE` unless the origin is in `origins`.
    heads: Vec<u32>,
    /// The origins that have work, the latest on top.
    origins: BinaryHeap<u32>,
}

impl Agenda {
    pub(super) fn clear(&mut self) {
        self.heads.clear();
        self.origins.clear();
    }

    pub(super) fn begin_set(&mut self, end: u32) {
        self.completions.clear();
        if self.heads.len() < end as usize {
            const GROWTH: usize = 64;
            self.heads.resize(end as usize + GROWTH, IDLE);
        }
    }

    /// Makes sure that the span from `origin` is completed.
    #[inline]
    pub(super) fn visit(&mut self, origin: u32) {
        if self.heads[origin as usize] == IDLE {
            self.heads[origin as usize] = LAST;
            self.origins.push(origin);
        }
    }

    #[inline]
    pub(super) fn add(&mut self, origin: u32, waiting: Range<u32>, child: NodeRef) {
        self.completions.push(Completion {
            next: waiting.start,
            end: waiting.end,
            child,
            neighbour: LAST,
        });
        self.requeue(self.completions.len() - 1, origin);
    }

    #[inline]
    pub(super) fn requeue(&mut self, completion: usize, origin: u32) {
        self.visit(origin);
        self.completions[completion].neighbour =
            std::mem::replace(&mut self.heads[origin as usize], completion as u32);
    }

    /// The latest origin that has work, and its completions.
    #[inline]
    pub(super) fn pop(&mut self) -> Option<(u32, CompletionList)> {
        let origin = self.origins.pop()?;
        Some((
            origin,
            CompletionList(std::mem::replace(&mut self.heads[origin as usize], IDLE)),
        ))
    }
}

/// The completions that stand at one origin, linked through their `neighbour`.
pub(super) struct CompletionList(u32);

impl CompletionList {
    #[inline]
    pub(super) fn next(&mut self, agenda: &Agenda) -> Option<usize> {
        let completion = agenda.completions.get(self.0 as usize)?;
        Some(std::mem::replace(&mut self.0, completion.neighbour) as usize)
    }
}
