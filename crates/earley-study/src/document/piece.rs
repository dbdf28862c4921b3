//! What a reader makes of a file.

use std::io;

use earley_core::internal::Excerpt;

use super::passage::Passage;
use super::source::Source;

pub(super) enum Piece {
    /// Plain text, and the number of its line in the file.
    Line(usize, Excerpt),
    EndOfParagraph,
    /// A subtitle starts at this line.
    Cue {
        line: usize,
        time: String,
    },
    /// A sentence that the file has cut out itself.
    Sentence(Passage),
    Note(String),
}

pub(super) trait Reader: Send {
    /// Reads a little of the file, adds what it finds to `pieces`, and says whether there may be more.
    fn read(&mut self, source: &mut Source<'_>, pieces: &mut Vec<Piece>) -> io::Result<bool>;
}

/// The reader of plain text.
pub(super) struct PlainLines;

impl Reader for PlainLines {
    fn read(&mut self, source: &mut Source<'_>, pieces: &mut Vec<Piece>) -> io::Result<bool> {
        let Some(line) = source.next_line()? else {
            return Ok(false);
        };
        pieces.push(Piece::Line(line.number, line.excerpt));
        Ok(true)
    }
}
