//! The work left in the set being completed, by origin.

use std::collections::BinaryHeap;
use std::ops::Range;

use crate::graph::NodeRef;

/// A finished child, and the waiting items that it has yet to advance. Those are sorted by falling origin.
#[derive(Clone, Copy)]
pub(crate) struct Cursor {
    pub(crate) next: u32,
    pub(crate) end: u32,
    pub(crate) child: NodeRef,
    /// The next cursor that stands at the same origin.
    neighbour: u32,
}

const IDLE: u32 = u32::MAX;
const LAST: u32 = u32::MAX - 1;

#[derive(Default)]
pub(crate) struct Agenda {
    pub(crate) cursors: Vec<Cursor>,
    /// For each origin, its first cursor; `IDLE` unless the origin is in `origins`.
    heads: Vec<u32>,
    origins: BinaryHeap<u32>,
}

impl Agenda {
    pub(crate) fn clear(&mut self) {
        self.heads.clear();
        self.origins.clear();
    }

    pub(crate) fn begin_set(&mut self, end: u32) {
        self.cursors.clear();
        if self.heads.len() < end as usize {
            self.heads.resize(end as usize + 64, IDLE);
        }
    }

    /// Makes sure that the span from `origin` is completed.
    #[inline]
    pub(crate) fn visit(&mut self, origin: u32) {
        if self.heads[origin as usize] == IDLE {
            self.heads[origin as usize] = LAST;
            self.origins.push(origin);
        }
    }

    #[inline]
    pub(crate) fn add(&mut self, origin: u32, waiting: Range<u32>, child: NodeRef) {
        self.cursors.push(Cursor {
            next: waiting.start,
            end: waiting.end,
            child,
            neighbour: LAST,
        });
        self.requeue(self.cursors.len() - 1, origin);
    }

    #[inline]
    pub(crate) fn requeue(&mut self, cursor: usize, origin: u32) {
        self.visit(origin);
        self.cursors[cursor].neighbour =
            std::mem::replace(&mut self.heads[origin as usize], cursor as u32);
    }

    /// The latest origin that has work, and its cursors.
    #[inline]
    pub(crate) fn pop(&mut self) -> Option<(u32, CursorList)> {
        let origin = self.origins.pop()?;
        Some((
            origin,
            CursorList(std::mem::replace(&mut self.heads[origin as usize], IDLE)),
        ))
    }
}

pub(crate) struct CursorList(u32);

impl CursorList {
    #[inline]
    pub(crate) fn next(&mut self, agenda: &Agenda) -> Option<usize> {
        let cursor = agenda.cursors.get(self.0 as usize)?;
        Some(std::mem::replace(&mut self.0, cursor.neighbour) as usize)
    }
}
