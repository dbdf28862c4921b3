//! Grammars from random treebanks, whose few labels serve as tags, phrases and roots alike.

use std::collections::{BTreeMap, BTreeSet};

use earley_forest::{Forest, Grammar, Robustness, Treebank};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::random::seeded;

fn tree() -> impl Strategy<Value = String> {
    let tag = ("[NVS]", "[abAc]").prop_map(|(tag, word)| format!("({tag} {word})"));
    tag.prop_recursive(3, 8, 4, |inner| {
        let child = prop_oneof![9 => inner, 1 => "[ab]"];
        ("[SP]", vec(child, 1..5))
            .prop_map(|(label, children)| format!("({label} {})", children.join(" ")))
    })
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn every_sentence_parses_and_no_tree_comes_twice(trees in vec((tree(), prop_oneof![Just(1), Just(25)]), 1..5), history in 0..3usize) {
        let text: String = trees.iter().map(|(tree, times)| format!("{tree}\n").repeat(*times)).collect();
        let mut treebank = Treebank::new().robust(Robustness::all().markov(history));
        treebank.read(text.as_bytes(), None).unwrap();
        let grammar: Grammar = treebank.into_grammar().unwrap().to_string().parse().unwrap();
        for words in ["a", "zzz", "b a", "A c B", "a b a", "b b zzz a", "a a b c"] {
            let forest = Forest::parse(&grammar, words).unwrap();
            let count = forest.count().unwrap().to_u64().unwrap();
            if count > 3000 {
                continue;
            }
            let trees: Vec<_> = forest.trees().map(Result::unwrap).collect();
            let distinct: BTreeSet<String> = trees.iter().map(ToString::to_string).collect();
            prop_assert_eq!(distinct.len() as u64, count, "{}", words);
            prop_assert!(!distinct.iter().any(|tree| tree.contains(['@', '^', ':'])));
            let total: f64 = trees.iter().map(|tree| tree.log_probability().exp()).sum();
            prop_assert!((total.ln() - forest.log_probability().unwrap()).abs() < 1e-9);

            let mut holding = BTreeMap::<String, (u64, f64)>::new();
            for tree in &trees {
                for node in tree.preorder().map(|(_, node)| format!("{node:?}")).collect::<BTreeSet<_>>() {
                    let share = holding.entry(node).or_default();
                    *share = (share.0 + 1, share.1 + tree.log_probability().exp() / total);
                }
            }
            for constituent in forest.likely_ambiguity(0.05).unwrap().constituents() {
                let (trees, probability) = holding[&format!("{:?}", constituent.node())];
                prop_assert_eq!(constituent.share().trees().to_u64(), Some(trees));
                prop_assert!((constituent.share().probability().unwrap() - probability).abs() < 1e-9);
            }
            for analysis in forest.roots()[0].analyses().take(20) {
                let product: f64 = analysis.rules().iter().filter_map(|rule| rule.weight()).product();
                let has_own_spelling = analysis.children().iter().all(|child| child.label() != "B");
                prop_assert!(!has_own_spelling || (product / analysis.weight() - 1.0).abs() < 1e-9);
            }
        }
    }
}
