//! Tags and words of several tokens, alone and with marks, against the oracle.

use std::collections::BTreeSet;

use earley_forest::{Error, Forest, Grammar, Mark, Parser, Tokenizer};
use proptest::collection::vec;
use proptest::option;
use proptest::prelude::*;

use crate::oracle::{Oracle, Piece, Rules, Sym, Tree, name};
use crate::random::{rules, seeded, symbol};
use crate::subject::{brackets, count, grammar, sorted};

type Words = Vec<(char, Option<usize>)>;
/// A start, a length and perhaps the number of a phrase.
type Demand = (usize, usize, Option<usize>);

fn letter() -> impl Strategy<Value = char> + Clone {
    prop_oneof![2 => Just('a'), 1 => Just('b')]
}

fn rules_with_long_words() -> impl Strategy<Value = Rules> {
    let long_rule = (0..2usize, [letter(), letter()], vec(symbol(2), 0..2));
    (rules(), vec(long_rule, 1..3)).prop_map(|(mut rules, long_rules)| {
        for (lhs, word, rest) in long_rules {
            rules
                .0
                .insert((lhs, [vec![Sym::Long(word)], rest].concat()), 1.0);
        }
        rules
    })
}

fn many_sentences(longest: usize) -> impl Strategy<Value = Vec<Words>> {
    vec(
        vec((letter(), option::weighted(0.2, 0..4usize)), 1..=longest),
        25,
    )
}

fn grammar_of(rules: &Rules) -> Grammar {
    grammar(&(rules.text() + "Unused -> N1 N2 N3"))
}

fn forest(parser: &mut Parser, grammar: &Grammar, words: &Words) -> Option<Forest> {
    let typed = words
        .iter()
        .map(|(word, tag)| tag.map_or(format!("{word} "), |tag| format!("{word}/N{tag} ")));
    let sentence = Tokenizer::new(grammar)
        .tagged(true)
        .tokenize(&typed.collect::<String>())
        .unwrap();
    match Forest::new(parser.parse(sentence.lattice()).unwrap()) {
        Err(Error::NoParse(_)) => None,
        other => Some(other.unwrap().with_tokens(sentence.into_tokens())),
    }
}

fn marks(grammar: &Grammar, demands: &[Demand]) -> Vec<Mark> {
    let label = |number: usize| grammar.nonterminal(&name(Sym::Phrase(number))).unwrap();
    demands
        .iter()
        .map(|&(start, length, number)| Mark::new(start..start + length, number.map(label)))
        .collect()
}

/// The demands that some phrase of the tree meets.
fn met(tree: &Tree, demands: &[Demand]) -> BTreeSet<Demand> {
    let meets = |&(start, length, label): &Demand, (symbol, from, to): Piece| {
        (from, to) == (start, start + length)
            && label.is_none_or(|label| symbol == Sym::Phrase(label))
    };
    let phrases = tree.phrases();
    demands
        .iter()
        .copied()
        .filter(|demand| phrases.iter().any(|&(piece, _)| meets(demand, piece)))
        .collect()
}

/// Whether some phrase stands below itself, and the turn between the two meets no new mark.
fn has_idle_turn(tree: &Tree, demands: &[Demand], above: &[(Piece, BTreeSet<Demand>)]) -> bool {
    let own = (tree.piece, met(tree, demands));
    let path = [above, std::slice::from_ref(&own)].concat();
    above.contains(&own)
        || tree
            .children
            .iter()
            .any(|child| has_idle_turn(child, demands, &path))
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn tags_and_long_words_parse_alike_with_and_without_leos_shortcut(
        mut rules in rules_with_long_words(),
        tail in vec(symbol(4), 0..2),
        sentences in many_sentences(6),
    ) {
        rules.0.insert((0, [vec![Sym::Word('a'), Sym::Phrase(0)], tail].concat()), 1.0);
        rules.0.insert((3, Vec::new()), 1.0);
        let grammar = grammar_of(&rules);
        let mut parsers = [0, 2, u32::MAX].map(|from| Parser::new(&grammar).shortcut_from(from));
        for words in sentences {
            let oracle = Oracle::tagged(&rules, &words);
            let (expected_count, expected_trees) = (oracle.count(), oracle.trees());
            for parser in &mut parsers {
                let forest = forest(parser, &grammar, &words);
                prop_assert_eq!(&count(forest.as_ref()), &expected_count, "{:?}", words);
                if let (Some(forest), Some(trees)) = (forest, &expected_trees) {
                    prop_assert_eq!(sorted(brackets(forest.trees())), sorted(trees), "{:?}", words);
                }
            }
        }
    }

    #[test]
    fn marks_keep_their_trees_among_tags_long_words_and_cycles(
        rules in rules_with_long_words(),
        demands in vec((0..2usize, 1..3usize, option::of(0..2usize)), 1..3),
        sentences in many_sentences(3),
    ) {
        let grammar = grammar_of(&rules);
        let mut parser = Parser::new(&grammar);
        let all: BTreeSet<Demand> = demands.iter().copied().collect();
        for words in sentences {
            let oracle = Oracle::tagged(&rules, &words);
            let Some(whole) = forest(&mut parser, &grammar, &words) else { continue };
            // Each turn that is listed meets another mark.
            let Some(trees) = oracle.trees_repeating(1 + all.len()) else { continue };
            let fitting = sorted(trees.iter().filter(|tree| met(tree, &demands) == all && !has_idle_turn(tree, &demands, &[])));
            let kept = whole.constrained(&marks(&grammar, &demands)).unwrap();
            prop_assert_eq!(kept.as_ref().map_or(Vec::new(), |kept| sorted(brackets(kept.trees()))), &fitting[..], "{:?}", words);
            if !whole.is_cyclic() {
                prop_assert_eq!(count(kept.as_ref()), fitting.len().to_string(), "{:?}", words);
            }
        }
    }
}

#[test]
fn any_number_of_labels_may_be_marked_on_one_span() {
    let chain: String = (0..70)
        .map(|number| format!("N{number} -> N{} | 'a'\n", number + 1))
        .collect();
    let grammar = grammar(&chain);
    let demands: Vec<Demand> = (0..68).map(|number| (0, 1, Some(number))).collect();
    let kept = Forest::parse(&grammar, "a")
        .unwrap()
        .constrained(&marks(&grammar, &demands))
        .unwrap();
    assert_eq!(count(kept.as_ref()), "3");
}

/// Without marks the sum is 1. The trees with a B are those that do not stop at the first A.
#[test]
fn a_marked_tree_that_goes_round_a_cycle_counts_once() {
    let grammar = grammar("A -> B [0.5] | 'a' [0.5]\nB -> A [1]");
    let whole = Forest::parse(&grammar, "a").unwrap();
    let kept = whole
        .constrained(&[Mark::new(0..1, grammar.nonterminal("B"))])
        .unwrap()
        .unwrap();
    assert!((kept.log_probability().unwrap() - 0.5f64.ln()).abs() < 1e-12);
    let ambiguity = kept.ambiguity().unwrap();
    let shares = ambiguity
        .attachments()
        .iter()
        .map(|attachment| attachment.share());
    assert!(
        shares
            .map(|share| share.probability().unwrap())
            .all(|probability| (probability - 1.0).abs() < 1e-12)
    );
}
