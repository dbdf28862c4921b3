//! A grammar for text that the treebank does not hold.
//!
//! Its symbols say more than the treebank's labels do, and trees hide the rest. All that a symbol adds follows from the
//! tree around it. So a tree has one derivation, and none is counted twice.

mod lexicon;
mod naming;
mod phrases;
mod table;

use super::heads;
use super::packed::PackedTrees;
use super::tree::{BracketedTree, TOP};
use crate::grammar::Grammar;
use crate::syntax::diagnostic::GrammarError;
use crate::syntax::rules::Directives;
use lexicon::Words;
use naming::{Namer, Signs};
use phrases::Pieces;
use table::RuleTable;

/// Each step of a chain becomes a symbol of its own. Real trees have fewer than ten.
const LONGEST_UNIT_CHAIN: usize = 1000;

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

    /// Whether an unknown or rare word may also take the tags of words that look like it. If "walking" was only seen as a
    /// noun, it can then still be a verb, like other words in -ing.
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

pub(super) fn grammar(mut trees: PackedTrees, steps: Robustness) -> Result<Grammar, GrammarError> {
    if let Some(deep) = trees
        .iter()
        .find(|tree| tree.longest_unit_chain() > LONGEST_UNIT_CHAIN)
    {
        let message = format!(
            "the tree on line {} has a chain of unit rules longer than the limit of {LONGEST_UNIT_CHAIN}",
            deep.line
        );
        return Err(GrammarError::whole("too-large", message));
    }
    let start = share_one_root(&mut trees);
    let signs = Signs::unused_in(&trees);
    let namer = Namer::new(&trees, steps, signs);
    let (mut table, mut pieces, mut words) =
        (RuleTable::default(), Pieces::default(), Words::default());
    for tree in trees.iter() {
        let symbols = namer.name_nodes(&tree);
        phrases::add_rules(&mut table, &tree, &symbols, steps, signs);
        pieces.add(&tree, &symbols);
        words.add(&tree, &symbols);
    }
    table.next_section();
    let fallback = steps
        .fallback
        .then(|| pieces.add_fallback(&mut table, &start, steps, signs));
    lexicon::add_rules(&mut table, &words, steps, signs);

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
fn share_one_root(trees: &mut PackedTrees) -> String {
    // A tree of one word has no label that others could share.
    let shared_label = |tree: &BracketedTree| {
        let root = tree.nodes.last().filter(|root| !tree.is_tag(root))?;
        Some(
            if root.text.is_empty() {
                TOP
            } else {
                &root.text
            }
            .to_owned(),
        )
    };
    let first = trees.iter().next().as_ref().and_then(shared_label);
    let shared = first.filter(|first| {
        trees
            .iter()
            .all(|tree| shared_label(&tree).as_ref() == Some(first))
    });
    let start = shared.unwrap_or_else(|| TOP.to_owned());
    trees.change(|tree| {
        if let Some(root) = tree.nodes.last_mut().filter(|root| root.text.is_empty()) {
            root.text = TOP.into();
        }
        if shared_label(tree).as_ref() != Some(&start) {
            tree.push(TOP, false, vec![tree.nodes.len() - 1]);
        }
    });
    start
}
