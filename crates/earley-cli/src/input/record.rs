//! One sentence, and where it came from.

use std::sync::Arc;

use earley_study::faces::ScoredLine;

/// What the records of one file share.
#[derive(Default)]
pub(crate) struct Origin {
    /// None for standard input and for `--sentence`.
    pub(crate) file: Option<String>,
    /// Its place among the sources, if there are several.
    pub(crate) number: Option<usize>,
    /// The names of a table's other columns.
    pub(crate) columns: Vec<String>,
    /// The same, with `.1`, `.2` and so on after a repeated name, as pandas has them.
    pub(crate) keys: Vec<String>,
}

/// One sentence. A worker fills the same record again and again.
#[derive(Default)]
pub(crate) struct Record {
    pub(crate) origin: Arc<Origin>,
    pub(crate) line: usize,
    /// Under `--prose`, its place among the sentences of its file.
    pub(crate) number: Option<usize>,
    pub(crate) text: String,
    /// Under `--scored`: the tokens that `text` shows, and their scores.
    pub(crate) scored: Option<ScoredLine>,
    /// The bytes of such a line beyond those of `text`.
    pub(crate) bytes_of_scores: usize,
    /// The line breaks in the cells of its row that come before it.
    pub(crate) lines_before_text: usize,
    /// Whether it is the first of the input to look like several sentences.
    pub(crate) seems_prose: bool,
    /// A table row's other cells.
    pub(crate) cells: Vec<String>,
    /// Why a table row, or a line of JSON, cannot be trusted.
    pub(crate) flaw: Option<String>,
    pub(crate) note: Option<String>,
    /// Whether the next record may have to be waited for, so that this one's answer should not be held back.
    pub(crate) is_last_at_hand: bool,
}

impl Record {
    /// Adds a note about this record, after any that it has already, such as one on the file's encoding.
    pub(super) fn add_hint(&mut self, hint: &str) {
        let hint = format!("{}: {hint}", self.place());
        self.note = Some(match self.note.take() {
            Some(earlier) => format!("{earlier}; {hint}"),
            None => hint,
        });
    }

    /// About how much of its file it took.
    pub(crate) fn bytes(&self) -> usize {
        self.text.len()
            + self.bytes_of_scores
            + 1
            + self.cells.iter().map(|cell| cell.len() + 1).sum::<usize>()
    }
    pub(crate) fn place(&self) -> String {
        let line = self.origin.file.as_ref().map_or_else(
            || format!("line {}", self.line),
            |file| format!("{file}:{}", self.line),
        );
        match self.number {
            Some(number) => format!("{line}: sentence {number}"),
            None => line,
        }
    }
}
