//! How many trees hold each constituent and each attachment.

use std::cmp::Reverse;

use earley_core::LimitError;
use earley_core::derivations::{Meter, NodeRef, Number};

use super::labelled_spans::{LabelledSpans, SpanId};
use super::likely::may_reach;
use super::{Attachment, Constituent, Marginals, Share, Shares};
use crate::value::Scaled;
use crate::{Count, Forest, Node};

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
    pub(super) marginals: Marginals<'f>,
    pub(super) spans: LabelledSpans<'f>,
    constituents: Vec<Constituent<'f>>,
    attachments: Vec<Attachment<'f>>,
    /// The attachment of each word to each constituent that covers it alone, from left to right.
    pub(super) tags: Vec<Attachment<'f>>,
    /// The least probability of what is kept. It is 0 if there are no probabilities.
    pub(super) least: f64,
    /// The constituents whose analyses are looked at, empty ones too.
    pub(super) phrases: Vec<SpanId>,
    left_out: u64,
    /// The number of the sentence's trees, if the forest lacks some.
    all_trees: Option<Count>,
}

/// The order of a sentence read from left to right, and of a tree read from the top.
fn text_order(node: Node<'_>) -> (usize, Reverse<usize>, Reverse<NodeRef>) {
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
        let marginals = Marginals::new(forest)?;
        let least = if marginals.weights.is_some() {
            min_probability.max(0.0)
        } else {
            0.0
        };
        let meter = &mut Meter::new(marginals.budget());
        let spans = LabelledSpans::new(forest, forest.has_variants, meter)?;
        let is_likely = |id| {
            marginals
                .weights
                .is_none_or(|weights| may_reach(&spans, id, weights, least))
        };
        let is_kept: Vec<bool> = (0..spans.len())
            .map(|id| spans.node(id).is_word() || is_likely(id))
            .collect();
        let has_words = |id: &SpanId| !spans.node(*id).span().is_empty();
        let unlikely = (0..spans.len())
            .filter(|&id| !is_kept[id])
            .filter(has_words)
            .count();

        let mut shares = Shares::new(&marginals)?;
        let keeps = |node: NodeRef| is_kept[spans.of(node)];
        let (mut constituents, mut attachments) =
            of_each_node(&marginals, &mut shares, keeps, wants_attachments, meter)?;
        if spans.is_merged {
            merge_constituents(&mut constituents, &spans, &mut shares, meter)?;
            attachments = merged_attachments(attachments, &spans, &mut shares, meter)?;
        }
        let mut tags: Vec<_> = attachments
            .extract_if(.., |attachment| attachment.node.is_word())
            .collect();
        let found = constituents.len() + attachments.len();
        constituents.retain(|constituent| constituent.share.reaches(least));
        attachments.retain(|attachment| attachment.share.reaches(least));
        tags.retain(|tag| tag.share.reaches(least) && tag.node.span() == tag.parent.span());
        let left_out = (unlikely + found - constituents.len() - attachments.len()) as u64;

        let mut phrases: Vec<SpanId> = (0..spans.len())
            .filter(|&id| is_kept[id] && !spans.node(id).is_word())
            .collect();
        phrases.sort_by_key(|&id| text_order(spans.node(id)));
        tags.sort_by_key(|tag| text_order(tag.node));
        meter.check()?;
        constituents.sort_by_key(|constituent| text_order(constituent.node));
        meter.check()?;
        attachments
            .sort_by_key(|attachment| (text_order(attachment.node), text_order(attachment.parent)));
        meter.check()?;
        Ok(Ambiguity {
            marginals,
            spans,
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

/// Leaves one constituent for each labelled span.
fn merge_constituents(
    constituents: &mut Vec<Constituent<'_>>,
    spans: &LabelledSpans<'_>,
    shares: &mut Shares<'_, '_>,
    meter: &mut Meter,
) -> Result<(), LimitError> {
    constituents
        .retain(|constituent| spans.node(spans.of(constituent.node.at)).at == constituent.node.at);
    for constituent in constituents {
        if let variants @ [_, _, ..] = spans.variants(spans.of(constituent.node.at)) {
            constituent.share = shares.of_constituent(variants, meter)?;
        }
    }
    Ok(())
}

/// One attachment for each pair of labelled spans.
fn merged_attachments<'f>(
    mut attachments: Vec<Attachment<'f>>,
    spans: &LabelledSpans<'f>,
    shares: &mut Shares<'_, '_>,
    meter: &mut Meter,
) -> Result<Vec<Attachment<'f>>, LimitError> {
    let ids = |attachment: &Attachment<'_>| {
        (spans.of(attachment.node.at), spans.of(attachment.parent.at))
    };
    attachments.sort_by_key(ids);
    let mut merged = Vec::new();
    for alike in attachments.chunk_by(|one, other| ids(one) == ids(other)) {
        let (child_id, parent_id) = ids(&alike[0]);
        let (node, parent) = (spans.node(child_id), spans.node(parent_id));
        let mut share = alike[0].share.clone();
        if alike.len() > 1 && node.span() == parent.span() {
            share =
                shares.of_only_child(spans.variants(parent_id), spans.variants(child_id), meter)?;
        } else {
            // Only one constituent over a span has a longer parent, so no tree holds two of these.
            alike[1..].iter().for_each(|other| share.add(&other.share));
        }
        merged.push(Attachment {
            node,
            parent,
            share,
        });
    }
    Ok(merged)
}

/// The share of each node that `keeps` accepts, and of each pair of such a parent and child. Variants are still apart.
pub(super) fn of_each_node<'f>(
    marginals: &Marginals<'f>,
    shares: &mut Shares<'_, 'f>,
    keeps: impl Fn(NodeRef) -> bool,
    wants_attachments: bool,
    meter: &mut Meter,
) -> Result<(Vec<Constituent<'f>>, Vec<Attachment<'f>>), LimitError> {
    let forest = marginals.forest;
    let counting = &mut shares.counting.flow;
    let mut weighing = shares.weighing.as_mut().map(|chains| &mut chains.flow);
    let (mut constituents, mut attachments) = (Vec::new(), Vec::new());
    for (nodes, is_cycle) in forest.derivations.components() {
        let members = nodes.clone().map(|index| forest.at(NodeRef::at(index)));
        let mut parents = members
            .filter(|node| node.is_constituent() && !node.span().is_empty() && keeps(node.at))
            .peekable();
        // A tree that goes round a cycle holds a node several times, and must count once.
        let needs_paths = is_cycle && parents.peek().is_some();
        let paths = weighing
            .as_mut()
            .filter(|_| needs_paths)
            .map(|flow| flow.paths(&nodes))
            .transpose()?;
        let returns = |from: NodeRef, to: NodeRef| {
            let row = paths
                .as_ref()?
                .get(from.index().checked_sub(nodes.start)?)?;
            Some(row[to.index() - nodes.start])
        };
        for parent in parents {
            let visits = returns(parent.at, parent.at).unwrap_or(Scaled::ONE);
            let share = share_of(
                marginals,
                [parent.at; 2],
                &Count::one(),
                Scaled::ONE,
                visits,
            );
            meter.take(2 * size_of::<Constituent<'_>>() + share.trees.heap_bytes())?;
            constituents.push(Constituent {
                node: parent,
                share,
            });
            if !wants_attachments {
                continue;
            }
            let weights = weighing
                .as_mut()
                .map(|flow| flow.children(parent.at))
                .transpose()?
                .unwrap_or_default();
            for (child, count) in counting.children(parent.at)? {
                if forest.derivations.span(child).is_empty() || !keeps(child) {
                    continue;
                }
                let found = weights.binary_search_by_key(&child, |&(node, _)| node);
                let weight = found.map_or(Scaled::ZERO, |place| weights[place].1);
                let visits = returns(child, parent.at)
                    .map_or(Scaled::ONE, |back| Scaled::ONE.plus(back.times(weight)));
                let share = share_of(marginals, [parent.at, child], &count, weight, visits);
                // Sorting takes half as much room again, and a growing list up to twice as much.
                meter.take(2 * size_of::<Attachment<'_>>() + share.trees.heap_bytes())?;
                attachments.push(Attachment {
                    node: forest.at(child),
                    parent,
                    share,
                });
            }
        }
    }
    Ok((constituents, attachments))
}

/// The trees in which `child` stands below `parent`, given the count and the weight of all that lies between the two. A
/// tree that has the pair at all is expected to have it `visits` times.
fn share_of(
    marginals: &Marginals<'_>,
    [parent, child]: [NodeRef; 2],
    count: &Count,
    weight: Scaled,
    visits: Scaled,
) -> Share {
    let probability = marginals.weights.map(|weights| {
        let expected = weights
            .outside
            .of(parent)
            .times(weight)
            .times(*weights.inside.of(child));
        if expected.is_zero() {
            0.0
        } else {
            expected.over(weights.total().times(visits)).min(1.0)
        }
    });
    let around = marginals.counts.outside.of(parent).product(count);
    Share {
        trees: around.product(marginals.counts.inside.of(child)),
        probability,
    }
}

impl<'f> Ambiguity<'f> {
    /// The number of all trees.
    pub fn count(&self) -> &Count {
        self.all_trees.as_ref().unwrap_or(self.marginals.total())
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
        self.marginals.weights.is_some()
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
        self.marginals.forest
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
