//! Given trees stand in for the model, so these tests hold whatever its weights are.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::process::Command;

use earley_core::internal::{Budget, Meter};
use earley_forest::{Forest, Tokens, Tree};
use earley_model::Model;

use super::Framed;
use super::frame::{Frame, Label, Part};
use super::moves;
use super::probabilities::SiteProbabilities;
use super::writer::Writer;
use crate::problem::Problem;

/// Every site has this probability.
struct Always(f64);

const NOTHING_DOUBTED: f64 = 0.0;
const ALL_DOUBTED: f64 = 0.5;

impl SiteProbabilities for Always {
    fn of(&mut self, _: &Part<'_>, _: usize) -> Result<f64, Problem> {
        Ok(self.0)
    }
}

fn frame<'m>(model: &'m Model, brackets: &str) -> Frame<'m> {
    let mut depth = 0;
    let mut nodes = Vec::new();
    for piece in brackets.split_whitespace() {
        if let Some(name) = piece.strip_prefix('(') {
            let label = model.grammar().label(name).expect(name);
            nodes.push((depth, Label::Constituent(label)));
            depth += 1;
        } else {
            let word = piece.trim_end_matches(')');
            nodes.push((depth, Label::Word(word)));
            depth -= piece.len() - word.len();
        }
    }
    Frame::new(
        nodes.into_iter(),
        model.grammar(),
        model.reading_rules().unwrap(),
    )
}

fn readings(brackets: &str, probability: f64) -> Forest {
    let model = Model::english();
    let meter = &mut Meter::new(Budget::unlimited());
    let frame = frame(&model, brackets);
    let moves = moves::find(&frame, &[], &mut Always(probability), meter).unwrap();
    let framed = Framed {
        frame,
        moves,
        probability: 1.0,
    };
    let words = brackets
        .split_whitespace()
        .filter(|piece| !piece.starts_with('('));
    let tokens: Tokens = words.map(|word| word.trim_end_matches(')')).collect();
    let forest = Writer::new(&model).parse(&[framed], 0.0, meter);
    forest.expect(brackets).with_tokens(tokens)
}

/// The trees without their tags, which are long to read. The frame is given in the same way, as `the/DT man/NN`.
fn listed(frame: &str, probability: f64) -> BTreeSet<String> {
    let with_tags = |piece: &str| match piece.split_once('/') {
        Some((word, tag)) => format!(
            "({} {word}){}",
            tag.trim_end_matches(')'),
            tag.trim_start_matches(|sign| sign != ')')
        ),
        None => piece.to_owned(),
    };
    let pieces: Vec<String> = frame.split_whitespace().map(with_tags).collect();
    let forest = readings(&format!("(TOP {})", pieces.join(" ")), probability);
    let trees = forest
        .trees()
        .map(|tree| without_tags(&tree.unwrap().children().next().unwrap()));
    let trees: Vec<String> = trees.collect();
    let distinct = BTreeSet::from_iter(trees.iter().cloned());
    assert_eq!(distinct.len(), trees.len());
    distinct
}

fn without_tags(tree: &Tree<'_>) -> String {
    if tree.preorder().len() == 2 {
        return tree.root().text().to_owned();
    }
    let children: Vec<String> = tree.children().map(|child| without_tags(&child)).collect();
    format!("({} {})", tree.root().label(), children.join(" "))
}

fn set(trees: &[&str]) -> BTreeSet<String> {
    trees.iter().map(|&tree| tree.to_owned()).collect()
}

#[test]
fn a_noun_takes_its_modifiers_under_one_wrapper_and_a_verb_takes_them_flat() {
    let frame = "(VP saw/VBD (NP men/NNS) (PP on/IN (NP hills/NNS)) (PP with/IN (NP hats/NNS)))";
    let expected = set(&[
        "(VP saw (NP men) (PP on (NP hills)) (PP with (NP hats)))",
        "(VP saw (NP men) (PP on (NP (NP hills) (PP with (NP hats)))))",
        "(VP saw (NP (NP men) (PP on (NP hills))) (PP with (NP hats)))",
        "(VP saw (NP (NP men) (PP on (NP hills)) (PP with (NP hats))))",
        "(VP saw (NP (NP men) (PP on (NP (NP hills) (PP with (NP hats))))))",
    ]);
    assert_eq!(listed(frame, NOTHING_DOUBTED), expected);
    let other =
        "(VP saw/VBD (NP (NP (NP men/NNS) (PP on/IN (NP hills/NNS))) (PP with/IN (NP hats/NNS))))";
    assert_eq!(listed(other, NOTHING_DOUBTED), expected);
}

#[test]
fn commas_go_along_and_the_full_stop_stays() {
    let frame = "(S (NP (NP maids/NNS) (PP of/IN (NP (NP queens/NNS) ,/, (SBAR (WHNP who/WP) (S (VP sang/VBD))) ,/,))) (VP left/VBD) ./.)";
    let expected = set(&[
        "(S (NP (NP maids) (PP of (NP (NP queens) , (SBAR (WHNP who) (S (VP sang))))) ,) (VP left) .)",
        "(S (NP (NP maids) (PP of (NP queens)) , (SBAR (WHNP who) (S (VP sang))) ,) (VP left) .)",
    ]);
    assert_eq!(listed(frame, NOTHING_DOUBTED), expected);
}

#[test]
fn pronouns_auxiliaries_possessors_and_parentheses_are_no_sites() {
    for frame in [
        "(VP has/VBZ (VP seen/VBN (NP him/PRP) (PP in/IN (NP town/NN))))",
        "(VP took/VBD (NP Ann/NNP 's/POS) (PP in/IN (NP town/NN)))",
        "(VP left/VBD (PRN [/-LRB- (S (NP he/PRP) (VP said/VBD)) ]/-RRB-) (PP in/IN (NP May/NNP)))",
    ] {
        assert_eq!(listed(frame, NOTHING_DOUBTED).len(), 1, "{frame}");
    }
}

#[test]
fn a_phrase_with_of_moves_only_if_it_is_doubted() {
    let frame = "(VP accused/VBD (NP men/NNS) (PP of/IN (NP theft/NN)))";
    assert_eq!(listed(frame, 0.04).len(), 1);
    assert_eq!(listed(frame, 0.05).len(), 2);
}

#[test]
fn a_conjunct_takes_its_conjunction_along() {
    let frame = "(NP (NP (NP photos/NNS) (PP of/IN (NP cats/NNS))) and/CC (NP dogs/NNS))";
    let expected = set(&[
        "(NP (NP (NP photos) (PP of (NP cats))) and (NP dogs))",
        "(NP (NP photos) (PP of (NP (NP cats) and (NP dogs))))",
    ]);
    assert_eq!(listed(frame, ALL_DOUBTED), expected);
}

#[test]
fn a_modifier_of_two_conjuncts_gets_a_wrapper_of_its_own() {
    let frame = "(NP (NP cats/NNS) and/CC (NP (NP dogs/NNS) (PP with/IN (NP fleas/NNS))))";
    let expected = set(&[
        "(NP (NP cats) and (NP (NP dogs) (PP with (NP fleas))))",
        "(NP (NP (NP cats) and (NP dogs)) (PP with (NP fleas)))",
    ]);
    assert_eq!(listed(frame, NOTHING_DOUBTED), expected);
}

/// For each word but punctuation, the word that it depends on.
fn governors(frame: &Frame<'_>) -> Vec<Option<usize>> {
    let words = (0..frame.tokens.len()).filter(|&word| !frame.tokens[word].is_punctuation);
    words.map(|word| frame.governor(word)).collect()
}

/// The labels of the phrases that have one child, other than punctuation, with that of the child.
fn only_children<'m>(frame: &Frame<'m>) -> impl Iterator<Item = (&'m str, &'m str)> {
    frame
        .parts
        .iter()
        .filter_map(|part| match part.children[..] {
            [only] if frame.parts[only].is_phrase() => Some((part.name, frame.parts[only].name)),
            _ => None,
        })
}

/// Each tree of the Penn Treebank sample, with its count by a separate program that works on head words alone.
fn gold_trees() -> Vec<(u64, String)> {
    const SCRIPT: &str = r##"
import sys, readings, trees
for tree in filter(None, map(trees.cleaned, trees.read(open(sys.argv[1], encoding="utf-8").read()))):
    print(readings.count(tree), trees.write(tree).replace("(# ", "($ "))
"##;
    let data = PathBuf::from(std::env::var_os("EARLEY_DATA").expect("EARLEY_DATA"));
    let mut python = Command::new("python3");
    python.args(["-B", "-c", SCRIPT]).arg(data.join("wsj.mrg"));
    let output = python
        .env("PYTHONPATH", data.join("../tools"))
        .output()
        .unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    let text = String::from_utf8(output.stdout).unwrap();
    let lines = text.lines().filter_map(|line| line.split_once(' '));
    lines
        .map(|(count, tree)| (count.parse().unwrap(), tree.to_owned()))
        .collect()
}

#[test]
#[ignore = "needs the public data"]
fn with_public_data_gold_trees_have_the_readings_of_their_head_words() {
    const MOST_LISTED: u64 = 300;
    let model = Model::english();
    let golds = gold_trees();
    let frames: Vec<Frame<'_>> = golds.iter().map(|(_, tree)| frame(&model, tree)).collect();
    let known: BTreeSet<_> = frames.iter().flat_map(only_children).collect();
    let mut agreed = 0;
    for ((expected, brackets), gold) in golds.iter().zip(&frames) {
        for probability in [NOTHING_DOUBTED, ALL_DOUBTED] {
            let forest = readings(brackets, probability);
            let count = forest.count().unwrap().to_u64().unwrap_or(u64::MAX);
            assert!(forest.log_probability().unwrap().abs() < 1e-9);
            if probability == NOTHING_DOUBTED && count == *expected {
                agreed += 1;
            } else if probability == NOTHING_DOUBTED {
                println!("{count} for {expected}: {brackets}");
            }
            if count > MOST_LISTED {
                continue;
            }
            let mut seen = BTreeSet::new();
            for tree in forest.trees().map(Result::unwrap) {
                let reading = Frame::of_tree(&tree, model.grammar(), gold.rules);
                assert!(seen.insert(governors(&reading)), "same heads twice: {tree}");
                let repeats = |frame| {
                    only_children(frame)
                        .filter(|(parent, child)| parent == child)
                        .count()
                };
                assert!(
                    repeats(&reading) <= repeats(gold),
                    "an empty wrapper: {tree}"
                );
                if probability == NOTHING_DOUBTED {
                    assert!(
                        only_children(&reading).all(|pair| known.contains(&pair)),
                        "{tree}"
                    );
                }
            }
            assert!(
                seen.contains(&governors(gold)),
                "not the gold heads: {brackets}"
            );
        }
    }
    println!("{agreed} of {} counts agree", golds.len());
    assert!(agreed * 100 >= golds.len() * 99);
}
