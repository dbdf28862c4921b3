//! Splits each node of a graph into *variants*, bottom up, and drops the derivations that have none.
//!
//! The chart has one NP over "the sheep". With features it has two variants, singular and plural, and each
//! becomes a node of its own. The S above it pairs each variant of the NP with each variant of the VP, and keeps
//! only the pairs that agree.
//!
//! A [`Refiner`] says what a pair gives, so it is a deterministic tree automaton over the graph. Feature grammars
//! use one to unify, and bracket marks use one to filter.

use std::ops::Range;

use hashbrown::HashMap;

use super::trim::Trimmer;
use super::{Graph, Link, NodeRef, Pending, Trimmed};
use crate::engine::automaton::Slot;
use crate::limits::{Budget, LimitError, MOST_VARIANTS_IN_CYCLE, Pace};

/// A variant's entries in `origins`, `variants` and `known`, in lists that may be half empty.
const BYTES_FOR_A_VARIANT: usize = 5 * size_of::<(NodeRef, u32)>();

/// Says which variants a node has. A variant is any number that the refiner likes; a word's is 0.
pub trait Refiner {
    /// Is called before a variant of a link's left side is combined with those of its right. Says whether any can fit.
    fn begin(&mut self, _parent: NodeRef, _link: Link, _left: u32) -> Result<bool, LimitError> {
        Ok(true)
    }

    /// Adds a variant for each derivation that `link` gives `parent` when its sides have these variants.
    fn combine(
        &mut self,
        parent: NodeRef,
        link: Link,
        sides: [u32; 2],
        variants: &mut Vec<u32>,
    ) -> Result<(), LimitError>;

    /// Whether a variant of the root is a root of the result.
    fn accepts(&mut self, variant: u32) -> bool;

    /// Whether a cycle can make new variants for ever.
    fn can_grow_for_ever(&self) -> bool {
        false
    }

    /// The memory that it has taken for this graph.
    fn bytes(&self) -> usize {
        0
    }
}

/// Every variant of every node, whether a root reaches it or not.
pub(crate) struct Refinement<'a> {
    source: &'a Trimmed,
    pub(crate) graph: Graph,
    /// For each new node, its source node and its variant.
    pub(crate) origins: Vec<(NodeRef, u32)>,
    /// For each source node, its variants and their new nodes.
    pub(crate) variants: Vec<Vec<(u32, NodeRef)>>,
    /// For each source node, whether it has a variant or may yet get one. With features, most links have a side that
    /// has none, and are passed over at the cost of two looks here.
    is_alive: Vec<bool>,
    known: HashMap<(NodeRef, u32), NodeRef>,
    pending: Vec<Pending>,
    found: Vec<u32>,
    /// Room for the links of a cycle, each with its parent and the numbers of its sides' variants that it has combined.
    cycle_links: Vec<(NodeRef, usize, [usize; 2])>,
    budget: Budget,
    pace: Pace,
}

impl<'a> Refinement<'a> {
    pub(crate) fn new(
        source: &'a Trimmed,
        budget: &Budget,
        refiner: &mut impl Refiner,
    ) -> Result<Self, LimitError> {
        let mut this = Self {
            source,
            graph: Graph::new(source.graph.keeps_finishes),
            origins: vec![(NodeRef::NONE, 0)],
            variants: vec![Vec::new(); source.len()],
            is_alive: vec![true; source.len()],
            known: HashMap::new(),
            pending: Vec::new(),
            found: Vec::new(),
            cycle_links: Vec::new(),
            budget: budget.holding(source.graph.bytes() + source.len() * size_of::<Vec<u32>>()),
            pace: Pace::default(),
        };
        // A missing side has one variant, so that a link with one child pairs up like any other.
        this.variants[0].push((0, NodeRef::NONE));
        // Children come first, so the variants of both sides of a link are known when it is met.
        for (nodes, is_cycle) in source.components() {
            let first = this.graph.nodes.len();
            this.known.clear();
            if is_cycle {
                this.cycle(nodes.clone(), refiner)?;
            } else if source.links(NodeRef::at(nodes.start)).is_empty() {
                // A word is its own only variant.
                this.variant(NodeRef::at(nodes.start), 0);
            } else {
                let node = NodeRef::at(nodes.start);
                let mut rest = source.link_range(node);
                while let Some(link) = this.next_alive(&mut rest) {
                    this.combine(node, link, &mut [0, 0], refiner)?;
                }
            }
            for node in nodes {
                this.is_alive[node] = !this.variants[node].is_empty();
            }
            this.graph.seal(first, &mut this.pending);
        }
        Ok(this)
    }

    /// Takes links from the front of a range, up to the first whose sides are both alive.
    #[inline]
    fn next_alive(&self, links: &mut Range<usize>) -> Option<usize> {
        let is_alive =
            |link: &Link| self.is_alive[link.left.index()] & self.is_alive[link.right.index()];
        let skipped = self.source.graph.links[links.clone()]
            .iter()
            .position(is_alive)?;
        links.nth(skipped)
    }

    /// In a cycle a new variant can feed a link that has been combined already, so go round until none comes.
    fn cycle(&mut self, nodes: Range<usize>, refiner: &mut impl Refiner) -> Result<(), LimitError> {
        let mut links = std::mem::take(&mut self.cycle_links);
        links.clear();
        for node in nodes.map(NodeRef::at) {
            let mut rest = self.source.link_range(node);
            while let Some(link) = self.next_alive(&mut rest) {
                links.push((node, link, [0, 0]));
            }
        }
        let mut progressed = true;
        while progressed {
            progressed = false;
            for (node, link, done) in &mut links {
                progressed |= self.combine(*node, *link, done, refiner)?;
                if refiner.can_grow_for_ever()
                    && self.variants[node.index()].len() > MOST_VARIANTS_IN_CYCLE
                {
                    return Err(LimitError::FeatureGrowth);
                }
                if self.pace.is_due(1) {
                    self.budget.check_time()?;
                }
            }
        }
        self.cycle_links = links;
        Ok(())
    }

    /// Combines the pairs of variants on the two sides of a link that `done` does not cover yet.
    #[inline(always)]
    fn combine(
        &mut self,
        parent: NodeRef,
        at: usize,
        done: &mut [usize; 2],
        refiner: &mut impl Refiner,
    ) -> Result<bool, LimitError> {
        let link = self.source.graph.links[at];
        let finish = self.source.graph.finish(at);
        let now = [link.left, link.right].map(|side| self.variants[side.index()].len());
        let before = std::mem::replace(done, now);
        if before == now {
            return Ok(false);
        }
        // Pairs of two old variants have been combined before. A new left variant meets every right one.
        for left in 0..now[0] {
            let first_new_right = if left < before[0] { before[1] } else { 0 };
            if first_new_right == now[1]
                || !refiner.begin(parent, link, self.variants[link.left.index()][left].0)?
            {
                continue;
            }
            for right in first_new_right..now[1] {
                let left = self.variants[link.left.index()][left];
                let right = self.variants[link.right.index()][right];
                self.found.clear();
                refiner.combine(parent, link, [left.0, right.0], &mut self.found)?;
                for found in 0..self.found.len() {
                    let node = self.variant(parent, self.found[found]);
                    self.graph.add_pending(
                        &mut self.pending,
                        node,
                        Link {
                            left: left.1,
                            right: right.1,
                        },
                        finish,
                    );
                }
                if self.pace.is_due(1) {
                    self.graph.check(
                        &self.budget,
                        BYTES_FOR_A_VARIANT * self.origins.len()
                            + size_of_val(&self.pending[..])
                            + refiner.bytes(),
                    )?;
                }
            }
        }
        Ok(true)
    }

    fn variant(&mut self, node: NodeRef, variant: u32) -> NodeRef {
        *self.known.entry((node, variant)).or_insert_with(|| {
            let like = self.source.graph.node(node);
            let new = self.graph.open(like.slot, like.start, like.end);
            self.origins.push((node, variant));
            self.variants[node.index()].push((variant, new));
            new
        })
    }

    /// The accepted derivations, if any, and the origin of each of their nodes.
    pub(crate) fn finish(
        &mut self,
        refiner: &mut impl Refiner,
    ) -> Result<Option<Finished>, LimitError> {
        let source = self.source;
        let variants = self.variants[source.root().index()].iter();
        let roots: Vec<NodeRef> = variants
            .filter(|&&(variant, _)| refiner.accepts(variant))
            .map(|&(_, node)| node)
            .collect();
        let root = match roots[..] {
            [] => return Ok(None),
            [only] => only,
            _ => {
                // A graph has one root, so a further node offers the choice between these.
                for &right in roots.iter() {
                    self.graph.push_only_child(right);
                }
                self.origins.push((NodeRef::NONE, 0));
                self.graph
                    .push_node(Slot::TOP, 0, source.graph.node(source.root()).end)
            }
        };
        let mut trimmer = Trimmer::default();
        let trimmed = trimmer.trim(&mut self.graph, root, |_, node| node, &self.budget)?;
        let mut origins = vec![(NodeRef::NONE, 0); trimmed.len()];
        for (node, &origin) in self.origins.iter().enumerate() {
            if let Some(copy) = trimmer.copy_of(NodeRef::at(node)) {
                origins[copy.index()] = origin;
            }
        }
        Ok(Some((trimmed, origins)))
    }
}

type Finished = (Trimmed, Vec<(NodeRef, u32)>);
