//! One sentence, and where it came from.

use std::hash::Hash;
use std::sync::Arc;

use earley_study::faces::ScoredLine;
use earley_study::{Passage, TreebankTree};
use serde::{Deserialize, Serialize};

/// What the records of one file share.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Origin {
    /// None for standard input and for `--sentence`.
    pub(crate) file: Option<String>,
    /// Its place among the sources, if there are several.
    pub(crate) number: Option<usize>,
    /// The names of a table's other columns, or of those that subtitles and CoNLL-U give.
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
    /// Where `text` starts in its file, cell or argument, in characters.
    pub(crate) offset: usize,
    /// The same text with the place of each character, if it may not stand just so in its file.
    pub(crate) passage: Option<Passage>,
    /// Under `search --trees`: the tree whose leaves `text` shows.
    pub(crate) tree: Option<TreebankTree>,
    /// A checksum of all the records up to this one, if the batch keeps its work.
    pub(crate) digest: u32,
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
        self.add_note(format!("{}: {hint}", self.place()));
    }

    pub(super) fn add_note(&mut self, note: String) {
        self.note = Some(match self.note.take() {
            Some(earlier) => format!("{earlier}; {note}"),
            None => note,
        });
    }

    pub(super) fn set_passage(&mut self, passage: Passage) {
        passage.text().clone_into(&mut self.text);
        self.offset = passage.offset();
        self.passage = Some(passage);
    }

    pub(super) fn set_tree(&mut self, tree: TreebankTree) {
        let leaves = tree.tokens();
        leaves
            .phrase(0..leaves.len())
            .unwrap_or_default()
            .clone_into(&mut self.text);
        self.line = tree.line();
        self.tree = Some(tree);
    }

    /// Adds all that its answer depends on to a checksum.
    pub(super) fn add_to(&self, digest: &mut crc32fast::Hasher) {
        let words = self
            .passage
            .as_ref()
            .and_then(|passage| passage.words(true));
        (
            &self.origin.file,
            &self.origin.columns,
            self.line,
            self.offset,
            &self.text,
            &self.cells,
            words,
        )
            .hash(digest);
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
