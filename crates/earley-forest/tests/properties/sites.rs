//! Attachments by head word, the likely trees and thinned forests, against listing every tree.

use std::collections::{BTreeMap, BTreeSet};

use earley_core::internal::{Budget, Parsed, Want};
use earley_forest::{Error, Forest, Grammar, Mark, Parser, ThinnedForest};
use proptest::prelude::*;

use crate::oracle::{Oracle, Rules, Tree};
use crate::random::{rules, seeded, sentences};
use crate::shown::{Listed, Names, head_lines, names};
use crate::subject::{brackets, forest, is_close, sentence, sorted};

fn thinned(grammar: &Grammar, words: &str) -> Option<ThinnedForest> {
    let sentence = sentence(grammar, words);
    let mut parser = Parser::new(grammar).thinning_everything();
    match parser
        .run(sentence.lattice(), Want::Posterior, Budget::unlimited())
        .unwrap()
    {
        Parsed::Thinned(thinned) => Some(ThinnedForest::new(*thinned, sentence.into_tokens())),
        _ => None,
    }
}

/// The same rules with weights so small that a few turns of any cycle hold nearly all of the probability.
fn light(rules: &Rules) -> Rules {
    Rules(
        rules
            .0
            .iter()
            .map(|(rule, weight)| (rule.clone(), weight / 200.0))
            .collect(),
    )
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn sites_are_those_of_the_listed_trees(
        rules in rules(), heads in head_lines(), names in names(), is_weighted: bool, marked in (0..3usize, 1..3usize),
    ) {
        let names = if names.fit(&rules) { names } else { Names::Plain };
        let grammar = names.grammar(&if is_weighted { rules.weighted_text() } else { rules.text() }, &heads);
        for words in sentences(4).skip(1) {
            let Some(trees) = Oracle::new(&rules, &words).finite_trees() else { continue };
            let weighed = |tree: &Tree| Tree { weight: if is_weighted { tree.weight } else { 1.0 }, ..names.shown(tree) };
            let mut trees: Vec<Tree> = trees.iter().map(weighed).collect();
            let whole = forest(&grammar, &words).unwrap();
            Listed::new(&trees, &heads).check(&whole, &words, 1e-9);

            let span = marked.0..marked.0 + marked.1;
            trees.retain(|tree| tree.phrases().iter().any(|(piece, _)| (piece.1..piece.2) == span));
            if let Some(narrowed) = whole.constrained(&[Mark::new(span, None)]).unwrap() {
                Listed::new(&trees, &heads).check(&narrowed, &words, 1e-9);
            }
        }
    }

    #[test]
    fn a_cycle_gives_the_limit_of_its_trees_or_a_refusal(rules in rules(), heads in head_lines(), names in names()) {
        let names = if names.fit(&rules) { names } else { Names::Plain };
        let rules = light(&rules);
        let [plain, weighted] = [rules.text(), rules.weighted_text()].map(|text| names.grammar(&text, &heads));
        for words in sentences(3).skip(1) {
            let oracle = Oracle::new(&rules, &words);
            if oracle.count() != "inf" {
                continue;
            }
            let unweighted = forest(&plain, &words).unwrap();
            prop_assert!(matches!(unweighted.sites(&[plain.start()]), Err(Error::Infinite(_))));
            prop_assert!(matches!(unweighted.likely(0.1), Err(Error::Infinite(_))));
            let Some(trees) = oracle.trees_repeating(3) else { continue };
            let trees: Vec<Tree> = trees.iter().map(|tree| names.shown(tree)).collect();
            Listed::new(&trees, &heads).check(&forest(&weighted, &words).unwrap(), &words, 1e-5);
        }
    }

    #[test]
    fn the_likely_trees_are_those_that_listing_keeps(
        rules in rules(), names in names(), is_weighted: bool, least in 0.01..0.9f64,
    ) {
        let names = if names.fit(&rules) { names } else { Names::Plain };
        let grammar = names.grammar(&if is_weighted { rules.weighted_text() } else { rules.text() }, &Vec::new());
        for words in sentences(4) {
            let Some(trees) = Oracle::new(&rules, &words).finite_trees() else { continue };
            let weighed = |tree: &Tree| Tree { weight: if is_weighted { tree.weight } else { 1.0 }, ..names.shown(tree) };
            let trees: Vec<Tree> = trees.iter().map(weighed).collect();
            let total: f64 = trees.iter().map(|tree| tree.weight).sum();
            let pieces = |tree: &Tree| tree.phrases().into_iter().map(|(piece, _)| piece).collect::<BTreeSet<_>>();
            let mut probabilities = BTreeMap::new();
            for tree in &trees {
                for piece in pieces(tree) {
                    *probabilities.entry(piece).or_insert(0.0) += tree.weight / total;
                }
            }
            // Any of several equally good trees may be the best, so the library says which it takes.
            let whole = forest(&grammar, &words).unwrap();
            let best = brackets(whole.best_trees().unwrap().take(1)).remove(0);
            let best = trees.iter().filter(|tree| tree.to_string() == best).max_by(|a, b| a.weight.total_cmp(&b.weight)).unwrap();
            prop_assert!(trees.iter().all(|tree| tree.weight <= best.weight * (1.0 + 1e-9)));
            let is_likely = |tree: &&Tree| pieces(tree).iter().all(|piece| probabilities[piece] >= least || pieces(best).contains(piece));
            let likely = whole.likely(least).unwrap();
            prop_assert_eq!(sorted(brackets(likely.trees())), sorted(trees.iter().filter(is_likely)), "{}", words);
        }
    }

    /// The whole forest is checked against listing above. Here it checks the sweep, on cycles too.
    #[test]
    fn a_thinned_forest_is_within_its_tolerance(rules in rules(), names in names(), power in prop_oneof![Just(1), Just(9), Just(40)]) {
        let names = if names.fit(&rules) { names } else { Names::Plain };
        // High powers make some trees improbable enough to be left out, and some weights too small for floating point.
        let rules = Rules(rules.0.iter().map(|(rule, weight)| (rule.clone(), (weight * 0.9).powi(power))).collect());
        let grammar = names.grammar(&rules.weighted_text(), &Vec::new());
        for words in sentences(5).skip(1) {
            let whole = forest(&grammar, &words).filter(|whole| whole.log_probability().unwrap().is_finite());
            let (Some(whole), Some(thinned)) = (&whole, thinned(&grammar, &words)) else {
                prop_assert!(whole.is_none() || power == 1, "{} was not thinned", words);
                continue;
            };
            prop_assert!(is_close(thinned.log_probability, whole.log_probability().unwrap()));
            let tolerance = thinned.tolerance().unwrap();
            prop_assert!(tolerance <= 1e-4);
            if let Some(uses) = &thinned.uses {
                prop_assert!((uses.entropy(&grammar) - whole.entropy().unwrap()).abs() < 1e-6);
                let found: BTreeMap<usize, f64> = uses.by_rule(&grammar).into_iter().collect();
                for (rule, uses) in whole.expected_uses().unwrap().1 {
                    prop_assert!((found.get(&rule).unwrap_or(&0.0) - uses).abs() < 1e-8 * uses.max(1.0));
                }
            }
            let probabilities = |forest: &Forest| {
                let mut found = BTreeMap::new();
                for word in forest.sites(&[grammar.start()]).unwrap() {
                    found.extend(word.sites().iter().map(|site| ((word.position(), site.position()), site.probability())));
                }
                found
            };
            let found = probabilities(&thinned.forest);
            for (arc, probability) in probabilities(whole) {
                prop_assert!((found.get(&arc).unwrap_or(&0.0) - probability).abs() <= tolerance + 1e-9, "{}", words);
            }
        }
    }
}
