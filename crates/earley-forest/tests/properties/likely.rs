//! Answers that rest on probabilities, against listing every tree.

use std::collections::{BTreeMap, BTreeSet};

use earley_forest::{Ambiguity, Node};
use proptest::prelude::*;

use crate::oracle::{Oracle, Piece, Sym, name};
use crate::random::{rules, seeded, sentences};
use crate::subject::{forest, grammar};

/// Each constituent and attachment, with its trees and its probability.
fn facts(ambiguity: &Ambiguity<'_>) -> BTreeMap<String, (String, f64)> {
    let constituents = ambiguity
        .constituents()
        .iter()
        .map(|held| (held.node(), None::<Node<'_>>, held.share()));
    let attachments = ambiguity
        .attachments()
        .iter()
        .map(|held| (held.node(), Some(held.parent()), held.share()));
    let fact = |(node, parent, share): (_, _, &earley_forest::Share)| {
        (
            format!("{node:?} {parent:?}"),
            (share.trees().to_string(), share.probability().unwrap()),
        )
    };
    constituents.chain(attachments).map(fact).collect()
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_consensus_has_the_best_expected_brackets(rules in rules()) {
        let grammar = grammar(&rules.weighted_text());
        for words in sentences(4) {
            let Some(trees) = Oracle::new(&rules, &words).finite_trees() else { continue };
            let total: f64 = trees.iter().map(|tree| tree.weight).sum();
            let mut probabilities = BTreeMap::<Piece, f64>::new();
            for tree in &trees {
                for (piece, _) in tree.phrases().into_iter().filter(|(piece, _)| piece.1 < piece.2) {
                    *probabilities.entry(piece).or_default() += tree.weight / total;
                }
            }
            let gain = |tree: &crate::oracle::Tree| -> f64 {
                tree.phrases().iter().map(|(piece, _)| probabilities.get(piece).unwrap_or(&0.0) - 0.4).sum()
            };
            let highest = trees.iter().map(gain).fold(f64::NEG_INFINITY, f64::max);
            let found = forest(&grammar, &words).unwrap().consensus().unwrap().to_string();
            let chosen = trees.iter().find(|tree| tree.to_string() == found).unwrap();
            prop_assert!(gain(chosen) > highest - 1e-9, "{} in {}", found, words);
        }
    }

    /// Cycles are included, and so are twins: the second grammar shows `N0` and `N1` under one label.
    #[test]
    fn a_least_probability_only_leaves_out(rules in rules(), least in 0.01..0.9f64) {
        let text = rules.weighted_text();
        for grammar in [grammar(&text), grammar(&format!("%annotation '^'\n{}", text.replace("N1", "N0^1")))] {
            for words in sentences(3) {
                let Some(forest) = forest(&grammar, &words) else { continue };
                let all = forest.ambiguity().unwrap();
                if !all.has_probabilities() {
                    continue;
                }
                prop_assert_eq!(forest.consensus().unwrap().leaves().count(), words.len());
                let mut expected = facts(&all);
                expected.retain(|_, (_, probability)| *probability >= least);
                let found = facts(&forest.likely_ambiguity(least).unwrap());
                prop_assert_eq!(found.keys().collect::<BTreeSet<_>>(), expected.keys().collect::<BTreeSet<_>>());
                for (fact, (trees, probability)) in found {
                    prop_assert!(trees == expected[&fact].0 && (probability - expected[&fact].1).abs() < 1e-9, "{}", fact);
                }
            }
        }
    }

    #[test]
    fn splits_have_the_shares_that_listing_gives(rules in rules()) {
        let grammar = grammar(&rules.weighted_text());
        for words in sentences(4).skip(1) {
            let Some(trees) = Oracle::new(&rules, &words).finite_trees() else { continue };
            let total: f64 = trees.iter().map(|tree| tree.weight).sum();
            let mut expected = BTreeMap::<Vec<String>, (u64, f64)>::new();
            for tree in &trees {
                let children = tree.children.iter().map(|child| format!("{} {:?}", name(child.piece.0), child.piece.1..child.piece.2));
                let share = expected.entry(children.collect()).or_default();
                *share = (share.0 + 1, share.1 + tree.weight / total);
            }
            let forest = forest(&grammar, &words).unwrap();
            let ambiguity = forest.ambiguity().unwrap();
            for choice in ambiguity.choices(Some(&name(Sym::Phrase(0)))).iter().filter(|choice| choice.node().id() == forest.roots()[0].id()) {
                prop_assert_eq!(choice.alternatives().len(), expected.len().min(64));
                for side in choice.alternatives() {
                    let children: Vec<String> = side.nodes().iter().map(|node| format!("{} {:?}", node.label(), node.span())).collect();
                    prop_assert_eq!(side.share().trees().to_u64(), Some(expected[&children].0));
                    prop_assert!((side.share().probability().unwrap() - expected[&children].1).abs() < 1e-9);
                }
            }
        }
    }
}
