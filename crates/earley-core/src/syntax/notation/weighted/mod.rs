//! Weighted grammars as courses write them: a number before each rule or after each alternative, or three columns.

mod layout;
mod plain;
mod survey;
mod tabs;

pub(super) use survey::{Verdict, judge, refusal_of_odd_weights};
pub(super) use tabs::{has_tabs, may_have_tabs, read_tabs};

use hashbrown::HashSet;

use super::draft::DraftResult;
use super::{lines, standard};
use crate::syntax::diagnostic::{Problem, Span};
use layout::Style;
use plain::PlainRule;

/// The symbol of a line such as `S`, `S ; 1.0`, `%start S` or `@starts=S`.
fn start_symbol(line: &str) -> Option<&str> {
    let (symbol, weight) = line.split_once(';').unwrap_or((line, "1"));
    let symbol = ["%start ", "% start ", "@starts=", "@start="]
        .iter()
        .find_map(|prefix| symbol.strip_prefix(prefix))
        .unwrap_or(symbol)
        .trim();
    let is_one_symbol =
        !symbol.is_empty() && !symbol.contains(|sign: char| sign.is_whitespace() || sign == '=');
    (is_one_symbol && lines::number(weight.trim()) == Some(1.0)).then_some(symbol)
}

pub(super) fn read(text: &str, start: Option<&str>) -> DraftResult {
    let (alternatives, others) = layout::of_lines(lines::content(text));
    let mut named_start = None;
    for line in others.iter().filter(|line| !line.starts_with("@type")) {
        let is_heading = line.starts_with('%')
            || alternatives
                .first()
                .is_none_or(|first| Span::within(text, line) < Span::within(text, first.lhs));
        match start_symbol(line) {
            Some(symbol) if is_heading && named_start.is_none() => named_start = Some(symbol),
            _ => {
                return Err(Problem::syntax(
                    Span::within(text, line),
                    "this line is no rule, and not a first line that names the one start symbol; delete what is no part of the grammar",
                ));
            }
        }
    }

    let style = survey::commonest_style(&alternatives).unwrap_or(Style::Brackets);
    let mut rules = Vec::new();
    let mut notes = Vec::new();
    // The standard reader may be needed, and must not see what is read here.
    let mut hidden = others;
    for alternative in &alternatives {
        let found = alternative
            .split(Style::Brackets)
            .or(alternative.split(style));
        let symbols = found.map_or(alternative.text, |(symbols, _)| symbols);
        let span = Span::within(
            text,
            if alternative.is_first {
                alternative.lhs
            } else {
                symbols
            },
        )
        .to(Span::within(text, symbols));
        if alternative.lhs.is_empty()
            || (alternative.lhs.contains(char::is_whitespace) && !alternative.lhs.starts_with('<'))
        {
            return Err(Problem::syntax(
                span,
                "a rule has one symbol before its arrow, and perhaps a weight before that",
            ));
        }
        let mut weight = found.map(|(_, weight)| weight.value);
        // The programs that read these two styles let a weight be left out.
        if weight.is_none() && matches!(style, Style::Before | Style::Parentheses) {
            weight = Some(1.0);
            if notes.is_empty() {
                let message = "rules with no weight, such as this one, were given 1";
                notes.push(Problem::note("notation", span, message));
            }
        }
        hidden.extend(
            [found, alternative.split(Style::Before)]
                .into_iter()
                .flatten()
                .map(|(_, weight)| weight.written),
        );
        rules.push(PlainRule {
            lhs: alternative.lhs,
            symbols: symbols.split_whitespace().collect(),
            weight,
            span,
        });
    }
    if style == Style::Before && plain::are_counts(&rules) {
        notes.push(plain::normalise(&mut rules));
    }

    let customary = plain::customary_start(&rules).filter(|_| rules[0].lhs != "S");
    let start = start.or(named_start).or(customary);
    let mut draft = if has_quotes_or_operators(&rules) {
        through_standard(text, &hidden, &rules, start)?
    } else {
        plain::draft(text, &rules, start)?
    };
    draft.notes.extend(notes);
    Ok(draft)
}

/// Like `'dog'`, `(Det)` or `Adj*`, and unlike `'s`, `''` or a `VP*` that has rules.
fn has_quotes_or_operators(rules: &[PlainRule<'_>]) -> bool {
    let defined: HashSet<&str> = rules.iter().map(|rule| rule.lhs).collect();
    let is_quoted = |symbol: &str| {
        symbol.len() > 2 && symbol.starts_with(['\'', '"']) && symbol.ends_with(&symbol[..1])
    };
    let is_repeated = |symbol: &str| {
        symbol
            .strip_suffix(['*', '+', '?'])
            .is_some_and(|name| defined.contains(name))
    };
    let is_opened = |symbol: &str| {
        symbol
            .strip_prefix(['(', '{', '<', '['])
            .is_some_and(|rest| rest.starts_with(char::is_alphabetic))
    };
    let has_bare_apostrophes = rules.iter().any(|rule| {
        rule.symbols
            .iter()
            .map(|symbol| symbol.matches('\'').count())
            .sum::<usize>()
            == 1
            && rule.symbols.iter().any(|symbol| symbol.starts_with('\''))
    });
    let has_signs = rules
        .iter()
        .flat_map(|rule| &rule.symbols)
        .filter(|symbol| !defined.contains(*symbol))
        .any(|symbol| is_quoted(symbol) || is_repeated(symbol) || is_opened(symbol));
    !has_bare_apostrophes && (has_signs || defined.iter().any(|name| name.starts_with('<')))
}

/// Lets the standard reader find the rules in a text with spaces where its weights were, and then adds those.
fn through_standard(
    text: &str,
    hidden: &[&str],
    rules: &[PlainRule<'_>],
    start: Option<&str>,
) -> DraftResult {
    let mut bytes = text.as_bytes().to_vec();
    for span in hidden.iter().map(|part| Span::within(text, part)) {
        bytes[span.start as usize..span.end as usize].fill(b' ');
    }
    let mut draft = standard::read(&String::from_utf8_lossy(&bytes), start)?;
    if draft.errors.is_empty()
        && (draft.features.is_some() || draft.rules.rules.len() != rules.len())
    {
        return Err(Problem::unsupported(
            Span::NOWHERE,
            "weights of this kind need one rule a line, and no features; write each as [0.5] after its alternative",
        ));
    }
    if draft.errors.is_empty() {
        draft.rules.weights = rules.iter().map(|rule| rule.weight).collect();
    }
    Ok(draft)
}
