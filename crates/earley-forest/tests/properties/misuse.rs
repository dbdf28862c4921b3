//! Things from one forest or grammar, given to another; and limits that the library must hold by itself.

use std::time::Duration;

use earley_forest::{Forest, GrammarBuilder, LimitError, Limits, Mark, Parser, Semiring};

use crate::subject::{brackets, forest, forest_by, grammar, is_close, sentence, sorted};

struct Counting;

impl Semiring for Counting {
    type Value = u64;

    fn zero(&self) -> u64 {
        0
    }

    fn one(&self) -> u64 {
        1
    }

    fn add(&self, sum: &mut u64, value: &u64) {
        *sum += value;
    }

    fn multiply(&self, left: &u64, right: &u64) -> u64 {
        left * right
    }
}

#[test]
fn a_forest_from_parse_best_answers_for_the_whole_sentence() {
    let grammar = grammar("S -> S S [0.4] | 'a' [0.6]");
    let mut parser = Parser::new(&grammar);
    let best = Forest::new(
        parser
            .parse_best(sentence(&grammar, "aaaa").lattice())
            .unwrap(),
    )
    .unwrap();
    assert_eq!(best.count().unwrap().to_u64(), Some(5));
    assert!(is_close(
        best.log_probability().unwrap(),
        (5.0 * 0.4f64.powi(3) * 0.6f64.powi(4)).ln()
    ));
    assert_eq!(*best.evaluate(&Counting).unwrap().total(), 5);
    assert_eq!(best.ambiguity().unwrap().count().to_u64(), Some(5));
    assert_eq!(best.competing_rules().len(), 1);
    assert!(best.numbered().unwrap().get(&5.into()).unwrap().is_some());
    for span in [0..2, 1..3, 2..4] {
        assert_eq!(
            best.constrained(&[Mark::new(span, None)])
                .unwrap()
                .unwrap()
                .count()
                .unwrap()
                .to_u64(),
            Some(2)
        );
    }
    let all = sorted(brackets(forest(&grammar, "aaaa").unwrap().trees()));
    assert_eq!(sorted(brackets(best.trees())), all);
    assert_eq!(sorted(brackets(best.best_trees().unwrap())), all);
}

#[test]
fn a_symbol_of_another_builder_is_refused() {
    let mut other = GrammarBuilder::new();
    let (foreign_phrase, foreign_word) = (other.nonterminal("X"), other.terminal("x"));
    let mut builder = GrammarBuilder::new();
    let (start, word) = (builder.nonterminal("S"), builder.terminal("a"));
    builder.rule(start, &[word.into()]);
    let from_text = grammar("T -> 'b'");
    for foreign in [
        foreign_phrase.into(),
        foreign_word.into(),
        from_text.start().into(),
    ] {
        let mut builder = builder.clone();
        builder.rule(start, &[foreign]);
        assert_eq!(
            builder.build(start).unwrap_err().diagnostics()[0].code(),
            "foreign-symbol"
        );
    }
    assert!(builder.clone().build(foreign_phrase).is_err());
    let built = builder.build(start).unwrap();
    assert_eq!(
        (
            built.name(start),
            built.name(foreign_phrase),
            built.name(foreign_word)
        ),
        ("S", "", "")
    );
    assert_eq!(built.nonterminal("S"), Some(start));
}

#[test]
fn a_node_of_another_forest_is_not_found() {
    let grammar = grammar("S -> S S | 'a'");
    let [small, large] = ["a", "aaaa"].map(|words| forest(&grammar, words).unwrap());
    let id = small.roots()[0].id();
    assert!(large.node(id).is_none() && large.evaluate(&Counting).unwrap().get(id).is_none());
    assert!(small.clone().without_features().node(id).is_some());
}

#[test]
fn the_time_limit_covers_all_the_trees_of_a_list() {
    let grammar = grammar("S -> S S [0.5] | 'a' [0.5]");
    let timeout = Duration::from_millis(300);
    let mut parser = Parser::new(&grammar).limits(Limits::default().timeout(timeout));
    let forest = forest_by(&mut parser, &grammar, &"a".repeat(30)).unwrap();
    let errors = [
        forest.trees().find_map(Result::err),
        forest.best_trees().unwrap().find_map(Result::err),
        forest.numbered().unwrap().sample(0).find_map(Result::err),
        forest.sample_by_weight(0).unwrap().find_map(Result::err),
    ];
    assert_eq!(errors, [Some(LimitError::Time(timeout)); 4]);
}
