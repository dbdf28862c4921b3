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
    let mut widths = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
    for row in rows {
        for (width, cell) in widths.iter_mut().zip(row) {
            *width = visible(cell).width().max(*width);
        }
    }
    for row in rows {
        let padded = row
            .iter()
            .zip(&widths)
            .enumerate()
            .map(|(column, (cell, width))| {
                let (cell, padding) = (visible(cell), " ".repeat(width - visible(cell).width()));
                if flush_right.get(column) == Some(&true) {
                    format!("{padding}{cell}")
                } else {
                    format!("{cell}{padding}")
                }
            });
        writeln!(
            out,
            "{indent}{}",
            padded.collect::<Vec<_>>().join("  ").trim_end()
        )?;
    }
    Ok(())
}
