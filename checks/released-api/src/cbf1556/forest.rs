//! The items of `earley-forest` that this release added.

use std::fmt::{Debug, Display};

use earley_study::*;

use crate::{Portable, is};

pub fn analysis_rules<'f>(this: &Analysis<'f>) -> Vec<Rule<'f>> {
    Analysis::rules(this)
}

pub fn forest_likely_ambiguity<'s>(
    this: &'s Forest,
    min_probability: f64,
) -> Result<Ambiguity<'s>, LimitError> {
    Forest::likely_ambiguity(this, min_probability)
}

pub fn forest_meanings(this: &Forest, feature: &str) -> Result<Vec<Meaning>, LimitError> {
    Forest::meanings(this, feature)
}

pub fn forest_rivalries(this: &Forest) -> Result<Vec<Rivalry>, LimitError> {
    Forest::rivalries(this)
}

pub fn forest_consensus<'s>(this: &'s Forest) -> Result<Tree<'s>, Error> {
    Forest::consensus(this)
}

pub fn forest_owned_trees(this: &Forest, order: Order) -> Result<OwnedTrees, Error> {
    Forest::owned_trees(this, order)
}

pub fn forest_entropy(this: &Forest) -> Result<f64, Error> {
    Forest::entropy(this)
}

pub fn forest_outside<S: Semiring>(
    this: &Forest,
    semiring: &S,
) -> Result<(Values<S::Value>, Values<S::Value>), Error> {
    Forest::outside(this, semiring)
}

pub fn chart_picture_try_to_svg<'a>(this: &ChartPicture<'a>) -> Result<String, LimitError> {
    ChartPicture::try_to_svg(this)
}

pub fn chart_picture_try_to_dot<'a>(this: &ChartPicture<'a>) -> Result<String, LimitError> {
    ChartPicture::try_to_dot(this)
}

pub fn figure_try_to_svg<'f>(this: &Figure<'f>) -> Result<String, LimitError> {
    Figure::try_to_svg(this)
}

pub fn figure_try_to_dot<'f>(this: &Figure<'f>) -> Result<String, LimitError> {
    Figure::try_to_dot(this)
}

pub fn view_try_to_dot(this: &View<'_>) -> Result<String, LimitError> {
    View::try_to_dot(this)
}

pub fn view_try_to_svg(this: &View<'_>) -> Result<String, LimitError> {
    View::try_to_svg(this)
}

pub fn alternative_traits(value: Alternative<'static>) -> impl serde::Serialize {
    value
}

pub fn ambiguity_draw(this: &Ambiguity<'_>, choices: &[Choice<'_>]) -> Result<String, LimitError> {
    Ambiguity::draw(this, choices)
}

pub fn ambiguity_has_probabilities<'f>(this: &Ambiguity<'f>) -> bool {
    Ambiguity::has_probabilities(this)
}

pub fn ambiguity_fraction<'f>(this: &Ambiguity<'f>, share: &Share) -> Option<f64> {
    Ambiguity::fraction(this, share)
}

pub fn ambiguity_likelihood<'f>(this: &Ambiguity<'f>, share: &Share) -> Option<f64> {
    Ambiguity::likelihood(this, share)
}

pub fn ambiguity_left_out<'f>(this: &Ambiguity<'f>) -> u64 {
    Ambiguity::left_out(this)
}

pub fn ambiguity_try_choices<'f>(
    this: &Ambiguity<'f>,
    label: Option<&str>,
) -> Result<Vec<Choice<'f>>, LimitError> {
    Ambiguity::try_choices(this, label)
}

pub fn ambiguity_rivalries(
    this: &Ambiguity<'_>,
) -> Result<Vec<(Rivalry, Option<f64>)>, LimitError> {
    Ambiguity::rivalries(this)
}

pub fn choice_traits(value: Choice<'static>) -> impl serde::Serialize {
    value
}

pub fn choice_kind_traits(value: ChoiceKind) -> impl serde::Serialize {
    value
}

pub fn meaning_value<'s>(this: &'s Meaning) -> Option<&'s str> {
    Meaning::value(this)
}

pub fn meaning_trees<'s>(this: &'s Meaning) -> &'s Count {
    Meaning::trees(this)
}

pub fn meaning_traits(
    value: Meaning,
) -> impl Portable + Clone + Debug + PartialEq + Eq + serde::Serialize {
    value
}

pub fn rivalry_texts<'s>(this: &'s Rivalry) -> [&'s str; 2] {
    Rivalry::texts(this)
}

pub fn rivalry_involves(this: &Rivalry, symbol: Nonterminal) -> bool {
    Rivalry::involves(this, symbol)
}

pub fn rivalry_traits(
    value: Rivalry,
) -> impl Portable + Clone + Debug + PartialEq + Eq + PartialOrd + Ord {
    value
}

pub fn fragments_figure<'s>(this: &'s Fragments) -> Figure<'s> {
    Fragments::figure(this)
}

pub fn fragments_drawn(this: &Fragments, columns: usize) -> impl Display {
    Fragments::drawn(this, columns)
}

pub fn fragments_trees<'s>(this: &'s Fragments) -> &'s [OwnedTree] {
    Fragments::trees(this)
}

pub fn fragments_traits(
    value: Fragments,
) -> impl Portable + Display + Clone + Debug + Default + serde::Serialize {
    value
}

pub fn order_traits(value: Order) -> impl Portable + Clone + Copy + Debug + PartialEq + Eq {
    value
}

pub fn order_variants(value: Order) {
    match value {
        Order::Listed => {}
        Order::Best => {}
        Order::Uniform(inner) => is::<u64>(inner),
        Order::Weighted(inner) => is::<u64>(inner),
        _ => {}
    }
}

pub fn owned_tree_tree<'s>(this: &'s OwnedTree) -> Tree<'s> {
    OwnedTree::tree(this)
}

pub fn owned_tree_from_tree<'a>(value: Tree<'a>) -> OwnedTree {
    From::from(value)
}

pub fn owned_tree_traits(
    value: OwnedTree,
) -> impl Portable + Clone + PartialEq + Eq + std::hash::Hash + Display + Debug + serde::Serialize {
    value
}

pub fn owned_trees_traits(
    value: OwnedTrees,
) -> impl Send + Sync + Unpin + Iterator<Item = Result<OwnedTree, LimitError>> + Debug {
    value
}

pub fn tree_latex_needs(this: &Tree<'_>) -> Option<String> {
    Tree::latex_needs(this)
}

pub fn tree_check_layout(this: &Tree<'_>) -> Result<(), LimitError> {
    Tree::check_layout(this)
}

pub fn tree_try_derivation(this: &Tree<'_>) -> Result<String, LimitError> {
    Tree::try_derivation(this)
}

pub fn tree_resolved(this: &Tree<'_>) -> Result<OwnedTree, LimitError> {
    Tree::resolved(this)
}

pub fn tree_root<'f>(this: &Tree<'f>) -> Node<'f> {
    Tree::root(this)
}

pub fn tree_children<'f>(this: &Tree<'f>) -> impl Iterator<Item = Tree<'f>> + use<'f> {
    Tree::children(this)
}

pub fn tree_leaves<'f>(this: &Tree<'f>) -> impl Iterator<Item = Node<'f>> {
    Tree::leaves(this)
}

pub fn tree_rules<'f>(this: &Tree<'f>) -> Vec<Rule<'f>> {
    Tree::rules(this)
}

pub fn tree_traits(value: Tree<'static>) -> impl PartialEq + Eq + std::hash::Hash {
    value
}
