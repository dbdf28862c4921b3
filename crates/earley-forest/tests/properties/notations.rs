//! The same random rules, written in each notation, have the oracle's counts.

use earley_forest::{Forest, Generator, Grammar, GrammarReader, Notation};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::oracle::{Oracle, Rules, Sym};
use crate::random::{rules, seeded, sentences};
use crate::readers::{check_round_trip, soup};
use crate::subject::{count, forest, grammar, is_close};

/// How to write a rule: `L`, `R` and `W` stand for its sides and its weight, `#` for a phrase's number, `@` for a word.
#[derive(Clone, Copy, Debug)]
struct Layout {
    notation: Notation,
    rule: &'static str,
    phrase: &'static str,
    word: &'static str,
    between: &'static str,
    nothing: &'static str,
}

const fn weighted(rule: &'static str) -> Layout {
    Layout {
        notation: Notation::Weighted,
        rule,
        phrase: "n#",
        word: "@",
        between: " ",
        nothing: "ε",
    }
}

const LAYOUTS: [Layout; 15] = [
    weighted("W L -> R"),
    weighted("[W] L --> R"),
    weighted("L -> R W"),
    weighted("L->R:W"),
    weighted("L -> R ; W"),
    weighted("L → R (W)"),
    Layout {
        word: "'@'",
        ..weighted("L -> R # W")
    },
    Layout {
        notation: Notation::Tabs,
        ..weighted("W\tL\tR")
    },
    Layout {
        notation: Notation::Bnf,
        phrase: "<n#>",
        between: "",
        ..weighted("L ::= R")
    },
    Layout {
        notation: Notation::Ebnf,
        word: "\"@\"",
        between: ", ",
        nothing: "",
        ..weighted("L = R;")
    },
    Layout {
        notation: Notation::Ebnf,
        word: "'@'",
        nothing: "",
        ..weighted("L = R . /* L */")
    },
    Layout {
        notation: Notation::Ebnf,
        word: "[@-@0-9]",
        nothing: "''",
        ..weighted("[1] L ::= R")
    },
    Layout {
        notation: Notation::Abnf,
        word: "\"@\"",
        nothing: "\"\"",
        ..weighted("L =/ 1(R) ; L")
    },
    Layout {
        notation: Notation::Prolog,
        word: "[@]",
        between: ", ",
        nothing: "[]",
        ..weighted("L --> R.")
    },
    Layout {
        notation: Notation::Prolog,
        phrase: "n#(f(_))",
        word: "[@]",
        between: ", ",
        nothing: "[]",
        rule: "L --> R.",
    },
];

fn text(rules: &Rules, layout: Layout) -> String {
    let symbol = |symbol: &Sym| match *symbol {
        Sym::Phrase(number) => layout.phrase.replace('#', &number.to_string()),
        Sym::Word(word) => layout.word.replace('@', &word.to_string()),
        _ => unreachable!(),
    };
    let line = |((lhs, rhs), weight): (&(usize, Vec<Sym>), &f64)| {
        let right = if rhs.is_empty() {
            layout.nothing.to_owned()
        } else {
            rhs.iter()
                .map(symbol)
                .collect::<Vec<_>>()
                .join(layout.between)
        };
        layout
            .rule
            .replace('W', &format!("{weight:.2}"))
            .replace('L', &symbol(&Sym::Phrase(*lhs)))
            .replace('R', &right)
            + "\n"
    };
    rules.0.iter().map(line).collect()
}

/// Every phrase has a rule of two words, so that none is taken for a word, and no weight is taken for a count.
fn complete(mut rules: Rules) -> Rules {
    for lhs in 0..4 {
        rules
            .0
            .insert((lhs, vec![Sym::Word('a'), Sym::Word('b')]), 0.5);
    }
    for weight in rules.0.values_mut() {
        *weight /= 2.0;
    }
    rules
}

const PIECES: &str = "a¦b¦ ¦ ¦\n¦\nb = ¦\nb ::= ¦\n<b> ::= ¦\nb --> ¦\n0.5 b -> ¦\n1\tb\t¦|¦/¦,¦;¦.¦:¦-¦..¦'a'¦\"b\"¦'¦\"¦\\¦(¦)¦[¦]¦{¦}¦[a-c]¦[^b]¦#x20¦#¦%x41¦%s¦%¦*¦+¦?¦2¦0.5¦<b>¦(*¦*)¦X¦é¦/[ab]+/";
const OPENINGS: [(Notation, &str); 11] = [
    (Notation::Iso, "a = "),
    (Notation::Wirth, "a = "),
    (Notation::W3c, "a ::= "),
    (Notation::Gbnf, "root ::= "),
    (Notation::OldAbnf, "a = "),
    (Notation::Weighted, "0.5 a -> "),
    (Notation::Tabs, "1\ta\t"),
    (Notation::Bnf, "<a> ::= "),
    (Notation::Ebnf, "a = "),
    (Notation::Abnf, "a = "),
    (Notation::Prolog, "a --> "),
];

/// Each with the letters among `abc` that it matches.
const TERMINALS: [(&str, &str); 6] = [
    ("'a'", "a"),
    ("'b'", "b"),
    ("/[ab]/", "ab"),
    ("/[b-z]/", "bc"),
    ("/[^b]/", "ac"),
    ("/[a-c]/", "abc"),
];

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn every_notation_gives_the_oracles_counts(rules in rules().prop_map(complete), layout in select(&LAYOUTS[..])) {
        let text = text(&rules, layout);
        let named = GrammarReader::new().notation(layout.notation).read(text.as_bytes()).unwrap_or_else(|error| panic!("{error}\n{text}"));
        // Bare BNF with no signs is sound in the standard notation too.
        let guessed = grammar(&text);
        prop_assert!(guessed.notation() == layout.notation || layout.notation == Notation::Bnf, "{}: {}", guessed.notation(), text);
        for words in sentences(3) {
            let oracle = Oracle::new(&rules, &words);
            let found = forest(&named, &words);
            prop_assert_eq!(count(found.as_ref()), oracle.count(), "{} {}", text, words);
            if let (Some(found), Some(total), true) = (found, oracle.total_weight(), named.is_weighted()) {
                prop_assert!(is_close(found.log_probability().unwrap().exp(), total), "{}", text);
            }
        }
    }

    #[test]
    fn any_text_in_any_notation_gives_a_grammar_or_an_error((notation, opening) in select(&OPENINGS[..]), text in soup(PIECES), is_named: bool) {
        let reader = if is_named { GrammarReader::new().notation(notation) } else { GrammarReader::new() };
        match reader.read(format!("{opening}{text}").as_bytes()) {
            Ok(read) => check_round_trip(&read),
            Err(error) => prop_assert!(!error.diagnostics().is_empty()),
        }
    }

    #[test]
    fn terminals_that_overlap_give_one_tree(alternatives in vec(vec(select(&TERMINALS[..]), 2), 1..5), of_characters: bool) {
        let written: Vec<String> = alternatives.iter().map(|pair| format!("{} {}", pair[0].0, pair[1].0)).collect();
        let (directive, space) = if of_characters { ("%characters\n", "") } else { ("", " ") };
        let read: Grammar = grammar(&format!("{directive}S -> {}", written.join(" | ")));
        for (first, second) in "abc".chars().flat_map(|first| "abc".chars().map(move |second| (first, second))) {
            let fits = alternatives.iter().any(|pair| pair[0].1.contains(first) && pair[1].1.contains(second));
            let found = Forest::parse(&read, &format!("{first}{space}{second}")).ok();
            prop_assert_eq!(count(found.as_ref()), if fits { "1" } else { "0" });
        }
        let made = Generator::new(&read, 0, 2).sentence().unwrap();
        prop_assert!(Forest::parse(&read, &made).is_ok(), "{}", made);
    }
}

#[test]
fn odd_names_with_no_rule_read_back_as_names() {
    for (text, name) in [
        ("S -> 'a' <2>\nS -> 'b' <0.5>", "2"),
        ("S -> <S'> '+' S | 'a'", "S'"),
    ] {
        let grammar: earley_forest::Grammar = text.parse().unwrap();
        let reread: earley_forest::Grammar = grammar.to_string().parse().unwrap();
        assert!(
            !reread.is_weighted() && reread.nonterminal(name).is_some(),
            "{grammar}"
        );
    }
}
