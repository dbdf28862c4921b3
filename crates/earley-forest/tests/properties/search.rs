//! A pattern's matches in a forest, against listing every tree and asking the question in plain code.

use std::collections::{BTreeMap, BTreeSet};

use earley_forest::{Match, Pattern};
use proptest::prelude::*;

use crate::oracle::{Oracle, Piece, Sym, Tree, name};
use crate::random::{rules, seeded, sentences};
use crate::shown::{Names, names};
use crate::subject::{forest, is_close};

/// A match: the label and span of each named node, or of the first node.
type Choice = Vec<(String, usize, usize)>;

fn shown((symbol, start, end): Piece) -> (String, usize, usize) {
    (name(symbol), start, end)
}

fn nodes(tree: &Tree) -> Vec<&Tree> {
    std::iter::once(tree)
        .chain(tree.children.iter().flat_map(nodes))
        .collect()
}

fn is(tree: &Tree, phrase: usize) -> bool {
    tree.piece.0 == Sym::Phrase(phrase)
}

/// A pattern, with the matches that it has at one node.
type Question = (&'static str, fn(&Tree) -> Vec<Choice>);

const QUESTIONS: [Question; 5] = [
    ("N0 < N1", |node| {
        let fits = is(node, 0) && node.children.iter().any(|child| is(child, 1));
        fits.then(|| vec![shown(node.piece)]).into_iter().collect()
    }),
    ("/^N/ !<< a", |node| {
        let has_a = nodes(node)
            .iter()
            .any(|below| below.piece.0 == Sym::Word('a'));
        let fits = matches!(node.piece.0, Sym::Phrase(_)) && !has_a;
        fits.then(|| vec![shown(node.piece)]).into_iter().collect()
    }),
    // Several nodes of one tree can give the same match here.
    ("N0 << N0|N1=x", |node| {
        let below = nodes(node).into_iter().skip(1);
        let fitting = below.filter(|below| is(node, 0) && (is(below, 0) || is(below, 1)));
        fitting.map(|below| vec![shown(below.piece)]).collect()
    }),
    ("__=x $+ __=y", |node| {
        let pairs = node.children.windows(2);
        pairs
            .map(|two| vec![shown(two[0].piece), shown(two[1].piece)])
            .collect()
    }),
    ("__=x <- ~x", |node| {
        let fits = node
            .children
            .last()
            .is_some_and(|last| last.piece.0 == node.piece.0);
        fits.then(|| vec![shown(node.piece)]).into_iter().collect()
    }),
];

fn choice(pattern: &Pattern, found: &Match) -> Choice {
    let named = pattern.names().map(|name| found.node(name).unwrap());
    let named: Choice = named
        .map(|node| (node.label().to_owned(), node.span().start, node.span().end))
        .collect();
    if named.is_empty() {
        return vec![(
            found.label().to_owned(),
            found.span().start,
            found.span().end,
        )];
    }
    named
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_match_has_the_total_of_the_listed_trees(rules in rules(), names in names(), is_weighted: bool) {
        let names = if names.fit(&rules) { names } else { Names::Plain };
        let grammar = names.grammar(&if is_weighted { rules.weighted_text() } else { rules.text() }, &Vec::new());
        let patterns = QUESTIONS.map(|(text, _)| text.parse::<Pattern>().unwrap());
        for words in sentences(4).skip(1) {
            let Some(trees) = Oracle::new(&rules, &words).finite_trees() else { continue };
            let weight = |tree: &Tree| if is_weighted { tree.weight } else { 1.0 };
            let total: f64 = trees.iter().map(weight).sum();
            let forest = forest(&grammar, &words).unwrap();
            for (pattern, (text, question)) in patterns.iter().zip(QUESTIONS) {
                let mut expected: BTreeMap<Choice, f64> = BTreeMap::new();
                for tree in &trees {
                    let own: BTreeSet<Choice> = nodes(&names.shown(tree)).into_iter().flat_map(question).collect();
                    for choice in own {
                        *expected.entry(choice).or_default() += weight(tree) / total;
                    }
                }
                let found = forest.search(pattern, 0).unwrap();
                prop_assert_eq!(found.tolerance(), 0.0);
                prop_assert_eq!(found.matches().len(), expected.len(), "{} in {}", text, words);
                for one in found.matches() {
                    prop_assert!(is_close(one.probability(), expected[&choice(pattern, one)]), "{} in {}", text, words);
                }
            }
        }
    }
}
