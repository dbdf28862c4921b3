//! A sentence's derivations together with their grammar: what `earley-forest` builds on.
use std::ops::Deref;
use std::sync::Arc;

use crate::engine::automaton::{Slot, score};
use crate::engine::chart::IndexedSpanTable;
use crate::engine::graph::{Link, NodeRef, Refinement, Refiner, Trimmed};
use crate::engine::numbers::Scaled;
use crate::grammar::{Grammar, HeadRank};
use crate::limits::{Budget, LimitError, Meter};
use crate::syntax::diagnostic::GrammarError;
use crate::syntax::rules::{Nonterminal, Symbol};
use crate::unify::Category;

/// What a node of a forest is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NodeKind {
    /// A leaf: one token, or the several of a word such as `'New York'`.
    Word,
    /// A labelled phrase or part of speech.
    Constituent,
    /// The first children of some rules, shared between them, a `%helper`, or the choice between several roots. Trees and
    /// analyses never show one.
    Intermediate,
}

/// A [`Trimmed`] graph, whose methods it has, and what its nodes mean.
#[derive(Clone, Debug)]
pub struct Derivations {
    grammar: Grammar,
    trimmed: Trimmed,
    /// With a feature grammar, the category of each constituent.
    pub(super) categories: Vec<Option<Arc<Category>>>,
    span_table: Option<Arc<IndexedSpanTable>>,
    /// With a span table: for each link, the score of the node that it makes.
    link_scores: Vec<f64>,
    /// Paused, and holding what the stages before the chart still hold.
    budget: Budget,
}

impl Deref for Derivations {
    type Target = Trimmed;

    #[inline]
    fn deref(&self) -> &Trimmed {
        &self.trimmed
    }
}

impl Derivations {
    pub(crate) fn new(grammar: Grammar, trimmed: Trimmed, mut budget: Budget) -> Self {
        budget.pause();
        Self {
            grammar,
            trimmed,
            categories: Vec::new(),
            span_table: None,
            link_scores: Vec::new(),
            budget,
        }
    }

    /// The same derivations, with the scores of a span table if there is one.
    pub(super) fn scored_by(
        mut self,
        span_table: Option<Arc<IndexedSpanTable>>,
    ) -> Result<Self, LimitError> {
        self.span_table = span_table;
        self.score_links()?;
        Ok(self)
    }

    fn score_links(&mut self) -> Result<(), LimitError> {
        let Some(span_table) = &self.span_table else {
            return Ok(());
        };
        self.link_scores.clear();
        let mut meter = Meter::new(self.budget());
        meter.take(self.link_count() * size_of::<f64>())?;
        self.link_scores.reserve_exact(self.link_count());
        for node in &self.trimmed.graph.nodes[1..] {
            let has_words = node.start < node.end;
            let score = if has_words {
                span_table.score(node.slot, node.start..node.end)
            } else {
                0.0
            };
            self.link_scores.resize(node.links_end as usize, score);
            meter.step(1)?;
        }
        Ok(())
    }

    /// Gives another score to the start symbol over the whole sentence. The span table must list it.
    pub fn set_root_score(&mut self, score: f64) -> Result<(), LimitError> {
        if let Some(span_table) = &mut self.span_table {
            let root = self.trimmed.graph.node(self.trimmed.root());
            let table = Arc::make_mut(&mut Arc::make_mut(span_table).table);
            table.set_score(self.grammar.start(), root.start..root.end, score);
        }
        self.score_links()
    }

    /// The same derivations with a new weight for each rule. The grammar must have had weights.
    pub fn reweighted(&self, weights: &[f64]) -> Result<Self, GrammarError> {
        Ok(Self {
            grammar: self.grammar.with_weights(weights)?,
            ..self.clone()
        })
    }

    /// Whether the trees have weights, from the grammar or from a span table.
    pub fn is_weighted(&self) -> bool {
        self.grammar.is_weighted() || self.span_table.is_some()
    }

    /// The grammar that was used.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// What is left of the sentence's limits, with the clock running.
    pub fn budget(&self) -> Budget {
        let mut budget = self
            .budget
            .holding(self.graph.bytes() + size_of_val(&self.link_scores[..]));
        budget.resume();
        budget
    }

    /// Gives later computations other limits.
    pub fn set_budget(&mut self, mut budget: Budget) {
        budget.pause();
        self.budget = budget;
    }

    /// The weight of the link at a place: that of the rule that it finishes, times e to its score.
    #[inline]
    pub fn weight(&self, place: usize) -> Scaled {
        let of_rule = Scaled::new(self.rule_weight(place));
        match self.link_score(place) {
            0.0 => of_rule,
            score => of_rule.times(Scaled::exp(score)),
        }
    }

    /// The logarithm of the rule's weight alone. It is finite even for the weight zero, so that such a tree still beats having none.
    #[inline]
    pub fn rule_score(&self, place: usize) -> f64 {
        score(self.rule_weight(place))
    }

    /// The weight of the rule that the link at a place finishes, or 1.
    #[inline]
    pub fn rule_weight(&self, place: usize) -> f64 {
        self.grammar.weights.of(self.stored_finish(place))
    }

    /// The span table's score for the node that the link at a place makes, or 0.
    #[inline]
    pub fn link_score(&self, place: usize) -> f64 {
        self.link_scores.get(place).copied().unwrap_or(0.0)
    }

    /// Whether a span table gives the nodes scores.
    pub fn has_scores(&self) -> bool {
        !self.link_scores.is_empty()
    }

    /// The span table's score for a node, or 0.
    #[inline]
    pub fn node_score(&self, node: NodeRef) -> f64 {
        if self.link_scores.is_empty() {
            return 0.0;
        }
        self.link_range(node)
            .next()
            .map_or(0.0, |place| self.link_score(place))
    }

    /// The length of a table that has an entry for each stored finish. Without weights it is 0.
    pub fn finish_count(&self) -> usize {
        self.grammar.weights.len()
    }

    /// The numbers of the rules that make the constituent or helper `node` from these children. A tag has none.
    pub fn rules(&self, node: NodeRef, children: &[NodeRef]) -> Vec<u32> {
        if self.kind(node) != NodeKind::Constituent && !self.is_helper(node) {
            return Vec::new();
        }
        let compiled = &self.grammar.compiled;
        let slots: Vec<Slot> = children
            .iter()
            .map(|&child| self.graph.node(child).slot)
            .collect();
        let mut rules = compiled
            .automaton
            .rules_over(self.graph.node(node).slot, &slots);
        if let (Some(features), Some(parent)) = (&compiled.features, self.category_of(node)) {
            rules.retain(|&rule| {
                features.makes(
                    rule,
                    parent,
                    children.iter().map(|&child| self.category_of(child)),
                )
            });
        }
        rules
    }

    /// Whether a node is an item or a helper.
    #[inline]
    pub fn is_intermediate(&self, node: NodeRef) -> bool {
        self.grammar
            .compiled
            .automaton
            .is_state(self.graph.node(node).slot)
            || self.is_helper(node)
    }

    /// Whether a node is one of a symbol that `%helper` hides.
    #[inline]
    pub fn is_helper(&self, node: NodeRef) -> bool {
        let slot = self.graph.node(node).slot;
        !slot.is_terminal() && self.grammar.compiled.rules.is_helper(slot.index())
    }

    /// Whether the grammar has annotations or helpers.
    pub fn hides_names(&self) -> bool {
        self.grammar.compiled.rules.directives.hides_names()
    }

    /// Whether two non-terminals can have one label.
    pub fn shares_labels(&self) -> bool {
        self.grammar.compiled.rules.relabels()
    }

    /// The link at a place, with any intermediate node on its left. Only a rule that is one helper needs turning.
    #[inline]
    pub fn left_leaning(&self, place: usize) -> Link {
        let link = self.link(place);
        if self.is_helper(link.right) {
            Link {
                left: link.right,
                right: NodeRef::NONE,
            }
        } else {
            link
        }
    }

    /// What a node is.
    #[inline]
    pub fn kind(&self, node: NodeRef) -> NodeKind {
        if self.is_intermediate(node) {
            NodeKind::Intermediate
        } else if self.link_range(node).is_empty() {
            NodeKind::Word
        } else {
            NodeKind::Constituent
        }
    }

    /// The label of a constituent, or the symbol of a word that was matched as a terminal.
    #[inline]
    pub fn symbol(&self, node: NodeRef) -> Option<Symbol> {
        let slot = self.graph.node(node).slot;
        let compiled = &self.grammar.compiled;
        if slot == Slot::WORD || compiled.automaton.is_state(slot) {
            return None;
        }
        match slot.symbol() {
            Symbol::Terminal(terminal) => Some(compiled.lexicon.spelled(terminal).into()),
            phrase => compiled.rules.shown(phrase),
        }
    }

    /// The same, as users are given it.
    pub fn symbol_for_users(&self, node: NodeRef) -> Option<Symbol> {
        Some(self.grammar.compiled.rules.for_users(self.symbol(node)?))
    }

    /// How good a head the word or constituent `child` is under `parent`, a label as [`Self::symbol`] gives it.
    /// A child with no words is never a head, and the caller must skip it.
    pub fn head_rank(&self, parent: Nonterminal, child: NodeRef) -> HeadRank {
        let compiled = &self.grammar.compiled;
        let slot = self.graph.node(child).slot;
        let has_symbol = slot != Slot::WORD && !compiled.automaton.is_state(slot);
        let shown = has_symbol.then(|| compiled.rules.shown(slot.symbol()));
        compiled.head_rank(parent, shown.flatten())
    }

    pub(super) fn category_of(&self, node: NodeRef) -> Option<&Category> {
        self.categories.get(node.index())?.as_deref()
    }

    /// A constituent's label with its features, if the grammar has any.
    pub fn category(&self, node: NodeRef) -> Option<&str> {
        let category = self.category_of(node)?;
        let compiled = &self.grammar.compiled;
        Some(category.label(compiled.features.as_ref()?, || {
            self.symbol(node)
                .map_or("", |symbol| compiled.rules.name(symbol))
        }))
    }

    /// The derivations that `refiner` accepts, if any.
    pub fn refined(&self, refiner: &mut impl Refiner) -> Result<Option<Self>, LimitError> {
        let mut budget = self.budget.clone();
        budget.resume();
        let Some((trimmed, origins)) = Refinement::new(self, &budget, refiner)?.finish(refiner)?
        else {
            return Ok(None);
        };
        let mut refined =
            Self::new(self.grammar.clone(), trimmed, budget).scored_by(self.span_table.clone())?;
        if !self.categories.is_empty() {
            refined.categories = origins
                .iter()
                .map(|(node, _)| self.categories[node.index()].clone())
                .collect();
        }
        Ok(Some(refined))
    }
}
