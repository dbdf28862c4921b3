//! A weight, a left side and a right side, with no arrow.

use super::plain::{self, PlainRule};
use crate::syntax::diagnostic::{Problem, Span};
use crate::syntax::notation::draft::DraftResult;
use crate::syntax::notation::lines;

const STARTS: [&str; 2] = ["ROOT", "START"];

fn rule<'a>(text: &str, line: &'a str) -> Option<PlainRule<'a>> {
    let mut pieces = line.split_whitespace();
    let weight = lines::number(pieces.next()?)?;
    let lhs = pieces.next()?;
    // A `#` starts a comment, unless the right side starts with it.
    let symbols = pieces
        .enumerate()
        .take_while(|&(place, piece)| place == 0 || !piece.starts_with('#'))
        .map(|(_, piece)| piece)
        .collect();
    Some(PlainRule {
        lhs,
        symbols,
        weight: Some(weight),
        span: Span::within(text, line),
    })
}

/// Whether most lines are such rules. Numbered sentences look alike, but have neither two tabs nor the start symbol.
pub(in crate::syntax::notation) fn has_tabs(text: &str) -> bool {
    let is_rule = |rule: &PlainRule<'_>| {
        rule.lhs != ":"
            && rule
                .symbols
                .first()
                .is_none_or(|first| lines::at_arrow(first).is_none())
            && lines::at_arrow(rule.lhs).is_none()
    };
    let rules: Vec<PlainRule<'_>> = lines::content(text)
        .filter_map(|line| rule(text, line))
        .filter(is_rule)
        .collect();
    let is_telling = |rule: &PlainRule<'_>| {
        STARTS.contains(&rule.lhs) || rule.span.of(text).matches('\t').count() > 1
    };
    2 * rules.len() > lines::content(text).count() && rules.iter().any(is_telling)
}

/// Whether every line could be such a rule.
pub(in crate::syntax::notation) fn may_have_tabs(text: &str) -> bool {
    lines::content(text).all(|line| {
        rule(text, line).is_some_and(|rule| !rule.symbols.is_empty() && rule.lhs != ":")
    })
}

pub(in crate::syntax::notation) fn read_tabs(text: &str, start: Option<&str>) -> DraftResult {
    let no_rule = |line| {
        Problem::syntax(
            Span::within(text, line),
            "expected a weight, a left side and a right side, with tabs between them",
        )
    };
    let mut rules = lines::content(text)
        .map(|line| rule(text, line).ok_or_else(|| no_rule(line)))
        .collect::<Result<Vec<_>, _>>()?;
    let note = plain::are_counts(&rules).then(|| plain::normalise(&mut rules));
    let customary = STARTS
        .into_iter()
        .find(|name| rules.iter().any(|rule| rule.lhs == *name));
    let mut draft = plain::draft(text, &rules, start.or(customary))?;
    draft.notes.extend(note);
    Ok(draft)
}
