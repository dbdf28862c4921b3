//! The grammar that has each local tree of a treebank as a rule.

use std::cmp::Reverse;

use super::heads;
use super::packed::PackedTrees;
use super::tree::TOP;
use crate::grammar::{Grammar, GrammarBuilder};
use crate::support::IndexMap;
use crate::syntax::diagnostic::GrammarError;
use crate::syntax::rules::{Nonterminal, Symbol};

/// The rules of each symbol stand together, the commonest first.
pub(super) fn grammar(trees: &PackedTrees) -> Result<Grammar, GrammarError> {
    let mut builder = GrammarBuilder::new();
    let mut uses: IndexMap<(Nonterminal, Vec<Symbol>), u64> = IndexMap::default();
    let mut count = |lhs: Nonterminal, rhs: Vec<Symbol>| *uses.entry((lhs, rhs)).or_default() += 1;
    let mut roots = Vec::new();
    for tree in trees.iter() {
        let mut symbols: Vec<Symbol> = Vec::new();
        for node in &tree.nodes {
            if node.is_word {
                symbols.push(builder.terminal(&node.text).into());
                continue;
            }
            let lhs = builder.nonterminal(if node.text.is_empty() {
                TOP
            } else {
                &node.text
            });
            count(
                lhs,
                node.children.iter().map(|&child| symbols[child]).collect(),
            );
            symbols.push(lhs.into());
        }
        roots.extend(symbols.last().and_then(|root| root.nonterminal()));
    }
    let mut start = roots[0];
    if roots.iter().any(|&root| root != start) {
        start = builder.nonterminal(TOP);
        for root in roots.into_iter().filter(|&root| root != start) {
            count(start, vec![root.into()]);
        }
    }
    // Rules that are equally common stay in the order of their first use.
    let mut rules: Vec<_> = uses.into_iter().collect();
    rules.sort_by_key(|&((lhs, _), uses)| (lhs != start, lhs, Reverse(uses)));
    for group in rules.chunk_by(|((lhs, _), _), ((other, _), _)| lhs == other) {
        let total: u64 = group.iter().map(|(_, uses)| uses).sum();
        for ((lhs, rhs), uses) in group {
            builder.weighted_rule(*lhs, rhs, *uses as f64 / total as f64);
        }
    }
    builder.rules.heads = heads::lines(trees, false);
    builder.build(start)
}
