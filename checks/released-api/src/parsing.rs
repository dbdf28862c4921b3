//! The released items of `earley-core`: parsing.

use std::fmt::{Debug, Display};

use earley_core::*;

use crate::{Portable, is};

pub fn chart_is_accepted<'t>(this: &Chart<'t>) -> bool {
    Chart::is_accepted(this)
}

pub fn chart_items<'t>(this: &Chart<'t>) -> usize {
    Chart::items(this)
}

pub fn chart_links<'t>(this: &Chart<'t>) -> usize {
    Chart::links(this)
}

pub fn chart_failure<'t>(this: &mut Chart<'t>) -> Option<Failure> {
    Chart::failure(this)
}

pub fn chart_traits(
    value: Chart<'static>,
) -> impl Send + Sync + Unpin + std::panic::RefUnwindSafe + Debug {
    value
}

pub fn failure_position(this: &Failure) -> usize {
    Failure::position(this)
}

pub fn failure_expected<'s>(this: &'s Failure) -> &'s [Symbol] {
    Failure::expected(this)
}

pub fn failure_describe(this: &Failure, tokens: &Tokens) -> String {
    Failure::describe(this, tokens)
}

pub fn failure_traits(
    value: Failure,
) -> impl Portable + Clone + Debug + Display + std::error::Error {
    value
}

pub fn lattice_new(tokens: usize) -> Lattice {
    Lattice::new(tokens)
}

pub fn lattice_len(this: &Lattice) -> usize {
    Lattice::len(this)
}

pub fn lattice_is_empty(this: &Lattice) -> bool {
    Lattice::is_empty(this)
}

pub fn lattice_add(this: &mut Lattice, span: std::ops::Range<usize>, terminal: Terminal) {
    Lattice::add(this, span, terminal)
}

pub fn lattice_add_tag(this: &mut Lattice, span: std::ops::Range<usize>, tag: impl Into<Symbol>) {
    Lattice::add_tag(this, span, tag)
}

pub fn lattice_traits(
    value: Lattice,
) -> impl Portable + Clone + Debug + Default + PartialEq + Eq + FromIterator<Terminal> {
    value
}

pub fn limit_error_variants(value: LimitError) {
    match value {
        LimitError::Memory(inner) => is::<u64>(inner),
        LimitError::Time(inner) => is::<std::time::Duration>(inner),
        LimitError::Ids => {}
        LimitError::FeatureGrowth => {}
        _ => {}
    }
}

pub fn limit_error_traits(
    value: LimitError,
) -> impl Portable + Clone + Copy + Debug + PartialEq + Eq + std::error::Error + Display {
    value
}

pub fn limits_max_memory(this: Limits, bytes: u64) -> Limits {
    Limits::max_memory(this, bytes)
}

pub fn limits_timeout(this: Limits, timeout: std::time::Duration) -> Limits {
    Limits::timeout(this, timeout)
}

pub fn limits_traits(
    value: Limits,
) -> impl Portable + Clone + Copy + Debug + PartialEq + Eq + Default {
    value
}

pub fn parser_new(grammar: &Grammar) -> Parser {
    Parser::new(grammar)
}

pub fn parser_limits(this: Parser, limits: Limits) -> Parser {
    Parser::limits(this, limits)
}

pub fn parser_parse<'s>(this: &'s mut Parser, lattice: &Lattice) -> Result<Chart<'s>, LimitError> {
    Parser::parse(this, lattice)
}

pub fn parser_parse_best<'s>(
    this: &'s mut Parser,
    lattice: &Lattice,
) -> Result<Chart<'s>, LimitError> {
    Parser::parse_best(this, lattice)
}

pub fn parser_traits(value: Parser) -> impl Portable + Debug {
    value
}

pub fn recognizer_new(grammar: &Grammar, limits: Limits) -> Result<Recognizer, GrammarError> {
    Recognizer::new(grammar, limits)
}

pub fn recognizer_feed(this: &mut Recognizer, terminal: Terminal) -> Result<bool, LimitError> {
    Recognizer::feed(this, terminal)
}

pub fn recognizer_expected(this: &Recognizer) -> Vec<Terminal> {
    Recognizer::expected(this)
}

pub fn recognizer_is_sentence(this: &Recognizer) -> bool {
    Recognizer::is_sentence(this)
}

pub fn recognizer_traits(value: Recognizer) -> impl Portable + Debug {
    value
}
