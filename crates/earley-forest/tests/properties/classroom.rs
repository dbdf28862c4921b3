use earley_forest::classroom::{
    Algorithm, Ending, Operation, Scanning, State, TextbookParser, Tracer,
};
use earley_forest::{Limits, Transform};
use proptest::prelude::*;

use crate::oracle::Oracle;
use crate::random::{rules, seeded, sentences};
use crate::subject::{count, forest, grammar, sentence, sorted};

/// The children before a state's dot, in each way that its source pointers give.
fn children(states: &[&State], state: &State) -> Vec<String> {
    if state.dot() == 0 {
        return vec![String::new()];
    }
    let word = format!(" {}", state.rhs()[state.dot() - 1].trim_matches('\''));
    // A part of speech is scanned whole, for whichever states asked.
    if state.operation() == Operation::Scan && state.dot() == 1 {
        return vec![word];
    }
    let extend = |source: &Vec<usize>| {
        let lasts = source.get(1).map_or(vec![word.clone()], |&finished| {
            trees(states, states[finished])
        });
        let firsts = children(states, states[source[0]]);
        firsts
            .iter()
            .flat_map(|first| {
                lasts
                    .iter()
                    .map(move |last| format!("{first} {}", last.trim()))
            })
            .collect::<Vec<_>>()
    };
    state.sources().iter().flat_map(extend).collect()
}

fn trees(states: &[&State], finished: &State) -> Vec<String> {
    children(states, finished)
        .iter()
        .map(|children| format!("({}{children})", finished.lhs()))
        .collect()
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_textbook_charts_pointers_give_the_same_trees(rules in rules(), scanning in prop_oneof![Just(Scanning::Tags), Just(Scanning::Words)]) {
        let grammar = grammar(&rules.text());
        let parser = TextbookParser::new(&grammar, scanning).unwrap();
        for words in sentences(4) {
            let chart = parser.parse(&sentence(&grammar, &words), Limits::default()).unwrap();
            prop_assert_eq!(chart.is_accepted(), forest(&grammar, &words).is_some(), "{}", words);
            let Some(expected) = Oracle::new(&rules, &words).finite_trees() else { continue };
            let states: Vec<&State> = chart.sets().iter().flatten().collect();
            let roots = states.iter().filter(|it| it.is_finished() && it.lhs() == "N0" && it.span() == (0..words.len()));
            prop_assert_eq!(sorted(roots.flat_map(|root| trees(&states, root))), sorted(&expected));
            let mut used = sorted(states.iter().filter(|it| it.is_finished() && it.is_used()).map(|it| format!("{} {:?}", it.lhs(), it.span())));
            let mut held = sorted(expected.iter().flat_map(|it| it.phrases()).map(|((symbol, start, end), _)| format!("{} {:?}", crate::oracle::name(symbol), start..end)));
            used.dedup();
            held.dedup();
            prop_assert_eq!(used, held);
        }
    }

    #[test]
    fn the_other_parsers_accept_the_same_sentences(rules in rules()) {
        let grammar = grammar(&rules.text());
        for algorithm in [Algorithm::TopDown, Algorithm::LeftCorner, Algorithm::ShiftReduce, Algorithm::Cyk] {
            let tracer = Tracer::new(&grammar, algorithm, 300).unwrap();
            for words in sentences(4) {
                let accepts = forest(&grammar, &words).is_some();
                match tracer.trace(sentence(&grammar, &words).lattice(), Limits::default()).unwrap().ending() {
                    Ending::Accepted => prop_assert!(accepts, "{:?} on {}", algorithm, words),
                    Ending::Rejected => prop_assert!(!accepts, "{:?} on {}", algorithm, words),
                    Ending::LeftRecursion(_) => prop_assert!(!grammar.check().left_recursive().is_empty()),
                    _ => prop_assert_ne!(algorithm, Algorithm::Cyk),
                }
            }
        }
    }

    #[test]
    fn transforms_keep_the_sentences_and_reach_their_form(rules in rules()) {
        let original = grammar(&rules.text());
        for transform in [Transform::ChomskyNormalForm, Transform::NoLeftRecursion, Transform::Nltk] {
            let text = match original.transformed(transform) {
                Ok(transformed) => transformed.to_string(),
                Err(error) => {
                    prop_assert!(sentences(5).all(|words| !Oracle::new(&rules, &words).accepts()), "{}", error);
                    continue;
                }
            };
            let reread = grammar(&text);
            for words in sentences(5) {
                let [before, after] = [&original, &reread].map(|it| forest(it, &words));
                prop_assert_eq!(before.is_some(), after.is_some(), "{}\n{}", words, text);
                prop_assert!(transform != Transform::Nltk || count(before.as_ref()) == count(after.as_ref()));
            }
            match transform {
                Transform::NoLeftRecursion => prop_assert!(reread.check().left_recursive().is_empty(), "{}", text),
                Transform::ChomskyNormalForm => prop_assert!(is_normal(&text, reread.name(reread.start())), "{}", text),
                _ => {}
            }
        }
    }
}

fn is_normal(text: &str, start: &str) -> bool {
    let rules: Vec<(&str, Vec<&str>)> = text
        .lines()
        .filter_map(|line| line.split_once(" ->"))
        .flat_map(|(lhs, rest)| {
            rest.split('|')
                .map(move |rhs| (lhs, rhs.split_whitespace().collect()))
        })
        .collect();
    rules.iter().all(|(lhs, rhs)| match rhs[..] {
        [] => *lhs == start && rules.iter().all(|it| !it.1.contains(&start)),
        [word] => word.starts_with('\''),
        [left, right] => !left.starts_with('\'') && !right.starts_with('\''),
        _ => false,
    })
}
