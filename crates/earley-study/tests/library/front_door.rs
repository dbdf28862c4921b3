use std::collections::HashSet;
use std::error::Error;
use std::io;

use earley_study::num_bigint::BigUint;
use earley_study::{
    Cancel, Forest, Grammar, GrammarErrorKind, GrammarReader, LimitError, Options, OwnedTree,
    Selection, Study,
};

fn catalan() -> Grammar {
    "S -> S S | 'a'".parse().unwrap()
}

#[test]
fn trees_outlive_their_outcome_and_compare_by_value() {
    let trees = || -> HashSet<OwnedTree> {
        let selected = earley_study::parse(&catalan(), "a a a a")
            .trees(&Selection::All)
            .unwrap();
        std::thread::spawn(|| selected.map(Result::unwrap).collect())
            .join()
            .unwrap()
    };
    assert_eq!(trees().len(), 5);
    assert_eq!(trees(), trees());
}

#[test]
fn a_tree_has_a_root_children_and_leaves() {
    let grammar: Grammar = "S -> NP 'chase' NP\nNP -> 'dogs' | 'the' 'cats'"
        .parse()
        .unwrap();
    let forest = Forest::parse(&grammar, "dogs chase the cats").unwrap();
    let tree = forest.trees().next().unwrap().unwrap();
    assert_eq!(tree.root().label(), "S");
    assert_eq!(
        tree.children()
            .map(|child| child.to_string())
            .collect::<Vec<_>>(),
        ["(NP dogs)", "chase", "(NP the cats)"]
    );
    assert_eq!(
        tree.leaves().map(|word| word.label()).collect::<Vec<_>>(),
        ["dogs", "chase", "the", "cats"]
    );
}

#[test]
fn a_long_count_is_a_big_integer() {
    let factorial = |last: u32| (1..=last).map(BigUint::from).product::<BigUint>();
    let count = earley_study::parse(&catalan(), &"a ".repeat(61))
        .count()
        .unwrap();
    assert_eq!(
        count.to_big_uint(),
        Some(factorial(120) / (factorial(60) * factorial(61)))
    );
}

#[test]
fn a_failure_names_the_unknown_word() {
    let error = Forest::parse(&catalan(), "a zebra").unwrap_err();
    assert!(
        error.to_string().starts_with("unknown word \"zebra\""),
        "{error}"
    );
}

#[test]
fn another_thread_cancels_the_work() {
    let cancel = Cancel::new();
    let study = Study::new(&catalan(), &Options::new().cancelled_by(&cancel)).unwrap();
    let outcome = study.parse(&"a ".repeat(40));
    // Listing all these trees would never end.
    let lister = std::thread::spawn(move || {
        outcome
            .trees(&Selection::All)
            .unwrap()
            .find_map(Result::err)
    });
    cancel.cancel();
    assert_eq!(lister.join().unwrap(), Some(LimitError::Cancelled));
    assert_eq!(
        study.parse("a a").count().unwrap_err().limit(),
        Some(LimitError::Cancelled)
    );
}

#[test]
fn a_grammar_error_has_a_kind_and_keeps_its_source() {
    struct Broken;
    impl io::Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::ErrorKind::PermissionDenied.into())
        }
    }
    let error = GrammarReader::new().read(Broken).unwrap_err();
    assert_eq!(error.kind(), GrammarErrorKind::Unreadable);
    let source = error.source().unwrap().downcast_ref::<io::Error>().unwrap();
    assert_eq!(source.kind(), io::ErrorKind::PermissionDenied);
    for (text, kind) in [
        ("", GrammarErrorKind::Empty),
        ("S -> 'a", GrammarErrorKind::Syntax),
        ("%start T\nS -> 'a'", GrammarErrorKind::Symbol),
    ] {
        assert_eq!(text.parse::<Grammar>().unwrap_err().kind(), kind, "{text}");
    }
}

#[test]
fn a_batch_runs_on_the_pool_that_it_is_called_in() {
    for threads in [1, 3] {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .thread_name(|_| "mine".to_owned());
        let sentences = (0..2000).map(|number| "a ".repeat(1 + number % 4));
        let ask = |outcome: earley_study::Outcome| {
            (
                outcome.count().unwrap().to_u64(),
                std::thread::current().name() == Some("mine"),
            )
        };
        let answers: Vec<_> = pool.build().unwrap().install(|| {
            Study::from(&catalan())
                .parse_all(sentences, 0, ask)
                .map(Result::unwrap)
                .collect()
        });
        assert_eq!(
            answers,
            [1, 1, 2, 5].map(|count| (Some(count), true)).repeat(500)
        );
    }
}

#[test]
fn a_slow_sentence_holds_up_no_other_and_a_panic_ends_the_batch() {
    let (tell, told) = std::sync::mpsc::channel();
    let told = std::sync::Mutex::new(told);
    // The first sentence can end only after the hundredth has.
    let ask = move |outcome: earley_study::Outcome| match outcome.tokens().len() {
        1 => told.lock().unwrap().recv().unwrap(),
        3 => tell.send(()).unwrap(),
        length => assert_eq!(length, 2),
    };
    let sentences = [vec!["a"], vec!["a a"; 98], vec!["a a a"]].concat();
    let study = Study::from(&catalan());
    assert_eq!(study.parse_all(sentences, 2, ask).flatten().count(), 100);
    let answers: Vec<io::Result<()>> = study
        .parse_all(["a"], 2, |_| panic!("on purpose"))
        .collect();
    assert!(matches!(answers[..], [Err(_)]));
}
