//! Gives each bracket of a treebank its symbol: its label, and what it knows of its surroundings.

use hashbrown::{HashMap, HashSet};

use super::Robustness;
use crate::support::spelling;
use crate::tools::treebank::packed::PackedTrees;
use crate::tools::treebank::{Bracket, BracketedTree};

/// A symbol that the treebank has less often is too rare to learn its rules from.
const FEWEST_USES: usize = 20;

/// Below so many unit rules, a symbol says how deep it stands, and not below what.
const LONGEST_CHAIN_NAMED: usize = 8;

/// The signs of `%annotation` and `%helper`.
#[derive(Clone, Copy)]
pub(super) struct Signs {
    pub(super) annotation: char,
    pub(super) helper: char,
}

impl Signs {
    pub(super) fn unused_in(trees: &PackedTrees) -> Self {
        let mut used: HashSet<char> = HashSet::new();
        for tree in trees.iter() {
            let labels = tree.nodes.iter().filter(|node| !node.is_word);
            used.extend(labels.flat_map(|node| node.text.chars()));
        }
        let mut others = ['~', '§', '¤']
            .into_iter()
            .chain('⊕'..)
            .filter(|sign| !used.contains(sign));
        let mut unless_used = |usual: char| {
            if used.contains(&usual) {
                others.next().unwrap_or(usual)
            } else {
                usual
            }
        };
        Self {
            annotation: unless_used('^'),
            helper: unless_used('@'),
        }
    }

    pub(super) fn join(self, parts: &[&str]) -> String {
        parts.join(&self.annotation.to_string())
    }

    pub(super) fn label(self, symbol: &str) -> &str {
        symbol.split(self.annotation).next().unwrap_or(symbol)
    }
}

pub(super) struct Namer {
    steps: Robustness,
    signs: Signs,
    phrase_labels: HashSet<String>,
    rare: HashSet<String>,
}

/// A bracket in its place.
struct Setting<'t> {
    tree: &'t BracketedTree,
    parent: &'t Bracket,
    /// Its place among the parent's children.
    number: usize,
    parent_symbol: &'t str,
    /// If it is an only child: the labels of the unit rules above it, from the nearest.
    chain: &'t [&'t str],
}

fn spelled(node: &Bracket) -> String {
    if node.is_word {
        spelling::normal(&node.text)
    } else {
        spelling::composed(&node.text)
    }
    .into_owned()
}

impl Namer {
    pub(super) fn new(trees: &PackedTrees, steps: Robustness, signs: Signs) -> Self {
        let mut namer = Self {
            steps,
            signs,
            phrase_labels: HashSet::new(),
            rare: HashSet::new(),
        };
        for tree in trees.iter() {
            for phrase in tree.phrases() {
                namer
                    .phrase_labels
                    .get_or_insert_with(phrase.text.as_str(), str::to_owned);
            }
        }
        // A symbol that is seen too seldom to learn from says less. That can make others common, or rare.
        loop {
            let mut uses: HashMap<String, usize> = HashMap::new();
            for tree in trees.iter() {
                for (node, symbol) in tree.nodes.iter().zip(namer.name_nodes(&tree)) {
                    if !node.is_word {
                        *uses.entry(symbol).or_default() += 1;
                    }
                }
            }
            let known = namer.rare.len();
            uses.retain(|_, uses| *uses < FEWEST_USES);
            namer.rare.extend(uses.into_keys());
            if namer.rare.len() == known {
                return namer;
            }
        }
    }

    /// The symbol of each node. A word's is its normal spelling.
    pub(super) fn name_nodes(&self, tree: &BracketedTree) -> Vec<String> {
        let mut symbols: Vec<String> = tree.nodes.iter().map(spelled).collect();
        let mut chains: Vec<Vec<&str>> = vec![Vec::new(); tree.nodes.len()];
        // From the root down, so that a parent has its symbol before its children get theirs.
        for (place, parent) in tree.nodes.iter().enumerate().rev() {
            let mut chain = std::mem::take(&mut chains[place]);
            if parent.children.len() == 1 && self.steps.collapses_units {
                chain.insert(0, &parent.text);
            } else {
                chain.clear();
            }
            for (number, &child) in parent.children.iter().enumerate() {
                let setting = Setting {
                    tree,
                    parent,
                    number,
                    parent_symbol: &symbols[place],
                    chain: &chain,
                };
                if tree.is_phrase(&tree.nodes[child]) {
                    symbols[child] = self.phrase(&symbols[child], &setting);
                } else if !tree.nodes[child].is_word {
                    symbols[child] = self.tag(&symbols[child], &setting);
                }
            }
            if let [only] = parent.children[..] {
                chains[only] = chain;
            }
        }
        symbols
    }

    fn phrase(&self, label: &str, setting: &Setting<'_>) -> String {
        let Setting {
            tree,
            parent,
            number,
            chain,
            ..
        } = *setting;
        let mut hints: Vec<&str> = Vec::new();
        let mut facts: Vec<&str> = Vec::new();
        let depth = format!(":{}", chain.len());
        if !chain.is_empty() {
            // Each step down a chain gives a new symbol, so no chain can come back to where it began.
            facts.extend(chain.iter().take(LONGEST_CHAIN_NAMED));
            facts.push(if chain.len() > LONGEST_CHAIN_NAMED {
                &depth
            } else {
                ":only"
            });
        } else if self.steps.parents {
            hints.push(&parent.text);
            if number + 1 == parent.children.len() {
                hints.push(":last");
            }
        }
        if self.steps.parents {
            let phrase = &tree.nodes[parent.children[number]];
            if !tree.children(phrase).any(|child| tree.is_phrase(child)) {
                facts.push(":flat");
            } else if tree.nodes.last().is_some_and(|root| root.text == label) {
                // The root may be flat or not, so it must not share its symbol.
                facts.push(":inner");
            }
        }
        self.commonest_fit(label, hints, &facts)
    }

    fn tag(&self, label: &str, setting: &Setting<'_>) -> String {
        let Setting {
            tree,
            parent,
            number,
            parent_symbol,
            ..
        } = *setting;
        let next = parent
            .children
            .get(number + 1)
            .map(|&next| &tree.nodes[next]);
        let before = match next {
            None => ":last".to_owned(),
            Some(next) if next.is_word => ":before-word".to_owned(),
            Some(next) => format!(":before-{}", next.text),
        };
        let mut hints: Vec<&str> = Vec::new();
        if self.steps.parents {
            hints.push(&parent.text);
            // A rule with no history does not know the next sibling, and would guess at it in several ways.
            if self.steps.markov != Some(0) {
                hints.push(&before);
            }
            // With its grandparent, a preposition tells where its phrase likes to attach.
            hints.extend(
                parent_symbol
                    .split(self.signs.annotation)
                    .nth(1)
                    .filter(|above| !above.starts_with(':')),
            );
        }
        let facts: &[&str] = if self.phrase_labels.contains(label) {
            &[":word"]
        } else {
            &[]
        };
        self.commonest_fit(label, hints, facts)
    }

    /// The symbol that has all the `facts`, and as many of the `hints` as leave it common.
    fn commonest_fit(&self, label: &str, mut hints: Vec<&str>, facts: &[&str]) -> String {
        loop {
            let symbol = self.signs.join(&[&[label], &hints[..], facts].concat());
            if !self.rare.contains(&symbol) || hints.pop().is_none() {
                return symbol;
            }
        }
    }
}
