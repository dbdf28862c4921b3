//! CSV for spreadsheets, R and pandas.

use std::io::{self, Write};

use earley_study::visible;

/// A cell of users' text. One that a spreadsheet would run as a formula gets an apostrophe in front.
pub(crate) fn text(cell: &str) -> String {
    let is_number = cell.bytes().all(|byte| b"0123456789+-.,eE".contains(&byte))
        && cell.replace(',', ".").parse::<f64>().is_ok();
    let guard = if cell.trim_start().starts_with(['=', '+', '-', '@']) && !is_number {
        "'"
    } else {
        ""
    };
    format!(
        "{guard}{}",
        cell.split('\n').map(visible).collect::<Vec<_>>().join("\n")
    )
}

/// A cell that is empty if there is no number.
pub(crate) fn number(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

pub(crate) fn rows<R: IntoIterator<Item: AsRef<[u8]>>>(
    out: &mut impl Write,
    rows: impl IntoIterator<Item = R>,
) -> io::Result<()> {
    separated_rows(out, b',', rows)
}

pub(crate) fn separated_rows<R: IntoIterator<Item: AsRef<[u8]>>>(
    out: &mut impl Write,
    separator: u8,
    rows: impl IntoIterator<Item = R>,
) -> io::Result<()> {
    let mut writer = csv::WriterBuilder::new()
        .delimiter(separator)
        .buffer_capacity(512)
        .flexible(true)
        .from_writer(out);
    for row in rows {
        writer
            .write_record(row)
            .map_err(|error| match error.into_kind() {
                csv::ErrorKind::Io(error) => error,
                _ => io::ErrorKind::Other.into(),
            })?;
    }
    writer.flush()
}
