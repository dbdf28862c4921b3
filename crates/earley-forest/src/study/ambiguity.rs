//! How many trees hold each constituent and each attachment.

use std::cmp::Reverse;

use earley_core::LimitError;
use earley_core::derivations::{Meter, NodeRef, Number};

use super::likely::{Likely, reaches};
use super::twins::{AllChains, Descent};
use super::{Attachment, Constituent, Share, Tally};
use crate::value::{Closed, Counting, Flow, Probability, Scaled};
use crate::{Count, Forest, Node, Semiring};

/// How many trees hold each constituent and each attachment of a forest.
///
/// ```
/// use earley_study::{Forest, english};
///
/// let forest = Forest::parse(&english(), "I saw the man with the telescope")?;
/// let ambiguity = forest.ambiguity()?;
/// let choices = ambiguity.try_choices(None)?;
/// assert_eq!(choices[0].node().text(), "with the telescope");
/// assert_eq!(choices[0].alternatives().len(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Ambiguity<'f> {
    pub(super) tally: Tally<'f>,
    constituents: Vec<Constituent<'f>>,
    attachments: Vec<Attachment<'f>>,
    /// For each constituent right over a word, that word, itself and its trees.
    pub(super) tags: Vec<Attachment<'f>>,
    /// The least probability of what is kept. It is 0 if there are no probabilities.
    pub(super) least: f64,
    /// The constituents whose analyses are looked at, twins and empty ones too.
    pub(super) phrases: Vec<Node<'f>>,
    left_out: u64,
    /// The number of the sentence's trees, if the forest lacks some.
    all_trees: Option<Count>,
}

/// The order of a sentence read from left to right, and of a tree read from the top.
pub(super) fn reading_order(node: Node<'_>) -> (usize, Reverse<usize>, Reverse<NodeRef>) {
    (
        node.span().start,
        Reverse(node.span().end),
        Reverse(node.at),
    )
}

impl Forest {
    /// Finds how many trees hold each constituent and each attachment, in time proportional to the forest and the
    /// answer. No tree is listed.
    ///
    /// # Errors
    ///
    /// If a limit is passed.
    pub fn ambiguity(&self) -> Result<Ambiguity<'_>, LimitError> {
        self.likely_ambiguity(0.0)
    }

    /// The same, with only what is at least so probable. The rest is never made. If the weights give no probabilities,
    /// all is kept.
    ///
    /// # Errors
    ///
    /// If a limit is passed.
    pub fn likely_ambiguity(&self, min_probability: f64) -> Result<Ambiguity<'_>, LimitError> {
        self.study(min_probability, true)
    }

    /// The same without attachments and choices, which is far quicker.
    ///
    /// # Errors
    ///
    /// If a limit is passed.
    #[doc(hidden)]
    pub fn likely_constituents(&self, min_probability: f64) -> Result<Ambiguity<'_>, LimitError> {
        self.study(min_probability, false)
    }

    fn study(
        &self,
        min_probability: f64,
        wants_attachments: bool,
    ) -> Result<Ambiguity<'_>, LimitError> {
        let forest = self.whole()?;
        let tally = Tally::new(forest)?;
        let least = if tally.weights.is_some() {
            min_probability.max(0.0)
        } else {
            0.0
        };
        let mut meter = Meter::new(tally.budget());
        let likely = Likely::new(&tally, least, &mut meter)?;
        let mut chains = forest.has_twins.then(AllChains::default);
        let (mut constituents, mut attachments) = shares(
            &tally,
            &likely,
            wants_attachments,
            chains.as_mut(),
            &mut meter,
        )?;
        if let Some(chains) = chains {
            constituents = chains.merge_constituents(&tally, constituents, &mut meter)?;
            attachments =
                chains.merge_attachments(&tally, &constituents, attachments, &mut meter)?;
        }
        let mut tags: Vec<_> = attachments
            .extract_if(.., |attachment| attachment.node.is_word())
            .collect();
        let is_likely = |share: &Share| {
            share
                .probability
                .is_none_or(|probability| reaches(probability, least))
        };
        let found = constituents.len() + attachments.len();
        constituents.retain(|constituent| is_likely(&constituent.share));
        attachments.retain(|attachment| is_likely(&attachment.share));
        tags.retain(|tag| is_likely(&tag.share));
        let left_out = likely.left_out + (found - constituents.len() - attachments.len()) as u64;

        let mut phrases: Vec<Node<'_>> = forest
            .nodes()
            .filter(|node| likely.keeps(node.at) && node.is_constituent())
            .collect();
        phrases.sort_by_key(|&node| reading_order(node));
        meter.check()?;
        constituents.sort_by_key(|constituent| reading_order(constituent.node));
        meter.check()?;
        attachments.sort_by_key(|attachment| {
            (
                reading_order(attachment.node),
                reading_order(attachment.parent),
            )
        });
        meter.check()?;
        Ok(Ambiguity {
            tally,
            constituents,
            attachments,
            tags,
            least,
            phrases,
            left_out,
            all_trees: None,
        })
    }
}

/// The share of each node and of each pair of parent and child. `chains` is filled for adding up twins.
pub(super) fn shares<'f>(
    tally: &Tally<'f>,
    likely: &Likely,
    wants_attachments: bool,
    mut chains: Option<&mut AllChains<'f>>,
    meter: &mut Meter,
) -> Result<(Vec<Constituent<'f>>, Vec<Attachment<'f>>), LimitError> {
    let forest = tally.forest;
    let counts = &tally.counts;
    let mut counting = Flow::new(forest, &Counting, &counts.inside, &tally.budget())?;
    let mut weighing = tally
        .weights
        .as_ref()
        .map(|weights| Flow::new(forest, &Probability, &weights.inside, &tally.budget()))
        .transpose()?;
    let mut constituents = Vec::new();
    let mut attachments = Vec::new();
    for (nodes, is_cycle) in forest.derivations.components() {
        let span = forest.derivations.span(NodeRef::at(nodes.start));
        if span.is_empty() || !likely.has_span(&span) {
            continue;
        }
        // A tree that goes round a cycle holds a node several times, and must count once.
        let paths = weighing
            .as_mut()
            .filter(|_| is_cycle)
            .map(|flow| flow.paths(&nodes))
            .transpose()?;
        let returns = |from: NodeRef, to: NodeRef| {
            let row = paths
                .as_ref()?
                .get(from.index().checked_sub(nodes.start)?)?;
            Some(row[to.index() - nodes.start])
        };
        for parent in nodes
            .clone()
            .map(|index| forest.at(NodeRef::at(index)))
            .filter(|node| node.is_constituent())
        {
            // An improbable constituent is looked at only for the chains that it joins.
            let is_kept = likely.keeps(parent.at);
            if is_kept {
                let visits = returns(parent.at, parent.at).unwrap_or(Scaled::ONE);
                let itself = Descent {
                    parent,
                    child: parent,
                    count: Counting.one(),
                    weight: Scaled::ONE,
                };
                constituents.push(Constituent {
                    node: parent,
                    share: share_of(tally, &itself, visits),
                });
                meter.take(2 * size_of::<Constituent<'_>>() + tally.total().heap_bytes())?;
            }
            let is_attached = is_kept && wants_attachments;
            match &mut chains {
                Some(chains) => chains.add_node(tally, parent),
                None if !is_attached => continue,
                None => {}
            }
            let weights = weighing
                .as_mut()
                .map(|flow| children(flow, parent.at, is_attached))
                .transpose()?
                .unwrap_or_default();
            for (child, count) in children(&mut counting, parent.at, is_attached)? {
                let found = weights.binary_search_by_key(&child, |&(node, _)| node);
                let weight = found.map_or(Scaled::ZERO, |place| weights[place].1);
                let child = forest.at(child);
                let descent = Descent {
                    parent,
                    child,
                    count,
                    weight,
                };
                if is_attached
                    && !child.span().is_empty()
                    && (likely.keeps(child.at) || child.is_word())
                {
                    let visits = returns(child.at, parent.at)
                        .map_or(Scaled::ONE, |back| Scaled::ONE.plus(back.times(weight)));
                    let attachment = Attachment {
                        node: child,
                        parent,
                        share: share_of(tally, &descent, visits),
                    };
                    // Sorting takes half as much room again, and a growing list up to twice as much.
                    meter
                        .take(2 * size_of_val(&attachment) + attachment.share.trees.heap_bytes())?;
                    attachments.push(attachment);
                }
                if child.span() == span
                    && let Some(chains) = &mut chains
                {
                    meter.take(size_of_val(&descent) + descent.count.heap_bytes())?;
                    chains.add(tally, descent);
                }
            }
        }
    }
    Ok((constituents, attachments))
}

/// The trees that hold a descent. One that holds it at all is expected to hold it `visits` times.
fn share_of(tally: &Tally<'_>, descent: &Descent<'_>, visits: Scaled) -> Share {
    let Descent {
        parent,
        child,
        count,
        weight,
    } = descent;
    let around = Counting.multiply(tally.counts.outside.of(parent.at), count);
    let probability = tally.weights.as_ref().map(|weights| {
        let expected = weights
            .outside
            .of(parent.at)
            .times(*weight)
            .times(*weights.inside.of(child.at));
        if expected.is_zero() {
            0.0
        } else {
            expected.over(weights.inside.total().times(visits)).min(1.0)
        }
    });
    Share {
        trees: Counting.multiply(&around, tally.counts.inside.of(child.at)),
        probability,
    }
}

fn children<S: Closed>(
    flow: &mut Flow<'_, S>,
    parent: NodeRef,
    wants_all: bool,
) -> Result<Vec<(NodeRef, S::Value)>, LimitError> {
    if wants_all {
        flow.children(parent)
    } else {
        flow.children_over_same_span(parent)
    }
}

impl<'f> Ambiguity<'f> {
    /// The number of all trees.
    pub fn count(&self) -> &Count {
        self.all_trees.as_ref().unwrap_or(self.tally.total())
    }

    /// Whether [`thinned_from`](Self::thinned_from) has been called.
    #[doc(hidden)]
    pub fn is_thinned(&self) -> bool {
        self.all_trees.is_some()
    }

    /// Says that the forest was thinned from one of so many trees. Of each share, only the probability then holds.
    #[doc(hidden)]
    #[must_use]
    pub fn thinned_from(self, all_trees: Count) -> Self {
        Self {
            all_trees: Some(all_trees),
            ..self
        }
    }

    /// Whether the grammar has weights whose sum is positive and finite, so that each [`Share`] has a probability.
    pub fn has_probabilities(&self) -> bool {
        self.tally.weights.is_some()
    }

    /// The part of all trees that a share is, unless they are infinitely many.
    pub fn fraction(&self, share: &Share) -> Option<f64> {
        match (share.trees.to_u64(), self.count().to_u64()) {
            (Some(trees), Some(total)) => Some(trees as f64 / total as f64),
            _ if self.count().is_infinite() => None,
            _ => Some((share.trees.ln() - self.count().ln()).exp()),
        }
    }

    /// A share's probability, or else its [`fraction`](Self::fraction).
    pub fn likelihood(&self, share: &Share) -> Option<f64> {
        share.probability.or_else(|| self.fraction(share))
    }

    pub(crate) fn forest(&self) -> &'f Forest {
        self.tally.forest
    }

    /// How many constituents, and attachments between the others, were too improbable to keep.
    pub fn left_out(&self) -> u64 {
        self.left_out
    }

    /// The constituents that are not empty, from left to right and from the longest.
    pub fn constituents(&self) -> &[Constituent<'f>] {
        &self.constituents
    }

    /// Their attachments, in the same order.
    pub fn attachments(&self) -> &[Attachment<'f>] {
        &self.attachments
    }
}
