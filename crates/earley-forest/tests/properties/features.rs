//! Feature grammars with finite values, against their expansion into plain rules.

use std::collections::{BTreeMap, BTreeSet};

use earley_forest::{LimitError, Node, Parser};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::oracle::{Oracle, Piece, Rules, Sym};
use crate::random::{seeded, sentences, symbol, written};
use crate::subject::{count, forest, forest_by, grammar, sentence};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Value {
    Atom(usize),
    Variable(usize),
    Absent,
}

type Category = (Sym, [Value; 2]);

/// Each rule is its left side, then its right side.
fn feature_rules() -> impl Strategy<Value = Vec<Vec<Category>>> {
    let value = || {
        prop_oneof![
            (0..2usize).prop_map(Value::Atom),
            (0..2usize).prop_map(Value::Variable),
            Just(Value::Absent)
        ]
    };
    let (lhs, rhs) = (
        ((0..2usize).prop_map(Sym::Phrase), [value(), value()]),
        (symbol(2), [value(), value()]),
    );
    vec(
        (lhs, vec(rhs, 0..3)).prop_map(|(lhs, rhs)| [vec![lhs], rhs].concat()),
        2..8,
    )
}

/// Fills in the features that would leave a label open, so that each tree has just one expansion.
fn grounded(mut rule: Vec<Category>) -> Vec<Category> {
    rule.iter_mut()
        .flat_map(|it| &mut it.1)
        .filter(|it| **it == Value::Absent)
        .for_each(|it| *it = Value::Variable(0));
    let bound: Vec<Value> = rule[1..]
        .iter()
        .filter(|it| matches!(it.0, Sym::Phrase(_)))
        .flat_map(|it| it.1)
        .collect();
    for value in &mut rule[0].1 {
        if let Value::Variable(number) = *value
            && !bound.contains(value)
        {
            *value = Value::Atom(number);
        }
    }
    rule
}

/// `f=v0` becomes `f=[in=v0]`. A variable stays, and so stands for the whole nested structure.
fn nested(feature: &str) -> String {
    if feature.contains('?') {
        feature.to_owned()
    } else {
        format!("{}]", feature.replace('=', "=[in="))
    }
}

fn text(rules: &[Vec<Category>]) -> String {
    written_rules(rules, false)
}

fn written_rules(rules: &[Vec<Category>], is_nested: bool) -> String {
    let category = |&(symbol, values): &Category| {
        let feature = |(name, value)| match value {
            Value::Atom(number) => Some(format!("{name}=v{number}")),
            Value::Variable(number) => Some(format!("{name}=?x{number}")),
            Value::Absent => None,
        };
        let features: Vec<String> = ["f", "g"]
            .into_iter()
            .zip(values)
            .filter_map(feature)
            .collect();
        let features = if is_nested {
            features.iter().map(|feature| nested(feature)).collect()
        } else {
            features
        };
        let is_bare = features.is_empty() || matches!(symbol, Sym::Word(_));
        written(symbol)
            + &if is_bare {
                String::new()
            } else {
                format!("[{}]", features.join(", "))
            }
    };
    let line = |rule: &Vec<Category>| {
        format!(
            "{} -> {}\n",
            category(&rule[0]),
            rule[1..].iter().map(category).collect::<Vec<_>>().join(" ")
        )
    };
    format!(
        "Top -> N0[f=?x, g=?y]\nUnused -> 'a' 'b'\n{}",
        rules.iter().map(line).collect::<String>()
    )
}

/// Phrase `n` with values `f` and `g` becomes phrase `1 + 4n + 2f + g`.
fn expansion(rules: &[Vec<Category>]) -> Rules {
    let mut plain = Rules(
        (1..5)
            .map(|phrase| ((0, vec![Sym::Phrase(phrase)]), 1.0))
            .collect(),
    );
    for rule in rules {
        for bits in 0..4 << (2 * rule.len()) {
            let instance = rule.iter().enumerate().map(|(at, &(symbol, values))| {
                let value = |feature: usize| match values[feature] {
                    Value::Atom(number) => number,
                    Value::Variable(number) => bits >> number & 1,
                    Value::Absent => bits >> (2 + 2 * at + feature) & 1,
                };
                if let Sym::Phrase(n) = symbol {
                    Sym::Phrase(1 + 4 * n + 2 * value(0) + value(1))
                } else {
                    symbol
                }
            });
            if let [Sym::Phrase(lhs), rhs @ ..] = &instance.collect::<Vec<_>>()[..] {
                plain.0.insert((*lhs, rhs.to_vec()), 1.0);
            }
        }
    }
    plain
}

proptest! {
    #![proptest_config(seeded(300))]

    /// Only one feature is used, because two that share a structure make another label than two that do not.
    #[test]
    fn with_nested_values_the_counts_are_those_of_the_expansion(rules in feature_rules()) {
        let mut rules: Vec<_> = rules;
        rules.iter_mut().flatten().for_each(|category| category.1[1] = Value::Atom(0));
        let mut rules: Vec<_> = rules.into_iter().map(grounded).collect();
        // Each rule comes again with its variables filled in, which adds no local tree.
        let filled = |&(symbol, values): &Category| {
            (symbol, values.map(|value| if let Value::Variable(number) = value { Value::Atom(number) } else { value }))
        };
        rules.extend(rules.clone().iter().map(|rule| rule.iter().map(filled).collect::<Vec<_>>()));
        let (grammar, plain) = (grammar(&written_rules(&rules, true)), expansion(&rules));
        for words in sentences(4) {
            prop_assert_eq!(count(forest(&grammar, &words).as_ref()), Oracle::new(&plain, &words).count(), "{}\n{}", words, written_rules(&rules, true));
        }
    }

    #[test]
    fn without_features_a_tree_counts_once_for_each_thing_that_it_holds(rules in feature_rules()) {
        let mut rules: Vec<_> = rules.into_iter().map(grounded).collect();
        // These stack phrases of one name over one span, with another between them.
        let phrase = |number: usize, f: usize| (Sym::Phrase(number), [Value::Atom(f), Value::Atom(0)]);
        rules.extend([vec![phrase(0, 1), phrase(1, 1)], vec![phrase(1, 1), phrase(0, 0)], vec![phrase(0, 0), phrase(1, 0)]]);
        let (grammar, plain) = (grammar(&text(&rules)), expansion(&rules));
        for words in sentences(3) {
            let Some(trees) = Oracle::new(&plain, &words).finite_trees() else { continue };
            let key = |(symbol, start, end): Piece| match symbol {
                Sym::Phrase(number @ 1..) => format!("N{} {:?}", (number - 1) / 4, start..end),
                _ => format!("Top {:?}", start..end),
            };
            let mut expected = BTreeMap::<String, u64>::new();
            for tree in &trees {
                let mut facts = BTreeSet::new();
                for (piece, parent) in tree.phrases().into_iter().filter(|(piece, _)| piece.1 < piece.2) {
                    facts.insert(key(piece));
                    facts.extend(parent.map(|parent| format!("{} under {}", key(piece), key(parent))));
                }
                facts.into_iter().for_each(|fact| *expected.entry(fact).or_default() += 1);
            }
            let forest = forest(&grammar, &words).unwrap().without_features();
            let ambiguity = forest.ambiguity().unwrap();
            let key = |node: Node<'_>| format!("{} {:?}", node.label(), node.span());
            let constituents = ambiguity.constituents().iter().map(|it| (key(it.node()), it.share()));
            let attachments = ambiguity.attachments().iter().map(|it| (format!("{} under {}", key(it.node()), key(it.parent())), it.share()));
            let found: BTreeMap<String, u64> = constituents.chain(attachments).map(|(fact, share)| (fact, share.trees().to_u64().unwrap())).collect();
            prop_assert_eq!(found, expected, "{}\n{}", words, text(&rules));
            for side in ambiguity.choices(None).iter().flat_map(|choice| choice.alternatives()) {
                prop_assert!(side.share().trees() <= ambiguity.count(), "{}\n{}", words, text(&rules));
            }
        }
    }

    #[test]
    fn the_sentences_are_those_of_the_expansion(rules in feature_rules()) {
        let (grammar, plain) = (grammar(&text(&rules)), expansion(&rules));
        let mut parser = Parser::new(&grammar);
        for words in sentences(3) {
            prop_assert_eq!(forest_by(&mut parser, &grammar, &words).is_some(), Oracle::new(&plain, &words).accepts(), "{}\n{}", words, text(&rules));
        }
    }

    #[test]
    fn with_every_value_fixed_the_counts_are_those_of_the_expansion(rules in feature_rules()) {
        let rules: Vec<_> = rules.into_iter().map(grounded).collect();
        let (grammar, plain) = (grammar(&text(&rules)), expansion(&rules));
        let mut parser = Parser::new(&grammar);
        for words in sentences(4) {
            prop_assert_eq!(count(forest_by(&mut parser, &grammar, &words).as_ref()), Oracle::new(&plain, &words).count(), "{}\n{}", words, text(&rules));
        }
    }
}

#[test]
fn structures_that_grow_without_end_hit_a_limit() {
    for rule in [
        "A[n=[s=?x]] -> A[n=?x]",
        "A[n=[l=?x, r=?y]] -> A[n=?x] E[n=?y]\nE[n=[s=?x]] -> E[n=?x]\nE[n=z] ->",
    ] {
        let grammar = grammar(&format!("S -> A\nA[n=z] -> 'a'\n{rule}"));
        let outcome = Parser::new(&grammar)
            .parse(sentence(&grammar, "a").lattice())
            .err();
        assert_eq!(outcome, Some(LimitError::FeatureGrowth), "{rule}");
    }
}

#[test]
fn a_cyclic_structure_is_unified_and_printed() {
    let grammar = grammar("S[v=?x] -> A[l=?x, r=[next=?x]]\nA[l=?y, r=?y] -> 'a'");
    let forest = forest(&grammar, "a").unwrap();
    assert_eq!(forest.roots()[0].label(), "S[v=(1)[next->(1)]]");
}

#[test]
fn rules_that_differ_only_in_their_variables_names_count_once() {
    assert_eq!(
        count(forest(&grammar("S -> A\nA[f=?u] -> 'a'\nA[f=?v] -> 'a'"), "a").as_ref()),
        "1"
    );
}
