//! The released items of `earley-core`: grammars.

use std::fmt::{Debug, Display};

use earley_core::*;

use crate::{Portable, is};

pub fn diagnostic_severity(this: &Diagnostic) -> Severity {
    Diagnostic::severity(this)
}

pub fn diagnostic_code<'s>(this: &'s Diagnostic) -> &'s str {
    Diagnostic::code(this)
}

pub fn diagnostic_message<'s>(this: &'s Diagnostic) -> &'s str {
    Diagnostic::message(this)
}

pub fn diagnostic_place<'s>(this: &'s Diagnostic) -> Option<&'s Place> {
    Diagnostic::place(this)
}

pub fn diagnostic_traits(
    value: Diagnostic,
) -> impl Portable + Clone + Debug + PartialEq + Eq + serde::Serialize + Display {
    value
}

pub fn generator_new(grammar: &Grammar, seed: u64, max_words: usize) -> Generator {
    Generator::new(grammar, seed, max_words)
}

pub fn generator_sentence(this: &mut Generator) -> Result<String, GrammarError> {
    Generator::sentence(this)
}

pub fn generator_traits(value: Generator) -> impl Portable + Debug {
    value
}

pub fn grammar_notes(this: &Grammar) -> Vec<Diagnostic> {
    Grammar::notes(this)
}

pub fn grammar_check(this: &Grammar) -> Report {
    Grammar::check(this)
}

pub fn grammar_left_corners(this: &Grammar) -> Vec<(Nonterminal, Vec<Symbol>)> {
    Grammar::left_corners(this)
}

pub fn grammar_start(this: &Grammar) -> Nonterminal {
    Grammar::start(this)
}

pub fn grammar_nonterminal(this: &Grammar, name: &str) -> Option<Nonterminal> {
    Grammar::nonterminal(this, name)
}

pub fn grammar_terminal(this: &Grammar, word: &str) -> Option<Terminal> {
    Grammar::terminal(this, word)
}

pub fn grammar_name<'s>(this: &'s Grammar, symbol: impl Into<Symbol>) -> &'s str {
    Grammar::name(this, symbol)
}

pub fn grammar_is_weighted(this: &Grammar) -> bool {
    Grammar::is_weighted(this)
}

pub fn grammar_has_features(this: &Grammar) -> bool {
    Grammar::has_features(this)
}

pub fn grammar_transformed(this: &Grammar, to: Transform) -> Result<Grammar, GrammarError> {
    Grammar::transformed(this, to)
}

pub fn grammar_traits(
    value: Grammar,
) -> impl Portable + Display + Clone + Debug + std::str::FromStr<Err = GrammarError> {
    value
}

pub fn grammar_builder_new() -> GrammarBuilder {
    GrammarBuilder::new()
}

pub fn grammar_builder_nonterminal(this: &mut GrammarBuilder, name: &str) -> Nonterminal {
    GrammarBuilder::nonterminal(this, name)
}

pub fn grammar_builder_terminal(this: &mut GrammarBuilder, word: &str) -> Terminal {
    GrammarBuilder::terminal(this, word)
}

pub fn grammar_builder_rule<'s>(
    this: &'s mut GrammarBuilder,
    lhs: Nonterminal,
    rhs: &[Symbol],
) -> &'s mut GrammarBuilder {
    GrammarBuilder::rule(this, lhs, rhs)
}

pub fn grammar_builder_weighted_rule<'s>(
    this: &'s mut GrammarBuilder,
    lhs: Nonterminal,
    rhs: &[Symbol],
    weight: f64,
) -> &'s mut GrammarBuilder {
    GrammarBuilder::weighted_rule(this, lhs, rhs, weight)
}

pub fn grammar_builder_build(
    this: GrammarBuilder,
    start: Nonterminal,
) -> Result<Grammar, GrammarError> {
    GrammarBuilder::build(this, start)
}

pub fn grammar_builder_traits(value: GrammarBuilder) -> impl Portable + Clone + Debug + Default {
    value
}

pub fn grammar_error_diagnostics<'s>(this: &'s GrammarError) -> &'s [Diagnostic] {
    GrammarError::diagnostics(this)
}

pub fn grammar_error_traits(
    value: GrammarError,
) -> impl Portable + Clone + Debug + std::error::Error + Display {
    value
}

pub fn grammar_reader_new() -> GrammarReader {
    GrammarReader::new()
}

pub fn grammar_reader_start(this: GrammarReader, symbol: &str) -> GrammarReader {
    GrammarReader::start(this, symbol)
}

pub fn grammar_reader_encoding(this: GrammarReader, encoding: Encoding) -> GrammarReader {
    GrammarReader::encoding(this, encoding)
}

pub fn grammar_reader_read(
    this: &GrammarReader,
    bytes: impl std::io::Read + Send,
) -> Result<Grammar, GrammarError> {
    GrammarReader::read(this, bytes)
}

pub fn grammar_reader_traits(value: GrammarReader) -> impl Portable + Clone + Debug + Default {
    value
}

pub fn nonterminal_traits(
    value: Nonterminal,
) -> impl Portable + Clone + Copy + Debug + PartialEq + Eq + std::hash::Hash + PartialOrd + Ord {
    value
}

pub fn place_line(this: &Place) -> usize {
    Place::line(this)
}

pub fn place_column(this: &Place) -> usize {
    Place::column(this)
}

pub fn place_excerpt<'s>(this: &'s Place) -> &'s str {
    Place::excerpt(this)
}

pub fn place_marked(this: &Place) -> std::ops::Range<usize> {
    Place::marked(this)
}

pub fn place_traits(
    value: Place,
) -> impl Portable + Clone + Debug + PartialEq + Eq + serde::Serialize {
    value
}

pub fn report_rules(this: &Report) -> usize {
    Report::rules(this)
}

pub fn report_nonterminals(this: &Report) -> usize {
    Report::nonterminals(this)
}

pub fn report_words(this: &Report) -> usize {
    Report::words(this)
}

pub fn report_left_recursive<'s>(this: &'s Report) -> &'s [String] {
    Report::left_recursive(this)
}

pub fn report_nullable<'s>(this: &'s Report) -> &'s [String] {
    Report::nullable(this)
}

pub fn report_diagnostics<'s>(this: &'s Report) -> &'s [Diagnostic] {
    Report::diagnostics(this)
}

pub fn report_has_faults(this: &Report) -> bool {
    Report::has_faults(this)
}

pub fn report_traits(value: Report) -> impl Portable + Clone + Debug + serde::Serialize {
    value
}

pub fn severity_variants(value: Severity) {
    match value {
        Severity::Error => {}
        Severity::Fault => {}
        Severity::Warning => {}
        Severity::Note => {}
        _ => {}
    }
}

pub fn severity_traits(
    value: Severity,
) -> impl Portable + Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + serde::Serialize {
    value
}

pub fn symbol_variants(value: Symbol) {
    match value {
        Symbol::Nonterminal(inner) => is::<Nonterminal>(inner),
        Symbol::Terminal(inner) => is::<Terminal>(inner),
    }
}

pub fn symbol_traits(
    value: Symbol,
) -> impl Portable
+ Clone
+ Copy
+ Debug
+ PartialEq
+ Eq
+ std::hash::Hash
+ PartialOrd
+ Ord
+ From<Nonterminal>
+ From<Terminal> {
    value
}

pub fn terminal_traits(
    value: Terminal,
) -> impl Portable + Clone + Copy + Debug + PartialEq + Eq + std::hash::Hash + PartialOrd + Ord {
    value
}

pub fn transform_variants(value: Transform) {
    match value {
        Transform::ChomskyNormalForm => {}
        Transform::NoLeftRecursion => {}
        Transform::Nltk => {}
        _ => {}
    }
}

pub fn transform_traits(value: Transform) -> impl Portable + Clone + Copy + Debug + PartialEq + Eq {
    value
}

pub fn treebank_new() -> Treebank {
    Treebank::new()
}

pub fn treebank_drop_function_tags(this: Treebank, drop: bool) -> Treebank {
    Treebank::drop_function_tags(this, drop)
}

pub fn treebank_drop_empty_elements(this: Treebank, drop: bool) -> Treebank {
    Treebank::drop_empty_elements(this, drop)
}

pub fn treebank_trees(this: &Treebank) -> usize {
    Treebank::trees(this)
}

pub fn treebank_read(
    this: &mut Treebank,
    bytes: impl std::io::Read + Send,
    encoding: Option<Encoding>,
) -> Result<(), GrammarError> {
    Treebank::read(this, bytes, encoding)
}

pub fn treebank_into_grammar(this: Treebank) -> Result<Grammar, GrammarError> {
    Treebank::into_grammar(this)
}

pub fn treebank_traits(value: Treebank) -> impl Portable + Clone + Debug + Default {
    value
}
