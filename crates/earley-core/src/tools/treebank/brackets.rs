//! Lines of Penn-style brackets to trees.

use super::tree::BracketedTree;
use crate::support::spelling::is_space;
use crate::syntax::diagnostic::{GrammarError, shortened};

/// What reading gave.
#[derive(Default)]
pub(super) struct Trees {
    pub(super) sound: Vec<BracketedTree>,
    pub(super) broken: Vec<GrammarError>,
}

/// A bracket that has not been closed.
#[derive(Default)]
struct Open<'a> {
    label: &'a str,
    children: Vec<usize>,
}

struct Reader<'a> {
    lines: &'a [String],
    /// Whether `()` is a tree, as parsers write for a sentence with no parse.
    takes_blank_trees: bool,
    /// How far the first tree is indented. A bracket that is indented no further may start a tree.
    margin: usize,
    /// Whether such a bracket always starts a tree. That is assumed only where trees may be broken.
    trusts_margin: bool,
}

fn indent(line: &str) -> usize {
    line.len() - line.trim_start_matches(is_space).len()
}

/// Reads trees, each on any number of lines. Unless it `skips_broken` ones, it stops at the first.
pub(super) fn read(lines: &[String], skips_broken: bool, takes_blank_trees: bool) -> Trees {
    let first = lines
        .iter()
        .find(|line| line[indent(line)..].starts_with('('));
    let margin = first.map_or(0, |line| indent(line));
    // A bracket too few and a later one too many would balance, and join all the trees between them.
    let is_indented = lines
        .iter()
        .any(|line| indent(line) > margin && line[indent(line)..].starts_with('('));
    let mut reader = Reader {
        lines,
        takes_blank_trees,
        margin,
        trusts_margin: skips_broken && is_indented,
    };
    let mut trees = Trees::default();
    let mut start = 0;
    while start < lines.len() {
        let sound_before = trees.sound.len();
        match reader.passage(start, &mut trees.sound) {
            Ok(end) => start = end,
            Err(error) => {
                // A bracket too many cuts one tree into several that look sound.
                trees.sound.truncate(sound_before);
                trees.broken.push(error);
                if !skips_broken {
                    break;
                }
                start = (start + 1..lines.len())
                    .find(|&line| reader.is_at_margin(line))
                    .unwrap_or(lines.len());
            }
        }
    }
    trees
}

impl Reader<'_> {
    fn is_at_margin(&self, line: usize) -> bool {
        let text = &self.lines[line];
        indent(text) <= self.margin && text[indent(text)..].starts_with('(')
    }

    fn error(&self, (line, at): (usize, usize), length: usize, message: String) -> GrammarError {
        GrammarError::in_line(
            "broken-tree",
            message,
            line + 1,
            &self.lines[line],
            at..at + length,
        )
    }

    fn unclosed(&mut self, began: (usize, usize), why: &str) -> GrammarError {
        self.trusts_margin = true;
        let has_escape = self.lines[began.0].contains("\\)");
        let hint = if has_escape {
            "; \\) is part of a word, so put a space after a word that ends in \\"
        } else {
            ""
        };
        self.error(
            began,
            1,
            format!("the tree that starts here lacks a ) {why}{hint}"),
        )
    }

    /// Reads from the line `start` up to the next tree that starts at the margin, and gives that line.
    fn passage(
        &mut self,
        start: usize,
        trees: &mut Vec<BracketedTree>,
    ) -> Result<usize, GrammarError> {
        let lines = self.lines;
        let mut open: Vec<Open<'_>> = Vec::new();
        let mut tree = BracketedTree::default();
        let mut began = (start, 0);
        for (number, line) in lines.iter().enumerate().skip(start) {
            if number > start && self.is_at_margin(number) {
                if open.is_empty() {
                    return Ok(number);
                } else if self.trusts_margin {
                    return Err(self.unclosed(began, &format!("before line {}", number + 1)));
                }
            }
            if open.is_empty() && is_comment(line) {
                continue;
            }
            for (at, token) in tokens(line) {
                let broken =
                    |message: &str| Err(self.error((number, at), token.len(), message.to_owned()));
                let depth = open.len();
                match (token, open.last_mut()) {
                    ("(", None) => {
                        began = (number, at);
                        tree.line = number + 1;
                        open.push(Open::default());
                    }
                    // Only an outer bracket goes without a label, so this one starts the next tree.
                    ("(", Some(Open { label: "", .. })) if depth > 1 => {
                        return Err(
                            self.unclosed(began, &format!("or a label, by line {}", number + 1))
                        );
                    }
                    ("(", _) => open.push(Open::default()),
                    (")", None) => return broken("this ) closes nothing"),
                    (
                        ")",
                        Some(Open {
                            label: "",
                            children,
                        }),
                    ) if children.is_empty() && !self.takes_blank_trees => {
                        return broken("these brackets hold nothing");
                    }
                    (")", _) => {
                        let Open { label, children } = open.pop().unwrap_or_default();
                        let place = tree.push(label, false, children);
                        match open.last_mut() {
                            Some(parent) => parent.children.push(place),
                            None => trees.push(std::mem::take(&mut tree)),
                        }
                    }
                    (_, None) => {
                        return broken(&format!("{} stands outside any tree", shortened(token)));
                    }
                    (_, Some(inner)) if inner.label.is_empty() && inner.children.is_empty() => {
                        inner.label = token
                    }
                    (_, Some(inner)) => inner.children.push(tree.push(token, true, Vec::new())),
                }
            }
        }
        if open.is_empty() {
            Ok(lines.len())
        } else {
            Err(self.unclosed(began, "at the end of the file"))
        }
    }
}

fn is_comment(line: &str) -> bool {
    line.starts_with('#') || line.starts_with("*x*")
}

/// Brackets and the runs of text between them, each with its offset. As in NLTK, `\(` and `\)` are text.
fn tokens(line: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = end + line[end..].find(|character| !is_space(character))?;
        let rest = &line[start..];
        let is_break = |&(at, character): &(usize, char)| {
            is_space(character) || (matches!(character, '(' | ')') && !rest[..at].ends_with('\\'))
        };
        end = rest
            .char_indices()
            .find(is_break)
            .map_or(line.len(), |(length, _)| start + length.max(1));
        Some((start, &line[start..end]))
    })
}
