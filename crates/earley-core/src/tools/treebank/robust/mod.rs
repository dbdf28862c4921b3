//! A grammar for text that the treebank does not hold.
//!
//! Its symbols say more than the treebank's labels do, and trees hide the rest. All that a symbol adds follows from the
//! tree around it. So a tree has one derivation, and none is counted twice.

mod lexicon;
mod naming;
mod phrases;
mod table;

use super::heads;
use super::tree::{BracketedTree, TOP};
use crate::grammar::Grammar;
use crate::syntax::diagnostic::GrammarError;
use crate::syntax::rules::Directives;
use naming::Signs;
use table::Table;

/// The steps that make a treebank's grammar fit for unseen text. The default takes none of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Robustness {
    pub(super) cleans_trees: bool,
    parents: bool,
    markov: Option<usize>,
    collapses_units: bool,
    shapes: bool,
    fallback: bool,
}

impl Robustness {
    /// Every step, with one sibling of history.
    pub fn all() -> Self {
        Self {
            cleans_trees: true,
            parents: true,
            markov: Some(1),
            collapses_units: true,
            shapes: true,
            fallback: true,
        }
    }

    /// Whether labels know their parent, and parts of speech their surroundings.
    #[must_use]
    pub fn parents(self, parents: bool) -> Self {
        Self { parents, ..self }
    }

    /// Makes each child of a long rule depend on only so many of its siblings.
    #[must_use]
    pub fn markov(self, siblings: usize) -> Self {
        Self {
            markov: Some(siblings),
            ..self
        }
    }

    /// Whether to allow only the chains of unit rules that the treebank has, which leaves no cycle.
    #[must_use]
    pub fn collapse_units(self, collapses_units: bool) -> Self {
        Self {
            collapses_units,
            ..self
        }
    }

    /// Whether unknown and rare words may be what other words of their shape and ending are.
    #[must_use]
    pub fn shapes(self, shapes: bool) -> Self {
        Self { shapes, ..self }
    }

    /// Whether a sentence with no other parse is parsed as a row of phrases.
    #[must_use]
    pub fn fallback(self, fallback: bool) -> Self {
        Self { fallback, ..self }
    }
}

pub(super) fn grammar(
    mut trees: Vec<BracketedTree>,
    steps: Robustness,
) -> Result<Grammar, GrammarError> {
    let start = share_one_root(&mut trees);
    let signs = Signs::unused_in(&trees);
    let symbols = naming::symbols(&trees, steps, signs);
    let mut table = Table::default();
    phrases::add_rules(&mut table, &trees, &symbols, steps, signs);
    let fallback = steps
        .fallback
        .then(|| phrases::add_fallback(&mut table, &trees, &symbols, &start, steps, signs));
    lexicon::add_rules(&mut table, &trees, &symbols, steps, signs);

    let mut builder = table.into_builder();
    builder.rules.directives = Directives {
        annotation: Some(signs.annotation.to_string()),
        helper: Some(signs.helper.to_string()),
        has_shapes: steps.shapes,
        fallback: fallback.map(|name| builder.nonterminal(&name)),
    };
    builder.rules.heads = heads::lines(&trees, steps.fallback);
    let start = builder.nonterminal(&start);
    builder.build(start)
}

/// Puts a root above the trees if theirs differ or are tags, and gives the label that they then share.
fn share_one_root(trees: &mut [BracketedTree]) -> String {
    for root in trees.iter_mut().filter_map(|tree| tree.nodes.last_mut()) {
        if root.text.is_empty() {
            TOP.clone_into(&mut root.text);
        }
    }
    let root_of = |tree: &BracketedTree| tree.nodes[tree.nodes.len() - 1].text.clone();
    let first = root_of(&trees[0]);
    let is_one_word =
        |tree: &BracketedTree| tree.nodes.last().is_some_and(|root| tree.is_tag(root));
    if trees
        .iter()
        .all(|tree| root_of(tree) == first && !is_one_word(tree))
    {
        return first;
    }
    for tree in trees
        .iter_mut()
        .filter(|tree| root_of(tree) != TOP || is_one_word(tree))
    {
        tree.push(TOP, false, vec![tree.nodes.len() - 1]);
    }
    TOP.to_owned()
}
