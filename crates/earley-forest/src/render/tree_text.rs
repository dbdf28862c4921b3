//! A tree as text: drawn, and as a derivation.

use std::borrow::Cow;
use std::fmt::{self, Display, Formatter};

use earley_core::LimitError;
use earley_core::derivations::Meter;
use unicode_width::UnicodeWidthStr;

use super::tree_layout::{EMPTY, TreeLayout};
use crate::Tree;
use crate::escape::visible;

/// An outline indents each level, so a deeper tree would take space in the square of its depth.
const DEEPEST_OUTLINE: usize = 200;

/// To copy a part of a run is quicker than to add one sign after another.
const SPACES: &str = "                ";
const DASHES: &str = "────────────────";
const COLUMNS_IN_A_RUN: usize = SPACES.len();

/// A node's text, and the columns that it takes.
struct Label<'f> {
    text: Cow<'f, str>,
    width: usize,
}

impl<'f> Label<'f> {
    fn new(text: &'f str) -> Self {
        let text = visible(text);
        let width = if text.is_ascii() {
            text.len()
        } else {
            text.width()
        };
        Self { text, width }
    }
}

/// One line of a drawing, which is filled from left to right.
struct Line {
    text: String,
    width: usize,
}

impl Line {
    fn new(columns: usize) -> Self {
        Self {
            text: String::with_capacity(columns * "─".len() + 1),
            width: 0,
        }
    }

    /// Adds a text of so many columns, centred if there is room.
    #[inline(always)]
    fn put(&mut self, centre: i64, text: &str, width: usize) {
        let start = (centre as usize)
            .saturating_sub(width.max(1) / 2)
            .max(self.width);
        self.fill_to(start, SPACES);
        self.text.push_str(text);
        self.width = start + width;
    }

    /// Fills the line up to a column with as much of `run` as it takes.
    #[inline(always)]
    fn fill_to(&mut self, column: usize, run: &str) {
        while self.width < column {
            let columns = (column - self.width).min(COLUMNS_IN_A_RUN);
            self.text
                .push_str(&run[..columns * (run.len() / COLUMNS_IN_A_RUN)]);
            self.width += columns;
        }
    }
}

impl Tree<'_> {
    /// Fails if there is no room left to lay the tree out, as every form but the bracketed one does.
    ///
    /// # Errors
    ///
    /// If a limit is passed.
    pub fn check_layout(&self) -> Result<(), LimitError> {
        self.forest
            .derivations
            .budget()
            .check(self.len() * TreeLayout::BYTES_FOR_A_NODE)
    }
    /// The tree drawn from the top down, if that fits in `columns`; else as an outline, a node a line; and past
    /// 200 levels in brackets. It ends with a line break.
    pub fn drawn(&self, columns: usize) -> impl Display {
        fmt::from_fn(move |f| {
            if self.preorder().any(|(depth, _)| depth > DEEPEST_OUTLINE) {
                return writeln!(f, "{self}");
            }
            let labels: Vec<Label<'_>> = self
                .preorder()
                .map(|(_, node)| Label::new(node.shown()))
                .collect();
            let layout = TreeLayout::new(self, |node| labels[node].width as i64, 2);
            if layout.width as usize <= columns {
                self.top_down(f, &layout, &labels)
            } else {
                self.outline(f, &labels)
            }
        })
    }

    fn top_down(
        &self,
        f: &mut Formatter<'_>,
        layout: &TreeLayout,
        labels: &[Label<'_>],
    ) -> fmt::Result {
        // Labels take the even lines, and branches the odd ones. Preorder fills each line from left to right.
        let mut lines: Vec<Line> = (0..=2 * layout.base)
            .map(|_| Line::new(layout.width as usize))
            .collect();
        for (index, (depth, node)) in self.preorder().enumerate() {
            let centre = layout.centres[index];
            let mut columns = self.children_of(index).map(|child| layout.centres[child]);
            let label = &labels[index];
            let is_word = node.is_word();
            if !is_word {
                lines[2 * depth].put(centre, &label.text, label.width);
            }
            let Some(left) = columns.next() else {
                for line in &mut lines[2 * depth + usize::from(!is_word)..2 * layout.base] {
                    line.put(centre, "│", 1);
                }
                let base = &mut lines[2 * layout.base];
                if is_word {
                    base.put(centre, &label.text, label.width);
                } else {
                    base.put(centre, EMPTY, 1);
                }
                continue;
            };
            let right = columns.clone().last().unwrap_or(left);
            let line = &mut lines[2 * depth + 1];
            line.put(left, if left == right { "│" } else { "┌" }, 1);
            for column in columns {
                if (line.width as i64..column).contains(&centre) {
                    line.fill_to(centre as usize, DASHES);
                    line.put(centre, "┴", 1);
                }
                line.fill_to(column as usize, DASHES);
                let joint = match column {
                    _ if column == right => "┐",
                    _ if column == centre => "┼",
                    _ => "┬",
                };
                line.put(column, joint, 1);
            }
        }
        for mut line in lines {
            line.text.push('\n');
            f.write_str(&line.text)?;
        }
        Ok(())
    }

    fn outline(&self, f: &mut Formatter<'_>, labels: &[Label<'_>]) -> fmt::Result {
        // For each ancestor, how many of its children are still to come.
        let mut left: Vec<usize> = Vec::new();
        let mut words_shown = 0;
        let mut line = String::new();
        for (index, (depth, node)) in self.preorder().enumerate() {
            if words_shown > 0 {
                words_shown -= 1;
                continue;
            }
            left.truncate(depth);
            line.clear();
            if let Some((own, above)) = left.split_last_mut() {
                *own -= 1;
                for &more in above.iter() {
                    line.push_str(if more > 0 { "│  " } else { "   " });
                }
                line.push_str(if *own > 0 { "├─ " } else { "└─ " });
            }
            line.push_str(&labels[index].text);
            let children = self.children_of(index);
            let count = children.clone().count();
            if count == 0 {
                if !node.is_word() {
                    line.extend(["  ", EMPTY]);
                }
            } else if (count == 1 || self.forest.tokens().are_exact())
                && children.clone().all(|child| self.node(child).is_word())
            {
                // A phrase's only word stands beside it, and so does a run of characters.
                line.push_str("  ");
                line.extend(children.map(|child| &*labels[child].text));
                words_shown = count;
            }
            line.push('\n');
            f.write_str(&line)?;
            left.push(count);
        }
        Ok(())
    }

    /// The leftmost derivation: the start symbol, and then a line for each rule that is applied.
    pub fn derivation(&self) -> impl Display {
        fmt::from_fn(move |f| {
            let mut words = String::new();
            let mut pending = vec![0];
            writeln!(f, "{}", visible(self.node(0).shown()))?;
            while let Some(next) = pending.pop() {
                if self.node(next).is_word() {
                    words.extend([" ", &visible(self.node(next).shown())]);
                    continue;
                }
                let first = pending.len();
                pending.extend(self.children_of(next));
                pending[first..].reverse();
                write!(f, "⇒{words}")?;
                for &node in pending.iter().rev() {
                    write!(f, " {}", visible(self.node(node).shown()))?;
                }
                writeln!(
                    f,
                    "{}",
                    if words.is_empty() && pending.is_empty() {
                        " ε"
                    } else {
                        ""
                    }
                )?;
            }
            Ok(())
        })
    }

    /// The [`derivation`](Self::derivation) as a string, under the sentence's limits.
    ///
    /// # Errors
    ///
    /// If a limit is passed.
    pub fn try_derivation(&self) -> Result<String, LimitError> {
        struct Metered(String, Meter);
        impl fmt::Write for Metered {
            fn write_str(&mut self, text: &str) -> fmt::Result {
                self.0.push_str(text);
                self.1.take(text.len()).map_err(|_| fmt::Error)
            }
        }
        let mut out = Metered(String::new(), self.forest.meter());
        // Writing fails only at a limit, which the meter then gives again.
        _ = fmt::write(&mut out, format_args!("{}", self.derivation()));
        out.1.check()?;
        Ok(out.0)
    }
}
