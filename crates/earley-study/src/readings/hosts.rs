//! The node that a moved phrase joins, in the shape that the treebank gives it.
//!
//! A verb takes a PP into its own phrase: `(VP saw NP PP)`. A noun takes it under a new node, a *wrapper*:
//! `(NP (NP the man) PP)`. A conjunct always makes a wrapper. So a wrapper is there only in the readings in which something
//! attaches to it. The frame's own wrappers are treated in the same way, if all that they hold can move: they are dropped,
//! and the phrase below them, their *host*, gets new ones as it needs them.

use super::frame::{Frame, PartId};
use super::moves::Move;

/// How a phrase joins a host.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Join {
    /// Among the host's own children, before one that stays there.
    Inside,
    /// After them, as a modifier.
    Modifier,
    /// After them, as a conjunct.
    Conjunct,
}

/// One way for a phrase to attach.
pub(super) struct Guest<'a> {
    pub(super) moved: &'a Move,
    pub(super) join: Join,
    pub(super) probability: f64,
}

pub(super) struct Hosts<'a> {
    frame: &'a Frame<'a>,
    /// For each part, whether it moves.
    pub(super) is_moving: Vec<bool>,
    /// For each part, itself; but for a wrapper that is dropped, its host.
    pub(super) host_of: Vec<PartId>,
    /// For each host, the phrases that may join it, from left to right.
    pub(super) guests: Vec<Vec<Guest<'a>>>,
}

impl<'a> Hosts<'a> {
    pub(super) fn new(frame: &'a Frame<'a>, moves: &'a [Move]) -> Self {
        let mut hosts = Self {
            frame,
            is_moving: vec![false; frame.parts.len()],
            host_of: (0..frame.parts.len()).collect(),
            guests: frame.parts.iter().map(|_| Vec::new()).collect(),
        };
        for id in moves.iter().flat_map(Move::parts) {
            hosts.is_moving[id] = true;
        }
        for (id, phrase) in frame.parts.iter().enumerate().rev() {
            if let [head, others @ ..] = &phrase.children[..]
                && !others.is_empty()
                && others.iter().all(|&child| hosts.is_moving[child])
                && frame.repeats_its_head(phrase)
            {
                hosts.host_of[id] = hosts.host_of[*head];
            }
        }
        for moved in moves {
            for site in &moved.sites {
                let host = hosts.host_of[site.host_phrase];
                let join = match (hosts.is_inside(host, moved.start), moved.conjunction) {
                    (false, None) => Join::Modifier,
                    (false, Some(_)) => Join::Conjunct,
                    (true, None) => Join::Inside,
                    (true, Some(_)) => continue,
                };
                hosts.guests[host].push(Guest {
                    moved,
                    join,
                    probability: site.probability,
                });
            }
        }
        hosts
    }

    /// Whether a child of the host that must be among its own children starts at this position or later.
    fn is_inside(&self, host: PartId, start: usize) -> bool {
        // The PP of `(NP the fact PP)` can move, but if it stays, then it stays as the frame has it.
        let keeps_all = !self.takes_without_wrapper(host, Join::Modifier);
        let children = self.frame.parts[host].after_head().iter();
        let mut kept = children.filter(|&&child| keeps_all || !self.is_moving[child]);
        kept.any(|&child| self.frame.parts[child].span.start >= start)
    }

    /// Whether a host's modifiers go under a wrapper, as those of an NP do.
    pub(super) fn adjoins(&self, host: PartId) -> bool {
        self.frame.parts[host].is_among(&self.frame.rules.adjoining)
    }

    /// Whether a host needs no wrapper for such a guest. It may be the right kind of wrapper already.
    pub(super) fn takes_without_wrapper(&self, host: PartId, join: Join) -> bool {
        let phrase = &self.frame.parts[host];
        let is_wrapper = self.frame.repeats_its_head(phrase) && !phrase.after_head().is_empty();
        match join {
            Join::Inside => true,
            Join::Modifier => {
                !self.adjoins(host) || (is_wrapper && !self.frame.has_conjunction(phrase))
            }
            Join::Conjunct => is_wrapper && self.frame.has_conjunction(phrase),
        }
    }
}
