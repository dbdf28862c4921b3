use std::collections::{BTreeMap, BTreeSet};

use earley_forest::{Mark, Node, Share};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::oracle::{Oracle, Piece, Sym, Tree, name};
use crate::random::{rules, seeded, sentences};
use crate::subject::{brackets, count, forest, grammar, is_close, sorted};

/// Whether some phrase of the tree has this label and span, and children with these.
fn has_analysis(tree: &Tree, wanted: &(String, Vec<String>)) -> bool {
    let key = |tree: &Tree| format!("{} {:?}", name(tree.piece.0), tree.piece.1..tree.piece.2);
    (key(tree), tree.children.iter().map(key).collect()) == *wanted
        || tree
            .children
            .iter()
            .any(|child| has_analysis(child, wanted))
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn constituents_and_attachments_agree_with_listing(rules in rules()) {
        let grammar = grammar(&rules.weighted_text());
        for words in sentences(4) {
            let Some(trees) = Oracle::new(&rules, &words).finite_trees() else { continue };
            let total: f64 = trees.iter().map(|tree| tree.weight).sum();
            let mut expected = BTreeMap::<String, (u64, f64)>::new();
            let key = |(symbol, start, end): Piece| format!("{} {:?}", name(symbol), start..end);
            for tree in &trees {
                let filled = tree.phrases().into_iter().filter(|(piece, _)| piece.1 < piece.2);
                let facts = filled.flat_map(|(piece, parent)| {
                    [Some(key(piece)), parent.map(|parent| format!("{} under {}", key(piece), key(parent)))]
                });
                for fact in facts.flatten().collect::<BTreeSet<_>>() {
                    let share = expected.entry(fact).or_default();
                    *share = (share.0 + 1, share.1 + tree.weight / total);
                }
            }

            let forest = forest(&grammar, &words).unwrap();
            let ambiguity = forest.ambiguity().unwrap();
            let key = |node: Node<'_>| format!("{} {:?}", node.label(), node.span());
            let mut found: Vec<(String, &Share)> = ambiguity.constituents().iter().map(|it| (key(it.node()), it.share())).collect();
            found.extend(ambiguity.attachments().iter().map(|it| (format!("{} under {}", key(it.node()), key(it.parent())), it.share())));
            prop_assert_eq!(sorted(found.iter().map(|it| &it.0)), sorted(expected.keys()));
            for (fact, share) in found {
                prop_assert_eq!(share.trees().to_u64(), Some(expected[&fact].0), "{} in {}", fact, words);
                prop_assert!(is_close(share.probability().unwrap(), expected[&fact].1), "{} in {}", fact, words);
            }
            // An empty constituent may stand twice in one tree, which still counts once.
for choice in ambiguity.choices(None).iter().filter(|choice| choice.node().span().is_empty()) {
    for side in choice.alternatives() {
        let wanted = (key(choice.node()), side.nodes().iter().map(|&child| key(child)).collect());
        let using = trees.iter().filter(|tree| has_analysis(tree, &wanted)).count();
        prop_assert_eq!(side.share().trees().to_u64(), Some(using as u64), "{:?} in {}", wanted, words);
    }
}
prop_assert_eq!(ambiguity.choices(None).is_empty(), trees.len() == 1, "{}", words);
            prop_assert_eq!(forest.competing_rules().is_empty(), trees.len() == 1, "{}", words);
        }
    }

    /// Written with numbers, so that the marks may cross.
#[test]
fn negative_marks_keep_the_trees_that_lack_them(rules in rules(), marks in vec((0..3usize, 1..4usize, proptest::option::of(0..2usize)), 1..4), required in 0..3usize) {
    let grammar = grammar(&(rules.text() + "Unused -> N1"));
    for words in sentences(4).filter(|words| marks.iter().all(|(start, length, _)| start + length <= words.len())) {
        let Some(trees) = Oracle::new(&rules, &words).finite_trees() else { continue };
        let has = |tree: &Tree, &(start, length, label): &(usize, usize, Option<usize>)| {
            tree.phrases().iter().any(|&((symbol, from, to), _)| (from, to) == (start, start + length) && label.is_none_or(|label| symbol == Sym::Phrase(label)))
        };
        let fitting = trees.iter().filter(|tree| marks.iter().enumerate().all(|(number, mark)| has(tree, mark) == (number == 1 && required == 1)));
        let mut text = String::new();
        for (position, word) in words.chars().enumerate() {
            let mut after = String::new();
            for (number, &(start, length, label)) in marks.iter().enumerate() {
                let label = label.map(|label| name(Sym::Phrase(label))).unwrap_or_default();
                let (sign, key) = if number == 1 && required == 1 { ("", String::new()) } else { ("!", format!("#{number}")) };
                if start == position { text += &format!("[{sign}{label}{key} "); }
                if start + length == position + 1 { after += &format!("]{key} "); }
            }
            text += &format!("{word} {after}");
        }
        let sentence = earley_forest::Tokenizer::new(&grammar).brackets(true).tokenize(&text).unwrap();
        let kept = forest(&grammar, &words).unwrap().constrained(sentence.marks()).unwrap();
        prop_assert_eq!(kept.map(|kept| sorted(brackets(kept.trees()))).unwrap_or_default(), sorted(fitting), "{}", text);
    }
}

    #[test]
    fn marks_keep_the_trees_that_have_them(rules in rules(), marks in vec((0..3usize, 1..4usize, proptest::option::of(0..2usize)), 1..4)) {
        let grammar = grammar(&(rules.text() + "Unused -> N1"));
        for words in sentences(4) {
            let Some(trees) = Oracle::new(&rules, &words).finite_trees() else { continue };
            let fitting = trees.iter().filter(|tree| {
                marks.iter().all(|&(start, length, label)| {
                    tree.phrases().iter().any(|&((symbol, from, to), _)| {
                        (from, to) == (start, start + length) && label.is_none_or(|label| symbol == Sym::Phrase(label))
                    })
                })
            });
            let fitting = sorted(fitting);
            let label = |number: usize| grammar.nonterminal(&name(Sym::Phrase(number))).unwrap();
            let marks: Vec<Mark> = marks.iter().map(|&(start, length, number)| Mark::new(start..start + length, number.map(label))).collect();
            let kept = forest(&grammar, &words).unwrap().constrained(&marks).unwrap();
            prop_assert_eq!(count(kept.as_ref()), fitting.len().to_string(), "{}", words);
            let Some(kept) = kept else { continue };
            prop_assert_eq!(sorted(brackets(kept.trees())), fitting);
            // A mark splits a constituent into variants, which a study must add up again.
            let ambiguity = kept.ambiguity().unwrap();
            let named = sorted(ambiguity.constituents().iter().map(|it| format!("{:?}", it.node())));
            prop_assert!(named.windows(2).all(|pair| pair[0] != pair[1]), "{:?}", named);
        }
    }
}
