//! Attachments by head word, the likely trees and thinned forests, against listing every tree.

use std::collections::{BTreeMap, BTreeSet};

use earley_core::internal::{Budget, Weighed};
use earley_forest::{Error, Forest, Grammar, Mark, Parser, ThinnedForest};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::oracle::{Oracle, Rules, Sym, Tree, name};
use crate::random::{rules, seeded, sentences, symbol, written};
use crate::subject::{brackets, forest, grammar, is_close, sentence, sorted};

/// For each phrase, its `%head` lines: whether each looks from the left, and its names.
type HeadLines = Vec<Vec<(bool, Vec<Sym>)>>;

fn head_lines() -> impl Strategy<Value = HeadLines> {
    vec(vec((any::<bool>(), vec(symbol(4), 0..3)), 1..3), 4)
}

/// How a grammar's names are shown.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Names {
    Plain,
    /// `N1` is shown as `N0`.
    Annotated,
    /// `N1` makes no node.
    Helper,
}

impl Names {
    fn fit(self, rules: &Rules) -> bool {
        let is_misplaced = |(lhs, rhs): &(usize, Vec<Sym>)| {
            let is_own_only_child = *lhs == 1 && rhs[..] == [Sym::Phrase(1)];
            is_own_only_child || rhs.iter().skip(1).any(|&child| child == Sym::Phrase(1))
        };
        self != Self::Helper || !rules.0.keys().any(is_misplaced)
    }

    fn grammar(self, rules: &str, heads: &HeadLines) -> Grammar {
        let mut text = match self {
            Self::Plain => rules.to_owned(),
            Self::Annotated => format!("%annotation '^'\n{}", rules.replace("N1", "N0^1")),
            Self::Helper => format!("%helper '@'\n{}", rules.replace("N1", "@N1")),
        };
        let plain = grammar(&text);
        let is_known = |symbol: &Sym| {
            !matches!(symbol, Sym::Phrase(_)) || plain.label(&name(*symbol)).is_some()
        };
        for (phrase, lines) in heads
            .iter()
            .enumerate()
            .filter(|(phrase, _)| is_known(&Sym::Phrase(*phrase)))
        {
            for (is_from_left, names) in lines {
                let names: Vec<String> = names
                    .iter()
                    .copied()
                    .filter(is_known)
                    .map(written)
                    .collect();
                let side = if *is_from_left { "left" } else { "right" };
                text += &format!("%head N{phrase} {side} {}\n", names.join(" "));
            }
        }
        grammar(&text)
    }

    fn shown(self, tree: &Tree) -> Tree {
        let mut children = Vec::new();
        for child in &tree.children {
            match self {
                Self::Helper if child.piece.0 == Sym::Phrase(1) => {
                    children.extend(self.shown(child).children)
                }
                _ => children.push(self.shown(child)),
            }
        }
        let mut piece = tree.piece;
        if self == Self::Annotated && piece.0 == Sym::Phrase(1) {
            piece.0 = Sym::Phrase(0);
        }
        Tree {
            piece,
            children,
            weight: tree.weight,
        }
    }
}

fn names() -> impl Strategy<Value = Names> {
    prop_oneof![
        Just(Names::Plain),
        Just(Names::Annotated),
        Just(Names::Helper)
    ]
}

fn with_words(tree: &Tree) -> Vec<&Tree> {
    tree.children
        .iter()
        .filter(|child| child.piece.1 < child.piece.2)
        .collect()
}

/// The position of a tree's head word, by the manual's rule.
fn head(tree: &Tree, heads: &HeadLines) -> usize {
    let Sym::Phrase(phrase) = tree.piece.0 else {
        return tree.piece.1 + 1;
    };
    let from = |is_from_left: bool| {
        let mut children = with_words(tree);
        if !is_from_left {
            children.reverse();
        }
        children
    };
    for (is_from_left, names) in &heads[phrase] {
        for name in names {
            if let Some(child) = from(*is_from_left)
                .into_iter()
                .find(|child| child.piece.0 == *name)
            {
                return head(child, heads);
            }
        }
    }
    head(from(heads[phrase].last().unwrap().0)[0], heads)
}

/// By the phrase's label and its head's position: the probability of each site with each label, and of each object.
#[derive(Default)]
struct Listed {
    sites: BTreeMap<(String, usize), BTreeMap<(usize, String), f64>>,
    objects: BTreeMap<(String, usize), BTreeMap<usize, f64>>,
}

impl Listed {
    fn new(trees: &[Tree], heads: &HeadLines) -> Self {
        let total: f64 = trees.iter().map(|tree| tree.weight).sum();
        let mut listed = Self::default();
        for tree in trees {
            listed.add(tree, heads, tree.weight / total);
        }
        listed
    }

    fn add(&mut self, parent: &Tree, heads: &HeadLines, probability: f64) {
        for child in with_words(parent)
            .into_iter()
            .filter(|child| matches!(child.piece.0, Sym::Phrase(_)))
        {
            self.add(child, heads, probability);
            let (word, site) = (head(child, heads), head(parent, heads));
            if word == site {
                continue;
            }
            let key = (name(child.piece.0), word);
            *self
                .sites
                .entry(key.clone())
                .or_default()
                .entry((site, name(parent.piece.0)))
                .or_default() += probability;
            if let Some(object) = with_words(child)
                .into_iter()
                .map(|it| head(it, heads))
                .rfind(|&it| it != word)
            {
                *self
                    .objects
                    .entry(key)
                    .or_default()
                    .entry(object)
                    .or_default() += probability;
            }
        }
    }

    fn check(&self, forest: &Forest, words: &str, tolerance: f64) {
        let labels: Vec<_> = (0..4)
            .filter_map(|phrase| forest.grammar().label(&format!("N{phrase}")))
            .collect();
        // Each label alone takes other paths than all of them together.
        let mut found = Vec::new();
        for &label in &labels {
            found.extend(forest.sites(&[label]).unwrap());
        }
        let together = forest.sites(&labels).unwrap();
        assert_eq!(together.len(), found.len());
        let keys: BTreeSet<_> = found
            .iter()
            .map(|word| (word.label().to_owned(), word.position()))
            .collect();
        assert!(self.sites.keys().all(|key| keys.contains(key)), "{words}");
        for word in found.iter().chain(&together) {
            let key = (word.label().to_owned(), word.position());
            let listed = self.sites.get(&key).cloned().unwrap_or_default();
            let all: f64 = word.sites().iter().map(|site| site.probability()).sum();
            assert!(
                (all - listed.values().sum::<f64>()).abs() < tolerance,
                "{words}: {word:?}, {listed:?}"
            );
            let mut entropy = 0.0;
            for site in word.sites() {
                let by_label = || {
                    listed
                        .iter()
                        .filter(|((position, _), _)| *position == site.position())
                        .map(|(_, sum)| sum)
                };
                assert!(
                    (site.probability() - by_label().sum::<f64>()).abs() < tolerance,
                    "{words}: {word:?}, {listed:?}"
                );
                let chosen = listed
                    .get(&(site.position(), site.label().to_owned()))
                    .unwrap_or(&0.0);
                assert!(by_label().all(|other| *other < chosen + tolerance + 1e-6));
                assert_eq!(site.word(), &words[site.position() - 1..site.position()]);
                entropy -= site.probability() / all * (site.probability() / all).log2();
            }
            assert!(is_close(word.entropy(), entropy));
            assert!(
                word.sites()
                    .is_sorted_by(|a, b| a.probability() > b.probability() - 1e-6)
            );
            let objects = self.objects.get(&key).cloned().unwrap_or_default();
            let highest = objects.values().copied().fold(0.0, f64::max);
            let mut likeliest = objects
                .iter()
                .filter(|(_, sum)| **sum > highest - tolerance - 1e-6);
            let with_object: f64 = objects.values().sum();
            let with_site: f64 = self.sites[&key].values().sum();
            let excess = 2.0 * with_object - with_site;
            assert!(
                excess.abs() < 3.0 * tolerance + 1e-6 || word.object().is_some() == (excess > 0.0)
            );
            match word.object() {
                Some(object) => assert!(
                    highest < tolerance || likeliest.any(|(&at, _)| object == &words[at - 1..at])
                ),
                None => assert!(excess < 3.0 * tolerance + 1e-6),
            }
        }
    }
}

fn thinned(grammar: &Grammar, words: &str) -> Option<ThinnedForest> {
    let sentence = sentence(grammar, words);
    let mut parser = Parser::new(grammar).thinning_everything();
    match parser
        .weigh_within(sentence.lattice(), Budget::unlimited())
        .unwrap()
    {
        Weighed::Thinned(thinned) => Some(ThinnedForest::new(*thinned, sentence.into_tokens())),
        Weighed::Chart(_) => None,
    }
}

/// The same rules with weights so small that a few turns of any cycle hold nearly all of the probability.
fn light(rules: &Rules) -> Rules {
    Rules(
        rules
            .0
            .iter()
            .map(|(rule, weight)| (rule.clone(), weight / 200.0))
            .collect(),
    )
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn sites_are_those_of_the_listed_trees(
        rules in rules(), heads in head_lines(), names in names(), is_weighted: bool, marked in (0..3usize, 1..3usize),
    ) {
        let names = if names.fit(&rules) { names } else { Names::Plain };
        let grammar = names.grammar(&if is_weighted { rules.weighted_text() } else { rules.text() }, &heads);
        for words in sentences(4).skip(1) {
            let Some(trees) = Oracle::new(&rules, &words).finite_trees() else { continue };
            let weighed = |tree: &Tree| Tree { weight: if is_weighted { tree.weight } else { 1.0 }, ..names.shown(tree) };
            let mut trees: Vec<Tree> = trees.iter().map(weighed).collect();
            let whole = forest(&grammar, &words).unwrap();
            Listed::new(&trees, &heads).check(&whole, &words, 1e-9);

            let span = marked.0..marked.0 + marked.1;
            trees.retain(|tree| tree.phrases().iter().any(|(piece, _)| (piece.1..piece.2) == span));
            if let Some(narrowed) = whole.constrained(&[Mark::new(span, None)]).unwrap() {
                Listed::new(&trees, &heads).check(&narrowed, &words, 1e-9);
            }
        }
    }

    #[test]
    fn a_cycle_gives_the_limit_of_its_trees_or_a_refusal(rules in rules(), heads in head_lines(), names in names()) {
        let names = if names.fit(&rules) { names } else { Names::Plain };
        let rules = light(&rules);
        let [plain, weighted] = [rules.text(), rules.weighted_text()].map(|text| names.grammar(&text, &heads));
        for words in sentences(3).skip(1) {
            let oracle = Oracle::new(&rules, &words);
            if oracle.count() != "inf" {
                continue;
            }
            let unweighted = forest(&plain, &words).unwrap();
            prop_assert!(matches!(unweighted.sites(&[plain.start()]), Err(Error::Infinite(_))));
            prop_assert!(matches!(unweighted.likely(0.1), Err(Error::Infinite(_))));
            let Some(trees) = oracle.trees_repeating(3) else { continue };
            let trees: Vec<Tree> = trees.iter().map(|tree| names.shown(tree)).collect();
            Listed::new(&trees, &heads).check(&forest(&weighted, &words).unwrap(), &words, 1e-5);
        }
    }

    #[test]
    fn the_likely_trees_are_those_that_listing_keeps(
        rules in rules(), names in names(), is_weighted: bool, least in 0.01..0.9f64,
    ) {
        let names = if names.fit(&rules) { names } else { Names::Plain };
        let grammar = names.grammar(&if is_weighted { rules.weighted_text() } else { rules.text() }, &Vec::new());
        for words in sentences(4) {
            let Some(trees) = Oracle::new(&rules, &words).finite_trees() else { continue };
            let weighed = |tree: &Tree| Tree { weight: if is_weighted { tree.weight } else { 1.0 }, ..names.shown(tree) };
            let trees: Vec<Tree> = trees.iter().map(weighed).collect();
            let total: f64 = trees.iter().map(|tree| tree.weight).sum();
            let pieces = |tree: &Tree| tree.phrases().into_iter().map(|(piece, _)| piece).collect::<BTreeSet<_>>();
            let mut probabilities = BTreeMap::new();
            for tree in &trees {
                for piece in pieces(tree) {
                    *probabilities.entry(piece).or_insert(0.0) += tree.weight / total;
                }
            }
            // Any of several equally good trees may be the best, so the library says which it takes.
            let whole = forest(&grammar, &words).unwrap();
            let best = brackets(whole.best_trees().unwrap().take(1)).remove(0);
            let best = trees.iter().filter(|tree| tree.to_string() == best).max_by(|a, b| a.weight.total_cmp(&b.weight)).unwrap();
            prop_assert!(trees.iter().all(|tree| tree.weight <= best.weight * (1.0 + 1e-9)));
            let is_likely = |tree: &&Tree| pieces(tree).iter().all(|piece| probabilities[piece] >= least || pieces(best).contains(piece));
            let likely = whole.likely(least).unwrap();
            prop_assert_eq!(sorted(brackets(likely.trees())), sorted(trees.iter().filter(is_likely)), "{}", words);
        }
    }

    /// The whole forest is checked against listing above. Here it checks the sweep, on cycles too.
    #[test]
    fn a_thinned_forest_is_within_its_tolerance(rules in rules(), names in names(), power in prop_oneof![Just(1), Just(9), Just(40)]) {
        let names = if names.fit(&rules) { names } else { Names::Plain };
        // High powers make some trees improbable enough to be left out, and some weights too small for floating point.
        let rules = Rules(rules.0.iter().map(|(rule, weight)| (rule.clone(), (weight * 0.9).powi(power))).collect());
        let grammar = names.grammar(&rules.weighted_text(), &Vec::new());
        for words in sentences(5).skip(1) {
            let whole = forest(&grammar, &words).filter(|whole| whole.log_probability().unwrap().is_finite());
            let (Some(whole), Some(thinned)) = (&whole, thinned(&grammar, &words)) else {
                prop_assert!(whole.is_none() || power == 1, "{} was not thinned", words);
                continue;
            };
            prop_assert!(is_close(thinned.log_probability, whole.log_probability().unwrap()));
            let tolerance = thinned.tolerance().unwrap();
            prop_assert!(tolerance <= 1e-4);
            if let Some(uses) = &thinned.uses {
                prop_assert!((uses.entropy(&grammar) - whole.entropy().unwrap()).abs() < 1e-6);
                let found: BTreeMap<usize, f64> = uses.by_rule(&grammar).into_iter().collect();
                for (rule, uses) in whole.expected_uses().unwrap().1 {
                    prop_assert!((found.get(&rule).unwrap_or(&0.0) - uses).abs() < 1e-8 * uses.max(1.0));
                }
            }
            let probabilities = |forest: &Forest| {
                let mut found = BTreeMap::new();
                for word in forest.sites(&[grammar.start()]).unwrap() {
                    found.extend(word.sites().iter().map(|site| ((word.position(), site.position()), site.probability())));
                }
                found
            };
            let found = probabilities(&thinned.forest);
            for (arc, probability) in probabilities(whole) {
                prop_assert!((found.get(&arc).unwrap_or(&0.0) - probability).abs() <= tolerance + 1e-9, "{}", words);
            }
        }
    }
}
