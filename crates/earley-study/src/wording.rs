//! The small pieces of text that all answers for people share.

use std::io::{self, Write};

use earley_forest::{Count, visible};
use unicode_width::UnicodeWidthStr;

/// A number and its noun: `1 tree`, `2 trees`.
pub fn plural(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A count of trees in words.
pub fn trees(count: &Count) -> String {
    match count.to_u64() {
        Some(count) => plural(count, "tree"),
        None if count.is_infinite() => "infinitely many trees (inf)".to_owned(),
        None => format!("{count} trees"),
    }
}

/// Writes a line with a sentence, and something about it.
pub fn heading(out: &mut impl Write, sentence: &str, about: &str) -> io::Result<()> {
    writeln!(out, "{}: {}", visible(sentence.trim()), visible(about))
}

/// Writes rows in columns that are as wide as their widest cell. A column's flag says that it is set flush right.
pub fn table(
    out: &mut impl Write,
    indent: &str,
    rows: &[Vec<String>],
    flush_right: &[bool],
) -> io::Result<()> {
    // Each cell is escaped and measured once, since that is most of the work.
    let measured = |cell| {
        let shown = visible(cell);
        (shown.width(), shown)
    };
    let rows: Vec<Vec<_>> = rows
        .iter()
        .map(|row| row.iter().map(String::as_str).map(measured).collect())
        .collect();
    let mut widths = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
    for row in &rows {
        for (widest, &(width, _)) in widths.iter_mut().zip(row) {
            *widest = width.max(*widest);
        }
    }
    let mut line = String::new();
    for row in &rows {
        line.clear();
        for (column, (width, cell)) in row.iter().enumerate() {
            let padding = " ".repeat(widths[column] - width);
            if flush_right.get(column) == Some(&true) {
                line.extend([&padding, &**cell, "  "]);
            } else {
                line.extend([&**cell, &padding, "  "]);
            }
        }
        writeln!(out, "{indent}{}", line.trim_end())?;
    }
    Ok(())
}
