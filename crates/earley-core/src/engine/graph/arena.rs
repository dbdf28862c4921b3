//! Nodes and their source pointers, in flat arrays.

use std::ops::Range;

use crate::engine::automaton::{Finish, Slot};
use crate::limits::{Budget, LimitError};

/// A node of a graph. In a chart it may also be *deferred*: a name for nodes that are made only if the forest
/// needs them. The two top bits tell which.
///
/// | Bit 31 | Bit 30 | The other bits |
/// |---|---|---|
/// | 0 | 0 | A place in the graph's nodes |
/// | 0 | 1 | A step of one of Leo's chains |
/// | 1 | any | A slot, for its empty derivations |
///
/// A trimmed graph holds only the first kind.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeRef(u32);

impl NodeRef {
    /// No node. Place 0 of every graph is kept for it, so tables indexed by node need no test.
    pub const NONE: Self = Self(0);
    const EMPTY: u32 = 1 << 31;
    const CHAIN: u32 = 1 << 30;
    /// Ids stop well short of the flags, because the count is checked only now and then.
    const MOST: usize = 1 << 29;

    /// The node at this place.
    #[inline]
    pub fn at(index: usize) -> Self {
        debug_assert!(
            index < Self::CHAIN as usize,
            "a node's place has run into the flags"
        );
        Self(index as u32)
    }

    /// Its place.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// Itself, unless it is [`NONE`](Self::NONE).
    #[inline]
    pub fn present(self) -> Option<Self> {
        (self != Self::NONE).then_some(self)
    }

    /// The empty derivations of `slot`, at the parent's start if on the left, or at its end if on the right.
    #[inline]
    pub(crate) fn empty(slot: Slot) -> Self {
        Self(Self::EMPTY | slot.index() as u32)
    }

    /// A chain of completions that Leo's shortcut skipped.
    pub(crate) fn chain(number: usize) -> Self {
        debug_assert!(
            number < Self::CHAIN as usize,
            "a step's number has run into the flags"
        );
        Self(Self::CHAIN | number as u32)
    }

    /// Whether it is only a name for nodes that have not been made.
    #[inline]
    pub(crate) fn is_deferred(self) -> bool {
        self.0 & (Self::EMPTY | Self::CHAIN) != 0
    }

    #[inline]
    pub(crate) fn as_empty(self) -> Option<Slot> {
        (self.0 & Self::EMPTY != 0).then(|| Slot::at((self.0 & !Self::EMPTY) as usize))
    }

    #[inline]
    pub(crate) fn as_chain(self) -> Option<usize> {
        (self.0 & (Self::EMPTY | Self::CHAIN) == Self::CHAIN)
            .then_some((self.0 & !Self::CHAIN) as usize)
    }
}

/// One way to make a node: a source pointer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Link {
    /// The children before the last: none, the only one, or an intermediate node for them.
    pub left: NodeRef,
    /// The last child. None only for an empty rule.
    pub right: NodeRef,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    pub(crate) slot: Slot,
    pub(crate) start: u32,
    pub(crate) end: u32,
    /// While the node is open, the number of links that have been found for it. Once it is sealed, the end of its
    /// links in [`Graph::links`]; they start where those of the node before it end. Sealed nodes come before all
    /// open ones, so among them this never falls.
    pub(crate) links_end: u32,
}

/// A link of a node that is not sealed yet.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pending {
    pub(crate) node: NodeRef,
    pub(crate) link: Link,
    pub(crate) finish: Finish,
}

#[derive(Clone, Debug)]
pub(crate) struct Graph {
    pub(crate) nodes: Vec<Node>,
    pub(crate) links: Vec<Link>,
    /// One for each link if `keeps_finishes`, else none.
    pub(crate) finishes: Vec<Finish>,
    pub(crate) keeps_finishes: bool,
}

impl Graph {
    pub(crate) fn new(keeps_finishes: bool) -> Self {
        Self::with_capacity(keeps_finishes, 1, 0)
    }

    pub(crate) fn with_capacity(keeps_finishes: bool, nodes: usize, links: usize) -> Self {
        let mut graph = Self {
            nodes: Vec::with_capacity(nodes),
            links: Vec::with_capacity(links),
            finishes: Vec::new(),
            keeps_finishes,
        };
        graph.open(Slot::TOP, 0, 0);
        graph
    }

    /// Makes room for as much as another graph holds, if the system has it.
    pub(crate) fn reserve_like(&mut self, other: &Self) {
        _ = self.nodes.try_reserve_exact(other.nodes.len());
        _ = self.links.try_reserve_exact(other.links.len());
        _ = self.finishes.try_reserve_exact(other.finishes.len());
    }

    pub(crate) fn shrink_to_fit(&mut self) {
        self.nodes.shrink_to_fit();
        self.links.shrink_to_fit();
        self.finishes.shrink_to_fit();
    }

    pub(crate) fn clear(&mut self) {
        self.truncate(1, 0);
    }

    /// Keeps the first so many nodes and links.
    pub(crate) fn truncate(&mut self, nodes: usize, links: usize) {
        self.nodes.truncate(nodes);
        self.links.truncate(links);
        self.finishes.truncate(links);
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.nodes[..])
            + size_of_val(&self.links[..])
            + size_of_val(&self.finishes[..])
    }

    /// Checks the ids' range, and the budget for this graph and `other_bytes`.
    pub(crate) fn check(&self, budget: &Budget, other_bytes: usize) -> Result<(), LimitError> {
        check_ids(self.nodes.len(), self.links.len())?;
        budget.check(self.bytes() + other_bytes)
    }

    #[inline]
    pub(crate) fn node(&self, node: NodeRef) -> Node {
        self.nodes[node.index()]
    }

    #[inline]
    pub(crate) fn link_range(&self, node: NodeRef) -> Range<usize> {
        let start = self.nodes[node.index() - 1].links_end as usize;
        let end = self.nodes[node.index()].links_end as usize;
        debug_assert!(
            start <= end && end <= self.links.len(),
            "the node is not sealed"
        );
        start..end
    }

    #[inline]
    pub(crate) fn finish(&self, link: usize) -> Finish {
        self.finishes.get(link).copied().unwrap_or(Finish::NONE)
    }

    #[inline]
    pub(crate) fn push_link(&mut self, link: Link, finish: Finish) {
        self.links.push(link);
        if self.keeps_finishes {
            self.finishes.push(finish);
        }
    }

    /// Adds a link that has one child, and finishes no rule.
    #[inline]
    pub(crate) fn push_only_child(&mut self, right: NodeRef) {
        let left = NodeRef::NONE;
        self.push_link(Link { left, right }, Finish::NONE);
    }

    /// Adds a node that owns the links pushed since the last node.
    #[inline]
    pub(crate) fn push_node(&mut self, slot: Slot, start: u32, end: u32) -> NodeRef {
        self.nodes.push(Node {
            slot,
            start,
            end,
            links_end: self.links.len() as u32,
        });
        NodeRef::at(self.nodes.len() - 1)
    }

    /// Adds a node whose links are still to be found.
    #[inline]
    pub(crate) fn open(&mut self, slot: Slot, start: u32, end: u32) -> NodeRef {
        self.nodes.push(Node {
            slot,
            start,
            end,
            links_end: 0,
        });
        NodeRef::at(self.nodes.len() - 1)
    }

    #[inline]
    pub(crate) fn add_pending(
        &mut self,
        pending: &mut Vec<Pending>,
        node: NodeRef,
        link: Link,
        finish: Finish,
    ) {
        self.nodes[node.index()].links_end += 1;
        pending.push(Pending { node, link, finish });
    }

    /// Gives the open nodes, those from `first` on, their links: side by side, in the order found. Either every open node
    /// has a pending link, or there are no pending links at all, as for a word.
    #[inline(always)]
    pub(crate) fn seal(&mut self, first: usize, pending: &mut Vec<Pending>) {
        debug_assert_eq!(
            self.nodes[first..]
                .iter()
                .map(|node| node.links_end as usize)
                .sum::<usize>(),
            pending.len()
        );
        debug_assert!(
            pending.is_empty() || self.nodes[first..].iter().all(|node| node.links_end > 0)
        );
        // Without ambiguity, the links come in the order of their nodes.
        if pending.is_sorted_by_key(|found| found.node) && !pending.is_empty() {
            for found in pending.iter() {
                self.push_link(found.link, found.finish);
                self.nodes[found.node.index()].links_end = self.links.len() as u32;
            }
        } else {
            self.sort_in(first, pending);
        }
        pending.clear();
    }

    /// A counting sort. Each node's count becomes the start of its links, and moves on to their end as they are filled in.
    fn sort_in(&mut self, first: usize, pending: &[Pending]) {
        let mut end = self.links.len() as u32;
        for node in &mut self.nodes[first..] {
            let count = node.links_end;
            node.links_end = end;
            end += count;
        }
        self.links.resize(end as usize, Link::default());
        if self.keeps_finishes {
            self.finishes.resize(end as usize, Finish::NONE);
        }
        for found in pending {
            let next = &mut self.nodes[found.node.index()].links_end;
            self.links[*next as usize] = found.link;
            if self.keeps_finishes {
                self.finishes[*next as usize] = found.finish;
            }
            *next += 1;
        }
    }
}

pub(crate) fn check_ids(nodes: usize, links: usize) -> Result<(), LimitError> {
    const MOST_LINKS: usize = 1 << 31;
    if nodes > NodeRef::MOST || links > MOST_LINKS {
        Err(LimitError::Ids)
    } else {
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_near_the_range_of_an_id_are_refused() {
        assert_eq!(check_ids(1 << 30, 0), Err(LimitError::Ids));
        assert_eq!(check_ids(0, u32::MAX as usize), Err(LimitError::Ids));
        assert_eq!(check_ids(100_000_000, 2_000_000_000), Ok(()));
    }
}
