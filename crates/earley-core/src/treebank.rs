//! A weighted grammar from bracketed trees.

use std::io::Read;

use hashbrown::HashMap;

use crate::diagnostic::{GrammarError, shortened};
use crate::grammar::{Grammar, GrammarBuilder};
use crate::rules::{Nonterminal, Symbol};
use crate::support::spelling;
use crate::text::{Encoding, Lines};

/// The label of an outer bracket that has none, and of the root over trees whose own roots differ.
const TOP: &str = "TOP";

/// Counts the rules of Penn-style trees, and weights each by its share of its left side's uses.
///
/// ```
/// let mut treebank = earley_study::Treebank::new();
/// treebank.read(&b"(S (N cats) (V purr)) (S (N dogs) (V purr))"[..], None)?;
/// assert!(treebank.into_grammar()?.to_string().contains("N -> 'cats' [0.5]"));
/// # Ok::<(), earley_study::GrammarError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Treebank {
    drops_function_tags: bool,
    drops_empty_elements: bool,
    builder: GrammarBuilder,
    /// Each rule with its number in order of appearance, and its uses.
    rules: HashMap<(Nonterminal, Vec<Symbol>), (usize, u64)>,
    roots: Vec<Nonterminal>,
}

/// A bracket that has not been closed.
#[derive(Default)]
struct Open {
    label: Option<String>,
    children: Vec<Symbol>,
    /// Whether anything has stood in it, even if that was dropped.
    had_children: bool,
}

impl Treebank {
    /// A treebank with no trees, which keeps labels and empty elements as they are.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether `NP-SBJ-1` and `NP=2` count as `NP`.
    #[must_use]
    pub fn drop_function_tags(self, drop: bool) -> Self {
        Self {
            drops_function_tags: drop,
            ..self
        }
    }

    /// Whether to drop `-NONE-` elements, and the phrases that hold nothing else.
    #[must_use]
    pub fn drop_empty_elements(self, drop: bool) -> Self {
        Self {
            drops_empty_elements: drop,
            ..self
        }
    }

    /// The number of trees read.
    pub fn trees(&self) -> usize {
        self.roots.len()
    }

    /// Reads trees, each on any number of lines. Between trees, lines that start with `#` or `*x*` are skipped.
    ///
    /// # Errors
    ///
    /// At the first broken tree, with its place. The trees before it have been counted.
    pub fn read(
        &mut self,
        bytes: impl Read + Send,
        encoding: Option<Encoding>,
    ) -> Result<(), GrammarError> {
        let mut lines = Lines::new(bytes, encoding).map_err(GrammarError::unreadable)?;
        let (mut open, mut found, mut line): (Vec<Open>, _, _) =
            (Vec::new(), Vec::new(), String::new());
        // The line, its number and the offset at which the open tree began.
        let mut began = (String::new(), 0, 0);
        let unclosed = |began: &(String, usize, usize), why: &str| {
            GrammarError::in_line(
                "broken-tree",
                format!("the tree that starts here lacks a ) {why}"),
                began.1,
                &began.0,
                began.2..began.2 + 1,
            )
        };
        while lines
            .read_line(&mut line)
            .map_err(GrammarError::unreadable)?
        {
            let is_comment = open.is_empty() && (line.starts_with('#') || line.starts_with("*x*"));
            for (at, token) in tokens(if is_comment { "" } else { &line }) {
                let broken = |message: String| {
                    GrammarError::in_line(
                        "broken-tree",
                        message,
                        lines.number(),
                        &line,
                        at..at + token.len(),
                    )
                };
                match (token, open.len(), open.last_mut()) {
                    ("(", 0, _) => {
                        if began.1 != lines.number() {
                            began.0.clone_from(&line);
                        }
                        began.1 = lines.number();
                        began.2 = at;
                        open.push(Open::default());
                    }
                    ("(", 2.., Some(Open { label: None, .. })) => {
                        return Err(unclosed(
                            &began,
                            &format!("or a label, by line {}", lines.number()),
                        ));
                    }
                    ("(", ..) => open.push(Open::default()),
                    (")", _, None) => return Err(broken("this ) closes nothing".to_owned())),
                    (
                        ")",
                        _,
                        Some(Open {
                            label: None,
                            had_children: false,
                            ..
                        }),
                    ) => {
                        return Err(broken("these brackets hold nothing".to_owned()));
                    }
                    (")", ..) => self.close(&mut open, &mut found),
                    (_, _, None) => {
                        return Err(broken(format!(
                            "{} stands outside any tree",
                            shortened(token)
                        )));
                    }
                    (
                        _,
                        _,
                        Some(
                            inner @ Open {
                                label: None,
                                had_children: false,
                                ..
                            },
                        ),
                    ) => inner.label = Some(self.label(token)),
                    (_, _, Some(inner)) => {
                        inner.had_children = true;
                        let is_dropped =
                            self.drops_empty_elements && inner.label.as_deref() == Some("-NONE-");
                        if !is_dropped {
                            inner
                                .children
                                .push(Symbol::from(self.builder.terminal(token)));
                        }
                    }
                }
            }
            line.clear();
        }
        if open.is_empty() {
            Ok(())
        } else {
            Err(unclosed(&began, "at the end of the file"))
        }
    }

    fn label(&self, written: &str) -> String {
        // `-NONE-` and `-LRB-` are whole labels.
        let tags = written
            .find(['-', '='])
            .filter(|&at| at > 0 && self.drops_function_tags);
        written[..tags.unwrap_or(written.len())].to_owned()
    }

    fn close(&mut self, open: &mut Vec<Open>, found: &mut Vec<(Nonterminal, Vec<Symbol>)>) {
        let Some(Open {
            label, children, ..
        }) = open.pop()
        else {
            return;
        };
        let is_dropped = children.is_empty() && self.drops_empty_elements;
        let lhs = (!is_dropped).then(|| self.builder.nonterminal(label.as_deref().unwrap_or(TOP)));
        found.extend(lhs.map(|lhs| (lhs, children)));
        if let Some(parent) = open.last_mut() {
            parent.had_children = true;
            parent.children.extend(lhs.map(Symbol::from));
        } else {
            self.roots.extend(lhs);
            for rule in found.drain(..) {
                self.count(rule);
            }
        }
    }

    fn count(&mut self, rule: (Nonterminal, Vec<Symbol>)) {
        let number = self.rules.len();
        self.rules.entry(rule).or_insert((number, 0)).1 += 1;
    }

    /// The grammar, with the rules of each symbol together and the commonest first.
    ///
    /// # Errors
    ///
    /// If no tree has been read.
    pub fn into_grammar(mut self) -> Result<Grammar, GrammarError> {
        let roots = std::mem::take(&mut self.roots);
        let mut start = *roots
            .first()
            .ok_or_else(|| GrammarError::whole("empty", "there are no trees"))?;
        if roots.iter().any(|&root| root != start) {
            start = self.builder.nonterminal(TOP);
            for root in roots.into_iter().filter(|&root| root != start) {
                self.count((start, vec![root.into()]));
            }
        }
        let mut rules: Vec<_> = self.rules.into_iter().collect();
        rules.sort_unstable_by_key(|((lhs, _), (number, uses))| {
            (*lhs != start, *lhs, std::cmp::Reverse(*uses), *number)
        });
        for group in rules.chunk_by(|a, b| a.0.0 == b.0.0) {
            let total: u64 = group.iter().map(|rule| rule.1.1).sum();
            for ((lhs, rhs), (_, uses)) in group.iter() {
                self.builder
                    .weighted_rule(*lhs, rhs, *uses as f64 / total as f64);
            }
        }
        self.builder.build(start)
    }
}

/// Brackets and the runs of text between them, each with its offset.
fn tokens(line: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let start = at + line[at..].find(|character| !spelling::is_space(character))?;
        let length = line[start..]
            .find(|character| matches!(character, '(' | ')') || spelling::is_space(character));
        at = length.map_or(line.len(), |length| start + length.max(1));
        Some((start, &line[start..at]))
    })
}
