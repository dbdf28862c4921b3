//! The released items of `earley-forest`: answers.

use std::fmt::{Debug, Display};

use earley_forest::*;

use crate::Portable;

pub fn alternative_nodes<'s, 'f>(this: &'s Alternative<'f>) -> &'s [Node<'f>] {
    Alternative::nodes(this)
}

pub fn alternative_share<'s, 'f>(this: &'s Alternative<'f>) -> &'s Share {
    Alternative::share(this)
}

pub fn alternative_traits(value: Alternative<'static>) -> impl Portable + Clone + Debug {
    value
}

pub fn ambiguity_count<'s, 'f>(this: &'s Ambiguity<'f>) -> &'s Count {
    Ambiguity::count(this)
}

pub fn ambiguity_constituents<'s, 'f>(this: &'s Ambiguity<'f>) -> &'s [Constituent<'f>] {
    Ambiguity::constituents(this)
}

pub fn ambiguity_attachments<'s, 'f>(this: &'s Ambiguity<'f>) -> &'s [Attachment<'f>] {
    Ambiguity::attachments(this)
}

pub fn ambiguity_choices<'f>(this: &Ambiguity<'f>, label: Option<&str>) -> Vec<Choice<'f>> {
    Ambiguity::choices(this, label)
}

pub fn ambiguity_traits(value: Ambiguity<'static>) -> impl Portable + Debug {
    value
}

pub fn attachment_node<'f>(this: &Attachment<'f>) -> Node<'f> {
    Attachment::node(this)
}

pub fn attachment_parent<'f>(this: &Attachment<'f>) -> Node<'f> {
    Attachment::parent(this)
}

pub fn attachment_share<'s, 'f>(this: &'s Attachment<'f>) -> &'s Share {
    Attachment::share(this)
}

pub fn attachment_traits(
    value: Attachment<'static>,
) -> impl Portable + Clone + Debug + serde::Serialize {
    value
}

pub fn best_trees_traits(
    value: BestTrees<'static>,
) -> impl Portable + Debug + Iterator<Item = Result<Tree<'static>, LimitError>> {
    value
}

pub fn choice_kind<'f>(this: &Choice<'f>) -> ChoiceKind {
    Choice::kind(this)
}

pub fn choice_node<'f>(this: &Choice<'f>) -> Node<'f> {
    Choice::node(this)
}

pub fn choice_alternatives<'s, 'f>(this: &'s Choice<'f>) -> &'s [Alternative<'f>] {
    Choice::alternatives(this)
}

pub fn choice_omitted<'f>(this: &Choice<'f>) -> u64 {
    Choice::omitted(this)
}

pub fn choice_traits(value: Choice<'static>) -> impl Portable + Clone + Debug {
    value
}

pub fn choice_kind_variants(value: ChoiceKind) {
    match value {
        ChoiceKind::Attachment => {}
        ChoiceKind::PartOfSpeech => {}
        ChoiceKind::Split => {}
        ChoiceKind::Root => {}
        _ => {}
    }
}

pub fn choice_kind_traits(
    value: ChoiceKind,
) -> impl Portable + Clone + Copy + Debug + PartialEq + Eq {
    value
}

pub fn constituent_node<'f>(this: &Constituent<'f>) -> Node<'f> {
    Constituent::node(this)
}

pub fn constituent_share<'s, 'f>(this: &'s Constituent<'f>) -> &'s Share {
    Constituent::share(this)
}

pub fn constituent_traits(
    value: Constituent<'static>,
) -> impl Portable + Clone + Debug + serde::Serialize {
    value
}

pub const COUNT_INFINITE: Count = Count::INFINITE;

pub fn count_is_infinite(this: &Count) -> bool {
    Count::is_infinite(this)
}

pub fn count_to_u64(this: &Count) -> Option<u64> {
    Count::to_u64(this)
}

pub fn count_ln(this: &Count) -> f64 {
    Count::ln(this)
}

pub fn count_abbreviated(this: &Count) -> String {
    Count::abbreviated(this)
}

pub fn count_traits(
    value: Count,
) -> impl Portable
+ Clone
+ Debug
+ PartialEq
+ Eq
+ std::hash::Hash
+ From<u64>
+ Ord
+ PartialOrd
+ std::str::FromStr<Err = ParseCountError>
+ Display
+ serde::Serialize {
    value
}

pub fn cycle_unknowns<V>(this: &Cycle<V>) -> usize {
    Cycle::unknowns(this)
}

pub fn cycle_terms<'s, V>(this: &'s Cycle<V>) -> &'s [Term<V>] {
    Cycle::terms(this)
}

pub fn cycle_traits(value: Cycle<u8>) -> impl Portable + Clone + Debug {
    value
}

pub fn numbered_trees_get<'f>(
    this: &NumberedTrees<'f>,
    number: &Count,
) -> Result<Option<Tree<'f>>, LimitError> {
    NumberedTrees::get(this, number)
}

pub fn numbered_trees_sample<'f>(
    this: &NumberedTrees<'f>,
    seed: u64,
) -> impl Iterator<Item = Result<Tree<'f>, LimitError>> {
    NumberedTrees::sample(this, seed)
}

pub fn numbered_trees_traits(value: NumberedTrees<'static>) -> impl Portable + Debug {
    value
}

pub fn parse_count_error_traits(
    value: ParseCountError,
) -> impl Portable + Clone + Debug + PartialEq + Eq + std::error::Error + Display {
    value
}

pub fn share_trees<'s>(this: &'s Share) -> &'s Count {
    Share::trees(this)
}

pub fn share_probability(this: &Share) -> Option<f64> {
    Share::probability(this)
}

pub fn share_traits(value: Share) -> impl Portable + Clone + Debug + serde::Serialize {
    value
}

pub fn term_target<V>(this: &Term<V>) -> usize {
    Term::target(this)
}

pub fn term_coefficient<'s, V>(this: &'s Term<V>) -> &'s V {
    Term::coefficient(this)
}

pub fn term_factors<V>(this: &Term<V>) -> impl Iterator<Item = usize> + use<V> {
    Term::factors(this)
}

pub fn term_traits(value: Term<u8>) -> impl Portable + Clone + Debug {
    value
}

pub fn tree_to_svg<'t>(this: &Tree<'t>) -> String {
    Tree::to_svg(this)
}

pub fn tree_to_dot<'t>(this: &Tree<'t>) -> String {
    Tree::to_dot(this)
}

pub fn tree_drawn<'t>(this: &Tree<'t>, columns: usize) -> impl std::fmt::Display {
    Tree::drawn(this, columns)
}

pub fn tree_derivation<'t>(this: &Tree<'t>) -> impl std::fmt::Display {
    Tree::derivation(this)
}

pub fn tree_latex<'t>(this: &Tree<'t>) -> impl std::fmt::Display {
    Tree::latex(this)
}

pub fn tree_preorder<'f>(
    this: &Tree<'f>,
) -> impl DoubleEndedIterator<Item = (usize, Node<'f>)> + ExactSizeIterator {
    Tree::preorder(this)
}

pub fn tree_log_probability<'f>(this: &Tree<'f>) -> f64 {
    Tree::log_probability(this)
}

pub fn tree_traits(
    value: Tree<'static>,
) -> impl Portable + Clone + Display + Debug + serde::Serialize {
    value
}

pub fn trees_traits(
    value: Trees<'static>,
) -> impl Portable + Debug + Iterator<Item = Result<Tree<'static>, LimitError>> {
    value
}

pub fn values_total<'s, V>(this: &'s Values<V>) -> &'s V {
    Values::total(this)
}

pub fn values_get<'s, V>(this: &'s Values<V>, node: NodeId) -> Option<&'s V> {
    Values::get(this, node)
}

pub fn values_traits(value: Values<u8>) -> impl Portable + Clone + Debug {
    value
}
