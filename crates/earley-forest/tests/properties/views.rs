//! Views of forests with hidden names, against what listing every tree finds.

use std::collections::{BTreeMap, BTreeSet};

use earley_forest::{Error, Forest, Mark, NodeKind, Tree, ViewOptions};
use proptest::collection::vec;
use proptest::prelude::*;
use serde_json::Value;

use crate::random::{seeded, sentences};
use crate::subject::{forest, grammar};

/// A label and its span.
type Look = (String, u64, u64);
/// A parent and its children.
type Local = (Look, Vec<Look>);

/// Several names look like `A`, so that chains of unit rules often pass through twins.
fn hidden_grammar() -> impl Strategy<Value = String> {
    const NAMES: [&str; 7] = ["A^0", "B^1", "A^2", "B^3", "A^4", "@H", "@G"];
    let child = prop_oneof![4 => (0..5usize).prop_map(|name| NAMES[name]), 1 => Just("'a'"), 1 => Just("'b'")];
    let helper = prop_oneof![4 => Just(""), 1 => Just("@H"), 1 => Just("@G")];
    let children = prop_oneof![1 => vec(child.clone(), 0), 10 => vec(child, 1..4)];
    let rules = vec((0..NAMES.len(), helper, children, 1..10u8), 4..10);
    (rules, vec(any::<bool>(), 7)).prop_map(|(rules, has_unit)| {
        let mut weights = BTreeMap::new();
        for (parent, helper, children, tenths) in rules {
            // A helper that is just a helper might derive itself, which no grammar may.
            if children.is_empty() && !helper.is_empty() && parent >= 5 {
                continue;
            }
            // A unit rule up the list would make a cycle, whose trees cannot all be listed.
            if children.len() != 1 || !helper.is_empty() || !NAMES[..=parent].contains(&children[0])
            {
                weights.insert((parent, format!("{helper} {}", children.join(" "))), tenths);
            }
        }
        for parent in 0..NAMES.len() {
            weights.insert((parent, [" 'a'", " 'b'"][parent % 2].to_owned()), 2);
            if parent < 4 && has_unit[parent] | has_unit[parent + 3] {
                weights.insert((parent, format!(" {}", NAMES[parent + 1])), 5);
            }
        }
        let rule = |((parent, children), tenths): ((usize, String), u8)| {
            format!("{} -> {children} [0.{tenths}]\n", NAMES[parent])
        };
        "%annotation '^'\n%helper '@'\n".to_owned()
            + &weights.into_iter().map(rule).collect::<String>()
    })
}

fn locals_of_tree(tree: &Tree<'_>) -> BTreeSet<Local> {
    let look = |tree: &Tree<'_>| {
        let (label, span) = (tree.root().label(), tree.root().span());
        (label.to_owned(), span.start as u64, span.end as u64)
    };
    let mut locals = BTreeSet::new();
    let mut pending = vec![tree.clone()];
    while let Some(part) = pending.pop() {
        if part.root().kind() != NodeKind::Word {
            locals.insert((
                look(&part),
                part.children().map(|child| look(&child)).collect(),
            ));
            pending.extend(part.children());
        }
    }
    locals
}

/// Each analysis of a serialised view. No two nodes may look the same, nor two analyses.
fn locals_of_view(view: &Value) -> BTreeMap<Local, &Value> {
    let nodes = view["nodes"].as_array().unwrap();
    let look = |node: &Value| {
        let [start, end] = ["start", "end"].map(|key| node[key].as_u64().unwrap());
        (node["label"].as_str().unwrap().to_owned(), start, end)
    };
    assert_eq!(
        nodes.iter().map(look).collect::<BTreeSet<_>>().len(),
        nodes.len()
    );
    let mut locals = BTreeMap::new();
    for node in nodes {
        for analysis in node["analyses"].as_array().unwrap() {
            let children = analysis["children"].as_array().unwrap().iter();
            let children = children.map(|id| look(&nodes[id.as_u64().unwrap() as usize]));
            assert!(
                locals
                    .insert((look(node), children.collect()), analysis)
                    .is_none()
            );
        }
    }
    locals
}

fn json(forest: &Forest, options: &ViewOptions) -> Value {
    serde_json::to_value(forest.view(options).unwrap()).unwrap()
}

fn check_against_all_trees(forest: &Forest) {
    let options = ViewOptions::default().max_nodes(u64::MAX);
    let view = json(forest, &options);
    let shown = locals_of_view(&view);
    if forest
        .count()
        .unwrap()
        .to_u64()
        .is_none_or(|count| count > 500)
    {
        return;
    }
    let trees: Vec<_> = forest.trees().map(Result::unwrap).collect();
    let total: f64 = trees.iter().map(|tree| tree.log_probability().exp()).sum();
    let mut listed = BTreeMap::<Local, (u64, f64)>::new();
    for tree in &trees {
        for local in locals_of_tree(tree) {
            let share = listed.entry(local).or_default();
            *share = (share.0 + 1, share.1 + tree.log_probability().exp() / total);
        }
    }
    assert!(shown.keys().eq(listed.keys()), "{shown:?}\n{listed:?}");
    let mut markers = 0;
    for (local, (count, probability)) in &listed {
        let has_rivals = listed
            .keys()
            .any(|other| other.0 == local.0 && other != local);
        assert_eq!(
            shown[local]["trees"].as_str(),
            has_rivals.then(|| count.to_string()).as_deref(),
            "{local:?}"
        );
        if has_rivals {
            markers += 1;
            // A tree that has one empty analysis twice adds to its probability twice.
            let excess = shown[local]["probability"].as_f64().unwrap() - probability;
            assert!(
                excess > -1e-9 && (excess < 1e-9 || local.0.1 == local.0.2),
                "{local:?}"
            );
        }
    }

    let constituents: BTreeSet<&Look> = listed.keys().map(|local| &local.0).collect();
    let size = (forest.tokens().len() + constituents.len() + markers) as u64;
    assert!(forest.view(&options.clone().max_nodes(size)).is_ok());
    let refused = forest.view(&options.clone().max_nodes(size - 1));
    assert!(matches!(refused, Err(Error::TooLarge { size: said, .. }) if said == size));

    let mut marked = forest.view(&options).unwrap();
    marked.highlight(&trees[trees.len() / 2], "a tree");
    let marked = serde_json::to_value(marked).unwrap();
    let mut marked = locals_of_view(&marked);
    marked.retain(|_, analysis| analysis["highlighted"] == true);
    assert!(marked.keys().eq(&locals_of_tree(&trees[trees.len() / 2])));

    // A part or a folded view says the same of what it shows, and folding hides no choice.
    let folded = json(forest, &options.clone().ambiguous_only(true));
    let folded = locals_of_view(&folded);
    assert_eq!(
        folded.values().filter(|it| it["trees"].is_string()).count(),
        markers
    );
    if !forest.tokens().is_empty() {
        for (local, analysis) in locals_of_view(&json(forest, &options.span(0..1))) {
            assert!(local.0.2 <= 1);
            assert_eq!(analysis["trees"], shown[&local]["trees"]);
        }
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_view_has_what_the_trees_have_and_has_it_once(text in hidden_grammar()) {
        let grammar = grammar(&text);
        for forest in sentences(4).filter_map(|words| forest(&grammar, &words)) {
            check_against_all_trees(&forest);
            if let Some(marked) = forest.constrained(&[Mark::new(0..1, grammar.label("B"))]).unwrap() {
                check_against_all_trees(&marked);
            }
        }
    }
}

#[test]
fn analyses_that_look_alike_are_not_listed() {
    let grammar =
        grammar("%annotation '^'\nS -> (A^1 | A^2)+\nA^1 -> 'a'\nA^2 -> 'a' | 'b'\nS -> 'a' A^1+");
    let forest = forest(&grammar, &"a".repeat(60)).unwrap();
    let view = json(&forest, &ViewOptions::default());
    let trees: BTreeSet<_> = locals_of_view(&view)
        .values()
        .filter_map(|it| it["trees"].as_str())
        .collect();
    assert_eq!(trees, BTreeSet::from(["1", &*(1u64 << 60).to_string()]));
}

#[test]
fn a_vast_view_is_refused_without_being_made() {
    let grammar = grammar("%annotation '^'\nS -> A^1+\nA^1 -> 'a' | 'a' 'a'");
    let forest = forest(&grammar, &"a".repeat(100)).unwrap();
    let refusal = forest.view(&ViewOptions::default()).unwrap_err();
    assert!(refusal.to_string().contains("at least"), "{refusal}");
}

#[test]
fn an_empty_constituent_that_repeats_has_few_analyses() {
    let grammar = grammar("%annotation '^'\nS -> E^1* 'a'\nE^1 -> ");
    let view = json(&forest(&grammar, "a").unwrap(), &ViewOptions::default());
    assert!((2..6).contains(&locals_of_view(&view).len()));
}
