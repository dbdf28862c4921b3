//! One tree as plain data, which can be stored without its grammar. Python's pickles hold this.
//!
//! A tree is always part of a forest. So a saved tree is restored by writing a grammar that has this tree and no other,
//! with a symbol of its own for each node, and parsing the tree's words with it.

use std::ops::Range;
use std::sync::Arc;

use earley_core::derivations::Lemmas;
use earley_core::{GrammarBuilder, Lattice, Nonterminal, Parser, SpanScores, Symbol, Tokens};
use hashbrown::HashSet;
use serde::{Deserialize, Serialize};

use super::{OwnedTree, Tree};
use crate::Forest;
use crate::forest::Restored;

/// A character that is in no label. It parts a label from the number of its node.
const ANNOTATION: char = char::MAX;

/// The fields are a stored format: none may be renamed, or change its meaning.
#[derive(Debug, Serialize, Deserialize)]
pub struct SavedTree {
    /// Those of the tree's span.
    tokens: Vec<String>,
    are_exact: bool,
    is_weighted: bool,
    /// In preorder.
    nodes: Vec<SavedNode>,
    /// Only a model's tree has this. It was added after the first release that saved trees.
    #[serde(default)]
    of_model: Option<OfModel>,
}

#[derive(Debug, Serialize, Deserialize)]
struct OfModel {
    is_part: bool,
    /// Each word, with its tag and its lemma.
    lemmas: Vec<[String; 3]>,
}

impl OfModel {
    fn new(tree: &Tree<'_>) -> Option<Self> {
        let lemmas = tree.forest.lemmas()?;
        // In a model's tree, each word stands alone under its tag.
        let neighbours = tree.preorder().zip(tree.preorder().skip(1));
        let words =
            neighbours
                .filter(|(_, (_, node))| node.is_word())
                .map(|((_, tag), (_, word))| {
                    let (word, tag) = (word.label(), tag.label());
                    [word.to_owned(), tag.to_owned(), lemmas.of(word, tag)]
                });
        Some(Self {
            is_part: tree.is_part_of_a_models_tree(),
            lemmas: words.collect(),
        })
    }
}

#[derive(Debug, Serialize, Deserialize)]
struct SavedNode {
    depth: usize,
    /// A word has none.
    label: Option<String>,
    span: Range<usize>,
    /// The bits of its rule's weight, which text could round.
    weight: u64,
    /// The bits of its score from a span table.
    score: u64,
    /// The position of its head among its own words.
    head: Option<usize>,
}

impl SavedTree {
    /// The memory for restoring a tree grows with the square of its size, so a larger one should not be saved.
    pub const MOST_NODES: usize = 20_000;

    /// The data of a tree that has a constituent at its root.
    pub fn new(tree: &Tree<'_>) -> Self {
        let tokens = tree.forest.tokens();
        let facts = tree.preorder().zip(tree.weights()).zip(tree.heads());
        let nodes = facts.map(|(((depth, node), weight), head)| SavedNode {
            depth,
            label: (!node.is_word()).then(|| node.label().to_owned()),
            span: node.span(),
            weight: weight.to_bits(),
            score: tree.forest.derivations.node_score(node.at).to_bits(),
            head,
        });
        Self {
            tokens: tree
                .root()
                .span()
                .filter_map(|position| tokens.get(position))
                .map(str::to_owned)
                .collect(),
            are_exact: tokens.are_exact(),
            is_weighted: tree.forest.is_weighted(),
            nodes: nodes.collect(),
            of_model: OfModel::new(tree),
        }
    }

    /// An equal tree, unless the data is damaged.
    pub fn restore(&self) -> Option<OwnedTree> {
        let whole = self.nodes.first()?.span.clone();
        let is_sound = |node: &SavedNode| {
            node.span.end <= whole.end && (node.label.is_some() || !node.span.is_empty())
        };
        if whole.len() != self.tokens.len() || !self.nodes.iter().all(is_sound) {
            return None;
        }
        let mut builder = GrammarBuilder::new();
        builder.annotation(ANNOTATION);
        let word = builder.terminal("word");
        let mut lattice = Lattice::new(whole.end);
        // Backwards through the preorder, a node's children are on top of the stack, with the first child uppermost.
        let mut waiting: Vec<(usize, Symbol)> = Vec::new();
        for (number, node) in self.nodes.iter().enumerate().rev() {
            let Some(label) = &node.label else {
                lattice.add(node.span.clone(), word);
                waiting.push((node.depth, word.into()));
                continue;
            };
            let children = std::iter::from_fn(|| waiting.pop_if(|(depth, _)| *depth > node.depth));
            let rhs: Vec<Symbol> = children.map(|(_, symbol)| symbol).collect();
            let lhs = builder.nonterminal(&format!("{label}{ANNOTATION}{number}"));
            self.add_rule(&mut builder, lhs, &rhs, f64::from_bits(node.weight));
            waiting.push((node.depth, lhs.into()));
        }

        // One more word stands for all that came before the tree, so that its positions stay as they were.
        let mut rhs = vec![waiting.pop()?.1];
        if whole.start > 0 {
            lattice.add(0..whole.start, word);
            rhs.insert(0, word.into());
        }
        let top = builder.nonterminal("\u{1}top");
        self.add_rule(&mut builder, top, &rhs, 1.0);
        let grammar = builder.build(top).ok()?;
        if self.nodes.iter().any(|node| node.score != 0) {
            lattice.set_scores(&grammar, &self.scores()).ok()?;
        }
        let tokens =
            std::iter::repeat_n("", whole.start).chain(self.tokens.iter().map(String::as_str));
        let forest = Forest::new(Parser::new(&grammar).parse(&lattice).ok()?).ok()?;
        let mut forest = forest.with_tokens(Tokens::of(tokens, self.are_exact));
        if let Some(of_model) = &self.of_model {
            let words = of_model
                .lemmas
                .iter()
                .map(|word| word.each_ref().map(String::as_str));
            forest = forest.with_lemmas(Arc::new(Lemmas::of_words(words)));
        }
        let tree = forest.trees().next()?.ok()?.children().last()?;
        let nodes = tree.preorder().zip(&self.nodes);
        let is_part = self
            .of_model
            .as_ref()
            .is_some_and(|of_model| of_model.is_part);
        _ = forest.extras.restored.set(Restored {
            heads: nodes
                .map(|((_, node), saved)| (node.at, saved.head))
                .collect(),
            whole_tree: (!is_part).then_some(tree.root().at),
        });
        Some(tree.into())
    }

    fn scores(&self) -> SpanScores {
        let mut scores = SpanScores::new(0.0);
        // A chain of unit rules may have one label twice over a span.
        let mut seen = HashSet::new();
        for node in self.nodes.iter().filter(|node| node.score != 0) {
            if let Some(label) = &node.label
                && seen.insert((label, &node.span))
            {
                scores.add(label, node.span.clone(), f64::from_bits(node.score));
            }
        }
        scores
    }

    fn add_rule(
        &self,
        builder: &mut GrammarBuilder,
        lhs: Nonterminal,
        rhs: &[Symbol],
        weight: f64,
    ) {
        if self.is_weighted {
            builder.weighted_rule(lhs, rhs, weight);
        } else {
            builder.rule(lhs, rhs);
        }
    }
}
