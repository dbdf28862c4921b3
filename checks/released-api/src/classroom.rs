//! The released items of `earley-core`: classroom.

use std::fmt::{Debug, Display};

use earley_core::*;

use crate::{Portable, is};

pub fn algorithm_variants(value: classroom::Algorithm) {
    match value {
        classroom::Algorithm::TopDown => {}
        classroom::Algorithm::LeftCorner => {}
        classroom::Algorithm::ShiftReduce => {}
        classroom::Algorithm::Cyk => {}
        _ => {}
    }
}

pub fn algorithm_traits(
    value: classroom::Algorithm,
) -> impl Portable + Clone + Copy + Debug + PartialEq + Eq {
    value
}

pub fn cell_span(this: &classroom::Cell) -> std::ops::Range<usize> {
    classroom::Cell::span(this)
}

pub fn cell_symbols<'s>(this: &'s classroom::Cell) -> &'s [String] {
    classroom::Cell::symbols(this)
}

pub fn cell_traits(value: classroom::Cell) -> impl Portable + Clone + Debug + serde::Serialize {
    value
}

pub fn ending_variants(value: classroom::Ending) {
    match value {
        classroom::Ending::Accepted => {}
        classroom::Ending::Rejected => {}
        classroom::Ending::LeftRecursion(inner) => is::<String>(inner),
        classroom::Ending::StepLimit => {}
        _ => {}
    }
}

pub fn ending_traits(value: classroom::Ending) -> impl Portable + Clone + Debug + PartialEq + Eq {
    value
}

pub fn operation_variants(value: classroom::Operation) {
    match value {
        classroom::Operation::Start => {}
        classroom::Operation::Predict => {}
        classroom::Operation::Scan => {}
        classroom::Operation::Complete => {}
        _ => {}
    }
}

pub fn operation_traits(
    value: classroom::Operation,
) -> impl Portable + Clone + Copy + Debug + PartialEq + Eq + serde::Serialize + Display {
    value
}

pub fn scanning_variants(value: classroom::Scanning) {
    match value {
        classroom::Scanning::Tags => {}
        classroom::Scanning::Words => {}
        _ => {}
    }
}

pub fn scanning_traits(
    value: classroom::Scanning,
) -> impl Portable + Clone + Copy + Debug + PartialEq + Eq {
    value
}

pub fn state_id(this: &classroom::State) -> usize {
    classroom::State::id(this)
}

pub fn state_lhs<'s>(this: &'s classroom::State) -> &'s str {
    classroom::State::lhs(this)
}

pub fn state_rhs<'s>(this: &'s classroom::State) -> &'s [String] {
    classroom::State::rhs(this)
}

pub fn state_dot(this: &classroom::State) -> usize {
    classroom::State::dot(this)
}

pub fn state_span(this: &classroom::State) -> std::ops::Range<usize> {
    classroom::State::span(this)
}

pub fn state_operation(this: &classroom::State) -> classroom::Operation {
    classroom::State::operation(this)
}

pub fn state_sources<'s>(this: &'s classroom::State) -> &'s [Vec<usize>] {
    classroom::State::sources(this)
}

pub fn state_is_finished(this: &classroom::State) -> bool {
    classroom::State::is_finished(this)
}

pub fn state_is_used(this: &classroom::State) -> bool {
    classroom::State::is_used(this)
}

pub fn state_traits(
    value: classroom::State,
) -> impl Portable + Clone + Debug + serde::Serialize + Display {
    value
}

pub fn step_action<'s>(this: &'s classroom::Step) -> &'s str {
    classroom::Step::action(this)
}

pub fn step_detail<'s>(this: &'s classroom::Step) -> &'s str {
    classroom::Step::detail(this)
}

pub fn step_stack<'s>(this: &'s classroom::Step) -> &'s [String] {
    classroom::Step::stack(this)
}

pub fn step_position(this: &classroom::Step) -> usize {
    classroom::Step::position(this)
}

pub fn step_traits(value: classroom::Step) -> impl Portable + Clone + Debug + serde::Serialize {
    value
}

pub fn textbook_chart_sets<'s>(this: &'s classroom::TextbookChart) -> &'s [Vec<classroom::State>] {
    classroom::TextbookChart::sets(this)
}

pub fn textbook_chart_is_accepted(this: &classroom::TextbookChart) -> bool {
    classroom::TextbookChart::is_accepted(this)
}

pub fn textbook_chart_traits(
    value: classroom::TextbookChart,
) -> impl Portable + Clone + Debug + serde::Serialize {
    value
}

pub fn textbook_parser_new(
    grammar: &Grammar,
    scanning: classroom::Scanning,
) -> Result<classroom::TextbookParser, GrammarError> {
    classroom::TextbookParser::new(grammar, scanning)
}

pub fn textbook_parser_parse(
    this: &classroom::TextbookParser,
    sentence: &Sentence,
    limits: Limits,
) -> Result<classroom::TextbookChart, LimitError> {
    classroom::TextbookParser::parse(this, sentence, limits)
}

pub fn textbook_parser_traits(value: classroom::TextbookParser) -> impl Portable + Debug {
    value
}

pub fn trace_ending<'s>(this: &'s classroom::Trace) -> &'s classroom::Ending {
    classroom::Trace::ending(this)
}

pub fn trace_steps<'s>(this: &'s classroom::Trace) -> &'s [classroom::Step] {
    classroom::Trace::steps(this)
}

pub fn trace_cells<'s>(this: &'s classroom::Trace) -> &'s [classroom::Cell] {
    classroom::Trace::cells(this)
}

pub fn trace_rebuilt<'s>(
    this: &'s classroom::Trace,
) -> impl Iterator<Item = (&'s str, std::ops::Range<usize>, usize)> {
    classroom::Trace::rebuilt(this)
}

pub fn trace_steps_saved(this: &classroom::Trace) -> Option<usize> {
    classroom::Trace::steps_saved(this)
}

pub fn trace_traits(value: classroom::Trace) -> impl Portable + Clone + Debug {
    value
}

pub fn tracer_new(
    grammar: &Grammar,
    algorithm: classroom::Algorithm,
    most_steps: usize,
) -> Result<classroom::Tracer, GrammarError> {
    classroom::Tracer::new(grammar, algorithm, most_steps)
}

pub fn tracer_trace(
    this: &classroom::Tracer,
    lattice: &Lattice,
    limits: Limits,
) -> Result<classroom::Trace, LimitError> {
    classroom::Tracer::trace(this, lattice, limits)
}

pub fn tracer_traits(value: classroom::Tracer) -> impl Portable + Debug {
    value
}
