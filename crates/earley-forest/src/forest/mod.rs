//! The forest, and ways to walk it.

mod analyses;
mod cycle;
mod graph;
mod marks;
mod node;

use std::sync::OnceLock;

pub use analyses::{Analyses, Analysis};
pub use graph::{Neighbors, NodeIds, Visited};
pub use node::{Node, NodeId, NodeKind};

use earley_core::internal::{Derivations, NodeRef, Role};
use earley_core::{Chart, Grammar, Parser, Tokenizer, Tokens};

use crate::Error;

/// Every parse of one sentence, shared and packed: each constituent is there once, with all its analyses.
///
/// Inside, rules are binarised, so the size is cubic in the sentence's length at worst. Each computation on the
/// forest runs under what parsing left of the sentence's [`Limits`](earley_core::Limits).
#[derive(Clone, Debug)]
pub struct Forest {
    pub(crate) derivations: Derivations,
    tokens: Tokens,
    shows_features: bool,
    /// Whether two constituents may have the same label and span.
    pub(crate) has_twins: bool,
    parents: OnceLock<Vec<Vec<NodeId>>>,
}

impl Forest {
    /// Parses one sentence with the default options. For many, keep a [`Parser`] and use [`Forest::new`].
    ///
    /// # Errors
    ///
    /// If the sentence has no parse, or passes the default limits.
    pub fn parse(grammar: &Grammar, text: &str) -> Result<Self, Error> {
        let sentence = Tokenizer::new(grammar).tokenize(text)?;
        Ok(Self::new(Parser::new(grammar).parse(sentence.lattice())?)?.with_tokens(sentence.into_tokens()))
    }

    /// The part of a chart that its parses use.
    ///
    /// # Errors
    ///
    /// If the chart has no parse, or a limit is passed.
    pub fn new(chart: Chart<'_>) -> Result<Self, Error> {
        let derivations = chart.into_derivations()??;
        Ok(Self {
            derivations,
            tokens: Tokens::default(),
            shows_features: true,
            has_twins: false,
            parents: OnceLock::new(),
        })
    }

    /// Gives the leaves the words as typed. Without this, they show their terminals.
    #[must_use]
    pub fn with_tokens(self, tokens: Tokens) -> Self {
        Self { tokens, ..self }
    }

    /// Leaves the features out of labels. The trees and their number stay the same.
    #[must_use]
    pub fn without_features(self) -> Self {
        Self { shows_features: false, has_twins: self.has_twins || self.grammar().has_features(), ..self }
    }

    /// The grammar that was used.
    pub fn grammar(&self) -> &Grammar {
        self.derivations.grammar()
    }

    /// The tokens that [`with_tokens`](Self::with_tokens) gave.
    pub fn tokens(&self) -> &Tokens {
        &self.tokens
    }

    /// The constituents over the whole sentence that trees start from. Only features make more than one.
    pub fn roots(&self) -> Vec<Node<'_>> {
        let top = self.top();
        match self.derivations.role(top.at) {
            Role::Intermediate => {
                self.derivations.links(top.at).iter().map(|link| self.at(link.right)).collect()
            }
            _ => vec![top],
        }
    }

    /// Every node, children before parents except inside a cycle.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = Node<'_>> + ExactSizeIterator {
        (1..self.derivations.len()).map(|index| self.at(NodeRef::at(index)))
    }

    /// The node with this id, if it is one of this forest's.
    pub fn node(&self, id: NodeId) -> Option<Node<'_>> {
        (id.at().index() < self.derivations.len()).then(|| self.at(id.at()))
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

    /// The sides of each of a node's links.
    pub(crate) fn linked(&self, node: NodeRef) -> impl Iterator<Item = NodeRef> {
        self.derivations
            .links(node)
            .iter()
            .flat_map(|link| [link.left, link.right])
            .filter_map(NodeRef::present)
    }

    pub(crate) fn weight(&self, link: usize) -> f64 {
        self.derivations.weights()[self.derivations.weight_id(link).index()]
    }
}
