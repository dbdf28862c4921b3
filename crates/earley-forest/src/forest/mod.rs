//! The forest, and ways to walk it.

mod analyses;
mod cycle;
mod graph;
mod lazy;
mod marks;
mod node;
mod thinned;
mod values;

use std::ops::Range;
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, OnceLock};

use earley_core::derivations::{Budget, Derivations, Lemmas, Meter, NodeRef, Reached};
use earley_core::{Chart, Grammar, LimitError, Limits, NodeKind, Parser, Tokenizer, Tokens};
use hashbrown::HashMap;

use crate::Error;

pub use analyses::{Analyses, Analysis};
pub use graph::{Neighbors, NodeIds, Visited};
pub use lazy::LazyForest;
pub use node::{Node, NodeId};
pub use thinned::ThinnedForest;
pub use values::Values;
pub(crate) use values::{InsideOutside, Posterior};

/// Every parse of one sentence, shared and packed: each constituent is there once, with all its analyses.
///
/// Inside, rules are binarised, so the size is cubic in the sentence's length at worst. Each computation on the
/// forest runs under what parsing left of the sentence's [`Limits`](earley_core::Limits). It is cheap to clone.
///
/// ```
/// use earley_study::{Forest, Grammar};
///
/// let grammar: Grammar = "S -> S S | 'a'".parse()?;
/// let forest = Forest::parse(&grammar, "a a a")?;
/// assert_eq!(forest.count()?.to_u64(), Some(2));
/// assert_eq!(forest.roots()[0].analyses().count(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Forest {
    pub(crate) derivations: Arc<Derivations>,
    pub(crate) extras: Arc<Extras>,
    shows_features: bool,
    /// Whether two constituents may have the same label and span.
    pub(crate) has_variants: bool,
    /// Tells this forest's [`NodeId`]s from those of others. A clone keeps it.
    pub(crate) serial: u32,
}

/// What a forest is given, or works out, after it is made.
#[derive(Clone, Debug, Default)]
pub(crate) struct Extras {
    tokens: Tokens,
    /// The sentence as it was typed, for captions.
    pub(crate) text: Option<Arc<str>>,
    /// Only a model's forest has these.
    lemmas: Option<Arc<Lemmas>>,
    /// Only the forest of a tree that was saved has this.
    pub(crate) restored: OnceLock<Restored>,
    parents: OnceLock<Vec<Vec<NodeId>>>,
    /// For a forest that holds only a best tree: that of all trees.
    whole: Option<LazyForest>,
    /// It holds `None` if the weights give no probabilities.
    pub(crate) posterior: OnceLock<Option<Posterior>>,
}

/// What was saved with a tree, because the grammar that it is restored with cannot tell it.
#[derive(Clone, Debug)]
pub(crate) struct Restored {
    /// For each node, the position of its head among its own words.
    pub(crate) heads: HashMap<NodeRef, Option<usize>>,
    /// The tree's root, unless the tree is only a part of a model's.
    pub(crate) whole_tree: Option<NodeRef>,
}

fn next_serial() -> u32 {
    static NEXT: AtomicU32 = AtomicU32::new(0);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

impl Forest {
    /// Parses one sentence with the default options. For other options, or many sentences, use a `Study`.
    ///
    /// # Errors
    ///
    /// If the sentence has no parse, or passes the default limits.
    pub fn parse(grammar: &Grammar, text: &str) -> Result<Self, Error> {
        let budget = Budget::new(Limits::default());
        let sentence = Tokenizer::new(grammar).tokenize_within(text, &budget)?;
        let mut parser = Parser::new(grammar);
        let chart = parser.parse_within(sentence.lattice(), budget.holding(sentence.bytes()))?;
        match Self::new(chart) {
            Ok(forest) => Ok(forest.with_tokens(sentence.into_tokens())),
            Err(Error::NoParse(failure)) => Err(failure.of_sentence(&sentence).into()),
            Err(other) => Err(other),
        }
    }

    /// The part of a chart that its parses use.
    ///
    /// The nodes of a forest from [`Parser::parse_best`] are those of one best tree, which comes first in
    /// [`trees`](Self::trees) and [`best_trees`](Self::best_trees). Any other tree, and any answer about all
    /// trees, comes from parsing the sentence again in full.
    ///
    /// # Errors
    ///
    /// If the chart has no parse, or a limit is passed.
    pub fn new(chart: Chart<'_>) -> Result<Self, Error> {
        match chart.into_derivations()? {
            Reached::AllTrees(all) => Ok(Self::of(all)),
            Reached::BestTree(best, lattice) => {
                let mut forest = Self::of(best);
                forest.extras_mut().whole =
                    Some(LazyForest::new(forest.grammar().clone(), Arc::new(lattice)));
                Ok(forest)
            }
            Reached::Nothing(failure) => Err(failure.into()),
        }
    }

    /// Its extras, to be changed. Any whole forest that was made from the old ones is dropped.
    fn extras_mut(&mut self) -> &mut Extras {
        let extras = Arc::make_mut(&mut self.extras);
        extras.whole = extras.whole.clone();
        extras
    }

    /// Whether it holds only a best tree.
    pub(crate) fn is_best_only(&self) -> bool {
        self.extras.whole.is_some()
    }

    pub(crate) fn of(derivations: Derivations) -> Self {
        Self {
            has_variants: derivations.shares_labels(),
            derivations: Arc::new(derivations),
            extras: Arc::default(),
            shows_features: true,
            serial: next_serial(),
        }
    }

    /// A forest of other derivations of the same sentence.
    pub(crate) fn with_derivations(&self, derivations: impl Into<Arc<Derivations>>) -> Self {
        Self {
            derivations: derivations.into(),
            extras: Arc::new(Extras {
                tokens: self.tokens().clone(),
                text: self.extras.text.clone(),
                lemmas: self.extras.lemmas.clone(),
                ..Extras::default()
            }),
            shows_features: self.shows_features,
            has_variants: self.has_variants,
            serial: next_serial(),
        }
    }

    /// The forest of all the sentence's trees: this one, unless it holds only a best tree.
    pub(crate) fn whole(&self) -> Result<&Self, LimitError> {
        match &self.extras.whole {
            Some(lazy) => lazy.get(self.derivations.budget(), |whole| {
                self.with_derivations(whole.derivations)
            }),
            None => Ok(self),
        }
    }

    /// The same trees with another span score for their root, which scales all their weights alike.
    #[doc(hidden)]
    pub fn with_root_score(mut self, score: f64) -> Result<Self, LimitError> {
        Arc::make_mut(&mut self.derivations).set_root_score(score)?;
        // A new forest keeps nothing that was worked out from the old weights, such as the posterior.
        Ok(self.with_derivations(Arc::clone(&self.derivations)))
    }

    /// The same trees with a new weight for each rule. The grammar must have had weights.
    #[doc(hidden)]
    pub fn reweighted(&self, weights: &[f64]) -> Result<Self, earley_core::GrammarError> {
        Ok(self.with_derivations(self.derivations.reweighted(weights)?))
    }

    /// The same forest, whose later computations run under other limits.
    #[doc(hidden)]
    #[must_use]
    pub fn with_budget(mut self, budget: &Budget) -> Self {
        Arc::make_mut(&mut self.derivations).set_budget(budget.clone());
        self
    }

    /// A meter for one computation on the forest, under what is left of the sentence's limits.
    #[doc(hidden)]
    pub fn meter(&self) -> Meter {
        Meter::new(self.derivations.budget())
    }

    /// Gives the leaves the words as typed. Without this, they show their terminals.
    #[must_use]
    pub fn with_tokens(mut self, tokens: Tokens) -> Self {
        self.extras_mut().tokens = tokens;
        self
    }

    /// Gives captions the sentence as it was typed. Without this, they have its tokens.
    #[doc(hidden)]
    #[must_use]
    pub fn typed_as(mut self, text: Option<Arc<str>>) -> Self {
        self.extras_mut().text = text;
        self
    }

    /// Makes it the forest of a model that has these lemmas.
    #[doc(hidden)]
    #[must_use]
    pub fn with_lemmas(mut self, lemmas: Arc<Lemmas>) -> Self {
        self.extras_mut().lemmas = Some(lemmas);
        self
    }

    /// Whether a model made it.
    pub(crate) fn is_of_model(&self) -> bool {
        self.extras.lemmas.is_some()
    }

    pub(crate) fn lemmas(&self) -> Option<&Lemmas> {
        self.extras.lemmas.as_deref()
    }

    /// Leaves the features out of labels. The trees and their number stay the same.
    #[must_use]
    pub fn without_features(mut self) -> Self {
        self.shows_features = false;
        self.has_variants |= self.grammar().has_features();
        self.extras_mut();
        self
    }

    /// The grammar that was used.
    pub fn grammar(&self) -> &Grammar {
        self.derivations.grammar()
    }

    /// Whether the trees have weights: the grammar has them, or the sentence was given [scores](crate::SpanScores).
    pub fn is_weighted(&self) -> bool {
        self.derivations.is_weighted()
    }

    /// The tokens that [`with_tokens`](Self::with_tokens) gave.
    pub fn tokens(&self) -> &Tokens {
        &self.extras.tokens
    }

    /// The constituents over the whole sentence that trees start from. Only features make more than one.
    pub fn roots(&self) -> Vec<Node<'_>> {
        let top = self.top();
        match self.derivations.kind(top.at) {
            NodeKind::Intermediate => self
                .derivations
                .links(top.at)
                .iter()
                .map(|link| self.at(link.right))
                .collect(),
            _ => vec![top],
        }
    }

    /// Every node, children before parents except inside a cycle.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = Node<'_>> + ExactSizeIterator {
        (1..self.derivations.len()).map(|index| self.at(NodeRef::at(index)))
    }

    /// The node with this id, if it is one of this forest's.
    pub fn node(&self, id: NodeId) -> Option<Node<'_>> {
        let at = id.place_in(self.serial)?;
        (at.index() < self.derivations.len()).then(|| self.at(at))
    }

    /// Whether some parse can go round a cycle, so that there are infinitely many.
    pub fn is_cyclic(&self) -> bool {
        !self.derivations.cycles().is_empty()
    }

    pub(crate) fn at(&self, at: NodeRef) -> Node<'_> {
        Node { forest: self, at }
    }

    pub(crate) fn top(&self) -> Node<'_> {
        self.at(self.derivations.root())
    }

    /// Each single node or cycle, parents first, with whether it is a cycle. This is `components` backwards.
    pub(crate) fn components_from_top(&self) -> impl Iterator<Item = (Range<usize>, bool)> {
        let mut end = self.derivations.len();
        let mut cycles = self.derivations.cycles().iter().rev().peekable();
        std::iter::from_fn(move || {
            // Place 0 holds no node.
            if end == 1 {
                return None;
            }
            let cycle = cycles.next_if(|cycle| cycle.end == end);
            let nodes = cycle.cloned().unwrap_or(end - 1..end);
            end = nodes.start;
            Some((nodes, cycle.is_some()))
        })
    }

    /// The sides of each of a node's links.
    pub(crate) fn linked(&self, node: NodeRef) -> impl Iterator<Item = NodeRef> {
        self.derivations
            .links(node)
            .iter()
            .flat_map(|link| [link.left, link.right])
            .filter_map(NodeRef::present)
    }
}
