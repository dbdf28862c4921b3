//! Cuts the lines of a grammar with arrows into alternatives, and finds the numbers that may be their weights.

use crate::syntax::notation::lines::{self, number};

/// Where a weight stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Style {
    /// `0.5 S -> A` or `[0.5] S -> A`.
    Before,
    /// `S -> A [0.5]`, as in the standard notation.
    Brackets,
    Parentheses,
    Colon,
    Semicolon,
    Hash,
    Bare,
}

#[derive(Clone, Copy)]
pub(super) struct WrittenWeight<'a> {
    pub(super) value: f64,
    /// With its signs.
    pub(super) written: &'a str,
}

impl WrittenWeight<'_> {
    pub(super) fn is_whole_number(&self) -> bool {
        !self.written.contains(['.', '/', 'e', 'E'])
    }
}

pub(super) struct WrittenAlternative<'a> {
    pub(super) lhs: &'a str,
    /// Up to any comment.
    pub(super) text: &'a str,
    /// From its `#` on.
    comment: &'a str,
    before: Option<WrittenWeight<'a>>,
    pub(super) is_first: bool,
}

/// The number that starts a line. Mark Johnson's programs put a second after it, the rule's prior.
fn leading(left: &str) -> (Option<WrittenWeight<'_>>, &str) {
    let (label, lhs) = match left.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
        Some((inside, lhs)) => (inside, lhs),
        None => left.rsplit_once(char::is_whitespace).unwrap_or(("", left)),
    };
    let numbers: Option<Vec<f64>> = label.split_whitespace().map(number).collect();
    match numbers.as_deref() {
        Some(&[value] | &[value, _]) => (
            Some(WrittenWeight {
                value,
                written: left[..left.len() - lhs.len()].trim_end(),
            }),
            lhs.trim(),
        ),
        _ => (None, left),
    }
}

/// The offsets of `sign` outside quoted words and groups such as `{a|b}`. A `#` counts only after a space or a bar,
/// or at the start.
fn places_of(text: &str, sign: char) -> Vec<usize> {
    let mut places = Vec::new();
    let mut skipped_to = 0;
    for (at, character) in text.char_indices() {
        let near = || &text[at + 1..text.floor_char_boundary(at + 200)];
        let starts_piece = || {
            text[..at]
                .chars()
                .next_back()
                .is_none_or(|before| before.is_whitespace() || before == '|')
        };
        match character {
            _ if at < skipped_to => {}
            '\'' | '"'
                if starts_piece()
                    && let Some(end) = near().find(character)
                    && !near()[end + 1..].starts_with(char::is_alphanumeric) =>
            {
                skipped_to = at + end + 2
            }
            '{' | '('
                if !near().starts_with(' ')
                    && let Some(end) = near().find(['}', ')']) =>
            {
                skipped_to = at + end + 2
            }
            _ if character == sign && (sign == '|' || starts_piece()) => places.push(at),
            _ => {}
        }
    }
    places
}

/// The alternatives of one line, unless it is no rule. A line that starts with a bar goes on with `previous`.
pub(super) fn alternatives<'a>(
    line: &'a str,
    previous: Option<&'a str>,
    has_hash_symbol: bool,
) -> Option<Vec<WrittenAlternative<'a>>> {
    let ((before, lhs), right) = match line.strip_prefix('|') {
        Some(right) => ((None, previous?), right),
        None => lines::at_arrow(line).map(|(left, right)| (leading(left.trim()), right))?,
    };
    // After `# 0.5 |` the rule goes on. After any other `#`, the rest of the line is a comment.
    let starts_weight = |at: usize| {
        right[at + 1..]
            .split_once('|')
            .is_some_and(|(weight, _)| number(weight.trim()).is_some())
    };
    let comment = places_of(right, '#')
        .into_iter()
        .find(|&at| !has_hash_symbol && !starts_weight(at))
        .unwrap_or(right.len());
    let mut ends = places_of(&right[..comment], '|');
    ends.push(right.len());

    let mut alternatives = Vec::new();
    let mut start = 0;
    for end in ends {
        let whole = &right[start..end];
        let hashes = places_of(whole, '#');
        let hash = if has_hash_symbol {
            hashes
                .last()
                .filter(|&&at| hashes.len() > 1 && number(whole[at + 1..].trim()).is_some())
        } else {
            hashes.first()
        };
        let (text, comment) = whole.split_at(hash.copied().unwrap_or(whole.len()));
        alternatives.push(WrittenAlternative {
            lhs,
            text: text.trim(),
            comment,
            before,
            is_first: start == 0 && !line.starts_with('|'),
        });
        start = end + 1;
    }
    Some(alternatives)
}

impl<'a> WrittenAlternative<'a> {
    /// Its symbols and its weight, if it has one in this style.
    pub(super) fn split(&self, style: Style) -> Option<(&'a str, WrittenWeight<'a>)> {
        let text = self.text;
        let after = |at: usize, digits: &str| {
            Some((
                text[..at].trim_end(),
                WrittenWeight {
                    value: number(digits.trim())?,
                    written: &text[at..],
                },
            ))
        };
        let enclosed = |open: char, close: char| {
            text.rfind(open)
                .and_then(|at| after(at, text[at + 1..].strip_suffix(close)?))
        };
        let after_sign = |sign: char| text.rfind(sign).and_then(|at| after(at, &text[at + 1..]));
        match style {
            Style::Before => Some((text, self.before?)),
            Style::Brackets => enclosed('[', ']'),
            Style::Parentheses => enclosed('(', ')'),
            Style::Colon => after_sign(':'),
            Style::Semicolon => after_sign(';'),
            Style::Hash => Some((
                text,
                WrittenWeight {
                    value: number(self.comment.get(1..)?.split('#').next()?.trim())?,
                    written: self.comment.trim_end(),
                },
            )),
            Style::Bare => text
                .split_whitespace()
                .next_back()
                .and_then(|last| after(text.len() - last.len(), last)),
        }
    }
}

/// The alternatives of all the rules, and the lines that are no rules.
pub(super) fn of_lines<'a>(
    lines: impl Iterator<Item = &'a str> + Clone,
) -> (Vec<WrittenAlternative<'a>>, Vec<&'a str>) {
    let has_hash_symbol = lines
        .clone()
        .any(|line| lines::at_arrow(line).is_some_and(|(left, _)| leading(left.trim()).1 == "#"));
    let mut all: Vec<WrittenAlternative<'a>> = Vec::new();
    let mut others = Vec::new();
    for line in lines {
        match alternatives(line, all.last().map(|last| last.lhs), has_hash_symbol) {
            Some(found) => all.extend(found),
            None => others.push(line),
        }
    }
    (all, others)
}
