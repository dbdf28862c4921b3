//! The released items of `earley-forest`: forests.

use std::fmt::{Debug, Display};

use earley_forest::*;

use crate::{Portable, is};

pub fn analyses_traits(
    value: Analyses<'static>,
) -> impl Portable + Debug + Iterator<Item = Analysis<'static>> {
    value
}

pub fn analysis_children<'s, 'f>(this: &'s Analysis<'f>) -> &'s [Node<'f>] {
    Analysis::children(this)
}

pub fn analysis_weight<'f>(this: &Analysis<'f>) -> f64 {
    Analysis::weight(this)
}

pub fn analysis_traits(value: Analysis<'static>) -> impl Portable + Clone + Debug {
    value
}

pub fn error_variants(value: Error) {
    match value {
        Error::Sentence(inner) => is::<SentenceError>(inner),
        Error::NoParse(inner) => is::<Failure>(inner),
        Error::Limit(inner) => is::<LimitError>(inner),
        Error::Infinite(inner) => is::<String>(inner),
        Error::NoBest(inner) => is::<String>(inner),
        Error::NoDistribution => {}
        Error::BadSpan(inner) => is::<usize>(inner),
        Error::TooLarge { size, limit, .. } => {
            is::<u64>(size);
            is::<u64>(limit);
        }
        _ => {}
    }
}

pub fn error_traits(
    value: Error,
) -> impl Portable
+ Clone
+ Debug
+ std::error::Error
+ Display
+ From<SentenceError>
+ From<Failure>
+ From<LimitError> {
    value
}

pub fn forest_describe_cycle(this: &Forest) -> Option<String> {
    Forest::describe_cycle(this)
}

pub fn forest_to_digraph<'s>(this: &'s Forest) -> petgraph::graph::DiGraph<Node<'s>, ()> {
    Forest::to_digraph(this)
}

pub fn forest_constrained(this: &Forest, marks: &[Mark]) -> Result<Option<Forest>, LimitError> {
    Forest::constrained(this, marks)
}

pub fn forest_parse(grammar: &Grammar, text: &str) -> Result<Forest, Error> {
    Forest::parse(grammar, text)
}

pub fn forest_new(chart: Chart<'_>) -> Result<Forest, Error> {
    Forest::new(chart)
}

pub fn forest_with_tokens(this: Forest, tokens: Tokens) -> Forest {
    Forest::with_tokens(this, tokens)
}

pub fn forest_without_features(this: Forest) -> Forest {
    Forest::without_features(this)
}

pub fn forest_grammar<'s>(this: &'s Forest) -> &'s Grammar {
    Forest::grammar(this)
}

pub fn forest_tokens<'s>(this: &'s Forest) -> &'s Tokens {
    Forest::tokens(this)
}

pub fn forest_roots<'s>(this: &'s Forest) -> Vec<Node<'s>> {
    Forest::roots(this)
}

pub fn forest_nodes<'s>(
    this: &'s Forest,
) -> impl DoubleEndedIterator<Item = Node<'s>> + ExactSizeIterator {
    Forest::nodes(this)
}

pub fn forest_node<'s>(this: &'s Forest, id: NodeId) -> Option<Node<'s>> {
    Forest::node(this, id)
}

pub fn forest_is_cyclic(this: &Forest) -> bool {
    Forest::is_cyclic(this)
}

pub fn forest_view<'s>(this: &'s Forest, options: &ViewOptions) -> Result<View<'s>, Error> {
    Forest::view(this, options)
}

pub fn forest_ambiguity<'s>(this: &'s Forest) -> Result<Ambiguity<'s>, LimitError> {
    Forest::ambiguity(this)
}

pub fn forest_competing_rules(this: &Forest) -> Vec<[String; 2]> {
    Forest::competing_rules(this)
}

pub fn forest_best_trees<'s>(this: &'s Forest) -> Result<BestTrees<'s>, Error> {
    Forest::best_trees(this)
}

pub fn forest_trees<'s>(this: &'s Forest) -> Trees<'s> {
    Forest::trees(this)
}

pub fn forest_numbered<'s>(this: &'s Forest) -> Result<NumberedTrees<'s>, Error> {
    Forest::numbered(this)
}

pub fn forest_sample_by_weight<'s>(
    this: &'s Forest,
    seed: u64,
) -> Result<impl Iterator<Item = Result<Tree<'s>, LimitError>>, Error> {
    Forest::sample_by_weight(this, seed)
}

pub fn forest_count(this: &Forest) -> Result<Count, LimitError> {
    Forest::count(this)
}

pub fn forest_log_probability(this: &Forest) -> Result<f64, LimitError> {
    Forest::log_probability(this)
}

pub fn forest_evaluate<S: Semiring>(
    this: &Forest,
    semiring: &S,
) -> Result<Values<S::Value>, Error> {
    Forest::evaluate(this, semiring)
}

pub fn forest_traits(
    value: Forest,
) -> impl Portable
+ petgraph::visit::GraphBase
+ petgraph::visit::GraphProp
+ petgraph::visit::NodeCount
+ petgraph::visit::NodeIndexable
+ petgraph::visit::NodeCompactIndexable
+ petgraph::visit::Visitable
+ Clone
+ Debug
+ serde::Serialize {
    value
}

pub fn forest_reference_traits(
    value: &'static Forest,
) -> impl petgraph::visit::IntoNodeIdentifiers
+ petgraph::visit::IntoNeighbors
+ petgraph::visit::IntoNeighborsDirected {
    value
}

pub fn neighbors_traits(
    value: Neighbors<'static>,
) -> impl Portable + Clone + Debug + Iterator<Item = NodeId> {
    value
}

pub fn node_analyses<'f>(this: Node<'f>) -> Analyses<'f> {
    Node::analyses(this)
}

pub fn node_id<'f>(this: Node<'f>) -> NodeId {
    Node::id(this)
}

pub fn node_kind<'f>(this: Node<'f>) -> NodeKind {
    Node::kind(this)
}

pub fn node_span<'f>(this: Node<'f>) -> std::ops::Range<usize> {
    Node::span(this)
}

pub fn node_symbol<'f>(this: Node<'f>) -> Option<Symbol> {
    Node::symbol(this)
}

pub fn node_label<'f>(this: Node<'f>) -> &'f str {
    Node::label(this)
}

pub fn node_text<'f>(this: Node<'f>) -> &'f str {
    Node::text(this)
}

pub fn node_traits(
    value: Node<'static>,
) -> impl Portable + Clone + Copy + Debug + serde::Serialize {
    value
}

pub fn node_id_index(this: NodeId) -> usize {
    NodeId::index(this)
}

pub fn node_id_traits(
    value: NodeId,
) -> impl Portable + Clone + Copy + Debug + PartialEq + Eq + std::hash::Hash + PartialOrd + Ord {
    value
}

pub fn node_ids_traits(value: NodeIds) -> impl Portable + Clone + Debug + Iterator<Item = NodeId> {
    value
}

pub fn node_kind_variants(value: NodeKind) {
    match value {
        NodeKind::Word => {}
        NodeKind::Constituent => {}
        NodeKind::Intermediate => {}
        _ => {}
    }
}

pub fn node_kind_traits(value: NodeKind) -> impl Portable + Clone + Copy + Debug + PartialEq + Eq {
    value
}

pub fn visited_traits(
    value: Visited,
) -> impl Portable + Clone + Debug + Default + petgraph::visit::VisitMap<NodeId> {
    value
}
