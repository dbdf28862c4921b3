//! Sentences in one column of a CSV or TSV file.

use std::collections::HashSet;
use std::io::{self, ErrorKind};

use earley_study::Lines;

use super::record::Record;
use super::rows::{Ahead, Delimiter, Row};

const MOST_TITLE_ROWS: usize = 100;
/// How far below a row that may be a title the real header is looked for.
const MOST_LINES_AFTER_TITLE: usize = 10;
const DELIMITERS: [char; 3] = ['\t', ';', ','];

pub(super) struct Table {
    header: Header,
    ahead: Ahead,
    /// What to say about the header, with the first sentence.
    note: Option<String>,
}

/// A row that has a cell of the wanted name.
struct Header {
    delimiter: Delimiter,
    row: Row,
    column: usize,
    /// Whether that cell has the name's letter case too.
    is_exact: bool,
    /// The place among the lines ahead of the line after it.
    end: usize,
}

/// The names, with a number after each that an earlier one has.
pub(super) fn distinct_names(names: &[String]) -> Vec<String> {
    let written: HashSet<&String> = names.iter().collect();
    let mut taken = HashSet::new();
    let mut distinct = Vec::new();
    for name in names {
        let mut candidate = name.clone();
        let mut number = 0;
        while (number > 0 && written.contains(&candidate)) || !taken.insert(candidate.clone()) {
            number += 1;
            candidate = format!("{name}.{number}");
        }
        distinct.push(candidate);
    }
    distinct
}

impl Header {
    /// The widest reading of the row at `index` that has a cell called `name`.
    fn at(
        ahead: &mut Ahead,
        lines: &mut Lines<'_>,
        index: usize,
        name: &str,
    ) -> io::Result<Option<Self>> {
        let mut widest: Option<Self> = None;
        for delimiter in DELIMITERS {
            let Some(mut row) = ahead.row(lines, index, Some(delimiter))? else {
                continue;
            };
            for cell in &mut row.cells {
                *cell = cell.trim().to_owned();
            }
            let exact = row.cells.iter().position(|cell| cell == name);
            let loose = || {
                row.cells
                    .iter()
                    .position(|cell| cell.to_lowercase() == name.trim().to_lowercase())
            };
            if let Some(column) = exact.or_else(loose)
                && widest
                    .as_ref()
                    .is_none_or(|widest| row.cells.len() >= widest.row.cells.len())
            {
                let delimiter = (row.cells.len() > 1).then_some(delimiter);
                widest = Some(Self {
                    delimiter,
                    column,
                    is_exact: exact.is_some(),
                    end: index + row.lines,
                    row,
                });
            }
        }
        Ok(widest)
    }

    /// Whether the first row below it has its shape. Nothing fits a lone cell, which is what a title looks like.
    fn fits_next_row(&self, ahead: &mut Ahead, lines: &mut Lines<'_>) -> io::Result<bool> {
        if self.row.filled().count() == 1 {
            return Ok(false);
        }
        for index in self.end..self.end + MOST_LINES_AFTER_TITLE {
            match ahead.row(lines, index, self.delimiter)? {
                Some(next) if next.width() == 0 => {}
                Some(next) => return Ok(next.cells.len() > 1 && next.width() <= self.row.width()),
                None => break,
            }
        }
        Ok(true)
    }

    /// The header below this row, if this is only a title that happens to hold the name.
    fn real_one_below(
        &self,
        ahead: &mut Ahead,
        lines: &mut Lines<'_>,
        name: &str,
    ) -> io::Result<Option<Self>> {
        if self.fits_next_row(ahead, lines)? {
            return Ok(None);
        }
        let mut is_first_row = true;
        for index in self.end..self.end + MOST_LINES_AFTER_TITLE {
            // A program that writes one row may be waiting for its answer.
            if !is_first_row && index >= ahead.len() && lines.is_drained() {
                break;
            }
            if let Some(later) = Self::at(ahead, lines, index, name)? {
                let is_fuller = later.row.filled().count() > self.row.filled().count()
                    && later.row.width() > self.row.width();
                let is_other_table =
                    later.delimiter != self.delimiter && later.row.filled().count() > 1;
                let is_named_better = is_first_row && later.is_exact && !self.is_exact;
                let is_centred_title =
                    self.row.filled().count() == 1 && later.row.filled().count() > 2;
                if is_named_better
                    || ((is_fuller || is_other_table || is_centred_title)
                        && later.fits_next_row(ahead, lines)?)
                {
                    return Ok(Some(later));
                }
            }
            is_first_row &= ahead
                .line(lines, index)?
                .is_some_and(|line| line.trim_matches([' ', '\t', ';', ',']).is_empty());
        }
        Ok(None)
    }
}

impl Table {
    /// Reads up to and including the header: the first row that has a cell called `name` and is no title.
    pub(super) fn find(lines: &mut Lines<'_>, name: &str) -> io::Result<Self> {
        let mut ahead = Ahead::default();
        let mut fullest: Vec<String> = Vec::new();
        let mut index = 0;
        while index < MOST_TITLE_ROWS && ahead.line(lines, index)?.is_some() {
            if let Some(mut header) = Header::at(&mut ahead, lines, index, name)? {
                while let Some(real) = header.real_one_below(&mut ahead, lines, name)? {
                    header = real;
                }
                ahead.drop_first(header.end);
                let chosen = &header.row.cells[header.column];
                let is_repeated = header.row.filled().filter(|cell| cell == chosen).count() > 1;
                let note = is_repeated
                    .then(|| format!("several columns are called {chosen}; the first is read"));
                return Ok(Self {
                    header,
                    ahead,
                    note,
                });
            }
            // The later lines of a quoted cell start no row.
            let mut most_lines = 1;
            for delimiter in DELIMITERS {
                let Some(row) = ahead.row(lines, index, Some(delimiter))? else {
                    continue;
                };
                most_lines = most_lines.max(row.lines);
                if row.filled().count() > fullest.len() {
                    fullest = row.filled().map(str::to_owned).collect();
                }
            }
            index += most_lines;
        }
        let header: String = fullest.join(", ").chars().take(300).collect();
        let hint = if header.is_empty() {
            "the file is empty".to_owned()
        } else {
            format!("the header seems to be: {header}")
        };
        Err(io::Error::new(
            ErrorKind::InvalidData,
            format!("no column is called {name}; {hint}"),
        ))
    }

    pub(super) fn other_columns(&self) -> impl Iterator<Item = String> {
        let cells = self.header.row.cells.iter().enumerate();
        cells
            .filter(|(column, _)| *column != self.header.column)
            .map(|(_, name)| name.clone())
    }

    /// Reads the next row that is not wholly empty.
    pub(super) fn next(&mut self, lines: &mut Lines<'_>, record: &mut Record) -> io::Result<bool> {
        let mut row = loop {
            record.line = self.ahead.first_number(lines);
            let Some(row) = self.row(lines, record.line)? else {
                return Ok(false);
            };
            self.ahead.drop_first(row.lines);
            if row.width() > 0 {
                break row;
            }
        };
        record.note = self.note.take();
        if self.may_be_several(&row) {
            record.note = Some(format!(
                "a quoted cell joins this line and the next {}; if they are rows of their own, save the table with its quotes doubled",
                row.lines - 1
            ));
        }
        let filled = row.width();
        let width = self.header.row.cells.len();
        record.flaw = (filled > width).then(|| format!("the row has {filled} cells, but the header has {width}; put a cell that holds the separator in quotes"));
        row.cells.resize(width, String::new());
        let cells_before = row.cells[..self.header.column].iter();
        record.lines_before_text = cells_before.map(|cell| cell.matches('\n').count()).sum();
        record.text = row.cells.remove(self.header.column);
        record.cells = row.cells;
        Ok(true)
    }

    /// Whether a quote that opens a speech, and one that closes another, may have joined rows. Each later line of the cell
    /// then has the separators of a row, where prose would have a space after its commas.
    fn may_be_several(&self, row: &Row) -> bool {
        let Some(sign) = self.header.delimiter else {
            return false;
        };
        let cuts = |line: &str| {
            line.split(sign)
                .skip(1)
                .filter(|after| sign == '\t' || !after.starts_with(' '))
                .count()
        };
        let may_be_rows = |(column, cell): (usize, &String)| {
            let Some((earlier, last)) = cell.rsplit_once('\n') else {
                return false;
            };
            let (first, whole) = earlier.split_once('\n').unwrap_or((earlier, ""));
            let width = self.header.row.cells.len();
            cuts(first) + column + 1 >= width
                && cuts(last) >= column
                && whole.lines().all(|line| cuts(line) + 1 >= width)
        };
        row.cells.iter().enumerate().any(may_be_rows)
    }

    /// The row that starts at the first line ahead, which is line `number` of the file.
    fn row(&mut self, lines: &mut Lines<'_>, number: usize) -> io::Result<Option<Row>> {
        let delimiter = self.header.delimiter;
        let width = self.header.row.cells.len();
        let Some(alone) = self.ahead.line_as_row(lines, 0, delimiter)? else {
            return Ok(None);
        };
        if !self.ahead.is_open(0, delimiter) {
            return Ok(Some(alone));
        }
        // Tab tables seldom quote, and cells as good as never hold tabs. So where this line and the next each have
        // every column, the quote opens a speech and not a cell.
        if delimiter == Some('\t')
            && alone.cells.len() == width
            && self
                .ahead
                .line_as_row(lines, 1, delimiter)?
                .is_none_or(|next| next.cells.len() == width)
        {
            return Ok(Some(alone));
        }
        let unclosed = || {
            io::Error::new(
                ErrorKind::InvalidData,
                format!("a quote on line {number} is never closed"),
            )
        };
        self.ahead
            .row(lines, 0, delimiter)?
            .ok_or_else(unclosed)
            .map(Some)
    }
}
