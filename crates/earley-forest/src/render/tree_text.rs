//! A tree as text: drawn, and as a derivation.

use std::fmt::{self, Display, Formatter};

use earley_core::LimitError;
use earley_core::internal::Meter;
use unicode_width::UnicodeWidthStr;

use super::tree_layout::{EMPTY, TreeLayout};
use crate::Tree;
use crate::escape::visible;

/// An outline indents each level, so a deeper tree would take space in the square of its depth.
const DEEPEST_OUTLINE: usize = 200;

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
            let layout = TreeLayout::new(
                self,
                |node| visible(self.node(node).shown()).width() as i64,
                2,
            );
            if layout.width as usize <= columns {
                self.top_down(f, &layout)
            } else {
                self.outline(f, &layout)
            }
        })
    }

    fn top_down(&self, f: &mut Formatter<'_>, layout: &TreeLayout) -> fmt::Result {
        // Labels take the even lines, and branches the odd ones. Preorder fills each line from left to right.
        let mut lines = vec![(String::new(), 0); 2 * layout.base + 1];
        let mut put = |line: usize, centre: i64, text: &str| {
            let (line, used) = &mut lines[line];
            let start = (centre as usize)
                .saturating_sub(text.width().max(1) / 2)
                .max(*used);
            line.extend(std::iter::repeat_n(' ', start - *used));
            line.push_str(text);
            *used = start + text.width();
        };
        for (index, (depth, node)) in self.preorder().enumerate() {
            let centre = layout.centres[index];
            let children = &layout.children[index];
            let label = visible(node.shown());
            if !node.is_word() {
                put(2 * depth, centre, &label);
            }
            let Some((&first, &last)) = children.first().zip(children.last()) else {
                for line in 2 * depth + usize::from(!node.is_word())..2 * layout.base {
                    put(line, centre, "│");
                }
                put(
                    2 * layout.base,
                    centre,
                    if node.is_word() { &label } else { EMPTY },
                );
                continue;
            };
            let left = layout.centres[first];
            let right = layout.centres[last];
            for column in left..=right {
                let has_child = children
                    .binary_search_by_key(&column, |&child| layout.centres[child])
                    .is_ok();
                let joint = match (column == centre, has_child) {
                    _ if left == right => "│",
                    _ if column == left => "┌",
                    _ if column == right => "┐",
                    (true, true) => "┼",
                    (true, false) => "┴",
                    (false, true) => "┬",
                    (false, false) => "─",
                };
                put(2 * depth + 1, column, joint);
            }
        }
        for (line, _) in &lines {
            writeln!(f, "{line}")?;
        }
        Ok(())
    }

    fn outline(&self, f: &mut Formatter<'_>, layout: &TreeLayout) -> fmt::Result {
        // For each ancestor, how many of its children are still to come.
        let mut left: Vec<usize> = Vec::new();
        let mut words_shown = 0;
        for (index, (depth, node)) in self.preorder().enumerate() {
            if words_shown > 0 {
                words_shown -= 1;
                continue;
            }
            left.truncate(depth);
            if let Some((own, above)) = left.split_last_mut() {
                *own -= 1;
                for &more in above.iter() {
                    f.write_str(if more > 0 { "│  " } else { "   " })?;
                }
                f.write_str(if *own > 0 { "├─ " } else { "└─ " })?;
            }
            f.write_str(&visible(node.shown()))?;
            match layout.children[index][..] {
                [] if !node.is_word() => write!(f, "  {EMPTY}")?,
                // A phrase's only word stands beside it, and so does a run of characters.
                ref children @ [_, ..]
                    if (children.len() == 1 || self.forest.tokens().are_exact())
                        && children.iter().all(|&child| self.node(child).is_word()) =>
                {
                    let words: String = children
                        .iter()
                        .map(|&child| self.node(child).shown())
                        .collect();
                    write!(f, "  {}", visible(&words))?;
                    words_shown = children.len();
                }
                _ => {}
            }
            writeln!(f)?;
            left.push(layout.children[index].len());
        }
        Ok(())
    }

    /// The leftmost derivation: the start symbol, and then a line for each rule that is applied.
    pub fn derivation(&self) -> impl Display {
        fmt::from_fn(move |f| {
            let children = self.child_places();
            let mut words = String::new();
            let mut pending = vec![0];
            writeln!(f, "{}", visible(self.node(0).shown()))?;
            while let Some(next) = pending.pop() {
                if self.node(next).is_word() {
                    words.extend([" ", &visible(self.node(next).shown())]);
                    continue;
                }
                pending.extend(children[next].iter().rev());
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
