//! The choices that a reader would name, out of all that differs between trees.
//!
//! One choice shows in many places: if a PP has two parents, the phrases around it have two as well, and some
//! phrase has two analyses. So a choice is told as an attachment where a phrase can end several parents, as a
//! part of speech where a word has several, and as a split only where neither tells it.

use std::ops::Range;

use hashbrown::HashSet;

use super::ambiguity::reading_order;
use super::{Ambiguity, Attachment, Share};
use crate::{Analysis, Node};

/// The most analyses of one phrase that are looked at.
pub(super) const MOST_ANALYSES: usize = 64;

/// What a [`Choice`] is between.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
#[derive(Clone, Debug)]
pub struct Alternative<'f> {
    nodes: Vec<Node<'f>>,
    share: Share,
}

impl<'f> Alternative<'f> {
    /// The children of a split; for any other choice, the one parent, part of speech or root.
    pub fn nodes(&self) -> &[Node<'f>] {
        &self.nodes
    }

    /// The trees that take this side.
    pub fn share(&self) -> &Share {
        &self.share
    }
}

/// A point on which the trees differ.
#[derive(Clone, Debug)]
pub struct Choice<'f> {
    kind: ChoiceKind,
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

    fn new(kind: ChoiceKind, node: Node<'f>, alternatives: impl Iterator<Item = Alternative<'f>>) -> Self {
        let mut alternatives: Vec<Alternative<'f>> = alternatives.collect();
        let likelihood = |it: &Alternative<'_>| it.share.probability.unwrap_or(0.0);
        alternatives.sort_by(|a, b| {
            likelihood(b).total_cmp(&likelihood(a)).then_with(|| b.share.trees.cmp(&a.share.trees))
        });
        Self { kind, node, alternatives, omitted: 0 }
    }

    fn of_parents(kind: ChoiceKind, attachments: &[&Attachment<'f>]) -> Self {
        Self::new(
            kind,
            attachments[0].node,
            attachments.iter().map(|it| Alternative { nodes: vec![it.parent], share: it.share.clone() }),
        )
    }
}

/// Whether a phrase can end several parents in the manner of a modifier. The last conjunct of `old men and
/// women` ends two NPs as well, but so does every head, and that is better told as a split.
fn is_modifier(attachments: &[&Attachment<'_>]) -> bool {
    let (node, span) = (attachments[0].node, attachments[0].node.span());
    let ended = attachments
        .iter()
        .map(|it| it.parent)
        .filter(|parent| parent.span().end == span.end && parent.span().start < span.start);
    let ended: Vec<Node<'_>> = ended.collect();
    ended.len() > 1
        && ended.iter().any(|parent| parent.symbol() != node.symbol())
        && (span.len() > 1 || ended.iter().any(|it| it.symbol() != ended[0].symbol()))
}

impl<'f> Ambiguity<'f> {
    /// The points on which the trees differ, leaving out what they all share. With `label`, every choice of
    /// parent or children that phrases of that name have, and the words that can be one.
    pub fn choices(&self, label: Option<&str>) -> Vec<Choice<'f>> {
        let is_wanted =
            |node: Node<'_>| label.is_none_or(|label| label == node.name() || label == node.label());
        let attachments: Vec<&Attachment<'f>> = self.attachments().iter().collect();
        let by_phrase =
            attachments.chunk_by(|a, b| a.node.at == b.node.at).filter(|parents| parents.len() > 1);
        let told =
            by_phrase.filter(
                |parents| if label.is_some() { is_wanted(parents[0].node) } else { is_modifier(parents) },
            );
        let mut choices: Vec<Choice<'f>> =
            told.map(|parents| Choice::of_parents(ChoiceKind::Attachment, parents)).collect();
        let modifiers: HashSet<(&str, Range<usize>)> =
            choices.iter().map(|it| (it.node.label(), it.node.span())).collect();

        let mut tags: Vec<&Attachment<'f>> =
            self.tags.iter().filter(|it| it.node.span() == it.parent.span()).collect();
        tags.sort_by_key(|it| reading_order(it.node));
        let by_word = tags
            .chunk_by(|a, b| a.node.at == b.node.at)
            .filter(|tags| tags.len() > 1 && tags.iter().any(|it| is_wanted(it.parent)));
        choices.extend(by_word.map(|tags| Choice::of_parents(ChoiceKind::PartOfSpeech, tags)));

        let forest = self.tally.forest;
        let counts = forest.analysis_counts();
        let mut ambiguous: Vec<Node<'f>> = forest
            .nodes()
            .filter(|node| node.is_constituent() && counts[node.at.index()] > 1 && is_wanted(*node))
            .collect();
        ambiguous.sort_by_key(|&node| reading_order(node));
        for node in ambiguous {
            let analyses: Vec<Analysis<'f>> = node.analyses().take(MOST_ANALYSES).collect();
            let ends_in_modifier = |it: &&Analysis<'f>| matches!(it.children[..], [_, .., last] if modifiers.contains(&(last.label(), last.span())));
            if analyses.len() - analyses.iter().filter(ends_in_modifier).count() > 1 {
                let omitted = counts[node.at.index()].saturating_sub(MOST_ANALYSES as u64);
                choices.push(Choice { omitted, ..self.of_analyses(ChoiceKind::Split, node, analyses) });
            }
        }
        if let [first, _, ..] = forest.roots()[..] {
            let roots = self.of_analyses(ChoiceKind::Root, forest.top(), forest.top().analyses().collect());
            choices.extend(is_wanted(first).then_some(Choice { node: first, ..roots }));
        }
        choices
    }

    fn of_analyses(&self, kind: ChoiceKind, node: Node<'f>, analyses: Vec<Analysis<'f>>) -> Choice<'f> {
        Choice::new(
            kind,
            node,
            analyses
                .into_iter()
                .map(|it| Alternative { share: self.tally.through(node, &it), nodes: it.children }),
        )
    }
}
