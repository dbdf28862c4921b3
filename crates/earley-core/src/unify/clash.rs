//! Why a sentence that the backbone accepts fails on its features.

use std::ops::Range;

use super::FeatureGrammar;
use super::states::States;
use crate::engine::graph::{NodeRef, Refinement, Trimmed};
use crate::syntax::diagnostic::{listed, shortened};
use crate::syntax::features::cell::HeapCell;
use crate::syntax::features::heap::{Heap, Mismatch};
use crate::syntax::features::show;
use crate::text::Tokens;

#[derive(Clone, Debug, Default)]
pub(crate) struct Clash {
    /// The rule, or the start category.
    demand: String,
    /// The label and span of each phrase that is involved. The last one is the one that did not fit.
    phrases: Vec<(String, Range<usize>)>,
    feature: String,
    /// What was wanted of the last phrase, and what it has.
    wanted: String,
    found: String,
}

impl Clash {
    pub(crate) fn position(&self) -> usize {
        self.phrases.last().map_or(0, |phrase| phrase.1.start)
    }

    pub(crate) fn describe(&self, tokens: &Tokens) -> String {
        let quoted = |(label, span): &(String, Range<usize>)| match tokens.phrase(span.clone()) {
            _ if span.is_empty() => format!("the empty {label}"),
            Some(words) => format!("{label} \"{}\"", shortened(words)),
            None => format!("{label} from {} to {}", span.start, span.end),
        };
        let phrases: Vec<String> = self.phrases.iter().map(quoted).collect();
        let Some((last, earlier)) = phrases.split_last() else {
            return "the features do not unify".to_owned();
        };
        let Self {
            demand,
            feature,
            wanted,
            found,
            ..
        } = self;
        let source = if earlier.is_empty() {
            format!("{wanted} is needed")
        } else {
            format!("{} has {wanted}", listed(earlier, "with", 4))
        };
        format!("{feature} clashes in {demand}: {source}, but {last} has {found}")
    }
}

/// A child of the failing rule: its backbone node and its category.
type FailingChild = (NodeRef, u32);

struct ClashSearch<'a> {
    grammar: FeatureGrammar<'a>,
    /// The derivations of the backbone.
    source: &'a Trimmed,
    states: &'a States,
}

/// Blames the widest phrase whose children each have features that unify, but which has none itself.
pub(super) fn find(
    grammar: FeatureGrammar<'_>,
    source: &Trimmed,
    refinement: &Refinement<'_>,
    states: &States,
) -> Clash {
    let search = ClashSearch {
        grammar,
        source,
        states,
    };
    let first_variant = |node: NodeRef| refinement.variants[node.index()].first().copied();
    // If the root has a category, then only the start category can have refused it.
    if let Some((category, _)) = first_variant(source.root()) {
        let clash = search.try_rule(&grammar.features.start, &[(0, (source.root(), category))]);
        return Clash {
            demand: format!(
                "the start category {}",
                shortened(&grammar.features.start_text)
            ),
            ..clash.unwrap_or_default()
        };
    }

    let failed = (1..source.len())
        .map(NodeRef::at)
        .filter(|&node| first_variant(node).is_none());
    let with_sound_sides = |node: NodeRef| {
        source.links(node).iter().find_map(|link| {
            let (_, left) = first_variant(link.left)?;
            let (_, right) = first_variant(link.right)?;
            Some((node, left, right))
        })
    };
    let widest = failed
        .filter_map(with_sound_sides)
        .max_by_key(|&(node, ..)| source.span(node).len());
    let Some((parent, mut left, right)) = widest else {
        return Clash::default();
    };

    // The earlier children hang from a chain of intermediate nodes, last child first.
    let origin = |node: NodeRef| refinement.origins[node.index()];
    let mut children = vec![origin(right)];
    while left != NodeRef::NONE && grammar.automaton.is_state(refinement.graph.node(left).slot) {
        let link = refinement.graph.links[refinement.graph.link_range(left).start];
        children.push(origin(link.right));
        left = link.left;
    }
    if left != NodeRef::NONE {
        children.push(origin(left));
    }
    children.reverse();
    search.blame(parent, &children).unwrap_or_default()
}

impl ClashSearch<'_> {
    /// The clash in the rule that fits the most of `children`.
    fn blame(&self, parent: NodeRef, children: &[FailingChild]) -> Option<Clash> {
        let automaton = self.grammar.automaton;
        let slot_of = |node: NodeRef| self.source.graph.node(node).slot;
        let rules = if automaton.is_state(slot_of(parent)) {
            automaton.rules_through(slot_of(parent))
        } else {
            let slots: Vec<_> = children.iter().map(|&(node, _)| slot_of(node)).collect();
            automaton.rules_over(slot_of(parent), &slots)
        };
        // Root 0 of a rule's canonical form is its left side, so the children count from 1.
        let mut phrases: Vec<(usize, FailingChild)> = (1..).zip(children.iter().copied()).collect();
        phrases.retain(|&(_, (node, _))| !slot_of(node).is_terminal());
        let mut heap = Heap::default();
        let fails_at = |number: usize| {
            let form = &self.grammar.features.forms[number];
            let (place, _) = self.first_mismatch(&mut heap, form, &phrases)?;
            Some((place + 1, number))
        };
        let (count, number) = rules
            .into_iter()
            .map(|number| number as usize)
            .filter_map(fails_at)
            .rev()
            .max_by_key(|failure| failure.0)?;
        // Name as few phrases as will show the clash.
        let last = phrases[count - 1];
        let form = &self.grammar.features.forms[number];
        let with_one_other = || {
            phrases[..count - 1]
                .iter()
                .find_map(|&other| self.try_rule(form, &[other, last]))
        };
        let clash = self
            .try_rule(form, &[last])
            .or_else(with_one_other)
            .or_else(|| self.try_rule(form, &phrases[..count]))?;
        Some(Clash {
            demand: shortened(&self.grammar.features.texts[number]),
            ..clash
        })
    }

    /// Unifies phrases with their places in a rule, and gives the first that fails, by its place among them.
    fn first_mismatch(
        &self,
        heap: &mut Heap,
        form: &[HeapCell],
        phrases: &[(usize, FailingChild)],
    ) -> Option<(usize, Mismatch)> {
        heap.clear();
        let roots = heap.load(form);
        for (place, &(root, (_, category))) in phrases.iter().enumerate() {
            let found = heap.load(self.states.category(category));
            if let Err(mismatch) = heap.unify(heap.cells()[roots + root], heap.cells()[found]) {
                return Some((place, mismatch));
            }
        }
        None
    }

    /// Unifies some roots of `form` with phrases, and describes the first clash.
    fn try_rule(&self, form: &[HeapCell], phrases: &[(usize, FailingChild)]) -> Option<Clash> {
        let mut heap = Heap::default();
        let (_, mismatch) = self.first_mismatch(&mut heap, form, phrases)?;
        let vocabulary = &self.grammar.features.vocabulary;
        let path = heap.path(&mismatch);
        let name = |&feature: &HeapCell| match feature {
            HeapCell::TYPE => "category",
            HeapCell::SLASH => "the gap (/)",
            _ => vocabulary.features.name(feature.id()),
        };
        let [wanted, found] = mismatch.values.map(|value| {
            let mut form = Vec::new();
            match value {
                HeapCell::FALSE if path.last() == Some(&HeapCell::SLASH) => "none".to_owned(),
                HeapCell::FALSE => "-".to_owned(),
                HeapCell::TRUE => "+".to_owned(),
                _ => heap.canonical_form(&[value], &mut form).map_or_else(
                    |_| "…".to_owned(),
                    |()| shortened(&show::category("", &form, vocabulary)),
                ),
            }
        });
        let phrase = |&(_, (node, _)): &(usize, FailingChild)| {
            let label = self.grammar.name(self.source.graph.node(node).slot);
            (label.to_owned(), self.source.span(node))
        };
        Some(Clash {
            demand: String::new(),
            phrases: phrases.iter().map(phrase).collect(),
            feature: path.iter().map(name).collect::<Vec<_>>().join("."),
            wanted,
            found,
        })
    }
}
