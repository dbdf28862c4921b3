//! Precedence against precedence climbing, on random tables of operators.

use earley_forest::classroom::{Algorithm, Ending, Scanning, TextbookParser, Tracer};
use earley_forest::{Grammar, Limits, Parser, Transform};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::random::seeded;
use crate::subject::{brackets, count, forest, grammar, sentence};

const INFIX: [char; 3] = ['a', 'b', 'c'];
const PREFIX: [char; 2] = ['p', 'q'];
const POSTFIX: [char; 2] = ['y', 'z'];
const OPERATORS: &str = "abcpqyz";
const KINDS: [&str; 3] = ["left", "right", "nonassoc"];

#[derive(Debug)]
struct Table {
    /// For each operator.
    levels: Vec<usize>,
    /// For each level.
    kinds: Vec<&'static str>,
}

impl Table {
    fn level(&self, operator: char) -> usize {
        self.levels[OPERATORS.find(operator).unwrap()]
    }

    fn text(&self) -> String {
        let mut text = String::new();
        for (level, kind) in self.kinds.iter().enumerate() {
            let on_level = OPERATORS
                .chars()
                .filter(|&operator| self.level(operator) == level);
            let operators: String = on_level.map(|operator| format!(" '{operator}'")).collect();
            if !operators.is_empty() {
                text += &format!("%{kind}{operators}\n");
            }
        }
        text + "E -> E {'a' | 'b'} E | E 'c' E | 'p' E | 'q' E | E 'y' | E 'z' | 'l' E 'r' | 'n'"
    }

    /// An expression that is the last operand of an operator of the level `after`. `None` is a syntax error.
    fn climb(&self, input: &mut Vec<char>, after: Option<usize>) -> Option<String> {
        let mut left = match input.pop()? {
            'n' => "(E n)".to_owned(),
            'l' => {
                let inside = self.climb(input, None)?;
                input.pop_if(|next| *next == 'r')?;
                format!("(E l {inside} r)")
            }
            prefix => format!(
                "(E {prefix} {})",
                self.climb(input, Some(self.level(prefix)))?
            ),
        };
        while let Some(&operator) = input.last().filter(|&&next| next != 'r') {
            let level = self.level(operator);
            match (after, self.kinds[level]) {
                (Some(after), "nonassoc") if after == level => return None,
                (Some(after), kind) if after > level || (after == level && kind == "left") => break,
                _ => input.pop(),
            };
            left = if POSTFIX.contains(&operator) {
                format!("(E {left} {operator})")
            } else {
                format!("(E {left} {operator} {})", self.climb(input, Some(level))?)
            };
        }
        Some(left)
    }
}

fn expression() -> impl Strategy<Value = String> {
    let one_of = |operators: &[char]| proptest::sample::select(operators.to_vec());
    Just("n".to_owned()).prop_recursive(5, 16, 2, move |inner| {
        prop_oneof![
            5 => (inner.clone(), one_of(&INFIX), inner.clone()).prop_map(|(left, operator, right)| format!("{left}{operator}{right}")),
            2 => (one_of(&PREFIX), inner.clone()).prop_map(|(operator, operand)| format!("{operator}{operand}")),
            2 => (inner.clone(), one_of(&POSTFIX)).prop_map(|(operand, operator)| format!("{operand}{operator}")),
            1 => inner.prop_map(|inside| format!("l{inside}r")),
        ]
    })
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_one_tree_is_that_of_precedence_climbing(
        levels in vec(0..5usize, OPERATORS.len()),
        kinds in vec(proptest::sample::select(&KINDS[..]), 5),
        expressions in vec(expression(), 20),
    ) {
        let table = Table { levels, kinds };
        // Reading the grammar back from its own text tests that it is written whole.
        let grammar = grammar(&grammar(&table.text()).to_string());
        for words in expressions {
            let expected = table.climb(&mut words.chars().rev().collect(), None);
            let found = forest(&grammar, &words).map(|forest| brackets(forest.trees()));
            prop_assert_eq!(found, expected.map(|tree| vec![tree]), "{}\n{}", words, table.text());
        }
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn charts_traces_and_transforms_accept_what_precedence_climbing_does(
        levels in vec(0..5usize, OPERATORS.len()),
        kinds in vec(proptest::sample::select(&KINDS[..]), 5),
        expressions in vec(expression(), 10),
    ) {
        let table = Table { levels, kinds };
        let grammar = grammar(&table.text());
        let textbook = TextbookParser::new(&grammar, Scanning::Words).unwrap();
        let cyk = Tracer::new(&grammar, Algorithm::Cyk, usize::MAX).unwrap();
        let plain = grammar.transformed(Transform::Nltk).unwrap();
        for words in expressions {
            let is_accepted = table.climb(&mut words.chars().rev().collect(), None).is_some();
            let sentence = sentence(&grammar, &words);
            prop_assert_eq!(textbook.parse(&sentence, Limits::default()).unwrap().is_accepted(), is_accepted);
            let trace = cyk.trace(sentence.lattice(), Limits::default()).unwrap();
            prop_assert_eq!(*trace.ending() == Ending::Accepted, is_accepted);
            prop_assert_eq!(count(forest(&plain, &words).as_ref()), u8::from(is_accepted).to_string());
        }
    }
}

#[test]
fn undeclared_operators_stay_ambiguous() {
    let grammar = grammar("%left 'a'\nE -> E 'a' E | E 'b' E | 'n'");
    let counts = ["nanan", "nanbn", "nbnbn"].map(|words| count(forest(&grammar, words).as_ref()));
    assert_eq!(counts, ["1", "2", "2"]);
}

#[test]
fn the_work_on_declared_operators_is_linear() {
    let text = "%right 'p'\n%left 'a'\n%right 'b'\n%left 'c'\n%left 'y'\nE -> E 'a' E | E 'b' E | E 'c' E | 'p' E | E 'y' | 'n'";
    let grammar: Grammar = grammar(text);
    for piece in ["na", "nb", "p", "pna", "nbnc", "nanbncnyb", "pnb"] {
        let links = |times: usize| {
            let sentence = sentence(&grammar, &(piece.repeat(times) + "n"));
            let mut parser = Parser::new(&grammar);
            let chart = parser.parse(sentence.lattice()).unwrap();
            assert!(chart.is_accepted());
            chart.links()
        };
        assert!(links(2000) < 11 * links(200), "{piece}");
    }
}
