//! Gives each bracket of a treebank its symbol: its label, and what it knows of its surroundings.

use hashbrown::{HashMap, HashSet};

use super::Robustness;
use crate::support::spelling;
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
    pub(super) fn unused_in(trees: &[BracketedTree]) -> Self {
        let labels = trees
            .iter()
            .flat_map(|tree| &tree.nodes)
            .filter(|node| !node.is_word);
        let used: HashSet<char> = labels.flat_map(|node| node.text.chars()).collect();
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

/// For each tree, the symbol of each node. A word's is its normal spelling.
pub(super) fn symbols(
    trees: &[BracketedTree],
    steps: Robustness,
    signs: Signs,
) -> Vec<Vec<String>> {
    let mut phrase_labels = HashSet::new();
    for tree in trees {
        let phrases = tree
            .nodes
            .iter()
            .filter(|node| !node.is_word && !tree.is_tag(node));
        phrase_labels.extend(phrases.map(|node| node.text.as_str()));
    }
    let mut namer = Namer {
        steps,
        signs,
        phrase_labels,
        rare: HashSet::new(),
    };
    // A symbol that is seen too seldom to learn from says less. That can make others common, or rare.
    loop {
        let symbols: Vec<Vec<String>> = trees.iter().map(|tree| namer.name_nodes(tree)).collect();
        let mut uses: HashMap<&str, usize> = HashMap::new();
        for (tree, symbols) in trees.iter().zip(&symbols) {
            for (node, symbol) in tree.nodes.iter().zip(symbols) {
                if !node.is_word {
                    *uses.entry(symbol).or_default() += 1;
                }
            }
        }
        let known = namer.rare.len();
        namer.rare.extend(
            uses.into_iter()
                .filter(|&(_, uses)| uses < FEWEST_USES)
                .map(|(symbol, _)| symbol.to_owned()),
        );
        if namer.rare.len() == known {
            return symbols;
        }
    }
}

struct Namer<'a> {
    steps: Robustness,
    signs: Signs,
    phrase_labels: HashSet<&'a str>,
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

/// Whether a child is more than a word or a part of speech.
pub(super) fn is_phrase(tree: &BracketedTree, place: usize) -> bool {
    let node = &tree.nodes[place];
    !node.is_word && !tree.is_tag(node)
}

impl Namer<'_> {
    fn name_nodes(&self, tree: &BracketedTree) -> Vec<String> {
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
                if is_phrase(tree, child) {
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
            let children = &tree.nodes[parent.children[number]].children;
            if !children.iter().any(|&child| is_phrase(tree, child)) {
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
