use std::collections::{BTreeMap, BTreeSet};

use earley_forest::{Count, Forest, Lattice, Limits, Parser, Recognizer};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::oracle::{Oracle, Rules, Sym};
use crate::random::{rules, seeded, sentences, symbol, written};
use crate::subject::{brackets, count, forest, forest_by, grammar, sentence, sorted};

/// A right side with operators: its text, and the strings of at most four symbols that it stands for.
fn pattern() -> impl Strategy<Value = (String, BTreeSet<Vec<Sym>>)> {
    type Strings = BTreeSet<Vec<Sym>>;
    fn joined(a: &Strings, b: &Strings) -> Strings {
        a.iter()
            .flat_map(|a| b.iter().map(move |b| [&a[..], b].concat()))
            .filter(|it| it.len() <= 4)
            .collect()
    }
    fn repeated(strings: &Strings) -> Strings {
        (0..3).fold(strings.clone(), |so_far, _| {
            &so_far | &joined(&so_far, strings)
        })
    }
    let empty = || Strings::from([Vec::new()]);
    symbol(2)
        .prop_map(|it| (written(it), Strings::from([vec![it]])))
        .prop_recursive(3, 6, 2, move |inner| {
            prop_oneof![
                (inner.clone(), inner.clone())
                    .prop_map(|(a, b)| (format!("{} {}", a.0, b.0), joined(&a.1, &b.1))),
                (inner.clone(), inner.clone())
                    .prop_map(|(a, b)| (format!("{{{} | {}}}", a.0, b.0), &a.1 | &b.1)),
                inner
                    .clone()
                    .prop_map(move |a| (format!("({})", a.0), &a.1 | &empty())),
                inner
                    .clone()
                    .prop_map(move |a| (format!("{{{}}}*", a.0), &repeated(&a.1) | &empty())),
                inner.prop_map(|a| (format!("{{{}}}+", a.0), repeated(&a.1))),
            ]
        })
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn counts_and_trees_are_the_oracles(rules in rules()) {
        let grammar = grammar(&rules.text());
        let mut parser = Parser::new(&grammar);
        for words in sentences(4) {
            let (oracle, forest) = (Oracle::new(&rules, &words), forest_by(&mut parser, &grammar, &words));
            prop_assert_eq!(count(forest.as_ref()), oracle.count(), "{}", words);
            let (Some(forest), Some(trees)) = (forest, oracle.trees()) else { continue };
            let listed = brackets(forest.trees());
            prop_assert_eq!(sorted(&listed), sorted(&trees), "{}", words);
            if let Ok(numbered) = forest.numbered() {
                let direct = (1..).map_while(|number| numbered.get(&number.into()).transpose());
                prop_assert_eq!(brackets(direct), listed, "{}", words);
            } else {
                prop_assert_eq!(oracle.count(), "inf");
            }
        }
    }

    #[test]
    fn leos_shortcut_gives_the_plain_forest(mut rules in rules(), tail in vec(symbol(4), 0..2), from in 0..4u32) {
        rules.0.insert((0, [vec![Sym::Word('a'), Sym::Phrase(0)], tail].concat()), 1.0);
        rules.0.insert((3, Vec::new()), 1.0);
        let grammar = grammar(&rules.text());
        let [mut leo, mut plain] = [from, u32::MAX].map(|from| Parser::new(&grammar).shortcut_from(from));
        // Every constituent with its first analyses. An ambiguous chain shows up as an analysis too many or too few.
        let content = |forest: &Forest| {
            sorted(forest.nodes().filter(|node| node.symbol().is_some()).map(|node| {
                format!("{node:?} {:?}", sorted(node.analyses().map(|it| format!("{:?}", it.children()))))
            }))
        };
        for words in sentences(3).flat_map(|end| [format!("aaaaa{end}"), format!("a{end}aaa"), end]) {
            let [leo, plain] = [&mut leo, &mut plain].map(|parser| forest_by(parser, &grammar, &words));
            prop_assert_eq!(count(leo.as_ref()), count(plain.as_ref()), "{}", words);
            prop_assert_eq!(leo.as_ref().map(content), plain.as_ref().map(content), "{}", words);
        }
    }

    #[test]
    fn operators_add_no_node_and_no_ambiguity(patterns in vec((0..2usize, pattern()), 1..4)) {
        let mut text = "N0 -> 'b' N1\nN1 -> 'a'\n".to_owned();
        let mut rules = Rules([(0, vec![Sym::Word('b'), Sym::Phrase(1)]), (1, vec![Sym::Word('a')])].map(|it| (it, 1.0)).into());
        // With no empty phrase, a sentence of four words needs no longer right side.
        for (lhs, (pattern, strings)) in patterns.into_iter().filter(|it| !it.1.1.contains(&Vec::new())) {
            text += &format!("N{lhs} -> {pattern}\n");
            rules.0.extend(strings.into_iter().map(|rhs| ((lhs, rhs), 1.0)));
        }
        let read = grammar(&text);
        let reread = grammar(&read.to_string());
        for words in sentences(4) {
            let expected = Oracle::new(&rules, &words).count();
            prop_assert_eq!(count(forest(&read, &words).as_ref()), &*expected, "{}\n{}", words, text);
            prop_assert_eq!(count(forest(&reread, &words).as_ref()), expected, "{}\n{}", words, reread);
        }
    }

    #[test]
    fn a_recognizer_and_a_failure_know_what_may_come_next(mut rules in rules()) {
        // With every phrase productive, a prefix is viable just when it is a sentence of the prefix grammar.
        rules.0.extend((0..4).map(|lhs| ((lhs, vec![Sym::Word('a'), Sym::Word('b')]), 1.0)));
        let is_viable = |words: &str| words.is_empty() || Oracle::new(&prefix_grammar(&rules), words).accepts();
        let grammar = grammar(&rules.text());
        for words in sentences(3).filter(|words| is_viable(words)) {
            let mut recognizer = Recognizer::new(&grammar, Limits::default()).unwrap();
            for word in words.chars() {
                prop_assert!(recognizer.feed(grammar.terminal(&word.to_string()).unwrap()).unwrap());
            }
            prop_assert_eq!(recognizer.is_sentence(), Oracle::new(&rules, &words).accepts());
            let (next, others): (Vec<&str>, _) = ["a", "b"].into_iter().partition(|it| is_viable(&format!("{words}{it}")));
            prop_assert_eq!(sorted(recognizer.expected().into_iter().map(|it| grammar.name(it))), next);
            for other in others {
                prop_assert!(!recognizer.feed(grammar.terminal(other).unwrap()).unwrap());
                let longer = sentence(&grammar, &format!("{words}{other}a"));
                let failure = Parser::new(&grammar).parse(longer.lattice()).unwrap().failure().unwrap();
                prop_assert_eq!(failure.position(), words.len());
            }
        }
    }
}

/// Phrase `n` derives the prefixes of the old phrase `n`, which becomes `n + 4`.
fn prefix_grammar(rules: &Rules) -> Rules {
    let whole = |&symbol: &Sym| {
        if let Sym::Phrase(number) = symbol {
            Sym::Phrase(number + 4)
        } else {
            symbol
        }
    };
    let mut prefixes = Rules::default();
    for (lhs, rhs) in rules.0.keys() {
        prefixes
            .0
            .insert((lhs + 4, rhs.iter().map(whole).collect()), 1.0);
        for last in 0..rhs.len() {
            prefixes.0.insert(
                (
                    *lhs,
                    rhs[..last].iter().map(whole).chain([rhs[last]]).collect(),
                ),
                1.0,
            );
        }
    }
    prefixes
}

#[test]
fn any_of_10_to_the_56_trees_comes_at_once() {
    let forest = forest(&grammar("S -> S S | 'a'"), &"a".repeat(100)).unwrap();
    let catalan_99: Count = "227508830794229349661819540395688853956041682601541047340"
        .parse()
        .unwrap();
    let numbered = forest.numbered().unwrap();
    let ends = [
        forest.trees().next().unwrap().unwrap(),
        numbered.get(&catalan_99).unwrap().unwrap(),
    ];
    assert!(
        ends.iter().all(|tree| tree.preorder().len() == 299)
            && ends[0].to_string() != ends[1].to_string()
    );
    let one_more = "227508830794229349661819540395688853956041682601541047341"
        .parse()
        .unwrap();
    assert!(numbered.get(&one_more).unwrap().is_none());
}

#[test]
fn samples_are_uniform_and_follow_the_seed() {
    let forest = forest(&grammar("S -> S S | 'a'"), "aaaaa").unwrap();
    let draw = |seed| brackets(forest.numbered().unwrap().sample(seed).take(14_000));
    let mut times = BTreeMap::<String, u32>::new();
    draw(1)
        .into_iter()
        .for_each(|tree| *times.entry(tree).or_default() += 1);
    assert_eq!(times.len(), 14);
    assert!(
        times.values().all(|times| (870..1130).contains(times)),
        "{times:?}"
    );
    assert!(draw(1) == draw(1) && draw(1) != draw(2));
}

#[test]
fn a_lattice_may_hold_several_readings() {
    let grammar = grammar("S -> W+\nW -> 'ice' | 'cream' | 'I' | 'scream' | 'ice-cream'");
    let mut lattice = Lattice::new(7);
    for (span, word) in [
        (0..2, "ice"),
        (2..7, "cream"),
        (0..1, "I"),
        (1..7, "scream"),
        (0..7, "ice-cream"),
    ] {
        lattice.add(span, grammar.terminal(word).unwrap());
    }
    let forest = Forest::new(Parser::new(&grammar).parse(&lattice).unwrap()).unwrap();
    let expected = [
        "(S (W I) (W scream))",
        "(S (W ice) (W cream))",
        "(S (W ice-cream))",
    ];
    assert_eq!(sorted(brackets(forest.trees())), expected);
}
