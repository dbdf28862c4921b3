//! The forest as petgraph sees it, and under a caller's semiring.

use earley_forest::petgraph::algo::{kosaraju_scc, toposort};
use earley_forest::petgraph::visit::{Dfs, Walker};
use earley_forest::{Forest, Grammar, Node, Parser, Semiring};
use proptest::prelude::*;
use serde_json::json;

use crate::oracle::Oracle;
use crate::random::{rules, seeded, sentences};
use crate::subject::{forest, grammar, sorted};

/// The value of a node is the list of its trees, each as its labels in preorder.
struct Preorders;

impl Semiring for Preorders {
    type Value = Vec<String>;

    fn zero(&self) -> Vec<String> {
        Vec::new()
    }

    fn one(&self) -> Vec<String> {
        vec![String::new()]
    }

    fn add(&self, sum: &mut Vec<String>, value: &Vec<String>) {
        sum.extend_from_slice(value);
    }

    fn multiply(&self, left: &Vec<String>, right: &Vec<String>) -> Vec<String> {
        left.iter()
            .flat_map(|left| right.iter().map(move |right| format!("{left}{right}")))
            .collect()
    }

    fn word(&self, word: Node<'_>) -> Vec<String> {
        vec![word.label().to_owned()]
    }

    fn constituent(&self, constituent: Node<'_>) -> Option<Vec<String>> {
        Some(self.word(constituent))
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn petgraph_and_a_callers_semiring_see_the_whole_forest(rules in rules()) {
        let grammar = grammar(&rules.text());
        for words in sentences(3) {
            let (oracle, Some(forest)) = (Oracle::new(&rules, &words), forest(&grammar, &words)) else { continue };
            let nodes = forest.nodes().len();
            prop_assert_eq!(toposort(&forest, None).is_err(), oracle.count() == "inf");
            prop_assert_eq!(toposort(&forest.to_digraph(), None).is_err(), oracle.count() == "inf");
            prop_assert_eq!(Dfs::new(&forest, forest.roots()[0].id()).iter(&forest).count(), nodes);
            prop_assert_eq!(kosaraju_scc(&forest).concat().len(), nodes);
            if let Some(trees) = oracle.finite_trees() {
                let expected = trees.iter().map(|tree| tree.to_string().replace(['(', ')', ' '], ""));
                prop_assert_eq!(sorted(forest.evaluate(&Preorders).unwrap().total()), sorted(expected));
            }
        }
    }
}

#[test]
fn grammars_and_forests_cross_threads() {
    fn is_shared<T: Send + Sync>() {}
    is_shared::<(
        Grammar,
        Parser,
        Forest,
        earley_forest::Error,
        earley_forest::GrammarError,
    )>();
    let grammar = grammar("S -> S S | 'a'");
    let forest =
        std::thread::scope(|scope| scope.spawn(|| forest(&grammar, "aaa")).join().unwrap());
    assert_eq!(crate::subject::count(forest.as_ref()), "2");
}

#[test]
fn a_forest_serialises_with_whole_rules() {
    let word = |id: usize, label: &str| json!({"id": id, "kind": "word", "label": label, "start": id, "end": id + 1, "count": "1", "analyses": []});
    let root = json!({"id": 3, "kind": "constituent", "label": "S", "start": 0, "end": 3, "count": "1", "analyses": [{"children": [0, 1, 2]}]});
    let expected = json!({"roots": [3], "nodes": [word(0, "a"), word(1, "b"), word(2, "a"), root]});
    assert_eq!(
        serde_json::to_value(forest(&grammar("S -> 'a' 'b' 'a'"), "aba")).unwrap(),
        expected
    );
}
