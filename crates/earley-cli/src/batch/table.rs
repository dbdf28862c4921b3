//! The CSV table that has some rows for each sentence.

use std::io::{self, Write};
use std::sync::Arc;

use crate::args::Format;
use crate::csv::{separated_rows, text};
use crate::error::Fatal;
use crate::input::Origin;

/// A table whose rows start with the sentence, and end with the other columns of its input row.
#[derive(Clone)]
pub(crate) struct SentenceTable {
    columns: Vec<String>,
    /// Columns that stand after the input's own, because scripts rely on where those are. If the input has a column of the same
    /// name, such as `verb`, that one keeps the name, and ours becomes `earley_verb`.
    pub(super) added: &'static [&'static str],
    pub(super) separator: u8,
}

impl SentenceTable {
    /// There is none unless the format is CSV or TSV.
    pub(super) fn new(
        format: Format,
        is_prose: bool,
        own: impl IntoIterator<Item = impl Into<String>>,
        added: &'static [&'static str],
    ) -> Option<Self> {
        let separator = match format {
            Format::Csv => b',',
            Format::Tsv => b'\t',
            _ => return None,
        };
        let columns = ["file", "line"]
            .into_iter()
            .chain(is_prose.then_some("number"))
            .chain(["sentence"])
            .map(String::from)
            .chain(own.into_iter().map(Into::into))
            .collect();
        Some(Self {
            columns,
            added,
            separator,
        })
    }

    /// Writes the header. `carried` are the input's other columns.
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
        separated_rows(out, self.separator, [names])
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
