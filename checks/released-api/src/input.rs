//! The released items of `earley-core`: input.

use std::fmt::{Debug, Display};

use earley_core::*;

use crate::Portable;

pub fn encoding_traits(
    value: Encoding,
) -> impl Portable + Clone + Copy + Debug + PartialEq + Eq + std::str::FromStr<Err = UnknownEncoding>
{
    value
}

pub fn mark_new(span: std::ops::Range<usize>, label: Option<Nonterminal>) -> Mark {
    Mark::new(span, label)
}

pub fn mark_span(this: &Mark) -> std::ops::Range<usize> {
    Mark::span(this)
}

pub fn mark_label(this: &Mark) -> Option<Nonterminal> {
    Mark::label(this)
}

pub fn mark_traits(value: Mark) -> impl Portable + Clone + Debug + PartialEq + Eq {
    value
}

pub fn sentence_tokens<'s>(this: &'s Sentence) -> &'s Tokens {
    Sentence::tokens(this)
}

pub fn sentence_into_tokens(this: Sentence) -> Tokens {
    Sentence::into_tokens(this)
}

pub fn sentence_lattice<'s>(this: &'s Sentence) -> &'s Lattice {
    Sentence::lattice(this)
}

pub fn sentence_unknown<'s>(this: &'s Sentence) -> &'s [String] {
    Sentence::unknown(this)
}

pub fn sentence_marks<'s>(this: &'s Sentence) -> &'s [Mark] {
    Sentence::marks(this)
}

pub fn sentence_traits(value: Sentence) -> impl Portable + Clone + Debug {
    value
}

pub fn sentence_error_position(this: &SentenceError) -> usize {
    SentenceError::position(this)
}

pub fn sentence_error_traits(
    value: SentenceError,
) -> impl Portable + Clone + Debug + PartialEq + Eq + std::error::Error + Display {
    value
}

pub fn split_variants(value: Split) {
    match value {
        Split::Grammar => {}
        Split::Whitespace => {}
        Split::Characters => {}
        _ => {}
    }
}

pub fn split_traits(
    value: Split,
) -> impl Portable + Clone + Copy + Debug + Default + PartialEq + Eq {
    value
}

pub fn tokenizer_new(grammar: &Grammar) -> Tokenizer {
    Tokenizer::new(grammar)
}

pub fn tokenizer_split(this: Tokenizer, split: Split) -> Tokenizer {
    Tokenizer::split(this, split)
}

pub fn tokenizer_case_sensitive(this: Tokenizer, case_sensitive: bool) -> Tokenizer {
    Tokenizer::case_sensitive(this, case_sensitive)
}

pub fn tokenizer_tagged(this: Tokenizer, tagged: bool) -> Tokenizer {
    Tokenizer::tagged(this, tagged)
}

pub fn tokenizer_brackets(this: Tokenizer, brackets: bool) -> Tokenizer {
    Tokenizer::brackets(this, brackets)
}

pub fn tokenizer_unknown_as(
    this: Tokenizer,
    symbols: impl IntoIterator<Item = Symbol>,
) -> Tokenizer {
    Tokenizer::unknown_as(this, symbols)
}

pub fn tokenizer_tokenize(this: &Tokenizer, text: &str) -> Result<Sentence, SentenceError> {
    Tokenizer::tokenize(this, text)
}

pub fn tokenizer_suggestions<'s>(this: &'s Tokenizer, word: &str) -> Vec<&'s str> {
    Tokenizer::suggestions(this, word)
}

pub fn tokenizer_traits(value: Tokenizer) -> impl Portable + Clone + Debug {
    value
}

pub fn tokens_len(this: &Tokens) -> usize {
    Tokens::len(this)
}

pub fn tokens_is_empty(this: &Tokens) -> bool {
    Tokens::is_empty(this)
}

pub fn tokens_get<'s>(this: &'s Tokens, position: usize) -> Option<&'s str> {
    Tokens::get(this, position)
}

pub fn tokens_phrase<'s>(this: &'s Tokens, span: std::ops::Range<usize>) -> Option<&'s str> {
    Tokens::phrase(this, span)
}

pub fn tokens_iter<'s>(this: &'s Tokens) -> impl Iterator<Item = &'s str> {
    Tokens::iter(this)
}

pub fn tokens_traits(
    value: Tokens,
) -> impl Portable
+ Clone
+ Debug
+ Default
+ PartialEq
+ Eq
+ FromIterator<&'static str>
+ serde::Serialize {
    value
}

pub fn unknown_encoding_traits(
    value: UnknownEncoding,
) -> impl Portable + Clone + Debug + std::error::Error + Display {
    value
}
