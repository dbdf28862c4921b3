//! The oracle's trees as a reader is shown them: with hidden names, head words and attachments.

use std::collections::{BTreeMap, BTreeSet};

use earley_forest::{Forest, Grammar};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::oracle::{Rules, Sym, Tree, name};
use crate::random::{symbol, written};
use crate::subject::{grammar, is_close};

/// For each phrase, its `%head` lines: whether each looks from the left, and its names.
pub(crate) type HeadLines = Vec<Vec<(bool, Vec<Sym>)>>;

pub(crate) fn head_lines() -> impl Strategy<Value = HeadLines> {
    vec(vec((any::<bool>(), vec(symbol(4), 0..3)), 1..3), 4)
}

/// How a grammar's names are shown.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Names {
    Plain,
    /// `N1` is shown as `N0`.
    Annotated,
    /// `N1` makes no node.
    Helper,
}

impl Names {
    pub(crate) fn fit(self, rules: &Rules) -> bool {
        let is_misplaced = |(lhs, rhs): &(usize, Vec<Sym>)| {
            let is_own_only_child = *lhs == 1 && rhs[..] == [Sym::Phrase(1)];
            is_own_only_child || rhs.iter().skip(1).any(|&child| child == Sym::Phrase(1))
        };
        self != Self::Helper || !rules.0.keys().any(is_misplaced)
    }

    pub(crate) fn grammar(self, rules: &str, heads: &HeadLines) -> Grammar {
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

    pub(crate) fn shown(self, tree: &Tree) -> Tree {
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

pub(crate) fn names() -> impl Strategy<Value = Names> {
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
pub(crate) struct Listed {
    sites: BTreeMap<(String, usize), BTreeMap<(usize, String), f64>>,
    objects: BTreeMap<(String, usize), BTreeMap<usize, f64>>,
}

impl Listed {
    pub(crate) fn new(trees: &[Tree], heads: &HeadLines) -> Self {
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

    pub(crate) fn check(&self, forest: &Forest, words: &str, tolerance: f64) {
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
