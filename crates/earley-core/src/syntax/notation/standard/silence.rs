//! Notes on what the standard notation reads in one way, where its writer may well have meant another.

use hashbrown::HashSet;

use super::lexer::{Token, TokenKind};
use crate::support::spelling::is_space;
use crate::syntax::diagnostic::{Problem, Span};

pub(super) fn notes(
    text: &str,
    tokens: &[Token],
    quotes_words: bool,
    is_of_characters: bool,
) -> Vec<Problem> {
    let mut notes = Vec::new();
    let mut symbols: Option<HashSet<&str>> = None;
    for (at, token) in tokens.iter().enumerate() {
        let kind_at = |place: usize| tokens.get(place).map(|token| token.kind);
        let mut note = |code, span, message: &str| notes.push(Problem::note(code, span, message));
        match token.kind {
            TokenKind::LineEnd
                if at > 0
                    && tokens[at - 1].kind != TokenKind::LineEnd
                    && tokens[at - 1].span.end < token.span.start =>
            {
                let between = Span {
                    start: tokens[at - 1].span.end,
                    end: token.span.start,
                }
                .of(text);
                let is_symbol = |piece: &str| {
                    symbols
                        .get_or_insert_with(|| {
                            tokens.iter().map(|token| token.span.of(text)).collect()
                        })
                        .contains(piece)
                };
                if let Some(effect) =
                    effect_of_comment(tokens[at - 1], between, quotes_words, is_symbol)
                {
                    let message = format!(
                        "this starts a comment, which {effect}; if it is a word, put the words in quotes"
                    );
                    note("comment", Span::within(text, between.trim()), &message);
                }
            }
            TokenKind::Quoted
                if !is_of_characters && token.unquoted(text).chars().all(is_space) =>
            {
                note(
                    "space",
                    token.span,
                    "spaces part tokens, so this word can never match; --tokens exact keeps them, and so does a line %characters",
                );
            }
            TokenKind::Name
                if matches!(token.span.of(text), "..." | "…" | "..")
                    && at > 1
                    && tokens[at - 1].kind == TokenKind::Bar
                    && tokens[at - 2].span.of(text).contains(char::is_alphanumeric) =>
            {
                note(
                    "ellipsis",
                    token.span,
                    "the dots were read as a symbol, and stand for no other alternatives; list those",
                );
            }
            TokenKind::Mark(b'+' | b'*')
                if !quotes_words
                    && !token.is_spaced
                    && !tokens[at + 1].is_spaced
                    && matches!(
                        kind_at(at + 1),
                        Some(TokenKind::Name | TokenKind::Bracketed)
                    ) =>
            {
                note(
                    "repetition",
                    token.span,
                    "this was read as a repetition; if it is a word, put spaces round it, or give --notation bnf",
                );
            }
            _ => {}
        }
    }
    if !quotes_words {
        notes.extend(dropped_semicolon(tokens));
    }
    notes
}

/// What a comment does to the rule whose last token is `last`, if it may not be meant as one.
fn effect_of_comment(
    last: Token,
    between: &str,
    quotes_words: bool,
    mut is_symbol: impl FnMut(&str) -> bool,
) -> Option<&'static str> {
    let comment = between.trim_start();
    let remark = comment.strip_prefix('#').or(comment.strip_prefix("//"))?;
    if last.is_arrow() || last.kind == TokenKind::Bar {
        let says_so = ["empty", "epsilon", "nothing", "null", "ε"]
            .iter()
            .any(|word| remark.to_lowercase().contains(word));
        return (!says_so).then_some("leaves an alternative empty");
    }
    let touches_name =
        comment.len() == between.len() && last.kind == TokenKind::Name && comment.starts_with('#');
    let mut could_be_symbols = || {
        remark.contains('|')
            || remark.split_whitespace().all(|piece| {
                (piece.chars().count() == 1
                    && !piece.starts_with(|first: char| first.is_ascii_digit()))
                    || is_symbol(piece)
            })
    };
    (touches_name || (!quotes_words && could_be_symbols())).then_some("cuts an alternative short")
}

/// If only some rules end in a semicolon, it is more likely their last word.
fn dropped_semicolon(tokens: &[Token]) -> Option<Problem> {
    let semicolons = tokens
        .iter()
        .filter(|token| token.kind == TokenKind::Mark(b';'))
        .count();
    let rules = tokens.iter().filter(|token| token.is_arrow()).count();
    let last_on_a_line = tokens
        .windows(2)
        .find(|pair| pair[0].kind == TokenKind::Mark(b';') && pair[1].kind == TokenKind::LineEnd)?;
    let message =
        "this ; was read as the end of its rule; if it is a word, put the words in quotes";
    (semicolons < rules || rules == 1)
        .then(|| Problem::note("semicolon", last_on_a_line[0].span, message))
}
