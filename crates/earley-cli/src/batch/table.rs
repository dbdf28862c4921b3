//! The CSV table that has some rows for each sentence.

use std::io::{self, Write};
use std::sync::Arc;

use crate::args::{BatchArgs, Format};
use crate::csv::{separated_rows, text};
use crate::error::Fatal;
use crate::input::Origin;

/// A table whose rows start with the sentence, and end with the other columns of its input row.
pub(crate) struct SentenceTable {
    columns: Vec<String>,
    /// Columns that stand after the input's own, because scripts rely on where those are.
    pub(super) added: &'static [&'static str],
    /// The command's format. The table is written only if that is CSV or TSV.
    format: Format,
}

impl SentenceTable {
    pub(crate) fn new(
        args: &BatchArgs,
        format: Format,
        columns: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        Self {
            columns: ["file", "line"]
                .into_iter()
                .chain(args.prose.then_some("number"))
                .chain(["sentence"])
                .map(String::from)
                .chain(columns.into_iter().map(Into::into))
                .collect(),
            added: &[],
            format,
        }
    }

    /// The same table with more columns at its end. If the input has a column of the same name, such as `verb`, that one keeps the
    /// name, as people's scripts expect, and ours becomes `earley_verb`.
    pub(crate) fn adding(self, added: &'static [&'static str]) -> Self {
        Self { added, ..self }
    }

    pub(super) fn separator(&self) -> u8 {
        if self.format == Format::Tsv {
            b'\t'
        } else {
            b','
        }
    }

    /// Writes the header of a batch that had no sentences. Otherwise the first sentence writes it.
    pub(super) fn write_empty(&self, out: &mut impl Write) -> io::Result<()> {
        match self.format {
            Format::Csv | Format::Tsv => self.header(out, &[]),
            _ => Ok(()),
        }
    }

    pub(super) fn header(&self, out: &mut impl Write, carried: &[String]) -> io::Result<()> {
        let renamed = |name: &String| {
            if self.columns.contains(name) {
                format!("input_{name}")
            } else {
                text(name)
            }
        };
        let giving_way = |&name: &&str| {
            if carried.iter().any(|theirs| theirs == name) {
                format!("earley_{name}")
            } else {
                name.to_owned()
            }
        };
        let own = self.columns.iter().map(|name| text(name));
        let names = own
            .chain(carried.iter().map(renamed))
            .chain(self.added.iter().map(giving_way));
        separated_rows(out, self.separator(), [names])
    }
}

/// One header must fit the rows of every input.
pub(super) fn same_columns(
    first: &mut Option<Arc<Origin>>,
    next: Option<Arc<Origin>>,
) -> Result<(), Fatal> {
    let Some(next) = next else { return Ok(()) };
    if first.get_or_insert_with(|| Arc::clone(&next)).columns == next.columns {
        return Ok(());
    }
    let name = next.file.as_deref().unwrap_or("standard input");
    Err(Fatal::new(format!(
        "{name} has other columns than the first file, so they cannot share one CSV output"
    )))
}
