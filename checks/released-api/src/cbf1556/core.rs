//! The items of `earley-core` that this release added.

use std::fmt::{Debug, Display};
use std::panic::RefUnwindSafe;

use earley_study::*;

use crate::{Portable, is};

pub fn trace_traits(value: classroom::Trace) -> impl serde::Serialize {
    value
}

pub fn grammar_error_kind(this: &GrammarError) -> GrammarErrorKind {
    GrammarError::kind(this)
}

pub fn grammar_error_kind_traits(
    value: GrammarErrorKind,
) -> impl Portable + Clone + Copy + Debug + PartialEq + Eq {
    value
}

pub fn grammar_error_kind_variants(value: GrammarErrorKind) {
    match value {
        GrammarErrorKind::Unreadable => {}
        GrammarErrorKind::Syntax => {}
        GrammarErrorKind::Empty => {}
        GrammarErrorKind::Symbol => {}
        GrammarErrorKind::Weight => {}
        GrammarErrorKind::TooLarge => {}
        GrammarErrorKind::Unsupported => {}
        _ => {}
    }
}

pub fn generator_cancelled_by(this: Generator, cancel: &Cancel) -> Generator {
    Generator::cancelled_by(this, cancel)
}

pub fn grammar_rules<'s>(
    this: &'s Grammar,
) -> impl DoubleEndedIterator<Item = Rule<'s>> + ExactSizeIterator {
    Grammar::rules(this)
}

pub fn grammar_rule<'s>(this: &'s Grammar, number: usize) -> Option<Rule<'s>> {
    Grammar::rule(this, number)
}

pub fn grammar_require_feature(this: &Grammar, name: &str) -> Result<(), GrammarError> {
    Grammar::require_feature(this, name)
}

pub fn grammar_nonterminals(this: &Grammar) -> impl Iterator<Item = Nonterminal> {
    Grammar::nonterminals(this)
}

pub fn grammar_terminals(this: &Grammar) -> impl ExactSizeIterator<Item = Terminal> {
    Grammar::terminals(this)
}

pub fn grammar_with_weights(this: &Grammar, weights: &[f64]) -> Result<Grammar, GrammarError> {
    Grammar::with_weights(this, weights)
}

pub fn grammar_label(this: &Grammar, name: &str) -> Option<Nonterminal> {
    Grammar::label(this, name)
}

pub fn grammar_written(this: &Grammar, symbol: impl Into<Symbol>) -> String {
    Grammar::written(this, symbol)
}

pub fn grammar_is_of_characters(this: &Grammar) -> bool {
    Grammar::is_of_characters(this)
}

pub fn grammar_notation(this: &Grammar) -> Notation {
    Grammar::notation(this)
}

pub fn grammar_builder_grouped_rule<'s>(
    this: &'s mut GrammarBuilder,
    lhs: Nonterminal,
    rhs: &RightSide,
    weight: Option<f64>,
) -> &'s mut GrammarBuilder {
    GrammarBuilder::grouped_rule(this, lhs, rhs, weight)
}

pub fn grammar_reader_notation(this: GrammarReader, notation: Notation) -> GrammarReader {
    GrammarReader::notation(this, notation)
}

pub fn rule_number<'g>(this: Rule<'g>) -> usize {
    Rule::number(this)
}

pub fn rule_lhs<'g>(this: Rule<'g>) -> Nonterminal {
    Rule::lhs(this)
}

pub fn rule_symbols<'g>(this: Rule<'g>) -> impl Iterator<Item = Symbol> + 'g {
    Rule::symbols(this)
}

pub fn rule_is_plain<'g>(this: Rule<'g>) -> bool {
    Rule::is_plain(this)
}

pub fn rule_weight<'g>(this: Rule<'g>) -> Option<f64> {
    Rule::weight(this)
}

pub fn rule_place<'g>(this: Rule<'g>) -> Option<Place> {
    Rule::place(this)
}

pub fn rule_traits(value: Rule<'static>) -> impl Portable + Clone + Copy + Display + Debug {
    value
}

pub fn sentences_new(grammar: &Grammar, max_words: usize) -> Sentences {
    Sentences::new(grammar, max_words)
}

pub fn sentences_traits(
    value: Sentences,
) -> impl Portable + Debug + Iterator<Item = Result<String, LimitError>> {
    value
}

pub fn cancel_new() -> Cancel {
    Cancel::new()
}

pub fn cancel_cancel(this: &Cancel) {
    Cancel::cancel(this)
}

pub fn cancel_is_cancelled(this: &Cancel) -> bool {
    Cancel::is_cancelled(this)
}

pub fn cancel_when(test: impl Fn() -> bool + Send + Sync + RefUnwindSafe + 'static) -> Cancel {
    Cancel::when(test)
}

pub fn cancel_traits(value: Cancel) -> impl Portable + Clone + Default + Debug {
    value
}

pub fn limit_error_variants(value: LimitError) {
    match value {
        LimitError::Memory(inner) => is::<u64>(inner),
        LimitError::Time(inner) => is::<std::time::Duration>(inner),
        LimitError::Ids => {}
        LimitError::FeatureGrowth => {}
        LimitError::Reduction => {}
        LimitError::Cancelled => {}
        _ => {}
    }
}

pub fn notation_traits(
    value: Notation,
) -> impl Portable + Clone + Copy + Debug + PartialEq + Eq + Display + std::str::FromStr {
    value
}

pub fn notation_variants(value: Notation) {
    match value {
        Notation::Standard => {}
        Notation::Weighted => {}
        Notation::Tabs => {}
        Notation::Bnf => {}
        Notation::Ebnf => {}
        Notation::Abnf => {}
        Notation::Prolog => {}
        _ => {}
    }
}

pub fn unknown_notation_traits(
    value: UnknownNotation,
) -> impl Portable + Clone + Debug + std::error::Error + Display {
    value
}

pub fn count_to_big_uint(this: &Count) -> Option<num_bigint::BigUint> {
    Count::to_big_uint(this)
}

pub fn count_from_big_uint(value: num_bigint::BigUint) -> Count {
    From::from(value)
}

pub fn failure_of_sentence(this: Failure, sentence: &Sentence) -> Failure {
    Failure::of_sentence(this, sentence)
}

pub fn right_side_sequence(members: impl IntoIterator<Item = impl Into<RightSide>>) -> RightSide {
    RightSide::sequence(members)
}

pub fn right_side_choice(
    alternatives: impl IntoIterator<Item = impl Into<RightSide>>,
) -> RightSide {
    RightSide::choice(alternatives)
}

pub fn right_side_optional(this: RightSide) -> RightSide {
    RightSide::optional(this)
}

pub fn right_side_zero_or_more(this: RightSide) -> RightSide {
    RightSide::zero_or_more(this)
}

pub fn right_side_one_or_more(this: RightSide) -> RightSide {
    RightSide::one_or_more(this)
}

pub fn right_side_from_symbol(value: Symbol) -> RightSide {
    From::from(value)
}

pub fn right_side_traits(value: RightSide) -> impl Portable + Clone + Debug + Default {
    value
}

pub fn lines_for_grammar<'a>(this: Lines<'a>, grammar: &Grammar) -> Lines<'a> {
    Lines::for_grammar(this, grammar)
}

pub fn lines_new<'a>(
    input: impl std::io::Read + Send + 'a,
    encoding: Option<Encoding>,
) -> std::io::Result<Lines<'a>> {
    Lines::new(input, encoding)
}

pub fn lines_guessed_encoding<'a>(this: &Lines<'a>) -> Option<String> {
    Lines::guessed_encoding(this)
}

pub fn lines_number<'a>(this: &Lines<'a>) -> usize {
    Lines::number(this)
}

pub fn lines_is_drained<'a>(this: &Lines<'a>) -> bool {
    Lines::is_drained(this)
}

pub fn lines_read_line<'a>(this: &mut Lines<'a>, out: &mut String) -> std::io::Result<bool> {
    Lines::read_line(this, out)
}

pub fn lines_traits(value: Lines<'static>) -> impl Send + Unpin + Debug {
    value
}

pub fn text_form_read(
    bytes: &[u8],
    named: Option<Encoding>,
) -> std::io::Result<(String, Option<TextForm>)> {
    TextForm::read(bytes, named)
}

pub fn text_form_write(this: &TextForm, text: &str) -> std::io::Result<Vec<u8>> {
    TextForm::write(this, text)
}

pub fn text_form_traits(value: TextForm) -> impl Portable + Clone + Copy + Debug {
    value
}

pub fn tokens_are_exact(this: &Tokens) -> bool {
    Tokens::are_exact(this)
}

pub fn mark_negated(this: Mark) -> Mark {
    Mark::negated(this)
}

pub fn mark_is_negative(this: &Mark) -> bool {
    Mark::is_negative(this)
}

pub fn split_for_grammar(this: Split, grammar: &Grammar) -> Split {
    Split::for_grammar(this, grammar)
}

pub fn split_variants(value: Split) {
    match value {
        Split::Grammar => {}
        Split::Whitespace => {}
        Split::Characters => {}
        Split::Exact => {}
        _ => {}
    }
}

pub fn tokenizer_is_known(this: &Tokenizer, token: &str) -> bool {
    Tokenizer::is_known(this, token)
}

pub fn robustness_all() -> Robustness {
    Robustness::all()
}

pub fn robustness_parents(this: Robustness, parents: bool) -> Robustness {
    Robustness::parents(this, parents)
}

pub fn robustness_markov(this: Robustness, siblings: usize) -> Robustness {
    Robustness::markov(this, siblings)
}

pub fn robustness_collapse_units(this: Robustness, collapses_units: bool) -> Robustness {
    Robustness::collapse_units(this, collapses_units)
}

pub fn robustness_shapes(this: Robustness, shapes: bool) -> Robustness {
    Robustness::shapes(this, shapes)
}

pub fn robustness_fallback(this: Robustness, fallback: bool) -> Robustness {
    Robustness::fallback(this, fallback)
}

pub fn robustness_traits(
    value: Robustness,
) -> impl Portable + Clone + Copy + Debug + Default + PartialEq + Eq {
    value
}

pub fn treebank_skip_broken(this: Treebank, skip: bool) -> Treebank {
    Treebank::skip_broken(this, skip)
}

pub fn treebank_robust(this: Treebank, robustness: Robustness) -> Treebank {
    Treebank::robust(this, robustness)
}

pub fn treebank_skipped<'s>(this: &'s Treebank) -> &'s [Diagnostic] {
    Treebank::skipped(this)
}

pub fn treebank_notes<'s>(this: &'s Treebank) -> &'s [Diagnostic] {
    Treebank::notes(this)
}
