//! Rules that are only symbols between spaces, so that any sign may be a name or a word.

use hashbrown::{HashMap, HashSet};

use crate::syntax::diagnostic::{Problem, Span};
use crate::syntax::notation::draft::DraftResult;
use crate::syntax::notation::sheet::Sheet;
use crate::syntax::rules::RightSide;

pub(super) struct PlainRule<'a> {
    pub(super) lhs: &'a str,
    pub(super) symbols: Vec<&'a str>,
    pub(super) weight: Option<f64>,
    pub(super) span: Span,
}

/// Whether some weights cannot be probabilities: one is above 1, or two rules of one symbol have 1.
pub(super) fn are_counts(rules: &[PlainRule<'_>]) -> bool {
    let mut certain = HashSet::new();
    rules.iter().any(|rule| {
        rule.weight > Some(1.0) || (rule.weight == Some(1.0) && !certain.insert(rule.lhs))
    })
}

/// Makes each weight its share of its symbol's. The counts of a repeated rule add up.
pub(super) fn normalise(rules: &mut [PlainRule<'_>]) -> Problem {
    let mut of_symbols: HashMap<&str, f64> = HashMap::new();
    let mut of_rules: HashMap<(&str, Vec<&str>), f64> = HashMap::new();
    for rule in rules.iter() {
        *of_symbols.entry(rule.lhs).or_default() += rule.weight.unwrap_or_default();
        *of_rules
            .entry((rule.lhs, rule.symbols.clone()))
            .or_default() += rule.weight.unwrap_or_default();
    }
    for rule in rules.iter_mut().filter(|rule| of_symbols[rule.lhs] > 0.0) {
        rule.weight = Some(of_rules[&(rule.lhs, rule.symbols.clone())] / of_symbols[rule.lhs]);
    }
    Problem::note(
        "counts",
        Span::NOWHERE,
        "the weights were read as counts, and divided by the sum of each symbol's",
    )
}

/// A symbol with no rule is a word.
pub(super) fn draft(text: &str, rules: &[PlainRule<'_>], start: Option<&str>) -> DraftResult {
    let defined: HashSet<&str> = rules.iter().map(|rule| rule.lhs).collect();
    // In `. -> .`, a part of speech is spelled like its word. In `NP -> NP`, a phrase derives itself.
    let is_lexical = |rule: &PlainRule<'_>| matches!(rule.symbols[..], [only] if only == rule.lhs || !defined.contains(only));
    let phrases: HashSet<&str> = rules
        .iter()
        .filter(|rule| !is_lexical(rule))
        .map(|rule| rule.lhs)
        .collect();

    let mut sheet = Sheet::new(false);
    for rule in rules {
        let lhs = sheet.name(rule.lhs, Span::within(text, rule.lhs));
        let operand = |&symbol: &&str| match symbol {
            _ if defined.contains(symbol) && phrases.contains(rule.lhs) => {
                sheet.name(symbol, Span::within(text, symbol)).into()
            }
            "ε" => RightSide::default(),
            word => sheet.word(word),
        };
        let body = RightSide::sequence(rule.symbols.iter().map(operand));
        sheet.rule(lhs, body, rule.weight, rule.span);
    }
    sheet.finish(start)
}

/// The symbol that courses start from, if it has rules and no rule uses it.
pub(super) fn customary_start<'a>(rules: &[PlainRule<'a>]) -> Option<&'a str> {
    let is_top = |name: &&str| {
        rules.iter().any(|rule| rule.lhs == *name)
            && !rules.iter().any(|rule| rule.symbols.contains(name))
    };
    ["ROOT", "START", "TOP"].into_iter().find(is_top)
}
