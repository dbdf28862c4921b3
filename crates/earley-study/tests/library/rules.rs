use earley_study::{Forest, Grammar, GrammarBuilder, GrammarErrorKind, RightSide, Semiring};

fn grammar(text: &str) -> Grammar {
    text.parse().unwrap()
}

/// The numbers of the rules of each analysis of each root.
fn root_rules(grammar: &Grammar, sentence: &str) -> Vec<Vec<usize>> {
    let forest = Forest::parse(grammar, sentence).unwrap();
    let mut found = Vec::new();
    for root in forest.roots() {
        for analysis in root.analyses() {
            found.push(analysis.rules().iter().map(|rule| rule.number()).collect());
        }
    }
    found.sort();
    found
}

#[test]
fn rules_are_listed_with_their_weights_and_places() {
    let grammar = grammar("S -> A+ 'b' [0.25]\n  | 'c' [0.75]\nA -> 'a' [1.0]");
    let listed: Vec<_> = grammar
        .rules()
        .map(|rule| {
            (
                rule.to_string(),
                rule.weight().unwrap(),
                rule.place().unwrap().line(),
                rule.is_plain(),
            )
        })
        .collect();
    assert_eq!(
        listed,
        [
            ("S -> A+ 'b'".to_owned(), 0.25, 1, false),
            ("S -> 'c'".to_owned(), 0.75, 2, true),
            ("A -> 'a'".to_owned(), 1.0, 3, true)
        ]
    );
    assert_eq!(
        grammar
            .nonterminals()
            .map(|symbol| grammar.name(symbol))
            .collect::<Vec<_>>(),
        ["S", "A"]
    );
    assert_eq!(
        grammar
            .terminals()
            .map(|word| grammar.name(word))
            .collect::<Vec<_>>(),
        ["b", "c", "a"]
    );
}

#[test]
fn an_analysis_names_every_rule_that_takes_its_children() {
    let grammar = grammar("S -> A A* | A A | A B |\nA -> 'a'\nB -> 'a'");
    assert_eq!(root_rules(&grammar, ""), [[3]]);
    assert_eq!(root_rules(&grammar, "a"), [[0]]);
    assert_eq!(root_rules(&grammar, "a a"), [vec![0, 1], vec![2]]);
}

#[test]
fn with_features_it_names_only_the_rules_that_unify() {
    let grammar = grammar("S -> N[NUM=sg] | N[NUM=pl]\nN[NUM=sg] -> 'dog'\nN[NUM=pl] -> 'dogs'");
    assert_eq!(root_rules(&grammar, "dog"), [[0]]);
    assert_eq!(root_rules(&grammar, "dogs"), [[1]]);
}

#[test]
fn new_weights_leave_the_old_grammar_alone() {
    let old = grammar("S -> S S [0.5] | 'a' [0.5]");
    let new = old.with_weights(&[0.1, 0.9]).unwrap();
    // "a a a" has two trees, each of two branching rules and three words.
    for (grammar, branch, word) in [(&old, 0.5f64, 0.5f64), (&new, 0.1, 0.9)] {
        let found = Forest::parse(grammar, "a a a")
            .unwrap()
            .log_probability()
            .unwrap();
        assert!((found - (2.0 * branch.powi(2) * word.powi(3)).ln()).abs() < 1e-12);
    }
    for wrong in [&[0.5][..], &[0.5, -1.0], &[0.5, f64::NAN]] {
        assert_eq!(
            old.with_weights(wrong).unwrap_err().kind(),
            GrammarErrorKind::Weight
        );
    }
}

#[test]
fn the_builder_takes_groups_and_operators() {
    let mut builder = GrammarBuilder::new();
    let start = builder.nonterminal("S");
    let [a, b, c] = ["a", "b", "c"].map(|word| RightSide::from(builder.terminal(word)));
    let group = RightSide::choice([b, RightSide::sequence([c.clone(), c])]);
    builder.grouped_rule(
        start,
        &RightSide::sequence([a.optional(), group.one_or_more()]),
        None,
    );
    let grammar = builder.build(start).unwrap();
    for (sentence, count) in [
        ("b", 1),
        ("a b c c b", 1),
        ("a", 0),
        ("b c", 0),
        ("a a b", 0),
    ] {
        assert_eq!(
            earley_study::parse(&grammar, sentence).count().unwrap(),
            count.into(),
            "{sentence}"
        );
    }
}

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
fn outside_values_count_the_trees_around_a_node() {
    const CATALAN: [u64; 6] = [1, 1, 2, 5, 14, 42];
    let forest = Forest::parse(&grammar("S -> S S | 'a'"), "a a a a a a").unwrap();
    let (inside, outside) = forest.outside(&Counting).unwrap();
    let phrases: Vec<_> = forest.nodes().filter(|node| node.label() == "S").collect();
    assert_eq!(phrases.len(), 21);
    for phrase in phrases {
        // Seen from outside, the phrase is one token of a shorter sentence.
        let length = phrase.span().len();
        assert_eq!(inside.get(phrase.id()), Some(&CATALAN[length - 1]));
        assert_eq!(outside.get(phrase.id()), Some(&CATALAN[6 - length]));
    }
}
