//! One file of a treebank, from bytes to clean trees.

use std::io::Read;

use super::conventions::{self, Empties};
use super::tree::BracketedTree;
use super::{brackets, formats};
use crate::syntax::diagnostic::{Diagnostic, GrammarError};
use crate::text::{Encoding, Lines};

/// How to read a file of trees.
#[derive(Clone, Copy, Debug, Default)]
pub struct TreeReader {
    /// Whether `NP-SBJ` becomes `NP`.
    pub drops_function_tags: bool,
    /// Whether empty elements go, with the phrases that hold nothing else.
    pub drops_empty_elements: bool,
    /// Whether to go on after a broken tree.
    pub skips_broken: bool,
    /// Whether a tree with nothing in it is kept, as a parser's answer for a sentence with no parse.
    pub keeps_blank_trees: bool,
}

/// What a file of trees holds.
#[derive(Debug, Default)]
pub struct TreeFile {
    /// The sound trees.
    pub trees: Vec<BracketedTree>,
    /// What is wrong with each of the others. Unless they are skipped, reading ends at the first.
    pub broken: Vec<GrammarError>,
    /// How things that could be meant in two ways were read.
    pub notes: Vec<Diagnostic>,
}

impl TreeReader {
    /// Fails if the bytes are not text, or are in another format.
    pub fn read(
        self,
        bytes: impl Read + Send,
        encoding: Option<Encoding>,
    ) -> Result<TreeFile, GrammarError> {
        let mut input = Lines::new(bytes, encoding)
            .map_err(GrammarError::unreadable)?
            .reading_ahead(u64::MAX);
        let mut lines = Vec::new();
        let mut line = String::new();
        while input
            .read_line(&mut line)
            .map_err(GrammarError::unreadable)?
        {
            lines.push(std::mem::take(&mut line));
        }
        formats::refuse_other_lines(&lines)?;
        let brackets::Trees {
            sound: mut trees,
            broken,
        } = brackets::read(&lines, self.skips_broken, self.keeps_blank_trees);
        formats::refuse_positions(&lines, &trees)?;

        let mut notes = Vec::new();
        if let Some(encoding) = input.guessed_encoding() {
            notes.push(Diagnostic::note(
                "encoding",
                format!("the text is not UTF-8, so it was read as {encoding}"),
            ));
        }
        let mut has_bookkeeping = false;
        for tree in &mut trees {
            has_bookkeeping |= conventions::drop_bookkeeping(tree);
        }
        if has_bookkeeping {
            notes.push(Diagnostic::note(
                "bookkeeping",
                "ID and CODE nodes are no part of a sentence, and were left out",
            ));
        }
        let empties = Empties::of(&trees, has_bookkeeping);
        if let Some(message) = conventions::drop_lemmas_and_positions(&mut trees, empties) {
            notes.push(Diagnostic::note("leaves", message));
        }
        for tree in &mut trees {
            if self.drops_empty_elements {
                tree.remove(empties.find(tree));
            }
            if self.drops_function_tags {
                tree.drop_function_tags();
            }
        }
        trees.retain(|tree| self.keeps_blank_trees || !tree.nodes.is_empty());
        Ok(TreeFile {
            trees,
            broken,
            notes,
        })
    }
}
