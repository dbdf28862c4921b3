//! The rules of phrases.

use std::collections::BTreeMap;

use super::Robustness;
use super::naming::Signs;
use super::table::{RuleChild, RuleTable};
use crate::support::{shape, spelling};
use crate::tools::treebank::{Bracket, BracketedTree};

fn child(tree: &BracketedTree, symbols: &[String], place: usize) -> RuleChild {
    if tree.nodes[place].is_word {
        RuleChild::Word(symbols[place].clone())
    } else {
        RuleChild::Name(symbols[place].clone())
    }
}

/// Counts the rules of phrases. A long one is cut into steps, from its last child back. In `@NP/PP -> @NP/NN NN`, each
/// helper stands for the children of an NP that come before the one that it names.
pub(super) fn add_rules(
    table: &mut RuleTable,
    tree: &BracketedTree,
    symbols: &[String],
    steps: Robustness,
    signs: Signs,
) {
    let is_phrase = |&place: &usize| tree.is_phrase(&tree.nodes[place]);
    for place in (0..tree.nodes.len()).filter(is_phrase) {
        let children = &tree.nodes[place].children;
        let last_phrase = children.iter().rposition(is_phrase);
        let mut lhs = symbols[place].clone();
        let mut left = children.len();
        while let Some(history) = steps.markov
            && left > 2
        {
            left -= 1;
            let siblings: Vec<String> = children[left..]
                .iter()
                .take(history)
                .map(|&sibling| remembered(&tree.nodes[sibling]))
                .collect();
            let mut helper = format!("{}{}/{}", signs.helper, symbols[place], siblings.join("/"));
            // Without this, a phrase that is not flat could take flat children, and that tree would count twice.
            if steps.parents && last_phrase.is_some_and(|last| last < left) {
                helper = signs.join(&[&helper, ":needs-phrase"]);
            }
            table.add(
                &lhs,
                vec![
                    RuleChild::Name(helper.clone()),
                    child(tree, symbols, children[left]),
                ],
                1.0,
            );
            lhs = helper;
        }
        table.add(
            &lhs,
            children[..left]
                .iter()
                .map(|&place| child(tree, symbols, place))
                .collect(),
            1.0,
        );
    }
}

/// What a helper's name keeps of a sibling. Words that differ only in case can match one token.
fn remembered(sibling: &Bracket) -> String {
    if sibling.is_word {
        format!(":{}", spelling::folded(&sibling.text))
    } else {
        sibling.text.to_string()
    }
}

/// How often each word, tag and phrase is the child of a phrase.
#[derive(Default)]
pub(super) struct Pieces {
    /// By the label, and whether it is a tag's.
    kinds: BTreeMap<(String, bool), BTreeMap<RuleChild, f64>>,
    words: BTreeMap<RuleChild, f64>,
}

impl Pieces {
    pub(super) fn add(&mut self, tree: &BracketedTree, symbols: &[String]) {
        for parent in tree.nodes.iter().filter(|node| !tree.is_tag(node)) {
            for &place in &parent.children {
                let node = &tree.nodes[place];
                let counts = if node.is_word {
                    &mut self.words
                } else {
                    self.kinds
                        .entry((node.text.to_string(), tree.is_tag(node)))
                        .or_default()
                };
                *counts.entry(child(tree, symbols, place)).or_default() += 1.0;
            }
        }
    }

    /// Adds the rules for a row of any phrases and words, and gives their start symbol.
    pub(super) fn add_fallback(
        self,
        table: &mut RuleTable,
        start: &str,
        steps: Robustness,
        signs: Signs,
    ) -> String {
        let Self {
            kinds,
            words: mut pieces,
        } = self;
        if steps.shapes && !kinds.keys().any(|&(_, is_tag)| is_tag) {
            pieces.insert(RuleChild::Word(shape::ANY.to_owned()), 1.0);
        }
        // Two symbols with one label could give the same tree, so only the commonest is taken, as a tag and as a phrase.
        for counts in kinds.into_values() {
            let total: f64 = counts.values().sum();
            if let Some((commonest, _)) = counts.into_iter().max_by(|(_, a), (_, b)| a.total_cmp(b))
            {
                pieces.insert(commonest, total);
            }
        }
        let fallback = signs.join(&[start, ":fallback"]);
        let row = format!("{}{fallback}", signs.helper);
        table.add(&fallback, vec![RuleChild::Name(row.clone())], 1.0);
        for (piece, count) in pieces {
            table.add(
                &row,
                vec![RuleChild::Name(row.clone()), piece.clone()],
                count,
            );
            table.add(&row, vec![piece], count);
        }
        table.next_section();
        fallback
    }
}
