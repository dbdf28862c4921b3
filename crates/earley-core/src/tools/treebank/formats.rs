//! Knows the treebank formats that are not read, so that a message can name them.

use super::tree::BracketedTree;
use crate::syntax::diagnostic::GrammarError;

/// A format shows within so many lines.
const LINES_LOOKED_AT: usize = 500;

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn refusal(format: &str, lines: &[String], line: usize) -> GrammarError {
    let message = format!("this is {format}, which is not read; convert it to Penn-style brackets");
    GrammarError::in_line(
        "treebank-format",
        message,
        line + 1,
        lines.get(line).map_or("", String::as_str),
        0..0,
    )
}

/// A numbered tree may have as many tabs as a row has, but then its columns open phrases, as `(NP` does.
fn is_conll_row(line: &str) -> bool {
    let columns: Vec<&str> = line.split('\t').collect();
    let opens_phrase = |column: &&str| column.starts_with('(') && column.len() > 1;
    if columns.len() < 8 || !is_number(columns[0]) {
        return false;
    }
    let starts_a_tree = columns[1].contains(" (") || columns[1..3].iter().any(opens_phrase);
    !starts_a_tree
}

fn format_of_line(line: &str) -> Option<&'static str> {
    let first = line.split_whitespace().next().unwrap_or_default();
    // A tree of Sinica's looks like `S(theme:NP(Head:Nab:…)|Head:VC2:…)`.
    let has_roles = line.split_once('(').is_some_and(|(before, after)| {
        before.ends_with(char::is_alphanumeric)
            && !after.starts_with(' ')
            && after
                .split(['(', ' '])
                .next()
                .is_some_and(|role| role.contains(':'))
    });
    match first {
        "#BOS" | "#FORMAT" | "#BOT" => Some("Negra's export format"),
        _ if first.starts_with("<?xml")
            || first.starts_with("<corpus")
            || first.starts_with("<alpino") =>
        {
            Some("XML, such as TIGER's or Alpino's")
        }
        _ if has_roles && line.contains("Head:") => Some("the Sinica treebank's format"),
        _ if is_conll_row(line) => Some("a CoNLL table of dependencies"),
        _ => None,
    }
}

pub(super) fn refuse_other_lines(lines: &[String]) -> Result<(), GrammarError> {
    for (number, line) in lines.iter().enumerate().take(LINES_LOOKED_AT) {
        if line.trim_start().starts_with('(') {
            // Discontinuous brackets may have numbers for leaves, and the words after a tab.
            let has_sentence = line.rsplit_once(")\t").is_some_and(|(tree, words)| {
                !words.trim().is_empty()
                    && !words.trim_start().starts_with(['(', ')'])
                    && tree.contains(" 0)")
            });
            return if has_sentence {
                Err(refusal(DISCONTINUOUS, lines, number))
            } else {
                Ok(())
            };
        }
        if let Some(format) = format_of_line(line) {
            return Err(refusal(format, lines, number));
        }
    }
    Ok(())
}

const DISCONTINUOUS: &str =
    "the discontinuous bracket format (discbracket), whose leaves give positions";

/// Whether the leaves are `0=word`, or bare numbers, that count through the sentence in some order.
fn has_positions(tree: &BracketedTree) -> bool {
    let position = |word: &str| {
        word.split('=')
            .next()
            .filter(|digits| is_number(digits))?
            .parse()
            .ok()
    };
    let Some(mut positions) = tree.words().map(position).collect::<Option<Vec<usize>>>() else {
        return false;
    };
    positions.sort_unstable();
    positions.first().is_some_and(|&first| {
        first <= 1 && positions.iter().copied().eq(first..first + positions.len())
    })
}

/// Refuses trees that all have positions for leaves, unless none has more than one.
pub(super) fn refuse_positions(
    lines: &[String],
    trees: impl Iterator<Item = BracketedTree>,
) -> Result<(), GrammarError> {
    let mut first_line = None;
    for tree in trees {
        if !has_positions(&tree) {
            return Ok(());
        }
        if tree.words().count() > 1 {
            first_line.get_or_insert(tree.line);
        }
    }
    match first_line {
        Some(line) => Err(refusal(DISCONTINUOUS, lines, line - 1)),
        None => Ok(()),
    }
}
