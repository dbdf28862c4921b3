//! The fragments of a sentence, side by side.

use std::fmt::{self, Display, Formatter};

use unicode_width::UnicodeWidthStr;

use super::Figure;
use crate::trees::Fragments;

const GAP: usize = 4;

/// The lines of one drawn tree, and the width of the widest.
type DrawnTree = (Vec<String>, usize);

impl Fragments {
    /// The trees in one picture, on one base line.
    pub fn figure(&self) -> Figure<'_> {
        let mut figure = Figure::new();
        for tree in self.trees() {
            figure.add_without_caption(tree.tree());
        }
        figure
    }

    /// The trees as text, as many in a row as fit in `columns`. It ends with a line break.
    pub fn drawn(&self, columns: usize) -> impl Display {
        fmt::from_fn(move |f| {
            let mut row: Vec<DrawnTree> = Vec::new();
            let mut filled = 0;
            for tree in self.trees() {
                let lines: Vec<String> = tree
                    .tree()
                    .drawn(columns)
                    .to_string()
                    .lines()
                    .map(str::to_owned)
                    .collect();
                let width = lines.iter().map(|line| line.width()).max().unwrap_or(0);
                if filled + width > columns && !row.is_empty() {
                    write_row(f, &std::mem::take(&mut row))?;
                    writeln!(f)?;
                    filled = 0;
                }
                filled += width + GAP;
                row.push((lines, width));
            }
            write_row(f, &row)
        })
    }
}

fn write_row(f: &mut Formatter<'_>, row: &[DrawnTree]) -> fmt::Result {
    let height = row.iter().map(|(lines, _)| lines.len()).max().unwrap_or(0);
    // Lines are counted from the bottom, where the words stand.
    for level in (1..=height).rev() {
        let mut line = String::new();
        for (lines, width) in row {
            let own = lines
                .len()
                .checked_sub(level)
                .map_or("", |place| &lines[place]);
            line.extend([own, &" ".repeat(width + GAP - own.width())]);
        }
        writeln!(f, "{}", line.trim_end())?;
    }
    Ok(())
}

/// The bracketed form of each tree, on one line.
impl Display for Fragments {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for (place, tree) in self.trees().iter().enumerate() {
            write!(f, "{}{tree}", if place == 0 { "" } else { " " })?;
        }
        Ok(())
    }
}
