//! BNF as Backus wrote it: names stand in angle brackets, `|` parts alternatives, and all else stands for itself.

use super::draft::DraftResult;
use super::lines::{self, run_length};
use super::sheet::Sheet;
use crate::syntax::diagnostic::{Problem, Span};
use crate::syntax::rules::RightSide;

enum BnfPiece<'a> {
    Name(&'a str),
    Word(&'a str),
    Space,
    Bar,
}

/// The name that `text` starts with, without its angle brackets.
fn name(text: &str) -> Option<&str> {
    const LONGEST: usize = 200;
    let inside = text
        .strip_prefix('<')
        .filter(|inside| inside.starts_with(char::is_alphanumeric))?;
    let inside = &inside[..inside.floor_char_boundary(LONGEST)];
    let end = inside.find(['<', '>', '|'])?;
    inside[end..].starts_with('>').then(|| &inside[..end])
}

fn quoted(text: &str) -> Option<&str> {
    let quote = text
        .chars()
        .next()
        .filter(|first| matches!(first, '\'' | '"'))?;
    Some(&text[1..1 + text[1..].find(quote)?])
}

/// The pieces of one line of a right side, each with its text.
fn pieces(mut rest: &str) -> Vec<(BnfPiece<'_>, &str)> {
    let mut pieces = Vec::new();
    while !rest.is_empty() {
        let (piece, length) = if let Some(name) = name(rest) {
            (BnfPiece::Name(name), name.len() + 2)
        } else if let Some(word) = quoted(rest) {
            (BnfPiece::Word(word), word.len() + 2)
        } else if rest.starts_with('|') {
            (BnfPiece::Bar, 1)
        } else if rest.starts_with(char::is_whitespace) {
            (BnfPiece::Space, run_length(rest, char::is_whitespace))
        } else {
            let ends = |&(at, next): &(usize, char)| {
                next.is_whitespace() || next == '|' || name(&rest[at..]).is_some()
            };
            let length = rest
                .char_indices()
                .find(ends)
                .map_or(rest.len(), |(at, _)| at);
            (
                BnfPiece::Word(if &rest[..length] == "ε" {
                    ""
                } else {
                    &rest[..length]
                }),
                length,
            )
        };
        pieces.push((piece, &rest[..length]));
        rest = &rest[length..];
    }
    pieces
}

pub(super) fn read(text: &str, start: Option<&str>) -> DraftResult {
    let mut rules: Vec<(&str, Vec<(BnfPiece<'_>, &str)>)> = Vec::new();
    for line in lines::content(text) {
        let fail = |message: &str| Err(Problem::syntax(Span::within(text, line), message));
        match (line.split_once("::="), rules.last_mut()) {
            (Some((left, right)), _) => {
                match name(left).filter(|name| name.len() + 2 == left.trim_end().len()) {
                    Some(lhs) => rules.push((lhs, pieces(right))),
                    None => return fail("a rule starts with one name in angle brackets"),
                }
            }
            (None, Some((_, body)))
                if line.starts_with('|')
                    || matches!(body.last(), None | Some((BnfPiece::Bar, _))) =>
            {
                body.extend(pieces(line))
            }
            (None, Some(_)) => {
                return fail(
                    "this line has no | before it, so it may be another alternative or go on with the last; start it with |, or join the two lines",
                );
            }
            (None, None) => return fail("expected a rule, such as <name> ::= text"),
        }
    }

    // Names that touch, as in <digit><digit>, say that text is joined without spaces.
    let touch = |pair: &[(BnfPiece<'_>, &str)]| {
        matches!(pair, [(BnfPiece::Name(_), _), (BnfPiece::Name(_), _)])
    };
    let mut sheet = Sheet::new(rules.iter().any(|(_, body)| body.windows(2).any(touch)));
    for (name, body) in &rules {
        let lhs = sheet.name(name, Span::within(text, name));
        for mut alternative in body.split(|(piece, _)| matches!(piece, BnfPiece::Bar)) {
            while let [(BnfPiece::Space, _), rest @ ..] | [rest @ .., (BnfPiece::Space, _)] =
                alternative
            {
                alternative = rest;
            }
            let span_of = |piece: Option<&(BnfPiece<'_>, &str)>| {
                Span::within(text, piece.map_or(name, |(_, written)| written))
            };
            let mut operands = Vec::new();
            for (piece, written) in alternative {
                operands.push(match piece {
                    BnfPiece::Name(name) => sheet.name(name, Span::within(text, written)).into(),
                    BnfPiece::Word(word) => sheet.word(word),
                    BnfPiece::Space if sheet.rules.is_of_characters => sheet.word(" ").optional(),
                    BnfPiece::Space | BnfPiece::Bar => continue,
                });
            }
            sheet.rule(
                lhs,
                RightSide::sequence(operands),
                None,
                span_of(alternative.first()).to(span_of(alternative.last())),
            );
        }
    }
    sheet.finish(start)
}

/// Whether each alternative closes the brackets that it opens. If not, some brackets are groups, or there is a slip.
pub(super) fn has_whole_brackets(text: &str) -> bool {
    lines::content(text)
        .flat_map(|line| line.split('|'))
        .all(|alternative| {
            let count = |signs: [char; 3]| alternative.matches(signs).count();
            count(['(', '[', '{']) == count([')', ']', '}'])
        })
}
