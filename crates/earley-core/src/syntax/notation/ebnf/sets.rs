//! Works out the ranges, ellipses and exceptions of EBNF, each of which comes to a set of characters and words.

use std::ops::Range;

use hashbrown::{HashMap, HashSet};
use regex_syntax::hir::ClassUnicode;

use super::definitions::Definition;
use super::lexer::{Token, TokenKind};
use crate::syntax::diagnostic::Problem;
use crate::syntax::rules::pattern::{self, only_character};

const MOST_EXCEPTIONS: usize = 500;
const MOST_CHARACTERS_LEFT_OUT: u32 = 100;

fn character(token: &Token) -> Option<char> {
    match &token.kind {
        TokenKind::Word(word) => only_character(word),
        TokenKind::Class(class) => class
            .ranges()
            .first()
            .filter(|only| class.ranges().len() == 1 && only.len() == 1)
            .map(|only| only.start()),
        _ => None,
    }
}

/// Makes a class of `"a".."z"`, and fills in `"a" | ... | "z"`.
pub(super) fn fill_dots(body: &mut Vec<Token>, notes: &mut Vec<Problem>) -> Result<(), Problem> {
    let mut later = std::mem::take(body).into_iter();
    while let Some(mut token) = later.next() {
        if token.kind != TokenKind::Dots {
            body.push(token);
            continue;
        }
        let is_bar = |token: &Token| token.kind == TokenKind::Sign('|');
        let is_ellipsis =
            body.last().is_some_and(is_bar) && later.as_slice().first().is_some_and(is_bar);
        let first = body
            .iter()
            .nth_back(usize::from(is_ellipsis))
            .and_then(character);
        let last = later
            .as_slice()
            .get(usize::from(is_ellipsis))
            .and_then(character);
        match first.zip(last).filter(|(first, last)| first < last) {
            Some((first, last)) if !is_ellipsis => {
                let ends = body.pop().zip(later.next());
                token.span = ends.map_or(token.span, |(first, last)| first.span.to(last.span));
                token.kind = TokenKind::Class(pattern::range(first, last));
            }
            Some((first, last))
                if u32::from(last) - u32::from(first) <= MOST_CHARACTERS_LEFT_OUT =>
            {
                notes.push(Problem::note(
                    "ellipsis",
                    token.span,
                    format!("the dots were read as every character from {first} to {last}"),
                ));
                token.kind = TokenKind::Set(pattern::range(first, last), Vec::new());
            }
            _ => {
                return Err(Problem::syntax(
                    token.span,
                    "dots stand between two single characters, in order; list the alternatives",
                ));
            }
        }
        body.push(token);
    }
    Ok(())
}

/// The places of the operand that ends just before `minus`, and of the one that starts just after it.
fn operands(body: &[Token], minus: usize) -> Option<[Range<usize>; 2]> {
    let far_end = |mut places: &mut dyn Iterator<Item = usize>| {
        let mut depth = 0;
        Iterator::find(&mut places, |&place| {
            depth += i32::from(body[place].kind == TokenKind::Sign('('))
                - i32::from(body[place].kind == TokenKind::Sign(')'));
            depth == 0
        })
    };
    Some([
        far_end(&mut (0..minus).rev())?..minus,
        minus + 1..far_end(&mut (minus + 1..body.len()))? + 1,
    ])
}

/// The characters and the longer words that some tokens match, if they are only a choice between such.
fn members<'a>(
    tokens: &'a [Token],
    bodies: &HashMap<&str, Vec<&'a [Token]>>,
) -> Option<(ClassUnicode, Vec<String>)> {
    let mut ranges = Vec::new();
    let mut words = Vec::new();
    let mut seen = HashSet::new();
    let mut pending = vec![tokens];
    while let Some(tokens) = pending.pop() {
        for mut alternative in tokens.split(|token| token.kind == TokenKind::Sign('|')) {
            // Parentheses may group the choices. Anywhere else they make a sequence.
            while let [first, rest @ ..] = alternative
                && first.kind == TokenKind::Sign('(')
            {
                alternative = rest;
            }
            while let [rest @ .., last] = alternative
                && last.kind == TokenKind::Sign(')')
            {
                alternative = rest;
            }
            let [only] = alternative else { return None };
            match &only.kind {
                TokenKind::Word(word) => match only_character(word) {
                    Some(only) => ranges.extend(pattern::range(only, only).iter().copied()),
                    None => words.push(word.clone()),
                },
                TokenKind::Class(class) => ranges.extend(class.iter().copied()),
                TokenKind::Set(class, longer) => {
                    ranges.extend(class.iter().copied());
                    words.extend_from_slice(longer);
                }
                TokenKind::Name(name) | TokenKind::Bracketed(name) if seen.insert(name) => {
                    pending.extend(bodies.get(name.as_str())?)
                }
                TokenKind::Name(_) | TokenKind::Bracketed(_) => {}
                _ => return None,
            }
        }
    }
    Some((ClassUnicode::new(ranges), words))
}

/// Puts a set in the place of each `a - b`.
pub(super) fn carry_out_exceptions(definitions: &mut [Definition]) -> Result<(), Problem> {
    let mut done = 0;
    loop {
        let mut bodies: HashMap<&str, Vec<&[Token]>> = HashMap::new();
        let mut signs = Vec::new();
        for (number, Definition { name, body, .. }) in definitions.iter().enumerate() {
            bodies.entry(name).or_default().push(body);
            signs.extend(
                (0..body.len())
                    .filter(|&place| is_exception(body, place))
                    .map(|place| (number, place)),
            );
        }
        let Some(&(number, place)) = signs.first() else {
            return Ok(());
        };
        let first_sign = definitions[number].body[place].span;
        if done + signs.len() > MOST_EXCEPTIONS {
            return Err(Problem::error(
                "too-large",
                first_sign,
                format!("the grammar has more than {MOST_EXCEPTIONS} exceptions"),
            ));
        }
        // One exception may need another, so take the first whose operands are known.
        let solved = signs.iter().find_map(|&(number, place)| {
            let body = &definitions[number].body;
            let [left, right] = operands(body, place)?;
            // A repeat binds more tightly than an exception, so the operand would be more than this.
            let (before, after) = (body[..left.start].last(), body.get(right.end));
            let is_repeated = after.is_some_and(|token| token.kind.is_postfix())
                || before.is_some_and(|token| matches!(token.kind, TokenKind::Times(_)));
            if is_repeated {
                return None;
            }
            let (mut class, mut words) = members(&body[left.clone()], &bodies)?;
            let (other_class, other_words) = members(&body[right.clone()], &bodies)?;
            class.difference(&other_class);
            words.retain(|word| !other_words.contains(word));
            let span = body[left.start].span.to(body[right.end - 1].span);
            Some((
                number,
                left.start..right.end,
                Token {
                    kind: TokenKind::Set(class, words),
                    span,
                    starts_line: false,
                },
            ))
        });
        drop(bodies);
        let Some((number, places, set)) = solved else {
            return Err(Problem::unsupported(
                first_sign,
                "this exception cannot be expressed: both sides of - must be choices between single characters or words; rewrite the rule without it",
            ));
        };
        definitions[number].body.splice(places, [set]);
        done += 1;
    }
}

/// Whether the `-` of an exception stands at `place`. In ISO's EBNF, `{a}-` with nothing after it means one or more.
fn is_exception(body: &[Token], place: usize) -> bool {
    let ends_here = || {
        body.get(place + 1)
            .is_none_or(|next| matches!(next.kind, TokenKind::Sign(',' | '|' | ')' | ']' | '}')))
    };
    body[place].kind == TokenKind::Sign('-')
        && !(place > 0 && body[place - 1].kind == TokenKind::Sign('}') && ends_here())
}
