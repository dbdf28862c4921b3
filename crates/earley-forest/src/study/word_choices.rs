//! The choices between readings, told by head words.
//!
//! In "saw the man on the hill with the telescope", the PP of *on* has two spans, and the NP of *man* three. Told by
//! spans, as `choices` tells them, that makes several overlapping choices. A reader sees only one: *on* goes with *man* or
//! with *saw*. This works where each node has the same head word in all its trees, as in a forest of readings.

use std::collections::BTreeMap;

use earley_core::derivations::{HeadRank, Meter};
use earley_core::{LimitError, Symbol};

use super::ambiguity::of_each_node;
use super::{Alternative, Ambiguity, Attachment, Choice, ChoiceKind, Shares};
use crate::{Forest, Node};

/// What one choice is about: the position of a head word, and the label of its phrase or tag.
type Subject<'f> = (usize, &'f str);

/// The attachments that make one side of a choice, added up. The shortest phrases stand for all.
struct Side<'f> {
    sum: Attachment<'f>,
    site: Option<Node<'f>>,
}

/// The sides of each choice of one kind, by the position of the site or by a label.
type Sides<'f> = BTreeMap<Subject<'f>, BTreeMap<Subject<'f>, Side<'f>>>;

/// The head word of each word and constituent, by its first analysis.
fn head_words<'f>(forest: &'f Forest, meter: &mut Meter) -> Result<Vec<Node<'f>>, LimitError> {
    let derivations = &forest.derivations;
    meter.take(derivations.len() * size_of::<Node<'_>>())?;
    let mut heads = vec![forest.top(); derivations.len()];
    for node in forest.nodes() {
        heads[node.at.index()] = node;
        if let Some(Symbol::Nonterminal(label)) = node.symbol()
            && let Some(analysis) = node.analyses().next()
        {
            meter.step(analysis.children.len())?;
            let rank = |child: &Node<'_>| derivations.head_rank(label, child.at);
            if let Some(head) = HeadRank::head_among(analysis.children.into_iter(), rank) {
                heads[node.at.index()] = heads[head.at.index()];
            }
        }
    }
    Ok(heads)
}

fn add<'f>(
    sides: &mut Sides<'f>,
    [subject, side]: [Subject<'f>; 2],
    attachment: &Attachment<'f>,
    site: Option<Node<'f>>,
) {
    let shorter = |known: Node<'f>, new: Node<'f>| {
        if new.span().len() < known.span().len() {
            new
        } else {
            known
        }
    };
    let known = sides.entry(subject).or_default().entry(side);
    known
        .and_modify(|Side { sum, .. }| {
            sum.share.add(&attachment.share);
            sum.node = shorter(sum.node, attachment.node);
            sum.parent = shorter(sum.parent, attachment.parent);
        })
        .or_insert_with(|| Side {
            sum: attachment.clone(),
            site,
        });
}

impl<'f> Ambiguity<'f> {
    /// The points on which readings differ: the site of a phrase, the part of speech of a word, and the kind of phrase
    /// that a word stands in. With `label`, only those that are about phrases of that name.
    #[doc(hidden)]
    pub fn choices_by_head_word(&self, label: Option<&str>) -> Result<Vec<Choice<'f>>, LimitError> {
        let meter = &mut Meter::new(self.marginals.budget());
        let heads = head_words(self.marginals.forest, meter)?;
        let mut shares = Shares::new(&self.marginals)?;
        let (_, attachments) = of_each_node(&self.marginals, &mut shares, |_| true, true, meter)?;

        let (mut sites, mut tags, mut places) = (Sides::new(), Sides::new(), Sides::new());
        for attachment in &attachments {
            meter.step(1)?;
            let Attachment { node, parent, .. } = *attachment;
            let (head, site) = (heads[node.at.index()], heads[parent.at.index()]);
            let position = head.span().start;
            let is_tag = node
                .analyses()
                .next()
                .is_some_and(|first| first.children[0].is_word());
            if node.is_word() {
                add(
                    &mut tags,
                    [(position, ""), (0, parent.label())],
                    attachment,
                    None,
                );
            } else if is_tag && head.label().contains(char::is_alphanumeric) {
                add(
                    &mut places,
                    [(position, node.label()), (0, parent.label())],
                    attachment,
                    None,
                );
            } else if !is_tag && site.span() != head.span() {
                add(
                    &mut sites,
                    [(position, node.label()), (site.span().start, "")],
                    attachment,
                    Some(site),
                );
            }
        }

        let is_wanted = |node: Node<'_>| label.is_none_or(|label| label == node.name());
        let is_likely = |side: &Side<'_>| side.sum.share.reaches(self.least);
        let mut choices = Vec::new();
        // What a word is decides where other phrases go, so those choices come first.
        for (kind, all) in [
            (ChoiceKind::PartOfSpeech, tags),
            (ChoiceKind::Attachment, places),
            (ChoiceKind::Attachment, sites),
        ] {
            for sides in all.into_values() {
                let sides: Vec<Side<'f>> = sides.into_values().filter(is_likely).collect();
                let is_about = |side: &Side<'f>| {
                    is_wanted(side.sum.node) || (side.site.is_none() && is_wanted(side.sum.parent))
                };
                let subject = sides
                    .iter()
                    .map(|side| side.sum.node)
                    .min_by_key(|node| node.span().len());
                if let Some(subject) =
                    subject.filter(|_| sides.len() > 1 && sides.iter().any(is_about))
                {
                    let alternatives = sides.into_iter().map(|side| Alternative {
                        nodes: vec![side.sum.parent],
                        site: side.site,
                        share: side.sum.share,
                    });
                    choices.push(Choice::new(kind, subject, alternatives));
                }
            }
        }
        Ok(choices)
    }
}
