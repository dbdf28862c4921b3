use earley_forest::{Error, Forest, Generator, Parser};
use proptest::prelude::*;

use crate::oracle::Oracle;
use crate::random::{rules, seeded, sentences};
use crate::subject::{brackets, forest, grammar, is_close, sentence, sorted};

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn ranks_agree_with_listing(rules in rules(), shortcut in prop_oneof![Just(0), Just(u32::MAX)]) {
        let grammar = grammar(&rules.weighted_text());
        let mut parser = Parser::new(&grammar).shortcut_from(shortcut);
        for words in sentences(4) {
            let oracle = Oracle::new(&rules, &words);
            let Some(mut trees) = oracle.trees().filter(|trees| !trees.is_empty()) else { continue };
            trees.sort_by(|a, b| b.weight.total_cmp(&a.weight));
            let forest = crate::subject::forest_by(&mut parser, &grammar, &words).unwrap();
            let ranked: Vec<_> = forest.best_trees().unwrap().map(Result::unwrap).collect();
            prop_assert_eq!(sorted(&ranked), sorted(&trees), "{}", words);
            for (found, expected) in ranked.iter().zip(&trees) {
                prop_assert!(is_close(found.log_probability(), expected.weight.ln()), "{}: {} for {}", words, found, expected);
            }

            let only_best = Forest::new(parser.parse_best(sentence(&grammar, &words).lattice()).unwrap()).unwrap();
            let best = only_best.best_trees().unwrap().next().unwrap().unwrap();
            prop_assert!(is_close(best.log_probability(), trees[0].weight.ln()), "{}", words);
            prop_assert!(trees.iter().any(|it| it.to_string() == best.to_string() && is_close(it.weight, trees[0].weight)));
        }
    }

    #[test]
    fn sums_agree_with_iteration(rules in rules()) {
        let grammar = grammar(&rules.weighted_text());
        for words in sentences(3) {
            let Some(expected) = Oracle::new(&rules, &words).total_weight() else { continue };
            let found = forest(&grammar, &words).unwrap().log_probability().unwrap();
            prop_assert!(is_close(found, expected.ln()), "{}: {} for {}", words, found, expected.ln());
        }
    }

    #[test]
    fn generated_sentences_parse(rules in rules(), seed: u64) {
        for text in [rules.text(), rules.weighted_text()] {
            let mut generator = Generator::new(&grammar(&text), seed, 5);
            for _ in 0..5 {
                match generator.sentence().map(|it| it.replace(' ', "")) {
                    Ok(words) => prop_assert!(words.len() <= 5 && Oracle::new(&rules, &words).accepts(), "{}", words),
                    Err(error) => {
                        prop_assert!(sentences(5).skip(1).all(|it| !Oracle::new(&rules, &it).accepts()), "{}", error);
                        break;
                    }
                }
            }
        }
    }
}

fn sum(text: &str, words: &str) -> f64 {
    forest(&grammar(text), words)
        .unwrap()
        .log_probability()
        .unwrap()
}

#[test]
fn sums_over_cycles_have_their_closed_forms() {
    let cases = [
        ("S -> S [0.5] | 'a' [0.25]", 0.25 / (1.0 - 0.5)),
        ("S -> S [0.999999] | 'a' [0.000001]", 1.0),
        (
            "S -> T [0.5] | 'a' [0.1]\nT -> S [0.4] | 'a' [0.6]",
            (0.1 + 0.5 * 0.6) / (1.0 - 0.5 * 0.4),
        ),
        // The least root of e = 0.6 e^2 + 0.4.
        ("S -> E 'a' [1]\nE -> E E [0.6] | [0.4]", 2.0 / 3.0),
        // A double root, which plain iteration nears only as 1/n.
        ("S -> E 'a' [1]\nE -> E E [0.5] | [0.5]", 1.0),
    ];
    for (text, expected) in cases {
        assert!(
            (sum(text, "a") - f64::ln(expected)).abs() < 1e-6,
            "{text}: {}",
            sum(text, "a")
        );
    }
}

#[test]
fn sums_that_diverge_are_infinite() {
    for text in [
        "S -> S [1] | 'a' [0.5]",
        "S -> S [2] | 'a' [0.5]",
        "S -> E 'a' [1]\nE -> E E [0.6] | [0.6]",
    ] {
        assert_eq!(sum(text, "a"), f64::INFINITY, "{text}");
    }
}

#[test]
fn a_cycle_that_gains_leaves_no_best_tree() {
    let forest = forest(&grammar("S -> T [4] | 'a' [0.5]\nT -> S [0.5]"), "a").unwrap();
    assert!(matches!(forest.best_trees(), Err(Error::NoBest(_))));
}

#[test]
fn long_sentences_do_not_underflow() {
    let found = sum("S -> S 'a' [0.00001] | 'a' [0.00001]", &"a".repeat(2000));
    assert!((found - 2000.0 * f64::ln(0.00001)).abs() < 1e-6, "{found}");
}

#[test]
fn a_weight_applies_once_however_often_a_part_repeats() {
    assert!(is_close(
        sum("S -> A+ 'b'? [0.5]\nA -> 'a' [0.1]", "aaa"),
        f64::ln(0.5 * 0.001)
    ));
}

#[test]
fn weighted_samples_follow_the_weights() {
    let forest = forest(
        &grammar("S -> A [0.3] | B [0.1] | 'b' [0.6]\nA -> 'a' [1]\nB -> 'a' [1]"),
        "a",
    )
    .unwrap();
    let drawn = brackets(forest.sample_by_weight(1).unwrap().take(10_000));
    let through_a = drawn.iter().filter(|tree| *tree == "(S (A a))").count();
    assert!((7300..7700).contains(&through_a), "{through_a}");
}
