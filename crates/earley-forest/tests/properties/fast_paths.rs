//! The stack and the sums, against the chart and against the oracle.

use earley_core::internal::{Budget, Parsed, Path, Want};
use earley_forest::{
    Count, Error, Forest, Generator, Grammar, Lattice, LimitError, Limits, Parser,
};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::oracle::{Oracle, Rules, Sym};
use crate::random::{rules, seeded, sentences};
use crate::subject::{grammar, is_close, sentence, sorted};

fn both_parsers(grammar: &Grammar) -> [Parser; 2] {
    [true, false].map(|always| Parser::new(grammar).fast_paths(always))
}

/// Every constituent with its analyses, or where the sentence stopped and what was expected there.
fn content(parser: &mut Parser, lattice: &Lattice) -> Vec<String> {
    match Forest::new(parser.parse(lattice).unwrap()) {
        Ok(forest) => sorted(
            forest
                .nodes()
                .filter(|node| node.symbol().is_some())
                .map(|node| {
                    let analyses = sorted(node.analyses().map(|it| format!("{:?}", it.children())));
                    format!("{node:?} {analyses:?}")
                }),
        ),
        Err(Error::NoParse(failure)) => {
            vec![format!("{} {:?}", failure.position(), failure.expected())]
        }
        Err(error) => panic!("{error}"),
    }
}

/// The count and the logarithm of the probability, worked out with no forest where that can be done.
fn totals(parser: &mut Parser, lattice: &Lattice, wants_probability: bool) -> (String, f64) {
    match parser
        .run(
            lattice,
            if wants_probability {
                Want::Probability
            } else {
                Want::Count
            },
            Budget::unlimited(),
        )
        .unwrap()
    {
        Parsed::Totals(totals) => (
            totals.count.to_string(),
            totals.log_probability.unwrap_or(0.0),
        ),
        other @ Parsed::Thinned(_) => panic!("{other:?}"),
        Parsed::Chart(chart) => {
            assert!(!chart.is_accepted() || wants_probability);
            ("0".to_owned(), 0.0)
        }
    }
}

/// The best tree and its score.
fn best(parser: &mut Parser, lattice: &Lattice) -> Option<(String, f64)> {
    let forest = Forest::new(parser.parse_best(lattice).unwrap()).ok()?;
    let tree = forest.best_trees().unwrap().next().unwrap().unwrap();
    Some((tree.to_string(), tree.log_probability()))
}

fn compare([fast, plain]: &mut [Parser; 2], lattice: &Lattice) -> Result<(), TestCaseError> {
    prop_assert_eq!(content(fast, lattice), content(plain, lattice));
    for wants_probability in [false, true] {
        let [own, expected] =
            [&mut *fast, plain].map(|parser| totals(parser, lattice, wants_probability));
        prop_assert!(
            own.0 == expected.0 && is_close(own.1, expected.1),
            "{own:?} {expected:?}"
        );
    }
    match (best(fast, lattice), best(plain, lattice)) {
        (Some(own), Some(expected)) => {
            prop_assert!(
                own.0 == expected.0 && is_close(own.1, expected.1),
                "{own:?} {expected:?}"
            )
        }
        (own, expected) => prop_assert_eq!(own, expected),
    }
    Ok(())
}

/// Each rule has one word, two phrases, or one later phrase. So there is no cycle.
fn binary_rules() -> impl Strategy<Value = Rules> {
    let phrase = || (0..5usize).prop_map(Sym::Phrase);
    let rule = (0..4usize).prop_flat_map(move |lhs| {
        let rhs = prop_oneof![
            3 => vec(phrase(), 2),
            1 => vec((lhs + 1..5).prop_map(Sym::Phrase), 1),
            2 => vec(prop_oneof![Just(Sym::Word('a')), Just(Sym::Word('b'))], 1),
        ];
        (
            (Just(lhs), rhs),
            (1..=100).prop_map(|hundredths| f64::from(hundredths) / 100.0),
        )
    });
    vec(rule, 4..20).prop_map(|mut rules| {
        rules.extend([
            ((0, vec![Sym::Phrase(1), Sym::Phrase(4)]), 0.5),
            ((4, vec![Sym::Word('a')]), 0.5),
        ]);
        Rules(rules.into_iter().collect())
    })
}

/// Few rules, which mostly begin with a word, so that the stack gets far before its first choice.
fn nearly_deterministic() -> impl Strategy<Value = String> {
    let piece = prop_oneof![6 => "'[abcd]'", 4 => "[STU]", 1 => "'[abcd]'[?*+]", 1 => "[STU][?*+]", 1 => "E"];
    let alternatives = || {
        vec(
            vec(piece.clone(), 1..4).prop_map(|pieces| pieces.join(" ") + " [0.5]"),
            1..4,
        )
    };
    (alternatives(), alternatives(), alternatives()).prop_map(|(start, second, third)| {
        let [start, second, third] = [start, second, third].map(|all| all.join(" | "));
        format!("S -> {start}\nT -> {second}\nU -> {third}\nE -> [0.5] | 'e' [0.5]\nUnused -> 'a' 'b' 'c' 'd' [1]")
    })
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn any_grammar_gives_the_same_answers_on_a_fast_path(rules in rules()) {
        let grammar = grammar(&rules.weighted_text());
        let mut parsers = both_parsers(&grammar);
        for words in sentences(4) {
            compare(&mut parsers, sentence(&grammar, &words).lattice())?;
        }
    }

    #[test]
    fn the_stack_hands_over_at_any_token(text in nearly_deterministic(), slip in 0..40usize) {
        let grammar = grammar(&text);
        let mut parsers = both_parsers(&grammar);
        let mut generator = Generator::new(&grammar, 1, 16);
        for words in (0..12).map_while(|_| generator.sentence().ok()) {
            let words = words.replace(' ', "");
            let mut spoilt = words.clone();
            spoilt.insert(slip % (words.len() + 1), 'a');
            for words in [words, spoilt] {
                compare(&mut parsers, sentence(&grammar, &words).lattice())?;
            }
        }
    }

    #[test]
    fn totals_and_the_best_tree_are_the_oracles(rules in binary_rules(), long in "[ab]{7,26}", tag in 0..7usize) {
        let grammar = grammar(&rules.weighted_text());
        let mut parsers = both_parsers(&grammar);
        for words in sentences(3) {
            let lattice = sentence(&grammar, &words).lattice().clone();
            let oracle = Oracle::new(&rules, &words);
            prop_assert_eq!(totals(&mut parsers[0], &lattice, false).0, oracle.count());
            if let (Some((tree, _)), Some(trees)) = (best(&mut parsers[0], &lattice), oracle.trees()) {
                prop_assert!(sorted(trees).contains(&tree));
            }
            compare(&mut parsers, &lattice)?;
        }
        // A long sentence has more trees than floating point can count.
        let mut lattice = sentence(&grammar, &long).lattice().clone();
        compare(&mut parsers, &lattice)?;
        lattice.add_tag(tag..tag + 1, grammar.nonterminal("N4").unwrap());
        compare(&mut parsers, &lattice)?;
    }
}

fn catalan(number: u32) -> Count {
    let mut catalan = num_bigint::BigUint::from(1u32);
    for step in 0..number {
        catalan = catalan * (4 * step + 2) / (step + 2);
    }
    catalan.into()
}

#[test]
fn counts_are_exact_on_both_sides_of_each_kind_of_number() {
    // With four kinds of leaf, the counts pass 2^53 at 16 words and 2^95 at 26.
    let text = "S -> S S [0.2] | A [0.2] | B [0.2] | C [0.2] | 'a' [0.2]\nA -> 'a' [1]\nB -> 'a' [1]\nC -> 'a' [1]";
    let grammar = grammar(text);
    for mut parser in both_parsers(&grammar) {
        for words in 1..60 {
            let expected = catalan(words - 1).to_big_uint().unwrap() << (2 * words);
            let log_probability =
                Count::from(expected.clone()).ln() + f64::from(2 * words - 1) * 0.2f64.ln();
            let sentence = sentence(&grammar, &"a".repeat(words as usize));
            assert_eq!(
                totals(&mut parser, sentence.lattice(), false).0,
                expected.to_string()
            );
            let (count, found) = totals(&mut parser, sentence.lattice(), true);
            assert!(
                count == expected.to_string() && is_close(found, log_probability),
                "{words}"
            );
        }
    }
}

#[test]
fn a_count_that_grows_too_large_goes_on_from_where_it_was() {
    // The count doubles with each word: along one of Leo's chains, on the stack, and under the fallback.
    for text in [
        "S -> W S | W\nW -> 'a' | A\nA -> 'a'",
        "S -> S 'a' E | 'a' E\nE -> | F\nF ->",
        "%fallback T\nS -> T 'b'\nT -> T W | W\nW -> 'a' | A\nA -> 'a'",
    ] {
        let grammar = grammar(text);
        for mut parser in both_parsers(&grammar) {
            for words in 50..130 {
                let sentence = sentence(&grammar, &"a".repeat(words));
                let expected = num_bigint::BigUint::from(1u32) << words;
                assert_eq!(
                    totals(&mut parser, sentence.lattice(), false).0,
                    expected.to_string(),
                    "{text}"
                );
            }
        }
    }
}

#[test]
fn tiny_weights_do_not_underflow() {
    let grammar = grammar("S -> S W [1e-20] | 'a' [1e-20]\nW -> 'a' [1e-20]");
    for mut parser in both_parsers(&grammar) {
        for words in 1..30 {
            let (count, found) = totals(
                &mut parser,
                sentence(&grammar, &"a".repeat(words)).lattice(),
                true,
            );
            assert!(
                count == "1" && is_close(found, (2 * words - 1) as f64 * 1e-20f64.ln()),
                "{words}"
            );
        }
    }
}

#[test]
fn the_stack_counts_in_little_memory_but_stops_at_the_limit() {
    let budget = || Budget::new(Limits::default().max_memory(100_000));
    let count = |text: &str, always: bool| {
        let grammar = grammar(text);
        let sentence = sentence(&grammar, &"ab".repeat(50_000));
        let mut parser = Parser::new(&grammar).fast_paths(always);
        parser
            .run(sentence.lattice(), Want::Count, budget())
            .map(|summed| matches!(summed, Parsed::Totals(_)))
    };
    let list = "S -> S P | P\nP -> 'a' 'b'";
    assert_eq!(count(list, true), Ok(true));
    assert_eq!(count(list, false), Err(LimitError::Memory(100_000)));
    assert_eq!(
        count("S -> 'a' 'b' S | 'a' 'b'", true),
        Err(LimitError::Memory(100_000))
    );
}

#[test]
fn the_parser_says_which_path_it_took() {
    let (weighted, gaining) = ("S -> S S [0.5] | 'a' [0.5]", "S -> S S [2] | 'a' [1]");
    for (text, want, words, path) in [
        (weighted, Want::Forest, 3, Path::AllLinks),
        (weighted, Want::Best, 3, Path::BestLinks),
        (gaining, Want::Best, 3, Path::AllLinks),
        (weighted, Want::Count, 3, Path::Sums),
        ("S[n=a] -> S S | 'a'", Want::Count, 3, Path::AllLinks),
        (weighted, Want::Posterior, 3, Path::AllLinks),
        (weighted, Want::Posterior, 80, Path::ProbableLinks),
    ] {
        let grammar = grammar(text);
        let mut parser = Parser::new(&grammar);
        parser
            .run(
                sentence(&grammar, &"a".repeat(words)).lattice(),
                want,
                Budget::unlimited(),
            )
            .unwrap();
        assert_eq!(parser.path(), path, "{text} {want:?}");
    }
}
