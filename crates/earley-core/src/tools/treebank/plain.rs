//! The grammar that has each local tree of a treebank as a rule.

use std::cmp::Reverse;

use hashbrown::HashMap;

use super::heads;
use super::packed::PackedTrees;
use super::tree::TOP;
use crate::grammar::{Grammar, GrammarBuilder};
use crate::syntax::diagnostic::GrammarError;
use crate::syntax::rules::{Nonterminal, Symbol};

/// The rules of each symbol stand together, the commonest first.
pub(super) fn grammar(trees: &PackedTrees) -> Result<Grammar, GrammarError> {
    let mut builder = GrammarBuilder::new();
    let mut tallies: HashMap<(Nonterminal, Vec<Symbol>), RuleUses> = HashMap::new();
    let mut count = |lhs: Nonterminal, rhs: Vec<Symbol>| {
        let first_use = tallies.len();
        tallies
            .entry((lhs, rhs))
            .or_insert(RuleUses { first_use, uses: 0 })
            .uses += 1;
    };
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
    let mut rules: Vec<_> = tallies
        .into_iter()
        .map(|((lhs, rhs), tally)| (lhs, rhs, tally))
        .collect();
    rules.sort_unstable_by_key(|(lhs, _, tally)| {
        (*lhs != start, *lhs, Reverse(tally.uses), tally.first_use)
    });
    for group in rules.chunk_by(|a, b| a.0 == b.0) {
        let total: u64 = group.iter().map(|(.., tally)| tally.uses).sum();
        for (lhs, rhs, tally) in group {
            builder.weighted_rule(*lhs, rhs, tally.uses as f64 / total as f64);
        }
    }
    builder.rules.heads = heads::lines(trees, false);
    builder.build(start)
}

struct RuleUses {
    first_use: usize,
    uses: u64,
}
