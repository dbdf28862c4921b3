//! The items of `earley-core` that this release added.

use std::fmt::{Debug, Display};
use std::ops::Range;

use earley_study::*;

use crate::Portable;

pub fn lattice_set_scores(
    this: &mut Lattice,
    grammar: &Grammar,
    scores: &SpanScores,
) -> Result<(), ScoreError> {
    Lattice::set_scores(this, grammar, scores)
}

pub fn notation_variants(value: Notation) -> bool {
    matches!(
        value,
        Notation::Iso | Notation::Wirth | Notation::W3c | Notation::Gbnf | Notation::OldAbnf
    )
}

pub fn prose_sentences(text: &str) -> Vec<String> {
    Prose::sentences(text)
}

pub fn prose_new() -> Prose {
    Prose::new()
}

pub fn prose_tagged(this: Prose, is_tagged: bool) -> Prose {
    Prose::tagged(this, is_tagged)
}

pub fn prose_push(this: &mut Prose, line: usize, text: &str) {
    Prose::push(this, line, text)
}

pub fn prose_end_paragraph(this: &mut Prose) {
    Prose::end_paragraph(this)
}

pub fn prose_next_sentence(this: &mut Prose) -> Option<ProseSentence> {
    Prose::next_sentence(this)
}

pub fn prose_unfinished_bytes(this: &Prose) -> usize {
    Prose::unfinished_bytes(this)
}

pub fn prose_traits(value: Prose) -> impl Portable + Clone + Debug + Default {
    value
}

pub fn prose_sentence_line(this: &ProseSentence) -> usize {
    ProseSentence::line(this)
}

pub fn prose_sentence_text(this: &ProseSentence) -> &str {
    ProseSentence::text(this)
}

pub fn prose_sentence_traits(
    value: ProseSentence,
) -> impl Portable + Clone + Debug + Default + PartialEq + Eq {
    value
}

pub fn score_error_traits(
    value: ScoreError,
) -> impl Portable + Clone + Debug + Display + PartialEq + Eq + std::error::Error {
    value
}

pub fn span_scores_new(others: f64) -> SpanScores {
    SpanScores::new(others)
}

pub fn span_scores_add(this: &mut SpanScores, label: &str, span: Range<usize>, score: f64) {
    SpanScores::add(this, label, span, score)
}

pub fn span_scores_add_all(
    this: &mut SpanScores,
    labels: &[impl AsRef<str>],
    tokens: usize,
    score: impl FnMut(Range<usize>, usize) -> f64,
) {
    SpanScores::add_all(this, labels, tokens, score)
}

pub fn span_scores_traits(value: SpanScores) -> impl Portable + Clone + Debug + Default {
    value
}
