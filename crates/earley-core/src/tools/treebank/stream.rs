//! A treebank's trees one at a time, exactly as they are written.

use std::collections::VecDeque;

use super::brackets::{self, FileParts, Tolerated};
use super::formats;
use super::tree::BracketedTree;
use crate::syntax::diagnostic::GrammarError;
use crate::text::Lines;

/// The first part is long enough to show the file's format. Each later one is a tree.
const BYTES_IN_THE_FIRST_PART: usize = 4 << 10;

/// The trees of a file, up to the first that is broken. Only a few are in memory at once.
pub struct TreeStream<'a> {
    parts: FileParts<'a>,
    ready: VecDeque<Result<BracketedTree, GrammarError>>,
    has_ended: bool,
}

crate::support::opaque_debug!(TreeStream<'_>);

impl<'a> TreeStream<'a> {
    /// Nothing is read until the first tree is asked for.
    pub fn new(lines: Lines<'a>) -> Self {
        Self {
            parts: FileParts::new(lines),
            ready: VecDeque::new(),
            has_ended: false,
        }
    }

    /// The text that the trees come from.
    pub fn lines(&self) -> &Lines<'a> {
        &self.parts.input
    }

    fn read_part(&mut self) -> Result<(), GrammarError> {
        let lines_before = self.parts.lines_read;
        let is_first = lines_before == 0;
        let lines = self
            .parts
            .next(if is_first { BYTES_IN_THE_FIRST_PART } else { 0 })?;
        let mut trees = Vec::new();
        if is_first {
            formats::refuse_other_lines(&lines)?;
        }
        let broken = brackets::read(&lines, lines_before, Tolerated::BlankTrees, |tree| {
            trees.push(tree)
        });
        if is_first {
            formats::refuse_positions(&lines, trees.iter().cloned())?;
        }
        self.ready.extend(trees.into_iter().map(Ok));
        broken.into_iter().next().map_or(Ok(()), Err)
    }
}

impl Iterator for TreeStream<'_> {
    type Item = Result<BracketedTree, GrammarError>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.ready.is_empty() && !self.has_ended {
            let read = self.read_part();
            self.has_ended = read.is_err() || self.parts.has_ended();
            self.ready.extend(read.err().map(Err));
        }
        self.ready.pop_front()
    }
}
