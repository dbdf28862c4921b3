use std::cmp::Reverse;

use earley_core::LimitError;
use earley_core::internal::{Meter, NodeRef};
use serde::Serialize;

use super::Tally;
use super::twins::{AllChains, Descent};
use crate::value::{Counting, Flow, Probability, Scaled};
use crate::{Count, Forest, Node, Semiring};

/// The trees that have something in common.
#[derive(Clone, Debug, Serialize)]
pub struct Share {
    pub(super) trees: Count,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) probability: Option<f64>,
}

impl Share {
    /// How many they are.
    pub fn trees(&self) -> &Count {
        &self.trees
    }

    /// Their probability given the sentence, if the grammar has weights whose sum is positive and finite.
    pub fn probability(&self) -> Option<f64> {
        self.probability
    }

    pub(super) fn cap(&mut self, most: &Self) {
        if most.trees < self.trees {
            self.trees = most.trees.clone();
        }
        if let (Some(own), Some(most)) = (&mut self.probability, most.probability) {
            *own = own.min(most);
        }
    }

    pub(super) fn add(&mut self, other: &Self) {
        Counting.add(&mut self.trees, &other.trees);
        self.probability = self
            .probability
            .zip(other.probability)
            .map(|(a, b)| (a + b).min(1.0));
    }
}

/// A constituent that is not empty, and the trees that hold it.
#[derive(Clone, Debug, Serialize)]
pub struct Constituent<'f> {
    #[serde(flatten)]
    pub(super) node: Node<'f>,
    #[serde(flatten)]
    pub(super) share: Share,
}

impl<'f> Constituent<'f> {
    /// The constituent.
    pub fn node(&self) -> Node<'f> {
        self.node
    }

    /// The trees that hold it.
    pub fn share(&self) -> &Share {
        &self.share
    }
}

/// A constituent that is not empty, a parent that it has, and the trees that attach it so.
#[derive(Clone, Debug, Serialize)]
pub struct Attachment<'f> {
    #[serde(flatten)]
    pub(super) node: Node<'f>,
    pub(super) parent: Node<'f>,
    #[serde(flatten)]
    pub(super) share: Share,
}

impl<'f> Attachment<'f> {
    /// The constituent.
    pub fn node(&self) -> Node<'f> {
        self.node
    }

    /// Its parent.
    pub fn parent(&self) -> Node<'f> {
        self.parent
    }

    /// The trees in which it has that parent.
    pub fn share(&self) -> &Share {
        &self.share
    }
}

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
    /// Finds how many trees hold each constituent and each attachment, in time proportional to the forest and
    /// the answer. No tree is listed.
    ///
    /// # Errors
    ///
    /// If a limit is passed.
    pub fn ambiguity(&self) -> Result<Ambiguity<'_>, LimitError> {
        let forest = self.whole()?;
        let tally = Tally::new(forest)?;
        let mut meter = Meter::new(tally.budget());
        let mut chains = forest.has_twins.then(AllChains::default);
        let (mut constituents, mut attachments) = shares(&tally, chains.as_mut(), &mut meter)?;
        if let Some(mut chains) = chains {
            for root in forest.roots() {
                chains.add_root(root);
            }
            constituents = chains.merge_constituents(&tally, constituents, &mut meter)?;
            attachments =
                chains.merge_attachments(&tally, &constituents, attachments, &mut meter)?;
        }
        let tags = attachments
            .extract_if(.., |attachment| attachment.node.is_word())
            .collect();
        let mut ambiguity = Ambiguity {
            tally,
            constituents,
            attachments,
            tags,
        };
        ambiguity
            .constituents
            .sort_by_key(|constituent| reading_order(constituent.node));
        meter.check()?;
        ambiguity.attachments.sort_by_key(|attachment| {
            (
                reading_order(attachment.node),
                reading_order(attachment.parent),
            )
        });
        meter.check()?;
        Ok(ambiguity)
    }
}

/// The share of each node and of each pair of parent and child. `chains` is filled for adding up twins.
fn shares<'f>(
    tally: &Tally<'f>,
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
    for (nodes, is_cycle) in forest.derivations.components().filter(|component| {
        !forest
            .derivations
            .span(NodeRef::at(component.0.start))
            .is_empty()
    }) {
        // A tree that goes round a cycle holds a node several times, and must count once.
        let paths = weighing
            .as_mut()
            .filter(|_| is_cycle)
            .map(|flow| flow.paths(&nodes))
            .transpose()?;
        let returns = |from: NodeRef, to: NodeRef| {
            paths.as_ref().and_then(|paths| {
                Some(paths.get(from.index().checked_sub(nodes.start)?)?[to.index() - nodes.start])
            })
        };
        for parent in nodes
            .clone()
            .map(|index| forest.at(NodeRef::at(index)))
            .filter(|node| node.is_constituent())
        {
            let share =
                |child: NodeRef, count: &Count, weight: Option<Scaled>, visits: Scaled| Share {
                    trees: Counting.multiply(
                        &Counting.multiply(counts.outside.of(parent.at), count),
                        counts.inside.of(child),
                    ),
                    probability: tally.weights.as_ref().map(|weights| {
                        let expected = weights
                            .outside
                            .of(parent.at)
                            .times(weight.unwrap_or(Scaled::ZERO))
                            .times(*weights.inside.of(child));
                        if expected.is_zero() {
                            0.0
                        } else {
                            expected.over(weights.inside.total().times(visits)).min(1.0)
                        }
                    }),
                };
            let visits = returns(parent.at, parent.at).unwrap_or(Scaled::ONE);
            constituents.push(Constituent {
                node: parent,
                share: share(parent.at, &Counting.one(), Some(Scaled::ONE), visits),
            });
            meter.take(2 * size_of::<Constituent<'_>>() + tally.total().heap_bytes())?;
            let weights = weighing
                .as_mut()
                .map(|flow| flow.children(parent.at))
                .transpose()?
                .unwrap_or_default();
            for (child, count) in counting
                .children(parent.at)?
                .into_iter()
                .filter(|child| !forest.at(child.0).span().is_empty())
            {
                let weight = weights
                    .binary_search_by_key(&child, |child| child.0)
                    .ok()
                    .map(|at| weights[at].1);
                let visits = returns(child, parent.at)
                    .zip(weight)
                    .map_or(Scaled::ONE, |(back, down)| {
                        Scaled::ONE.plus(back.times(down))
                    });
                let attachment = Attachment {
                    node: forest.at(child),
                    parent,
                    share: share(child, &count, weight, visits),
                };
                // Sorting takes half as much room again, and a growing list up to twice as much.
                meter.take(2 * size_of_val(&attachment) + attachment.share.trees.heap_bytes())?;
                attachments.push(attachment);
                if let Some(chains) = &mut chains {
                    meter.take(size_of::<Descent<'_>>() + count.heap_bytes())?;
                    chains.add(
                        tally,
                        Descent {
                            parent,
                            child: forest.at(child),
                            count,
                            weight: weight.unwrap_or(Scaled::ZERO),
                        },
                    );
                }
            }
        }
    }
    Ok((constituents, attachments))
}

impl<'f> Ambiguity<'f> {
    /// The number of all trees.
    pub fn count(&self) -> &Count {
        self.tally.total()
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
