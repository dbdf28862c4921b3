//! A sentence's choices in words, for `explain` and for the report.

use earley_forest::{
    Alternative, Ambiguity, Choice, ChoiceKind, Count, Node, NodeKind, Tokens, percent,
};
use serde::Serialize;

use crate::wording::plural;

const MOST_SPLITS: usize = 8;

const LONGEST_COUNT: u64 = 999_999;
const MOST_WORDS_QUOTED: usize = 16;
/// Of a longer phrase, so many words are quoted from each end.
const WORDS_AT_AN_END: usize = 6;
/// In a longer sentence, finding out whether a phrase is repeated would take too long.
const MOST_TOKENS_SEARCHED: usize = 500;

#[derive(Serialize)]
pub(crate) struct ChoiceTable {
    pub(crate) heading: String,
    /// What each alternative is; its trees and their share of all; and its probability. Either may be missing.
    pub(crate) rows: Vec<Vec<String>>,
    #[serde(skip)]
    has_counts: bool,
}

impl ChoiceTable {
    pub(crate) fn flush_right(&self) -> [bool; 3] {
        [false, self.has_counts, self.has_counts]
    }
}

fn words(node: Node<'_>, tokens: &Tokens) -> String {
    let span = node.span();
    let part = |span| tokens.phrase(span).unwrap_or_default();
    let words = if span.len() > MOST_WORDS_QUOTED {
        format!(
            "{} … {}",
            part(span.start..span.start + WORDS_AT_AN_END),
            part(span.end - WORDS_AT_AN_END..span.end)
        )
    } else {
        node.text().to_owned()
    };
    if tokens.are_exact() {
        words.replace(" … ", "…").replace(char::is_whitespace, "␣")
    } else {
        words
    }
}

/// A phrase in the user's words, with its span where the words alone do not say which it is.
fn quoted(node: Node<'_>, tokens: &Tokens) -> String {
    let span = node.span();
    let (label, space) = match node.kind() {
        NodeKind::Word => ("", ""),
        _ => (node.label(), " "),
    };
    if span.is_empty() {
        return format!("the empty {label}{space}at position {}", span.start);
    }
    let text = Some(node.text());
    let stands_at = |start: usize| tokens.phrase(start..start + span.len()) == text;
    let is_unclear = span.len() > MOST_WORDS_QUOTED
        || tokens.len() > MOST_TOKENS_SEARCHED
        || (0..tokens.len()).any(|start| start != span.start && stands_at(start));
    // A long answer quotes very many phrases, and `format!` would grow each string several times.
    let quoted = [label, space, "\"", &words(node, tokens), "\""].concat();
    if is_unclear {
        format!("{quoted} ({}:{})", span.start, span.end)
    } else {
        quoted
    }
}

fn side(choice: &Choice<'_>, alternative: &Alternative<'_>, tokens: &Tokens) -> String {
    let part = |&node: &Node<'_>| match choice.kind() {
        ChoiceKind::Attachment => quoted(node, tokens),
        ChoiceKind::Split if node.kind() == NodeKind::Word => words(node, tokens),
        ChoiceKind::Split => format!(
            "[{}]",
            [node.label(), &words(node, tokens)].join(" ").trim_end()
        ),
        _ => node.label().to_owned(),
    };
    if let (Some(site), [parent]) = (alternative.site(), alternative.nodes()) {
        let times = tokens.iter().filter(|&token| token == site.label()).count();
        let place = if times > 1 {
            format!(", word {}", site.span().end)
        } else {
            String::new()
        };
        format!("{} ({}{place})", site.label(), parent.label())
    } else if alternative.nodes().is_empty() {
        "ε".to_owned()
    } else {
        alternative
            .nodes()
            .iter()
            .map(part)
            .collect::<Vec<_>>()
            .join(" ")
    }
}

/// Beside a probability, a count that is too long to read says nothing.
pub(super) fn is_short(count: &Count) -> bool {
    count.to_u64().is_some_and(|count| count <= LONGEST_COUNT)
}

pub(crate) fn tell(
    ambiguity: &Ambiguity<'_>,
    choice: &Choice<'_>,
    tokens: &Tokens,
    most_rows: usize,
) -> ChoiceTable {
    let phrase = quoted(choice.node(), tokens);
    let (heading, most) = match choice.kind() {
        ChoiceKind::Attachment => (format!("{phrase} attaches to"), most_rows),
        ChoiceKind::PartOfSpeech => (format!("{phrase} can be"), most_rows),
        ChoiceKind::Root => ("the sentence can be".to_owned(), MOST_SPLITS),
        _ => (format!("{phrase} splits as"), MOST_SPLITS),
    };
    let has_counts = is_short(ambiguity.count()) || !ambiguity.has_probabilities();
    let row = |alternative: &Alternative<'_>| {
        let mut row = vec![side(choice, alternative, tokens)];
        let share = alternative.share();
        if has_counts {
            row.push(share.trees().to_string());
            row.extend(ambiguity.fraction(share).map(percent));
        }
        row.extend(
            share
                .probability()
                .map(|probability| format!("probability {}", percent(probability))),
        );
        row
    };
    let mut rows: Vec<Vec<String>> = choice.alternatives().iter().take(most).map(row).collect();
    let more = choice
        .omitted()
        .saturating_add((choice.alternatives().len() - rows.len()) as u64);
    if more > 0 {
        rows.push(vec![format!("and {}", plural(more, "more way"))]);
    }
    ChoiceTable {
        heading,
        rows,
        has_counts,
    }
}
