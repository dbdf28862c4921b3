//! Writes marks into a sentence.

use std::cmp::Reverse;

use earley_forest::{Forest, Mark};

fn cross(first: &Mark, second: &Mark) -> bool {
    let [first, second] = [first.span(), second.span()];
    (first.start < second.start && second.start < first.end && first.end < second.end)
        || (second.start < first.start && first.start < second.end && second.end < first.end)
}

/// The tokens of `typed` with the marks between them.
pub(super) fn sentence(forest: &Forest, typed: &str, marks: &[Mark]) -> String {
    // A tag is no part of its token, so where the text is cut at its spaces, it is written as typed.
    let mut words: Vec<&str> = typed.split_whitespace().collect();
    let is_cut_at_spaces = words.len() == forest.tokens().len()
        && words
            .iter()
            .zip(forest.tokens().iter())
            .all(|(word, token)| {
                word.strip_prefix(token)
                    .is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
            });
    let are_exact = forest.tokens().are_exact();
    if !is_cut_at_spaces || are_exact {
        words = forest.tokens().iter().collect();
    }
    let mut sorted: Vec<&Mark> = marks
        .iter()
        .filter(|mark| !mark.span().is_empty() && mark.span().end <= words.len())
        .collect();
    sorted.sort_by_key(|mark| (mark.span().start, Reverse(mark.span().end)));
    let mut openings = vec![String::new(); words.len()];
    let mut closings = vec![String::new(); words.len()];
    let mut numbers = 1..;
    for mark in sorted {
        let is_crossing = mark.is_negative() && marks.iter().any(|other| cross(mark, other));
        let number = if is_crossing {
            format!("#{}", numbers.next().unwrap_or_default())
        } else {
            String::new()
        };
        let label = mark
            .label()
            .map_or("", |label| forest.grammar().name(label));
        let sign = if mark.is_negative() { "!" } else { "" };
        openings[mark.span().start] +=
            &format!("[{sign}{}{number} ", escaped(&label.replace(' ', "_")));
        let end_of_number = if is_crossing && are_exact { " " } else { "" };
        closings[mark.span().end - 1].insert_str(0, &format!("]{number}{end_of_number}"));
    }
    let piece = |(position, word): (usize, &&str)| {
        format!(
            "{}{}{}",
            openings[position],
            escaped(word),
            closings[position]
        )
    };
    words
        .iter()
        .enumerate()
        .map(piece)
        .collect::<Vec<_>>()
        .join(if are_exact { "" } else { " " })
}

fn escaped(text: &str) -> String {
    text.replace('[', "\\[").replace(']', "\\]")
}
