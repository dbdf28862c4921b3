//! The forest's rules, read one child at a time, with what the search for heads must know of each child.
//!
//! A *vertex* is a constituent, or the first children of one. It is a node of the forest together with the label of the
//! constituent that it is part of: a `%helper` can serve several labels, and each ranks its children differently.

use std::ops::Range;

use earley_core::derivations::{Derivations, HeadRank, Meter, NodeRef};
use earley_core::{LimitError, NodeKind, Nonterminal, Symbol};
use hashbrown::HashSet;

use super::rows::Word;
use crate::Forest;
use crate::value::Posterior;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Vertex {
    pub(super) node: NodeRef,
    pub(super) label: Nonterminal,
}

/// A word or a constituent that has words, and its rank as the head of its parent.
#[derive(Clone, Copy)]
pub(super) struct RankedChild {
    pub(super) node: NodeRef,
    pub(super) rank: HeadRank,
    /// Whether it is a phrase of the kind asked about.
    pub(super) is_asked: bool,
}

/// What stands before the last child of a link.
#[derive(Clone, Copy)]
pub(super) enum Before {
    /// No child that has words.
    Nothing,
    Child(RankedChild),
    /// The children of the vertex at this place.
    Vertex(u32),
}

/// One link of a vertex.
#[derive(Clone, Copy)]
pub(super) struct RankedLink {
    pub(super) before: Before,
    /// The last child, unless it has no words.
    pub(super) last: Option<RankedChild>,
    /// The probability of the link, given its vertex.
    pub(super) share: f64,
}

pub(super) struct Spines<'f> {
    pub(super) forest: &'f Forest,
    pub(super) posterior: &'f Posterior,
    /// The label of the phrases whose sites are sought.
    pub(super) asked: Nonterminal,
    /// In the forest's order. Nodes that have no words, or no probability, have none.
    pub(super) vertices: Vec<Vertex>,
    /// For each node, whether it has that label.
    is_asked: Vec<bool>,
    /// For each node, the place of its first vertex; and one more for the end.
    first_vertex: Vec<u32>,
    /// One node for each span that a word covers, from left to right.
    pub(super) words: Vec<NodeRef>,
}

/// The label of a constituent. A terminal that the input gave as a tag has none, and counts as a word.
pub(super) fn label_of(derivations: &Derivations, node: NodeRef) -> Option<Nonterminal> {
    match derivations.symbol(node) {
        Some(Symbol::Nonterminal(label)) if derivations.kind(node) == NodeKind::Constituent => {
            Some(label)
        }
        _ => None,
    }
}

impl<'f> Spines<'f> {
    pub(super) fn new(
        forest: &'f Forest,
        posterior: &'f Posterior,
        asked: Nonterminal,
        meter: &mut Meter,
    ) -> Result<Self, LimitError> {
        let derivations = &forest.derivations;
        let mut words: Vec<NodeRef> = forest
            .nodes()
            .filter(|node| node.is_word())
            .map(|node| node.at)
            .collect();
        words.sort_by_key(|&word| ends(derivations, word));
        words.dedup_by_key(|word| ends(derivations, *word));

        let mut vertices = find_vertices(forest, posterior, meter)?;
        vertices.sort_unstable();
        meter.take(derivations.len() * size_of::<u32>())?;
        let mut first_vertex = Vec::with_capacity(derivations.len() + 1);
        for (place, vertex) in (0..).zip(&vertices) {
            first_vertex.resize(vertex.node.index() + 1, place);
        }
        first_vertex.resize(derivations.len() + 1, vertices.len() as u32);
        let mut is_asked = vec![false; derivations.len()];
        for vertex in vertices.iter().filter(|vertex| vertex.label == asked) {
            is_asked[vertex.node.index()] = !derivations.is_intermediate(vertex.node);
        }
        Ok(Self {
            forest,
            posterior,
            asked,
            vertices,
            is_asked,
            first_vertex,
            words,
        })
    }

    /// The places of the vertices of some nodes.
    #[inline]
    pub(super) fn places(&self, nodes: Range<usize>) -> Range<usize> {
        self.first_vertex[nodes.start] as usize..self.first_vertex[nodes.end] as usize
    }

    /// The word that a leaf stands for.
    pub(super) fn word(&self, leaf: NodeRef) -> Word {
        let derivations = &self.forest.derivations;
        let is_earlier = |&word: &NodeRef| ends(derivations, word) < ends(derivations, leaf);
        self.words.partition_point(is_earlier) as Word
    }

    /// The links of the vertex at a place, other than those that no tree with a weight has.
    pub(super) fn steps(&self, place: usize) -> impl Iterator<Item = RankedLink> {
        let Vertex { node, label } = self.vertices[place];
        let derivations = &self.forest.derivations;
        let with_words = move |side: NodeRef| {
            side.present()
                .filter(|&side| !derivations.span(side).is_empty())
        };
        let child = move |node: NodeRef| RankedChild {
            node,
            rank: derivations.head_rank(label, node),
            is_asked: self.is_asked[node.index()],
        };
        derivations.link_range(node).filter_map(move |at| {
            let share = self.posterior.inside.share(self.forest, node, at);
            if share == 0.0 {
                return None;
            }
            let link = derivations.left_leaning(at);
            let before = match with_words(link.left) {
                None => Before::Nothing,
                Some(left) if derivations.is_intermediate(left) => {
                    let mut places = self.places(left.index()..left.index() + 1);
                    Before::Vertex(places.find(|&other| self.vertices[other].label == label)? as u32)
                }
                Some(left) => Before::Child(child(left)),
            };
            Some(RankedLink {
                before,
                last: with_words(link.right).map(child),
                share,
            })
        })
    }
}

fn ends(derivations: &Derivations, node: NodeRef) -> (usize, usize) {
    let span = derivations.span(node);
    (span.start, span.end)
}

/// Hands each constituent's label down to the intermediate nodes that it is made of.
fn find_vertices(
    forest: &Forest,
    posterior: &Posterior,
    meter: &mut Meter,
) -> Result<Vec<Vertex>, LimitError> {
    let derivations = &forest.derivations;
    let counts = |node: NodeRef| {
        !derivations.span(node).is_empty()
            && !posterior.inside.of(node).is_zero()
            && !posterior.outside.of(node).is_zero()
    };
    let mut vertices = Vec::new();
    for node in (1..derivations.len()).map(NodeRef::at) {
        if let Some(label) = label_of(derivations, node).filter(|_| counts(node)) {
            vertices.push(Vertex { node, label });
        }
    }
    // Nearly every node serves one label, so only further ones are looked up in a hash table.
    meter.take(derivations.len() * size_of::<Option<Nonterminal>>())?;
    let mut first_label = vec![None; derivations.len()];
    let mut further = HashSet::new();
    let mut next = 0;
    while let Some(&Vertex { node, label }) = vertices.get(next) {
        next += 1;
        meter.take(2 * size_of::<Vertex>())?;
        meter.step(derivations.links(node).len())?;
        for at in derivations.link_range(node) {
            let left = derivations.left_leaning(at).left;
            let first = &mut first_label[left.index()];
            let is_part = left != NodeRef::NONE && derivations.is_intermediate(left);
            if *first == Some(label) || !is_part || !counts(left) {
                continue;
            }
            let vertex = Vertex { node: left, label };
            if first.is_none() {
                *first = Some(label);
                vertices.push(vertex);
            } else if further.insert(vertex) {
                vertices.push(vertex);
            }
        }
    }
    Ok(vertices)
}
