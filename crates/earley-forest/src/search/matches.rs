//! The matches of many trees, with their probabilities.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use earley_core::LimitError;
use earley_core::derivations::Meter;
use hashbrown::HashMap;
use serde::Serialize;

use super::matcher::{Bindings, Matcher, Value};
use super::pattern::Pattern;
use super::syntax::Syntax;
use super::tree::SearchTree;

/// Where a pattern matches in one sentence.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Matches {
    matches: Vec<Match>,
    expected: f64,
    tolerance: f64,
}

/// One choice of a pattern's named nodes, or of its first node if it names none.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Match {
    probability: f64,
    label: String,
    start: usize,
    end: usize,
    text: String,
    nodes: BTreeMap<String, MatchedNode>,
}

/// A named node of a match.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct MatchedNode {
    word: Option<String>,
    position: Option<usize>,
    lemma: Option<String>,
    label: String,
    start: usize,
    end: usize,
    text: String,
}

impl Matches {
    /// The matches, from left to right, and the longer first.
    pub fn matches(&self) -> &[Match] {
        &self.matches
    }

    /// The sum of the probabilities, with those of any matches that are too unlikely to be listed.
    pub fn expected(&self) -> f64 {
        self.expected
    }

    /// The most by which a probability can be wrong. It is 0 for a forest of up to 10,000 trees.
    pub fn tolerance(&self) -> f64 {
        self.tolerance
    }

    /// Keeps the matches that `is_kept` accepts.
    #[doc(hidden)]
    pub fn retain(&mut self, is_kept: impl Fn(&Match) -> bool) {
        self.matches.retain(is_kept);
    }

    /// Allows for trees that were not searched, and that have this probability together.
    #[doc(hidden)]
    pub fn add_tolerance(&mut self, tolerance: f64) {
        self.tolerance += tolerance;
    }
}

impl Match {
    /// The total of the trees that have it. Without weights, it is their share of all trees.
    pub fn probability(&self) -> f64 {
        self.probability
    }

    /// The label of the pattern's first node. If the trees differ on that node, it is the likeliest.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// The tokens that the first node covers.
    pub fn span(&self) -> std::ops::Range<usize> {
        self.start..self.end
    }

    /// The words of the first node.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// A named node. There is none if its part of the pattern is optional, and did not match.
    pub fn node(&self, name: &str) -> Option<&MatchedNode> {
        self.nodes.get(name)
    }
}

impl MatchedNode {
    /// Its head word, in the likeliest tree that has the match. A phrase with no words has none.
    pub fn word(&self) -> Option<&str> {
        self.word.as_deref()
    }

    /// The place of that word among the tokens, from 1.
    pub fn position(&self) -> Option<usize> {
        self.position
    }

    /// The dictionary form of that word. With a grammar, it is the word itself.
    pub fn lemma(&self) -> Option<&str> {
        self.lemma.as_deref()
    }

    /// Its label.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// The tokens that it covers.
    pub fn span(&self) -> std::ops::Range<usize> {
        self.start..self.end
    }

    /// All its words.
    pub fn text(&self) -> &str {
        &self.text
    }

    fn new(tree: &SearchTree<'_>, place: usize) -> Self {
        let node = &tree.nodes[place];
        let head = tree.head_word(place).map(|word| &tree.nodes[word]);
        let lemma = head.map(|word| match (tree.lemmas, word.parent) {
            (Some(lemmas), Some(tag)) => lemmas.of(word.label, tree.nodes[tag].label),
            _ => word.label.to_owned(),
        });
        Self {
            word: head.map(|word| word.label.to_owned()),
            position: head.map(|word| word.span.start + 1),
            lemma,
            label: node.label.to_owned(),
            start: node.span.start,
            end: node.span.end,
            text: tree
                .tokens
                .phrase(node.span.clone())
                .unwrap_or_default()
                .to_owned(),
        }
    }
}

/// A label over a span. Two trees have the same node if they agree on these. The order is that of the rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct LabelledSpan<'t> {
    start: usize,
    end: Reverse<usize>,
    is_word: bool,
    label: &'t str,
}

impl<'t> LabelledSpan<'t> {
    fn new(tree: &SearchTree<'t>, place: usize) -> Self {
        let node = &tree.nodes[place];
        Self {
            start: node.span.start,
            end: Reverse(node.span.end),
            is_word: node.is_word,
            label: node.label,
        }
    }
}

/// What tells one match from another: each named node, and then the first node if no name has a value.
type MatchKey<'t> = Vec<Option<LabelledSpan<'t>>>;

/// The total weight of some trees. A tree counts once, however often it is added.
#[derive(Clone, Copy, Default)]
struct Total {
    weight: f64,
    last_tree: usize,
}

impl Total {
    fn add(&mut self, tree: usize, weight: f64) {
        if std::mem::replace(&mut self.last_tree, tree) != tree {
            self.weight += weight;
        }
    }
}

/// What the trees so far say of one match.
#[derive(Default)]
struct Evidence<'t> {
    total: Total,
    first_nodes: BTreeMap<LabelledSpan<'t>, Total>,
    /// The named nodes as they are in the likeliest tree, and that tree's log probability.
    nodes: BTreeMap<String, MatchedNode>,
    likeliest: Option<f64>,
}

/// Searches trees one by one, and adds up their matches.
pub(super) struct Search<'p, 't> {
    syntax: &'p Syntax,
    matcher: Matcher<'p>,
    matches: HashMap<MatchKey<'t>, Evidence<'t>>,
    trees: usize,
    weight: f64,
}

impl<'p, 't> Search<'p, 't> {
    /// A search of trees whose nodes have ids below `ids`.
    pub(super) fn new(pattern: &'p Pattern, ids: usize, meter: Meter) -> Result<Self, LimitError> {
        Ok(Self {
            syntax: &pattern.syntax,
            matcher: Matcher::new(&pattern.syntax, ids, meter)?,
            matches: HashMap::new(),
            trees: 0,
            weight: 0.0,
        })
    }

    /// Searches a tree that counts for `weight`. A tree that was drawn at random counts for 1, however probable it is.
    pub(super) fn add(
        &mut self,
        tree: &SearchTree<'t>,
        weight: f64,
        log_probability: f64,
    ) -> Result<(), LimitError> {
        self.trees += 1;
        self.weight += weight;
        let syntax = self.syntax;
        for (first, bindings) in self.matcher.find(tree)? {
            let first = LabelledSpan::new(tree, first);
            let mut choice: MatchKey<'t> = named_nodes(syntax, &bindings)
                .map(|(_, place)| Some(LabelledSpan::new(tree, place?)))
                .collect();
            if choice.iter().all(Option::is_none) {
                choice.push(Some(first));
            }
            let evidence = self.matches.entry(choice).or_default();
            evidence.total.add(self.trees, weight);
            evidence
                .first_nodes
                .entry(first)
                .or_default()
                .add(self.trees, weight);
            if evidence
                .likeliest
                .is_some_and(|best| best >= log_probability)
            {
                continue;
            }
            evidence.nodes = named_nodes(syntax, &bindings)
                .filter_map(|(name, place)| Some((name.to_owned(), MatchedNode::new(tree, place?))))
                .collect();
            let meter = &mut self.matcher.meter;
            meter.step(tree.nodes.len() * evidence.nodes.len())?;
            if evidence.likeliest.replace(log_probability).is_none() {
                let texts: usize = evidence.nodes.values().map(|node| node.text.len()).sum();
                let nodes = (1 + evidence.nodes.len()) * BYTES_FOR_A_NODE;
                meter.take(texts + nodes + (first.end.0 - first.start) * BYTES_FOR_A_TOKEN)?;
            }
        }
        Ok(())
    }

    pub(super) fn finish(self, tokens: &earley_core::Tokens) -> Matches {
        let mut found = Vec::new();
        for (choice, evidence) in self.matches {
            // Of equally likely first nodes, the leftmost is taken.
            let first_nodes = evidence.first_nodes.iter().rev();
            let likeliest =
                first_nodes.max_by(|one, other| one.1.weight.total_cmp(&other.1.weight));
            if let Some((&first, _)) = likeliest {
                let (start, Reverse(end)) = (first.start, first.end);
                let row = Match {
                    probability: evidence.total.weight / self.weight,
                    label: first.label.to_owned(),
                    start,
                    end,
                    text: tokens.phrase(start..end).unwrap_or_default().to_owned(),
                    nodes: evidence.nodes,
                };
                found.push(((first, choice), row));
            }
        }
        found.sort_unstable_by(|one, other| one.0.cmp(&other.0));
        let matches: Vec<Match> = found.into_iter().map(|(_, row)| row).collect();
        Matches {
            // Adding zero turns the -0 of an empty sum into 0.
            expected: matches.iter().map(Match::probability).sum::<f64>() + 0.0,
            matches,
            tolerance: 0.0,
        }
    }
}

/// About the memory that a node of a match takes, and each token of its text.
const BYTES_FOR_A_NODE: usize = 1000;
const BYTES_FOR_A_TOKEN: usize = 8;

/// Each named node, with its place in the tree if it has one.
fn named_nodes<'a>(
    syntax: &'a Syntax,
    bindings: &'a Bindings<'_>,
) -> impl Iterator<Item = (&'a str, Option<usize>)> {
    syntax.named_nodes().map(|(id, name)| match bindings[id] {
        Value::Node(place) => (name, Some(place)),
        _ => (name, None),
    })
}
