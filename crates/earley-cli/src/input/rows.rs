//! Cuts the lines of a table into rows and cells.
//!
//! This is not left to the `csv` crate, because that crate silently drops stray quotes and joins lines at an
//! unclosed one, and sentences are full of quotes that were never meant as CSV's.

use std::collections::VecDeque;
use std::io;

use earley_study::Lines;

const MOST_LINES_IN_ROW: usize = 200;

/// What stands between cells. A table of one column has nothing, and its cells may then hold any sign.
pub(super) type Delimiter = Option<char>;

pub(super) struct Row {
    pub(super) cells: Vec<String>,
    /// More than one if a quoted cell holds line breaks.
    pub(super) lines: usize,
}

impl Row {
    /// The number of cells up to the last that holds anything.
    pub(super) fn width(&self) -> usize {
        self.cells
            .iter()
            .rposition(|cell| !cell.trim().is_empty())
            .map_or(0, |last| last + 1)
    }

    pub(super) fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells
            .iter()
            .map(|cell| cell.trim())
            .filter(|cell| !cell.is_empty())
    }
}

/// The cells of a text, or `None` if a quoted cell runs past its end. With `is_whole`, such a quote is text.
fn cells(text: &str, delimiter: Delimiter, is_whole: bool) -> Option<Vec<String>> {
    let cell_end = |text: &str| {
        text.find(|sign| Some(sign) == delimiter)
            .unwrap_or(text.len())
    };
    let mut cells = Vec::new();
    let mut rest = text;
    loop {
        let mut end = cell_end(rest);
        let mut cell = rest[..end].to_owned();
        if let Some(inside) = rest.trim_start_matches(' ').strip_prefix('"') {
            match closing_quote(inside) {
                Some(close) => {
                    let after = &inside[close + 1..];
                    // Text after the closing quote shows that the quotes belong to the sentence.
                    if after[..cell_end(after)].trim().is_empty() {
                        end = rest.len() - after.len() + cell_end(after);
                        cell = inside[..close].replace("\"\"", "\"");
                    } else if inside[..close].contains('\n') {
                        return Some(Vec::new());
                    }
                }
                None if is_whole => {}
                None => return None,
            }
        }
        cells.push(cell);
        match rest.get(end + 1..) {
            Some(later) => rest = later,
            None => return Some(cells),
        }
    }
}

/// The offset of the first quote that is not doubled.
fn closing_quote(inside: &str) -> Option<usize> {
    let mut close = inside.find('"')?;
    while inside[close + 1..].starts_with('"') {
        close += 2 + inside[close + 2..].find('"')?;
    }
    Some(close)
}

/// The lines that have been read but not yet used.
#[derive(Default)]
pub(super) struct Ahead(VecDeque<String>);

impl Ahead {
    /// The number in its file of the first of these lines.
    pub(super) fn first_number(&self, lines: &Lines<'_>) -> usize {
        lines.number() + 1 - self.0.len()
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(super) fn drop_first(&mut self, count: usize) {
        self.0.drain(..count);
    }

    /// The line at `index`, read if need be.
    pub(super) fn line(&mut self, lines: &mut Lines<'_>, index: usize) -> io::Result<Option<&str>> {
        while self.0.len() <= index {
            let mut line = String::new();
            if !lines.read_line(&mut line)? {
                return Ok(None);
            }
            self.0.push_back(line);
        }
        Ok(Some(&self.0[index]))
    }

    /// The line at `index` as a row of its own, whatever quotes it leaves open.
    pub(super) fn line_as_row(
        &mut self,
        lines: &mut Lines<'_>,
        index: usize,
        delimiter: Delimiter,
    ) -> io::Result<Option<Row>> {
        Ok(self
            .line(lines, index)?
            .and_then(|line| cells(line, delimiter, true))
            .map(|cells| Row { cells, lines: 1 }))
    }

    /// Whether the line at `index` leaves a quoted cell open.
    pub(super) fn is_open(&self, index: usize, delimiter: Delimiter) -> bool {
        self.0
            .get(index)
            .is_some_and(|line| line.contains('"') && cells(line, delimiter, false).is_none())
    }

    /// The row that starts at `index`. `None` past the last line, and if a quote is never closed.
    pub(super) fn row(
        &mut self,
        lines: &mut Lines<'_>,
        index: usize,
        delimiter: Delimiter,
    ) -> io::Result<Option<Row>> {
        let mut text = String::new();
        for count in 1..=MOST_LINES_IN_ROW {
            let Some(line) = self.line(lines, index + count - 1)? else {
                break;
            };
            text.push_str(line);
            match cells(&text, delimiter, false) {
                // The quote that was open ends no cell, so it began none either.
                Some(cells) if cells.is_empty() => {
                    return self.line_as_row(lines, index, delimiter);
                }
                Some(cells) => {
                    return Ok(Some(Row {
                        cells,
                        lines: count,
                    }));
                }
                None => text.push('\n'),
            }
        }
        Ok(None)
    }
}
