//! The choices that a reader would name, out of all that differs between trees.
//!
//! One choice shows in many places: if a PP has two parents, the phrases around it have two as well, and some
//! phrase has two analyses. So a choice is told as an attachment where a phrase can modify several parents, as a
//! part of speech where a word has several, and as a split only where neither tells it.

use earley_core::LimitError;
use earley_core::derivations::{Budget, Meter, NodeRef, Number};
use hashbrown::HashSet;
use serde::Serialize;

use super::{Ambiguity, Attachment, Listing, Share, Shares, ShownAnalysis, SpanId};
use crate::Node;

/// The most analyses of one phrase that are looked at.
pub(super) const MOST_ANALYSES: usize = 64;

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

    fn of_parents(kind: ChoiceKind, attachments: &[Attachment<'f>]) -> Self {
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
fn is_modifier(attachments: &[Attachment<'_>]) -> bool {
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
        self.choices_within(
            label,
            &mut Meter::new(self.marginals.budget().holding(held)),
        )
    }

    fn choices_within(
        &self,
        label: Option<&str>,
        meter: &mut Meter,
    ) -> Result<Vec<Choice<'f>>, LimitError> {
        let is_wanted = |node: Node<'_>| {
            label.is_none_or(|label| label == node.name() || label == node.label())
        };
        let by_phrase = self
            .attachments()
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
        let modifiers: HashSet<SpanId> = choices
            .iter()
            .map(|choice| self.spans.of(choice.node.at))
            .collect();

        let by_word = self
            .tags
            .chunk_by(|a, b| a.node.at == b.node.at)
            .filter(|tags| tags.len() > 1 && tags.iter().any(|tag| is_wanted(tag.parent)));
        choices.extend(by_word.map(|tags| Choice::of_parents(ChoiceKind::PartOfSpeech, tags)));

        let forest = self.marginals.forest;
        // Counting the analyses takes a pass over the whole forest, and says little where most are left out.
        let counts = if self.least == 0.0 {
            forest.analysis_counts()
        } else {
            Vec::new()
        };
        let analyses_of = |node: &NodeRef| counts.get(node.index()).copied();
        let ends_in_modifier = |analysis: &ShownAnalysis| matches!(&analysis.children[..], [_, .., last] if modifiers.contains(last));
        let mut shares = Shares::new(&self.marginals)?;
        for &id in self
            .phrases
            .iter()
            .filter(|&&id| is_wanted(self.spans.node(id)))
        {
            let variants = self.spans.variants(id);
            if matches!(variants, [only] if analyses_of(only) == Some(1)) {
                continue;
            }
            // A split is told only where the attachments of modifiers do not tell all of it.
            let analyses = self
                .spans
                .analyses(variants, self.listing(), MOST_ANALYSES, meter)?;
            if analyses
                .iter()
                .filter(|analysis| !ends_in_modifier(analysis))
                .count()
                > 1
            {
                let mut choice = self.between(
                    ChoiceKind::Split,
                    self.spans.node(id),
                    &analyses,
                    &mut shares,
                    meter,
                )?;
                let omitted = variants
                    .iter()
                    .filter_map(analyses_of)
                    .map(|all| all.saturating_sub(MOST_ANALYSES as u64));
                choice.omitted = omitted.fold(0, u64::saturating_add);
                choices.extend((choice.alternatives.len() > 1).then_some(choice));
            }
        }
        if let [first, _, ..] = forest.roots()[..] {
            let roots = self
                .spans
                .analyses(&[forest.top().at], Listing::All, usize::MAX, meter)?;
            if roots.len() > 1 && is_wanted(first) {
                choices.push(self.between(ChoiceKind::Root, first, &roots, &mut shares, meter)?);
            }
        }
        Ok(choices)
    }

    /// The analyses that are worth looking at: the likeliest, if there are probabilities.
    pub(super) fn listing(&self) -> Listing<'f> {
        self.marginals.weights.map_or(Listing::All, |weights| {
            Listing::Likeliest(weights, self.least)
        })
    }

    /// The choice between some analyses.
    fn between(
        &self,
        kind: ChoiceKind,
        node: Node<'f>,
        analyses: &[ShownAnalysis],
        shares: &mut Shares<'_, 'f>,
        meter: &mut Meter,
    ) -> Result<Choice<'f>, LimitError> {
        let mut alternatives = Vec::new();
        for analysis in analyses {
            let nodes: Vec<Node<'f>> = analysis
                .children
                .iter()
                .map(|&child| self.spans.node(child))
                .collect();
            meter.take(size_of::<Alternative<'_>>() + size_of_val(&nodes[..]))?;
            let share = shares.of_analysis(node.at, analysis, meter)?;
            alternatives.push(Alternative {
                nodes,
                site: None,
                share,
            });
        }
        let likely = alternatives
            .into_iter()
            .filter(|side| side.share.reaches(self.least));
        Ok(Choice::new(kind, node, likely))
    }
}
