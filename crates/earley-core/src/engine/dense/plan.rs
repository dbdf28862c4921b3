//! The rules that one sentence can use, in the form that the inner loops read fastest.

use std::ops::Range;

use super::job::Job;
use super::layout::Layout;
use super::rules::{BinaryRules, Place, Rule};
use super::value::{Value, weight_of};

/// Each round drops the rules that need a symbol which the round before left with none. Later rounds find few.
const ROUNDS: usize = 2;

/// Two children, as the places of their first rows. Their product is worked out once, for all the rules that have them.
pub(super) struct Pair {
    pub(super) left: u32,
    pub(super) right: u32,
    /// The number of those rules. They are the next so many of [`Plan::parents`].
    pub(super) parents: u32,
}

/// A rule's left side and its weight.
#[derive(Clone, Copy)]
pub(super) struct Parent<V> {
    pub(super) symbol: Place,
    pub(super) weight: V,
}

/// Pairs that are alike in which of their children can cover several tokens.
pub(super) struct Kind {
    is_phrase: [bool; 2],
    pub(super) pairs: Vec<Pair>,
    /// The place in [`Plan::parents`] of the first pair's first rule.
    pub(super) first_parent: usize,
}

impl Kind {
    /// The widths that the left child can have, when the two are together so wide.
    pub(super) fn splits(&self, width: usize) -> Range<usize> {
        let [left, right] = self
            .is_phrase
            .map(|is_phrase| if is_phrase { width - 1 } else { 1 });
        width - right..left + 1
    }
}

pub(super) struct Plan<V> {
    /// The live symbols that can cover several tokens.
    pub(super) phrases: Vec<Place>,
    pub(super) kinds: Vec<Kind>,
    pub(super) parents: Vec<Parent<V>>,
    /// The unit rules whose child can cover several tokens, each with that child.
    pub(super) units: Vec<(Place, Parent<V>)>,
}

impl<V: Value> Plan<V> {
    pub(super) fn new(
        rules: &BinaryRules,
        layout: &Layout,
        weights: &[V],
        is_live: &[bool],
    ) -> Self {
        let rows = |symbol: Place| layout.symbols[symbol as usize];
        let parent = |rule: &Rule| Parent {
            symbol: rule.parent,
            weight: weight_of(weights, rule.finish),
        };
        let mut plan = Self {
            phrases: (0..rules.phrases as Place)
                .filter(|&symbol| is_live[symbol as usize])
                .collect(),
            kinds: Vec::new(),
            parents: Vec::with_capacity(rules.binary.len()),
            units: Vec::new(),
        };
        for group in rules.binary.chunk_by(Rule::has_same_children) {
            if !can_apply(&group[0], is_live) {
                continue;
            }
            let (left, right) = (group[0].left, group[0].right.unwrap_or_default());
            let is_phrase = [left, right].map(|child| rules.is_phrase(child));
            if plan
                .kinds
                .last()
                .is_none_or(|kind| kind.is_phrase != is_phrase)
            {
                plan.kinds.push(Kind {
                    is_phrase,
                    pairs: Vec::new(),
                    first_parent: plan.parents.len(),
                });
            }
            if let Some(kind) = plan.kinds.last_mut() {
                kind.pairs.push(Pair {
                    left: rows(left),
                    right: rows(right),
                    parents: group.len() as u32,
                });
            }
            plan.parents.extend(group.iter().map(parent));
        }
        for rule in &rules.units {
            if rules.is_phrase(rule.left) && can_apply(rule, is_live) {
                plan.units.push((rule.left, parent(rule)));
            }
        }
        plan
    }
}

fn can_apply(rule: &Rule, is_live: &[bool]) -> bool {
    is_live[rule.left as usize] & is_live[rule.right.unwrap_or(rule.left) as usize]
}

/// For each symbol, whether it is *live*: whether it may have a tree. A sentence with no comma can use no rule that has one, and
/// so lacks many phrases.
pub(super) fn live_symbols(job: Job<'_>) -> Vec<bool> {
    let rules = job.rules;
    let mut has_word = vec![false; rules.symbols.len()];
    for &edge in job.lattice.edges() {
        job.parts_of_speech(edge, |symbol, _| has_word[symbol as usize] = true);
    }
    for rule in &rules.units {
        has_word[rule.parent as usize] |= has_word[rule.left as usize];
    }
    let mut is_live = has_word.clone();
    is_live[..rules.phrases].fill(true);
    for _ in 0..ROUNDS {
        let mut has_rule = has_word.clone();
        for rule in rules.binary.iter().chain(&rules.units) {
            has_rule[rule.parent as usize] |= can_apply(rule, &is_live);
        }
        is_live = has_rule;
    }
    is_live
}
