//! Sentences in one column of a CSV or TSV file.
//!
//! Rows are cut here, not by the `csv` crate, because that crate silently drops stray quotes and joins lines at
//! an unclosed one, and sentences are full of quotes that were never meant as CSV's.

use std::io::{self, ErrorKind};

use earley_core::internal::Lines;

use super::Record;

const MOST_TITLE_ROWS: usize = 100;
const MOST_LINES_IN_ROW: usize = 200;

pub(super) struct Table {
    /// None if there is one column, whose cells may then hold any of them.
    delimiter: Option<char>,
    header: Vec<String>,
    column: usize,
}

/// The cells of a row, or `None` if a quoted cell runs past its end.
fn cells(row: &str, delimiter: Option<char>) -> Option<Vec<String>> {
    let (mut cells, mut rest) = (Vec::new(), row);
    let cell_end = |text: &str| text.find(|it| Some(it) == delimiter).unwrap_or(text.len());
    loop {
        let mut cell = (cell_end(rest), rest[..cell_end(rest)].to_owned());
        if let Some(inside) = rest.trim_start_matches(' ').strip_prefix('"') {
            let mut close = inside.find('"')?;
            while inside[close + 1..].starts_with('"') {
                close += 2 + inside[close + 2..].find('"')?;
            }
            let after = &inside[close + 1..];
            // Text after the closing quote shows that the quotes belong to the sentence.
            if after[..cell_end(after)].trim().is_empty() {
                cell = (rest.len() - after.len() + cell_end(after), inside[..close].replace("\"\"", "\""));
            }
        }
        cells.push(cell.1);
        match rest.get(cell.0 + 1..) {
            Some(later) => rest = later,
            None => return Some(cells),
        }
    }
}

impl Table {
    /// Reads up to and including the first row that has a cell called `name`.
    pub(super) fn find(lines: &mut Lines<'_>, name: &str) -> io::Result<Self> {
        let (mut line, mut widest) = (String::new(), Vec::new());
        while lines.number() < MOST_TITLE_ROWS && lines.read_line(&mut line)? {
            let readings = ['\t', ';', ',']
                .map(|delimiter| (delimiter, cells(&line, Some(delimiter)).unwrap_or_default()));
            let table = |(delimiter, header): &(char, Vec<String>)| {
                let header: Vec<String> = header.iter().map(|cell| cell.trim().to_owned()).collect();
                let loosely =
                    || header.iter().position(|cell| cell.to_lowercase() == name.trim().to_lowercase());
                let column = header.iter().position(|cell| cell == name).or_else(loosely)?;
                Some(Self { delimiter: (header.len() > 1).then_some(*delimiter), header, column })
            };
            if let Some(table) = readings.iter().filter_map(table).max_by_key(|table| table.header.len()) {
                return Ok(table);
            }
            let filled =
                |row: Vec<String>| row.into_iter().filter(|cell| !cell.trim().is_empty()).collect::<Vec<_>>();
            widest = readings
                .into_iter()
                .map(|it| filled(it.1))
                .fold(widest, |widest, row| if row.len() > widest.len() { row } else { widest });
            line.clear();
        }
        let header: String = widest.join(", ").chars().take(300).collect();
        let hint = if header.is_empty() {
            "the file is empty".to_owned()
        } else {
            format!("the header seems to be: {header}")
        };
        Err(io::Error::new(ErrorKind::InvalidData, format!("no column is called {name}; {hint}")))
    }

    pub(super) fn other_columns(&self) -> impl Iterator<Item = String> {
        self.header.iter().enumerate().filter(|cell| cell.0 != self.column).map(|cell| cell.1.clone())
    }

    /// Reads the next row that is not wholly empty.
    pub(super) fn next(&self, lines: &mut Lines<'_>, record: &mut Record) -> io::Result<bool> {
        let mut row = Vec::new();
        while row.iter().all(|cell: &String| cell.trim().is_empty()) {
            record.text.clear();
            if !lines.read_line(&mut record.text)? {
                return Ok(false);
            }
            record.line = lines.number();
            row = loop {
                if let Some(row) = cells(&record.text, self.delimiter) {
                    break row;
                }
                record.text.push('\n');
                if lines.number() >= record.line + MOST_LINES_IN_ROW || !lines.read_line(&mut record.text)? {
                    return Err(io::Error::new(
                        ErrorKind::InvalidData,
                        format!("a quote on line {} is never closed", record.line),
                    ));
                }
            };
        }
        let (filled, width) = (
            row.iter().rposition(|cell| !cell.trim().is_empty()).map_or(0, |last| last + 1),
            self.header.len(),
        );
        record.flaw = (filled > width).then(|| format!("the row has {filled} cells, but the header has {width}; put a cell that holds the separator in quotes"));
        row.resize(width, String::new());
        record.text = row.remove(self.column);
        record.cells = row;
        Ok(true)
    }
}
