//! Random rules with operators and awkward characters, written in each dialect, match what they were made to.

use std::collections::BTreeSet;

use earley_forest::{Grammar, GrammarReader, Notation, Parser, Split, Tokenizer};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::random::seeded;

/// Each of these means something in some dialect.
const CHARACTERS: [char; 10] = ['1', '"', '\'', '\\', '[', ']', '*', '.', '#', '|'];
const DIALECTS: [Notation; 6] = [
    Notation::Iso,
    Notation::Wirth,
    Notation::W3c,
    Notation::Gbnf,
    Notation::Abnf,
    Notation::OldAbnf,
];

#[derive(Clone, Debug)]
enum Expression {
    Character(char),
    /// One of two characters, written as a class where the dialect has them.
    Either(char, char),
    /// A use of the second rule, which matches `1`.
    Digit,
    Sequence(Vec<Expression>),
    Choice(Vec<Expression>),
    Optional(Box<Expression>),
    Repeated(Box<Expression>),
}

use Expression::{Character, Choice, Digit, Either, Optional, Repeated, Sequence};

fn expression() -> impl Strategy<Value = Expression> {
    let character = || select(&CHARACTERS[..]);
    let pair = (character(), character()).prop_filter("two characters", |(a, b)| a != b);
    let leaf = prop_oneof![3 => character().prop_map(Character), 1 => pair.prop_map(|(a, b)| Either(a, b)), 1 => Just(Digit)];
    leaf.prop_recursive(3, 8, 3, |inner| {
        prop_oneof![
            vec(inner.clone(), 2..4).prop_map(Sequence),
            vec(inner.clone(), 2..4).prop_map(Choice),
            inner.clone().prop_map(|it| Optional(it.into())),
            inner.prop_map(|it| Repeated(it.into())),
        ]
    })
}

impl Expression {
    /// Where a match may end, if it may start at any of `starts`.
    fn ends(&self, text: &[char], starts: &BTreeSet<usize>) -> BTreeSet<usize> {
        let over = |fits: &[char]| {
            let matching = starts
                .iter()
                .filter(|&&at| text.get(at).is_some_and(|it| fits.contains(it)));
            matching.map(|at| at + 1).collect()
        };
        match self {
            Character(only) => over(&[*only]),
            Either(a, b) => over(&[*a, *b]),
            Digit => over(&['1']),
            Sequence(parts) => parts
                .iter()
                .fold(starts.clone(), |at, part| part.ends(text, &at)),
            Choice(parts) => parts
                .iter()
                .flat_map(|part| part.ends(text, starts))
                .collect(),
            Optional(inner) => starts | &inner.ends(text, starts),
            Repeated(inner) => text
                .iter()
                .fold(starts.clone(), |at, _| &at | &inner.ends(text, &at)),
        }
    }

    fn written(&self, dialect: Notation) -> String {
        use Notation::{Abnf, Gbnf, Iso, OldAbnf, W3c, Wirth};
        let all = |parts: &[Self], between| {
            let parts: Vec<String> = parts.iter().map(|part| part.written(dialect)).collect();
            format!("({})", parts.join(between))
        };
        match (self, dialect) {
            (Character('"'), Iso | W3c) => "'\"'".to_owned(),
            (Character('"'), Wirth) => "\"\"\"\"".to_owned(),
            (Character('"'), Abnf) => "%x22".to_owned(),
            (Character('"'), OldAbnf) => "<\">".to_owned(),
            (Character(sign @ ('"' | '\\')), Gbnf) => format!("\"\\{sign}\""),
            (Character(other), _) => format!("\"{other}\""),
            (Either(a, b), Gbnf) => format!(
                "[{}]",
                [a, b]
                    .map(|&it| if "\\[]".contains(it) {
                        format!("\\{it}")
                    } else {
                        it.to_string()
                    })
                    .concat()
            ),
            (Either(a, b), W3c) => format!(
                "[{}]",
                [a, b]
                    .map(|&it| if "]1".contains(it) {
                        format!("#x{:X}", u32::from(it))
                    } else {
                        it.to_string()
                    })
                    .concat()
            ),
            (Either(a, b), _) => Choice(vec![Character(*a), Character(*b)]).written(dialect),
            (Digit, _) => "one".to_owned(),
            (Sequence(parts), _) => all(parts, if dialect == Iso { ", " } else { " " }),
            (Choice(parts), _) => all(parts, if dialect == Abnf { " / " } else { " | " }),
            (Optional(inner), W3c | Gbnf) => format!("{}?", inner.written(dialect)),
            (Optional(inner), _) => format!("[{}]", inner.written(dialect)),
            (Repeated(inner), W3c | Gbnf) => format!("{}*", inner.written(dialect)),
            (Repeated(inner), Iso | Wirth) => format!("{{{}}}", inner.written(dialect)),
            (Repeated(inner), _) => format!("*({})", inner.written(dialect)),
        }
    }
}

fn text(expression: &Expression, dialect: Notation) -> String {
    let body = expression.written(dialect);
    match dialect {
        Notation::Iso => format!("start = {body};\none = '1';\n"),
        Notation::Wirth => format!("start = {body} .\none = \"1\" .\n"),
        Notation::W3c => format!("start ::= {body}\none ::= #x31\n"),
        Notation::Gbnf => format!("root ::= {body}\none ::= [1]\n"),
        _ => format!("start = {body}\none = 1*1\"1\"\n"),
    }
}

fn accepts(grammar: &Grammar, text: &[char]) -> bool {
    let text: String = text.iter().collect();
    let sentence = Tokenizer::new(grammar)
        .split(Split::Exact)
        .tokenize(&text)
        .unwrap();
    Parser::new(grammar)
        .parse(sentence.lattice())
        .unwrap()
        .is_accepted()
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn a_dialect_is_read_by_its_own_rules_or_a_note_names_it(expression in expression(), dialect in select(&DIALECTS[..])) {
        let written = text(&expression, dialect);
        let named = GrammarReader::new().notation(dialect).read(written.as_bytes());
        let named = named.unwrap_or_else(|error| panic!("{error}\n{written}"));
        let guessed: Grammar = written.parse().unwrap_or_else(|error| panic!("{error}\n{written}"));
        let is_told = guessed.notes().iter().any(|note| note.message().contains(&format!("--notation {dialect} ")));
        let pairs = CHARACTERS.iter().flat_map(|&a| CHARACTERS.map(|b| vec![a, b]));
        for text in pairs.chain(CHARACTERS.map(|only| vec![only])).chain([Vec::new()]) {
            let is_match = expression.ends(&text, &[0].into()).contains(&text.len());
            prop_assert_eq!(accepts(&named, &text), is_match, "{} {:?}", written, text);
            prop_assert!(is_told || accepts(&guessed, &text) == is_match, "{} {:?}", written, text);
        }
    }
}
