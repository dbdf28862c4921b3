//! Adds up *twins*: nodes with one label and span, which marks and hidden features leave in a forest.
//!
//! A tree can hold several twins, one above another, and must count once. The constituents over one span form a
//! chain in any tree, so each tree is counted at the highest place in that chain where it has what is asked about.

use std::ops::Range;

use earley_core::LimitError;
use earley_core::derivations::{Meter, NodeRef};
use hashbrown::HashMap;

use super::{Attachment, Constituent, Share, Tally};
use crate::value::{Closed, Counting, Eliminated, Probability, Scaled};
use crate::{Count, Node, Semiring, Values};

/// What the reader sees of a node.
pub(super) type Look<'f> = (&'f str, Range<usize>, bool);

pub(super) fn look(node: Node<'_>) -> Look<'_> {
    (node.label(), node.span(), node.is_word())
}

/// The sum over the analyses of `parent` that hold `child`, without what is below that child.
pub(super) struct Descent<'f> {
    pub(super) parent: Node<'f>,
    pub(super) child: Node<'f>,
    pub(super) count: Count,
    pub(super) weight: Scaled,
}

/// The chains over one span.
#[derive(Default)]
struct Chains<'f> {
    nodes: Vec<Node<'f>>,
    places: HashMap<NodeRef, usize>,
    /// For each node, the ways to build a tree around it in which it is the top of its chain.
    counts_from_above: Vec<Count>,
    weights_from_above: Vec<Scaled>,
    descents: Vec<Descent<'f>>,
}

/// The chains over every span.
#[derive(Default)]
pub(super) struct AllChains<'f>(HashMap<Range<usize>, Chains<'f>>);

/// What a tree is asked to hold.
enum Fact<'f> {
    Constituent(Look<'f>),
    Attachment { parent: Look<'f>, child: Look<'f> },
}

impl<'f> Chains<'f> {
    /// A node starts with all the ways to build a tree around it. Each descent to it then takes its part away.
    fn place(&mut self, tally: &Tally<'f>, node: Node<'f>) -> usize {
        *self.places.entry(node.at).or_insert_with(|| {
            self.nodes.push(node);
            self.counts_from_above
                .push(tally.counts.outside.of(node.at).clone());
            self.weights_from_above.push(
                tally
                    .weights
                    .as_ref()
                    .map_or(Scaled::ZERO, |weights| *weights.outside.of(node.at)),
            );
            self.nodes.len() - 1
        })
    }

    /// The sum over the trees that hold `fact`.
    fn sum<S: Closed>(
        &self,
        semiring: &S,
        inside: &Values<S::Value>,
        from_above: &[S::Value],
        factor: impl Fn(&Descent<'f>) -> S::Value,
        fact: &Fact<'f>,
        meter: &mut Meter,
    ) -> Result<S::Value, LimitError> {
        let passes_fact = |descent: &&Descent<'f>| match fact {
            Fact::Constituent(wanted) => look(descent.parent) == *wanted,
            Fact::Attachment { parent, child } => {
                look(descent.parent) == *parent && look(descent.child) == *child
            }
        };
        let (passing, others): (Vec<_>, Vec<_>) = self.descents.iter().partition(passes_fact);
        meter.step(self.descents.len())?;
        // For each node, the ways to build a tree around it that does not hold the fact further up.
        let entries = others.iter().map(|descent| {
            (
                self.places[&descent.child.at],
                self.places[&descent.parent.at],
                factor(descent),
            )
        });
        let around =
            Eliminated::new(self.nodes.len(), entries, meter)?.solve(from_above.to_vec(), meter)?;
        let mut sum = semiring.zero();
        if let Fact::Constituent(wanted) = fact {
            for (node, around) in self
                .nodes
                .iter()
                .zip(&around)
                .filter(|(node, _)| look(**node) == *wanted)
            {
                semiring.add_product(&mut sum, around, inside.of(node.at));
            }
        } else {
            for descent in passing {
                let down =
                    semiring.multiply(&around[self.places[&descent.parent.at]], &factor(descent));
                semiring.add_product(&mut sum, &down, inside.of(descent.child.at));
            }
        }
        Ok(sum)
    }

    fn share(
        &self,
        tally: &Tally<'f>,
        fact: &Fact<'f>,
        meter: &mut Meter,
    ) -> Result<Share, LimitError> {
        let count_of = |descent: &Descent<'f>| descent.count.clone();
        let trees = self.sum(
            &Counting,
            &tally.counts.inside,
            &self.counts_from_above,
            count_of,
            fact,
            meter,
        )?;
        let Some(weights) = &tally.weights else {
            return Ok(Share {
                trees,
                probability: None,
            });
        };
        let weight_of = |descent: &Descent<'f>| descent.weight;
        let weight = self.sum(
            &Probability,
            &weights.inside,
            &self.weights_from_above,
            weight_of,
            fact,
            meter,
        )?;
        Ok(Share {
            trees,
            probability: Some(weight.over(*weights.inside.total()).min(1.0)),
        })
    }
}

impl<'f> AllChains<'f> {
    pub(super) fn add_node(&mut self, tally: &Tally<'f>, node: Node<'f>) {
        self.0.entry(node.span()).or_default().place(tally, node);
    }

    /// Adds a descent whose child covers all of its parent.
    pub(super) fn add(&mut self, tally: &Tally<'f>, descent: Descent<'f>) {
        let chains = self.0.entry(descent.child.span()).or_default();
        chains.place(tally, descent.parent);
        let place = chains.place(tally, descent.child);
        let count = &mut chains.counts_from_above[place];
        *count = count
            .minus(&Counting.multiply(tally.counts.outside.of(descent.parent.at), &descent.count));
        if let Some(weights) = &tally.weights {
            let weight = &mut chains.weights_from_above[place];
            *weight = weight.minus(weights.outside.of(descent.parent.at).times(descent.weight));
        }
        chains.descents.push(descent);
    }

    /// One constituent for each label and span. The first of its twins stands for them all.
    pub(super) fn merge_constituents(
        &self,
        tally: &Tally<'f>,
        constituents: Vec<Constituent<'f>>,
        meter: &mut Meter,
    ) -> Result<Vec<Constituent<'f>>, LimitError> {
        let mut merged = Vec::new();
        for mut twins in grouped(constituents, |constituent| look(constituent.node)) {
            let mut first = twins.swap_remove(0);
            if !twins.is_empty() {
                first.share = self.0[&first.node.span()].share(
                    tally,
                    &Fact::Constituent(look(first.node)),
                    meter,
                )?;
            }
            merged.push(first);
        }
        Ok(merged)
    }

    /// One attachment for each pair of labels and spans, between the nodes that `constituents` has.
    pub(super) fn merge_attachments(
        &self,
        tally: &Tally<'f>,
        constituents: &[Constituent<'f>],
        attachments: Vec<Attachment<'f>>,
        meter: &mut Meter,
    ) -> Result<Vec<Attachment<'f>>, LimitError> {
        let firsts: HashMap<Look<'f>, Node<'f>> = constituents
            .iter()
            .map(|first| (look(first.node), first.node))
            .collect();
        let first_twin = |node: Node<'f>| firsts.get(&look(node)).copied().unwrap_or(node);
        let mut merged = Vec::new();
        for twins in grouped(attachments, |attachment| {
            (
                first_twin(attachment.node).at,
                first_twin(attachment.parent).at,
            )
        }) {
            let (node, parent) = (first_twin(twins[0].node), first_twin(twins[0].parent));
            let mut share = twins[0].share.clone();
            if twins.len() > 1 && node.span() == parent.span() {
                let fact = Fact::Attachment {
                    parent: look(parent),
                    child: look(node),
                };
                share = self.0[&node.span()].share(tally, &fact, meter)?;
            } else {
                // A chain has one top, so no tree holds two of these.
                for twin in &twins[1..] {
                    share.add(&twin.share);
                }
            }
            merged.push(Attachment {
                node,
                parent,
                share,
            });
        }
        Ok(merged)
    }
}

/// The items with equal keys, in the order in which the keys first appear.
pub(super) fn grouped<T, K: Eq + std::hash::Hash>(
    items: Vec<T>,
    key: impl Fn(&T) -> K,
) -> Vec<Vec<T>> {
    let mut places = HashMap::new();
    let mut groups: Vec<Vec<T>> = Vec::new();
    for item in items {
        let place = *places.entry(key(&item)).or_insert(groups.len());
        if place == groups.len() {
            groups.push(Vec::new());
        }
        groups[place].push(item);
    }
    groups
}
