//! One file of a treebank, from bytes to clean trees.

use std::io::Read;

use super::brackets::{self, FileParts, Tolerated};
use super::conventions::{self, Empties};
use super::packed::PackedTrees;
use super::tree::BracketedTree;
use super::{formats, leaves};
use crate::syntax::diagnostic::{Diagnostic, GrammarError};
use crate::text::{Encoding, Lines};

/// The text is read in parts of about this size, so that it is never all in memory.
const BYTES_IN_A_PART: usize = 1 << 20;

/// The trees of a file, with nothing in their leaves but words.
#[derive(Debug)]
pub struct TreeFile {
    pub(super) trees: PackedTrees,
    empties: Empties,
    /// What is wrong with each tree that is broken. Unless they are skipped, reading ends at the first.
    pub broken: Vec<GrammarError>,
    /// How things that could be meant in two ways were read.
    pub notes: Vec<Diagnostic>,
}

impl TreeFile {
    /// Fails if the bytes are not text, or are in another format.
    pub fn read(
        bytes: impl Read + Send,
        encoding: Option<Encoding>,
        tolerated: Tolerated,
    ) -> Result<Self, GrammarError> {
        let input = Lines::new(bytes, encoding).map_err(GrammarError::unreadable)?;
        let mut parts = FileParts::new(input.reading_ahead(4 * BYTES_IN_A_PART as u64));
        let (mut trees, mut broken) = (PackedTrees::default(), Vec::new());
        let mut first_part = None;
        loop {
            let lines_before = parts.lines_read;
            let lines = parts.next(BYTES_IN_A_PART)?;
            if first_part.is_none() {
                formats::refuse_other_lines(&lines)?;
            }
            broken.extend(brackets::read(&lines, lines_before, tolerated, |tree| {
                trees.push(&tree)
            }));
            first_part.get_or_insert(lines);
            if parts.has_ended() || !(tolerated == Tolerated::BrokenTrees || broken.is_empty()) {
                break;
            }
        }
        formats::refuse_positions(&first_part.unwrap_or_default(), trees.iter())?;

        let mut notes = Vec::new();
        if let Some(encoding) = parts.input.guessed_encoding() {
            notes.push(Diagnostic::note(
                "encoding",
                format!("the text is not UTF-8, so it was read as {encoding}"),
            ));
        }
        Ok(Self::cleaned(trees, broken, notes))
    }

    /// Takes trees that are no text, by the same conventions.
    pub fn of_trees(trees: impl IntoIterator<Item = BracketedTree>) -> Self {
        let mut packed = PackedTrees::default();
        for tree in trees {
            packed.push(&tree);
        }
        Self::cleaned(packed, Vec::new(), Vec::new())
    }

    fn cleaned(
        mut trees: PackedTrees,
        broken: Vec<GrammarError>,
        mut notes: Vec<Diagnostic>,
    ) -> Self {
        if let Some(message) = conventions::fill_bare_brackets(&mut trees) {
            notes.push(Diagnostic::note("leaves", message));
        }
        if let Some(message) = conventions::note_on_bare_bracket(&trees) {
            notes.push(Diagnostic::note("leaves", message));
        }
        let has_bookkeeping = trees
            .iter()
            .any(|mut tree| conventions::drop_bookkeeping(&mut tree));
        if has_bookkeeping {
            trees.change(|tree| _ = conventions::drop_bookkeeping(tree));
            notes.push(Diagnostic::note(
                "bookkeeping",
                "ID and CODE nodes are no part of a sentence, and were left out",
            ));
        }
        let empties = Empties::of(&trees, has_bookkeeping);
        if let Some(message) = leaves::drop_lemmas_and_positions(&mut trees, empties) {
            notes.push(Diagnostic::note("leaves", message));
        }
        Self {
            trees,
            empties,
            broken,
            notes,
        }
    }

    /// The sound trees.
    pub fn trees(&self) -> impl Iterator<Item = BracketedTree> {
        self.trees.iter()
    }

    /// Drops a tree's empty elements, and the phrases that hold nothing else.
    pub fn drop_empty_elements(&self, tree: &mut BracketedTree) {
        tree.remove(self.empties.find(tree));
    }

    /// The same by the Penn Treebank's convention, under which a word such as `*really*` is no empty element.
    pub fn drop_penn_empty_elements(tree: &mut BracketedTree) {
        tree.remove(Empties::PENN.find(tree));
    }
}
