//! Tells weights from rule numbers, words and comments, by looking at all the rules together.

use super::layout::{self, Style, WrittenAlternative, WrittenWeight};
use crate::syntax::diagnostic::{Problem, Span};
use crate::syntax::notation::lines;

/// If none of the first so many lines has a number in the place of a weight, the rest is not looked at.
const LINES_SAMPLED: usize = 60;

/// Those that need a sign come before the bare number, which each of them holds.
const STYLES: [Style; 6] = [
    Style::Parentheses,
    Style::Colon,
    Style::Semicolon,
    Style::Hash,
    Style::Before,
    Style::Bare,
];

pub(in crate::syntax::notation) enum Verdict {
    Weights,
    /// The numbers may be weights, but the standard notation is plausible too.
    Doubt(Problem),
    NoWeights,
}

/// The style that the most alternatives have. Of equals, the first counts.
pub(super) fn commonest_style(alternatives: &[WrittenAlternative<'_>]) -> Option<Style> {
    let uses = |style: Style| {
        alternatives
            .iter()
            .filter(|alternative| alternative.split(style).is_some())
            .count()
    };
    STYLES
        .into_iter()
        .rev()
        .map(|style| (uses(style), style))
        .max_by_key(|&(uses, _)| uses)
        .filter(|&(uses, _)| uses > 0)
        .map(|(_, style)| style)
}

pub(in crate::syntax::notation) fn judge(text: &str) -> Verdict {
    let (sample, others) = layout::of_lines(lines::content(text).take(LINES_SAMPLED));
    let has_weighted_start = others
        .first()
        .is_some_and(|line| line.contains(';') && super::start_symbol(line).is_some());
    if has_weighted_start && !sample.is_empty() {
        return Verdict::Weights;
    }
    if let Some(note) = logs_or_percentages(text) {
        return Verdict::Doubt(note);
    }
    if commonest_style(&sample).is_none() {
        return Verdict::NoWeights;
    }
    let (alternatives, _) = layout::of_lines(lines::content(text));
    let Some(style) = commonest_style(&alternatives) else {
        return Verdict::NoWeights;
    };
    let in_brackets = alternatives
        .iter()
        .filter(|alternative| alternative.split(Style::Brackets).is_some())
        .count();
    if in_brackets == alternatives.len() {
        return Verdict::NoWeights;
    }

    let found: Vec<(&str, WrittenWeight<'_>)> = alternatives
        .iter()
        .filter_map(|alternative| alternative.split(style))
        .collect();
    let weights: Vec<WrittenWeight<'_>> = found.iter().map(|&(_, weight)| weight).collect();
    let nearly_all = |count: usize, all: usize| 5 * count >= 4 * all;
    let is_everywhere = nearly_all(weights.len() + in_brackets, alternatives.len());
    let are_probabilities = nearly_all(
        weights.iter().filter(|weight| weight.value <= 1.0).count(),
        weights.len(),
    ) && !weights.iter().all(WrittenWeight::is_whole_number);
    let follow_symbols = nearly_all(
        found
            .iter()
            .filter(|(symbols, _)| !symbols.is_empty())
            .count(),
        found.len(),
    );
    let (are_weights, read_as) = match style {
        Style::Before => {
            let first_of_each = alternatives
                .iter()
                .filter(|alternative| alternative.is_first);
            let labels: Vec<WrittenWeight<'_>> = first_of_each
                .filter_map(|alternative| Some(alternative.split(style)?.1))
                .collect();
            let has_prior = labels.iter().any(|label| {
                label.written.contains(char::is_whitespace) && !label.written.starts_with('[')
            });
            let are_counts = is_everywhere
                && !text.contains("::=")
                && labels.len() == weights.len()
                && !could_number_rules(&labels);
            if are_running(&labels)
                && !labels[0].written.trim_start_matches('[').starts_with('0')
                && !has_prior
            {
                return Verdict::NoWeights;
            }
            (are_probabilities || has_prior || are_counts, "rule numbers")
        }
        _ if !follow_symbols
            || (are_running(&weights)
                && !are_probabilities
                && matches!(style, Style::Hash | Style::Parentheses)) =>
        {
            return Verdict::NoWeights;
        }
        Style::Parentheses => (
            are_probabilities && 3 * weights.len() >= alternatives.len(),
            "optional words",
        ),
        Style::Hash => (are_probabilities && is_everywhere, "comments"),
        Style::Colon | Style::Semicolon => (
            is_everywhere && (are_probabilities || weights.len() > 2),
            "words",
        ),
        // A number that also stands inside a rule is a word, as in S -> 0 S 1.
        _ if !are_probabilities
            && found
                .iter()
                .flat_map(|(symbols, _)| symbols.split_whitespace())
                .any(|symbol| lines::number(symbol).is_some()) =>
        {
            return Verdict::NoWeights;
        }
        _ => (
            is_everywhere
                && (are_probabilities || text.matches(['"', '\'']).count() > weights.len() / 2 + 1),
            "words",
        ),
    };
    if are_weights {
        return Verdict::Weights;
    }
    if weights.len() < 2
        || (2 * weights.len() < alternatives.len() && !(are_probabilities && style != Style::Bare))
    {
        return Verdict::NoWeights;
    }
    let message = format!(
        "numbers such as this were read as {read_as}; --notation weighted reads them as weights"
    );
    Verdict::Doubt(Problem::note(
        "notation",
        Span::within(text, weights[0].written),
        message,
    ))
}

/// The last word of a text. A percentage is one word, even with a space before its sign.
fn last_word(text: &str) -> &str {
    let text = text.trim_end();
    let before_sign = text
        .trim_end_matches([')', ']'])
        .strip_suffix('%')
        .map_or(text, str::trim_end);
    let last = before_sign.split_whitespace().last().unwrap_or_default();
    &text[before_sign.len() - last.len()..]
}

/// Whether a word is a number that no notation takes for a weight, such as `-0.69` or `(30%)`.
fn is_log_or_percentage(word: &str) -> bool {
    let bare = word.trim_matches(['(', ')', '[', ']']);
    let digits = bare.strip_prefix(['-', '−']).or(bare.strip_suffix('%'));
    digits.is_some_and(|digits| lines::number(digits.trim_end()).is_some())
}

/// For a broken grammar: the likely cause, if most of its first lines start or end with such a number.
pub(in crate::syntax::notation) fn refusal_of_odd_weights(text: &str) -> Option<Problem> {
    let sample = lines::content(text).take(LINES_SAMPLED);
    let odd: Vec<&str> = sample
        .clone()
        .filter_map(|line| {
            [line.split_whitespace().next()?, last_word(line)]
                .into_iter()
                .find(|word| is_log_or_percentage(word))
        })
        .collect();
    let message = "logarithms and percentages are not read as weights; write them as probabilities, such as 0.5";
    (2 * odd.len() > sample.count()).then(|| Problem::syntax(Span::within(text, odd[0]), message))
}

/// A note, if nearly all the first rules end in such a number.
fn logs_or_percentages(text: &str) -> Option<Problem> {
    let rules = lines::content(text)
        .take(LINES_SAMPLED)
        .filter_map(lines::at_arrow);
    let ends: Vec<&str> = rules
        .map(|(_, right)| (right.trim(), last_word(right)))
        .filter_map(|(right, end)| (end.len() < right.len()).then_some(end))
        .collect();
    let plain = |end: &&str| lines::number(end.trim_matches(['(', ')', '[', ']'])).is_some();
    let is_odd = |end: &&str| is_log_or_percentage(end);
    let first = ends.iter().copied().find(is_odd)?;
    let numbers = ends
        .iter()
        .copied()
        .filter(|end| is_odd(end) || plain(end))
        .count();
    let message = "numbers such as this were read as words; if they are weights, write them as probabilities, such as [0.5]";
    (5 * numbers >= 4 * ends.len())
        .then(|| Problem::note("notation", Span::within(text, first), message))
}

/// Whether numbers count up in small steps, as those of rules and sections do.
fn are_running(numbers: &[WrittenWeight<'_>]) -> bool {
    numbers
        .windows(2)
        .all(|pair| pair[0].value < pair[1].value && pair[1].value <= pair[0].value + 1.0)
}

/// Rules may be numbered with gaps, out of order, or afresh in each section. Counts repeat, and rise no more than they fall.
fn could_number_rules(numbers: &[WrittenWeight<'_>]) -> bool {
    let rises = numbers
        .windows(2)
        .filter(|pair| pair[0].value < pair[1].value)
        .count();
    let distinct: hashbrown::HashSet<&str> = numbers.iter().map(|number| number.written).collect();
    distinct.len() == numbers.len() || 2 * rises >= numbers.len()
}
