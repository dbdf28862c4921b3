//! The choices that a reader would name, out of all that differs between trees.
//!
//! One choice shows in many places: if a PP has two parents, the phrases around it have two as well, and some
//! phrase has two analyses. So a choice is told as an attachment where a phrase can modify several parents, as a
//! part of speech where a word has several, and as a split only where neither tells it.

use std::ops::Range;

use earley_core::LimitError;
use earley_core::derivations::{Budget, Meter, Number};
use hashbrown::HashSet;
use serde::Serialize;

use super::ambiguity::reading_order;
use super::likely::reaches;
use super::twins::{grouped, look};
use super::{Ambiguity, Attachment, Share, splits};
use crate::{Analysis, Node};

/// The most analyses of one phrase that are looked at.
pub(super) const MOST_ANALYSES: usize = 64;

/// The analyses that look alike to the reader, each with the node that has it.
type Side<'f> = Vec<(Node<'f>, Analysis<'f>)>;

/// What a [`Choice`] is between.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ChoiceKind {
    /// The parents of a phrase.
    Attachment,
    /// The parts of speech of a word.
    PartOfSpeech,
    /// The children of a phrase.
    Split,
    /// The categories of the whole sentence, which only features can make differ.
    Root,
}

/// One side of a [`Choice`].
#[derive(Clone, Debug, Serialize)]
pub struct Alternative<'f> {
    pub(super) nodes: Vec<Node<'f>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) site: Option<Node<'f>>,
    #[serde(flatten)]
    pub(super) share: Share,
}

impl<'f> Alternative<'f> {
    /// The children of a split; for any other choice, the one parent, part of speech or root.
    pub fn nodes(&self) -> &[Node<'f>] {
        &self.nodes
    }

    /// In a choice between readings, the word that the phrase attaches to. The side then stands for every parent that this
    /// word heads, and [`nodes`](Self::nodes) has the shortest.
    pub fn site(&self) -> Option<Node<'f>> {
        self.site
    }

    /// The trees that take this side.
    pub fn share(&self) -> &Share {
        &self.share
    }
}

/// A point on which the trees differ.
#[derive(Clone, Debug, Serialize)]
pub struct Choice<'f> {
    kind: ChoiceKind,
    #[serde(flatten)]
    node: Node<'f>,
    alternatives: Vec<Alternative<'f>>,
    omitted: u64,
}

impl<'f> Choice<'f> {
    /// What it is between.
    pub fn kind(&self) -> ChoiceKind {
        self.kind
    }

    /// The phrase or word that it is about.
    pub fn node(&self) -> Node<'f> {
        self.node
    }

    /// Its sides, the likeliest or commonest first.
    pub fn alternatives(&self) -> &[Alternative<'f>] {
        &self.alternatives
    }

    /// How many more sides a split has than the 64 that are given.
    pub fn omitted(&self) -> u64 {
        self.omitted
    }

    pub(super) fn new(
        kind: ChoiceKind,
        node: Node<'f>,
        alternatives: impl Iterator<Item = Alternative<'f>>,
    ) -> Self {
        let mut alternatives: Vec<Alternative<'f>> = alternatives.collect();
        let likelihood =
            |alternative: &Alternative<'_>| alternative.share.probability.unwrap_or(0.0);
        alternatives.sort_by(|a, b| {
            likelihood(b)
                .total_cmp(&likelihood(a))
                .then_with(|| b.share.trees.cmp(&a.share.trees))
        });
        Self {
            kind,
            node,
            alternatives,
            omitted: 0,
        }
    }

    fn of_parents(kind: ChoiceKind, attachments: &[&Attachment<'f>]) -> Self {
        Self::new(
            kind,
            attachments[0].node,
            attachments.iter().map(|attachment| Alternative {
                nodes: vec![attachment.parent],
                site: None,
                share: attachment.share.clone(),
            }),
        )
    }
}

/// Whether a phrase can follow the start of several parents in the manner of a modifier. The last conjunct of `old men and
/// women` ends two NPs as well, but so does every head, and that is better told as a split.
fn is_modifier(attachments: &[&Attachment<'_>]) -> bool {
    let node = attachments[0].node;
    let span = attachments[0].node.span();
    let hosts: Vec<Node<'_>> = attachments
        .iter()
        .map(|attachment| attachment.parent)
        .filter(|parent| parent.span().start < span.start)
        .collect();
    let ended = hosts.iter().filter(|host| host.span().end == span.end);
    // In a flat rule such as `VP -> V NP PP PP`, a modifier need not end its parent.
    let starts_differ = hosts
        .iter()
        .any(|host| host.span().start != hosts[0].span().start);
    (ended.count() > 1 || starts_differ)
        && hosts.iter().any(|host| host.symbol() != node.symbol())
        && (span.len() > 1 || hosts.iter().any(|host| host.symbol() != hosts[0].symbol()))
}

impl<'f> Ambiguity<'f> {
    /// The points on which the trees differ, leaving out what they all share. With `label`, every choice of
    /// parent or children that phrases of that name have, and the words that can be one.
    ///
    /// No limit applies: see [`try_choices`](Self::try_choices).
    pub fn choices(&self, label: Option<&str>) -> Vec<Choice<'f>> {
        self.choices_within(label, &mut Meter::new(Budget::unlimited()))
            .unwrap_or_default()
    }

    /// The same, under the sentence's limits.
    ///
    /// # Errors
    ///
    /// If a limit is passed.
    pub fn try_choices(&self, label: Option<&str>) -> Result<Vec<Choice<'f>>, LimitError> {
        let held = size_of_val(self.attachments()) + size_of_val(self.constituents());
        self.choices_within(label, &mut Meter::new(self.tally.budget().holding(held)))
    }

    fn choices_within(
        &self,
        label: Option<&str>,
        meter: &mut Meter,
    ) -> Result<Vec<Choice<'f>>, LimitError> {
        let is_wanted = |node: Node<'_>| {
            label.is_none_or(|label| label == node.name() || label == node.label())
        };
        let attachments: Vec<&Attachment<'f>> = self.attachments().iter().collect();
        let by_phrase = attachments
            .chunk_by(|a, b| a.node.at == b.node.at)
            .filter(|parents| parents.len() > 1);
        let told = by_phrase.filter(|parents| {
            if label.is_some() {
                is_wanted(parents[0].node)
            } else {
                is_modifier(parents)
            }
        });
        let mut choices: Vec<Choice<'f>> = Vec::new();
        for parents in told {
            let bytes_for_a_side =
                size_of::<Alternative<'_>>() + size_of::<Node<'_>>() + self.count().heap_bytes();
            meter.take(parents.len() * bytes_for_a_side)?;
            choices.push(Choice::of_parents(ChoiceKind::Attachment, parents));
        }
        let modifiers: HashSet<(&str, Range<usize>)> = choices
            .iter()
            .map(|choice| (choice.node.label(), choice.node.span()))
            .collect();

        let mut tags: Vec<&Attachment<'f>> = self
            .tags
            .iter()
            .filter(|tag| tag.node.span() == tag.parent.span())
            .collect();
        tags.sort_by_key(|tag| reading_order(tag.node));
        let by_word = tags
            .chunk_by(|a, b| a.node.at == b.node.at)
            .filter(|tags| tags.len() > 1 && tags.iter().any(|tag| is_wanted(tag.parent)));
        choices.extend(by_word.map(|tags| Choice::of_parents(ChoiceKind::PartOfSpeech, tags)));

        let forest = self.tally.forest;
        // Counting the analyses takes a pass over the whole forest, and says little where most are left out.
        let counts = if self.least == 0.0 {
            forest.analysis_counts()
        } else {
            Vec::new()
        };
        let analyses_of = |node: &Node<'f>| counts.get(node.at.index()).copied();
        let may_be_ambiguous = |node: &Node<'f>| forest.has_twins || analyses_of(node) != Some(1);
        let phrases = self
            .phrases
            .iter()
            .copied()
            .filter(|node| may_be_ambiguous(node) && is_wanted(*node));
        for twins in grouped(phrases.collect(), |&node| look(node)) {
            let ends_in_modifier = |children: &[Node<'f>]| matches!(children, [_, .., last] if modifiers.contains(&(last.label(), last.span())));
            if let Some(mut choice) = self.split(&twins, ends_in_modifier, meter)? {
                for analyses in twins.iter().filter_map(analyses_of) {
                    choice.omitted = choice
                        .omitted
                        .saturating_add(analyses.saturating_sub(MOST_ANALYSES as u64));
                }
                choices.push(choice);
            }
        }
        if let [first, _, ..] = forest.roots()[..] {
            let sides = self.sides(
                forest
                    .top()
                    .analyses()
                    .map(|analysis| (forest.top(), analysis))
                    .collect(),
            );
            if sides.len() > 1 && is_wanted(first) {
                choices.push(self.of_sides(ChoiceKind::Root, first, sides, meter)?);
            }
        }
        Ok(choices)
    }

    /// The choice between the children of these twins, unless the attachments of modifiers tell all of it.
    fn split(
        &self,
        twins: &[Node<'f>],
        ends_in_modifier: impl Fn(&[Node<'f>]) -> bool,
        meter: &mut Meter,
    ) -> Result<Option<Choice<'f>>, LimitError> {
        let mut choice = if let Some(weights) = &self.tally.weights
            && !twins[0].span().is_empty()
        {
            let mut alternatives = Vec::new();
            for (nodes, mut share) in splits::likeliest(
                &self.tally,
                weights,
                twins,
                self.least,
                MOST_ANALYSES,
                meter,
            )? {
                if twins.len() > 1 {
                    share.cap(&self.most_for(twins[0], &nodes));
                }
                meter.take(
                    size_of::<Alternative<'_>>()
                        + size_of_val(&nodes[..])
                        + share.trees.heap_bytes(),
                )?;
                alternatives.push(Alternative {
                    nodes,
                    site: None,
                    share,
                });
            }
            Choice::new(ChoiceKind::Split, twins[0], alternatives.into_iter())
        } else {
            let mut analyses: Vec<(Node<'f>, Analysis<'f>)> = Vec::new();
            for &twin in twins {
                analyses.extend(
                    twin.analyses()
                        .take(MOST_ANALYSES)
                        .map(|analysis| (twin, analysis)),
                );
            }
            meter.step(
                analyses
                    .iter()
                    .map(|(_, analysis)| 1 + analysis.children.len())
                    .sum(),
            )?;
            let sides = self.sides(analyses);
            // Most phrases end here, before any share is worked out.
            if sides
                .iter()
                .filter(|side| !ends_in_modifier(&side[0].1.children))
                .count()
                < 2
            {
                return Ok(None);
            }
            self.of_sides(ChoiceKind::Split, twins[0], sides, meter)?
        };
        choice.alternatives.retain(|side| {
            side.share
                .probability
                .is_none_or(|probability| reaches(probability, self.least))
        });
        let untold = choice
            .alternatives
            .iter()
            .filter(|side| !ends_in_modifier(&side.nodes))
            .count();
        Ok((untold > 1).then_some(choice))
    }

    /// Puts together the analyses that differ only in which twins they hold.
    fn sides(&self, analyses: Vec<(Node<'f>, Analysis<'f>)>) -> Vec<Side<'f>> {
        if !self.tally.forest.has_twins {
            return analyses
                .into_iter()
                .map(|analysis| vec![analysis])
                .collect();
        }
        grouped(analyses, |(_, analysis)| {
            analysis
                .children
                .iter()
                .map(|&child| look(child))
                .collect::<Vec<_>>()
        })
    }

    fn of_sides(
        &self,
        kind: ChoiceKind,
        node: Node<'f>,
        sides: Vec<Side<'f>>,
        meter: &mut Meter,
    ) -> Result<Choice<'f>, LimitError> {
        let mut alternatives = Vec::with_capacity(sides.len());
        for mut side in sides {
            let (twin, analysis) = side.swap_remove(0);
            let mut share = self.tally.through(twin, &analysis, meter)?;
            for (twin, analysis) in &side {
                share.add(&self.tally.through(*twin, analysis, meter)?);
            }
            if !side.is_empty() {
                share.cap(&self.most_for(node, &analysis.children));
            }
            meter.take(size_of_val(&analysis.children[..]))?;
            alternatives.push(Alternative {
                share,
                nodes: analysis.children,
                site: None,
            });
        }
        Ok(Choice::new(kind, node, alternatives.into_iter()))
    }

    /// A tree may use an analysis with a child over the same span at several twins, and adding up would count it
    /// for each. The attachment of that child counts it once.
    fn most_for(&self, node: Node<'f>, children: &[Node<'f>]) -> Share {
        let first = self.attachments().partition_point(|attachment| {
            let span = attachment.node.span();
            (span.start, std::cmp::Reverse(span.end))
                < (node.span().start, std::cmp::Reverse(node.span().end))
        });
        let mut same_span = self.attachments()[first..]
            .iter()
            .take_while(|attachment| attachment.node.span() == node.span());
        let is_meant = |attachment: &&Attachment<'f>| {
            look(attachment.parent) == look(node)
                && children
                    .iter()
                    .any(|&child| look(child) == look(attachment.node))
        };
        match same_span.find(is_meant) {
            Some(attachment) => attachment.share.clone(),
            None => Share {
                trees: self.count().clone(),
                probability: None,
            },
        }
    }
}
