//! The work done, not the time taken.

use std::time::Duration;

use earley_forest::{Error, Forest, LimitError, Limits, Parser};

use crate::subject::{count, grammar, sentence};

/// The items and links of the chart, and the nodes of the forest.
fn work(text: &str, words: &str) -> f64 {
    let grammar = grammar(text);
    let mut parser = Parser::new(&grammar);
    let chart = parser.parse(sentence(&grammar, words).lattice()).unwrap();
    let stored = chart.items() + chart.links();
    (stored + Forest::new(chart).unwrap().nodes().len()) as f64
}

#[test]
fn deterministic_grammars_take_linear_work() {
    for text in [
        "Top -> S 'b'\nS -> S 'a' | 'a'",
        "S -> 'a' S | 'b'",
        "Top -> S 'a' 'b'\nS -> 'a' S | 'a'",
        "Top -> S 'a' 'b'\nS -> 'a' S |",
        "Top -> S 'a' 'b'\nS -> 'a' S E E | 'a'\nE ->",
        "Top -> S 'a' 'b'\nS -> 'a' T | 'a'\nT -> U\nU -> S",
        "Top -> S 'a' 'b'\nS -> A S | 'a'\nA -> B | C\nB -> 'a'\nC -> 'a'",
        "S -> 'a' S | 'a' | 'c' S 'a' 'b' | 'b'",
        "S -> 'a'* 'b'",
    ] {
        let [short, long] = [1000, 10_000].map(|length| work(text, &("a".repeat(length) + "b")));
        assert!(
            long < 10.5 * short && long < 30.0 * 10_000.0,
            "{short} then {long} for {text}"
        );
    }
}

#[test]
fn the_densest_forest_has_one_link_for_each_split() {
    let (grammar, n) = (grammar("S -> S S | 'a'"), 100);
    let mut parser = Parser::new(&grammar);
    let chart = parser
        .parse(sentence(&grammar, &"a".repeat(n)).lattice())
        .unwrap();
    assert_eq!(chart.links(), (n + 1) * n * (n - 1) / 6 + n);
    assert_eq!(chart.items(), n * (n + 1) / 2 + n);
}

#[test]
fn long_rules_stay_cubic() {
    let [short, long] =
        [40, 80].map(|length| work("S -> S S S S S | S S | 'a'", &"a".repeat(length)));
    assert!(long < 9.5 * short, "{short} then {long}");
}

#[test]
fn a_parser_goes_on_after_a_limit() {
    let (grammar, instant) = (grammar("S -> S S | 'a'"), Duration::from_nanos(1));
    let cases = [
        (
            Limits::default().max_memory(1 << 20),
            LimitError::Memory(1 << 20),
        ),
        (
            Limits::default().timeout(instant),
            LimitError::Time(instant),
        ),
    ];
    for (limits, expected) in cases {
        let mut parser = Parser::new(&grammar).limits(limits);
        assert_eq!(
            parser
                .parse(sentence(&grammar, &"a".repeat(5000)).lattice())
                .err(),
            Some(expected)
        );
        let mut parser = parser.limits(Limits::default());
        assert_eq!(
            count(crate::subject::forest_by(&mut parser, &grammar, "aaaa").as_ref()),
            "5"
        );
    }
}

#[test]
fn the_memory_limit_covers_counting() {
    // The forest is linear, but the n-th count has n bits, so the counts take quadratic room.
    let grammar = grammar("S -> S A | A\nA -> B | C\nB -> 'a'\nC -> 'a'");
    let mut parser = Parser::new(&grammar).limits(Limits::default().max_memory(32 << 20));
    let forest = Forest::new(
        parser
            .parse(sentence(&grammar, &"a".repeat(40_000)).lattice())
            .unwrap(),
    )
    .unwrap();
    assert_eq!(forest.count(), Err(LimitError::Memory(32 << 20)));
    assert!(matches!(
        forest.numbered(),
        Err(Error::Limit(LimitError::Memory(_)))
    ));
}

#[test]
fn a_few_nodes_with_vast_counts_meet_the_limit() {
    // Each level squares the count, so 60 nodes have 2^(2^60) trees.
    let squares: String = (0..60)
        .map(|n| format!("A{n} -> A{0} A{0}\n", n + 1))
        .collect();
    let grammar = grammar(&format!("S -> A0 'a'\n{squares}A60 -> | B\nB ->"));
    let mut parser = Parser::new(&grammar).limits(Limits::default().max_memory(1 << 16));
    let forest = crate::subject::forest_by(&mut parser, &grammar, "a").unwrap();
    assert_eq!(forest.count(), Err(LimitError::Memory(1 << 16)));
}
