//! Lines of Penn-style brackets to trees.

use super::tree::{BracketedTree, Children};
use crate::support::spelling::is_space;
use crate::syntax::diagnostic::{GrammarError, shortened};
use crate::text::Lines;

/// What a file may hold besides sound trees.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tolerated {
    /// Nothing.
    Nothing,
    /// Broken trees, which are skipped.
    BrokenTrees,
    /// Trees with nothing in them, as a parser writes for a sentence with no parse.
    BlankTrees,
}

/// Cuts a text into parts that each end where a tree does, so that it is never all in memory.
pub(super) struct FileParts<'a> {
    pub(super) input: Lines<'a>,
    /// The lines of the parts so far.
    pub(super) lines_read: usize,
    /// The first line of the next part, unless the text has ended.
    next_line: Option<String>,
    /// How far the first tree is indented.
    margin: Option<usize>,
}

impl<'a> FileParts<'a> {
    pub(super) fn new(input: Lines<'a>) -> Self {
        Self {
            input,
            lines_read: 0,
            next_line: None,
            margin: None,
        }
    }

    pub(super) fn has_ended(&self) -> bool {
        self.next_line.is_none()
    }

    /// The next lines: more than so many bytes of them, unless they are the last.
    pub(super) fn next(&mut self, least_bytes: usize) -> Result<Vec<String>, GrammarError> {
        let (mut lines, mut bytes, mut depth) = (Vec::new(), 0, 0);
        loop {
            let mut line = String::new();
            match self.next_line.take() {
                Some(first) => line = first,
                None if !self
                    .input
                    .read_line(&mut line)
                    .map_err(GrammarError::unreadable)? =>
                {
                    break;
                }
                None => {}
            }
            if depth <= 0
                && let Some(indent) = indent_of_bracket(&line)
            {
                let margin = *self.margin.get_or_insert(indent);
                if bytes > least_bytes && indent <= margin {
                    self.next_line = Some(line);
                    break;
                }
            }
            bytes += line.len();
            depth += balance(&line);
            lines.push(line);
        }
        self.lines_read += lines.len();
        Ok(lines)
    }
}

const NODES_IN_A_USUAL_TREE: usize = 100;

/// A bracket that has not been closed.
#[derive(Default)]
struct Open<'a> {
    label: &'a str,
    children: Children,
}

struct BracketReader<'a> {
    lines: &'a [String],
    /// How many lines of the file come before these.
    lines_before: usize,
    /// Whether `()` is a tree, as parsers write for a sentence with no parse.
    takes_blank_trees: bool,
    /// How far the first tree is indented. A bracket that is indented no further may start a tree.
    margin: usize,
    /// Whether such a bracket always starts a tree. That is assumed only where trees may be broken.
    trusts_margin: bool,
}

fn indent(line: &str) -> usize {
    // Nearly all indentation is plain spaces, which need no decoding.
    let spaces = line.bytes().take_while(|&byte| byte == b' ').count();
    match line.as_bytes().get(spaces) {
        Some(next) if next.is_ascii_graphic() => spaces,
        _ => line.len() - line.trim_start_matches(is_space).len(),
    }
}

/// How far a line is indented, if it starts with an opening bracket.
fn indent_of_bracket(line: &str) -> Option<usize> {
    let indent = indent(line);
    line[indent..].starts_with('(').then_some(indent)
}

/// How many more brackets a line opens than it closes.
fn balance(line: &str) -> isize {
    if is_comment(line) {
        return 0;
    }
    let (mut balance, mut previous) = (0, b' ');
    for byte in line.bytes() {
        if previous != b'\\' {
            balance += isize::from(byte == b'(') - isize::from(byte == b')');
        }
        previous = byte;
    }
    balance
}

/// Gives `take` the sound trees, each on any number of lines, and returns what is wrong with the broken ones. Unless those
/// are tolerated, it stops at the first.
pub(super) fn read(
    lines: &[String],
    lines_before: usize,
    tolerated: Tolerated,
    mut take: impl FnMut(BracketedTree),
) -> Vec<GrammarError> {
    let skips_broken = tolerated == Tolerated::BrokenTrees;
    let mut broken = Vec::new();
    let mut indents = lines.iter().filter_map(|line| indent_of_bracket(line));
    let margin = indents.next().unwrap_or(0);
    // A bracket too few and a later one too many would balance, and join all the trees between them.
    let is_indented = indents.any(|indent| indent > margin);
    let mut reader = BracketReader {
        lines,
        lines_before,
        takes_blank_trees: tolerated == Tolerated::BlankTrees,
        margin,
        trusts_margin: skips_broken && is_indented,
    };
    let mut start = 0;
    while start < lines.len() {
        // A bracket too many cuts one tree into several that look sound, so those of a broken passage are dropped.
        let mut found = Vec::new();
        match reader.passage(start, &mut found) {
            Ok(end) => {
                for tree in found.into_iter().filter(|tree| !is_probability(tree)) {
                    take(tree);
                }
                start = end;
            }
            Err(error) => {
                broken.push(error);
                if !skips_broken {
                    break;
                }
                start = (start + 1..lines.len())
                    .find(|&line| reader.is_at_margin(line))
                    .unwrap_or(lines.len());
            }
        }
    }
    broken
}

/// NLTK prints `(p=0.125)` after a tree that has a probability.
fn is_probability(tree: &BracketedTree) -> bool {
    matches!(&tree.nodes[..], [only] if only.text.strip_prefix("p=").is_some_and(|number| number.parse::<f64>().is_ok()))
}

impl BracketReader<'_> {
    fn is_at_margin(&self, line: usize) -> bool {
        indent_of_bracket(&self.lines[line]).is_some_and(|indent| indent <= self.margin)
    }

    fn error(&self, (line, at): (usize, usize), length: usize, message: String) -> GrammarError {
        GrammarError::in_line(
            "broken-tree",
            message,
            self.lines_before + line + 1,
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
                    return Err(self.unclosed(
                        began,
                        &format!("before line {}", self.lines_before + number + 1),
                    ));
                }
            }
            if open.is_empty() && is_comment(line) {
                continue;
            }
            for (at, token) in tokens(line) {
                let broken =
                    |message: &str| Err(self.error((number, at), token.len(), message.to_owned()));
                let depth = open.len();
                // Parsers write `()` or `(())` for no parse. Inside a tree, an empty pair is a word that lacks its escape.
                let may_be_blank = self.takes_blank_trees
                    && tree.nodes.is_empty()
                    && (depth == 1 || (depth == 2 && open[0].label.is_empty()));
                match (token, open.last_mut()) {
                    ("(", None) => {
                        began = (number, at);
                        tree.line = self.lines_before + number + 1;
                        tree.nodes.reserve(NODES_IN_A_USUAL_TREE);
                        open.push(Open::default());
                    }
                    // Only an outer bracket goes without a label, so this one starts the next tree.
                    ("(", Some(Open { label: "", .. })) if depth > 1 => {
                        return Err(self.unclosed(
                            began,
                            &format!("or a label, by line {}", self.lines_before + number + 1),
                        ));
                    }
                    ("(", _) => open.push(Open::default()),
                    (")", None) => return broken("this ) closes nothing"),
                    (
                        ")",
                        Some(Open {
                            label: "",
                            children,
                        }),
                    ) if children.is_empty() && !may_be_blank => {
                        return broken(
                            "these brackets hold nothing; as a word, a bracket is written -LRB- or \\(",
                        );
                    }
                    (")", _) => {
                        let Open { label, children } = open.pop().unwrap_or_default();
                        let place = tree.push(label, false, children);
                        match open.last_mut() {
                            Some(parent) => parent.children.push(place),
                            None => trees.push(std::mem::take(&mut tree)),
                        }
                    }
                    (_, None) if token.starts_with('[') => {
                        return broken(
                            "trees are written in round brackets, as in (NP (D the) (N owl))",
                        );
                    }
                    (_, None) => {
                        return broken(&format!("{} stands outside any tree", shortened(token)));
                    }
                    (_, Some(inner)) if inner.label.is_empty() && inner.children.is_empty() => {
                        inner.label = token
                    }
                    (_, Some(inner)) => inner.children.push(tree.push(token, true, [])),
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
        let start = end + indent(&line[end..]);
        let rest = &line[start..];
        let is_plain = |byte: u8| byte.is_ascii_graphic() && !matches!(byte, b'(' | b')');
        let plain = rest.bytes().take_while(|&byte| is_plain(byte)).count();
        let is_break = |&(at, character): &(usize, char)| {
            is_space(character)
                || (matches!(character, '(' | ')') && !rest[..plain + at].ends_with('\\'))
        };
        let length = rest[plain..]
            .char_indices()
            .find(is_break)
            .map_or(rest.len(), |(at, _)| (plain + at).max(1));
        end = start + length;
        (length > 0).then(|| (start, &line[start..end]))
    })
}
