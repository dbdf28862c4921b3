//! Gathers the text that lies between markup, where any run of spaces and line breaks is one space.

use std::io;
use std::ops::Range;

use earley_core::internal::{Excerpt, place_of};

use super::piece::{Piece, Reader};
use super::source::{Line, MOST_BYTES_HELD, Source, invalid};

/// Some whole lines of a file, with a line feed after each.
#[derive(Default)]
pub(super) struct Chunk {
    excerpt: Excerpt,
    /// The place and the number of each line.
    lines: Vec<(usize, usize)>,
}

impl Chunk {
    pub(super) fn text(&self) -> &str {
        self.excerpt.text()
    }

    pub(super) fn push(&mut self, line: &Line) {
        self.lines.push((self.text().len(), line.number));
        self.excerpt
            .push_part(&line.excerpt, 0..line.excerpt.text().len());
        self.excerpt.push_separator("\n");
    }

    fn line_at(&self, place: usize) -> usize {
        let after = self.lines.partition_point(|&(start, _)| start <= place);
        self.lines
            .get(after.saturating_sub(1))
            .map_or(1, |&(_, number)| number)
    }

    fn drop_first(&mut self, bytes: usize) {
        let first = (0, self.line_at(bytes));
        let later = self.lines.iter().filter(|&&(start, _)| start > bytes);
        self.lines = [first]
            .into_iter()
            .chain(later.map(|&(start, number)| (start - bytes, number)))
            .collect();
        self.excerpt = self.excerpt.part(bytes..self.text().len());
    }
}

#[derive(Default)]
pub(super) struct Flow {
    pub(super) pieces: Vec<Piece>,
    /// The line that is being gathered, and its number.
    line: Excerpt,
    number: usize,
    gap: Gap,
}

/// What lies between the last text and the next.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Gap {
    #[default]
    Nothing,
    Space,
    LineBreak,
}

impl Flow {
    /// The line that is being gathered, unless a gap follows it.
    pub(super) fn touching_text(&self) -> &str {
        if self.gap == Gap::Nothing {
            self.line.text()
        } else {
            ""
        }
    }

    /// Adds a part of a chunk as it stands.
    pub(super) fn add(&mut self, chunk: &Chunk, part: Range<usize>) {
        for (number, word) in chunk.text()[part].split(char::is_whitespace).enumerate() {
            if number > 0 {
                self.add_space();
            }
            if !word.is_empty() {
                let place = place_of(word, chunk.text());
                self.close_gap(word, chunk.line_at(place.start));
                self.line.push_part(&chunk.excerpt, place);
            }
        }
    }

    /// Adds the text that a part of a chunk stands for.
    pub(super) fn add_in_place_of(&mut self, text: &str, chunk: &Chunk, part: Range<usize>) {
        for (number, word) in text.split(char::is_whitespace).enumerate() {
            if number > 0 {
                self.add_space();
            }
            if !word.is_empty() {
                self.close_gap(word, chunk.line_at(part.start));
                self.line
                    .push_in_place_of(word, chunk.excerpt.source_of(part.clone()));
            }
        }
    }

    /// Adds a sign that touches the text before it.
    pub(super) fn add_sign(&mut self, sign: &str) {
        self.line.push_separator(sign);
    }

    pub(super) fn add_space(&mut self) {
        if self.gap == Gap::Nothing {
            self.gap = Gap::Space;
        }
    }

    /// Adds a break that the writer asked for. Two in a row end a paragraph.
    pub(super) fn break_line(&mut self) {
        if std::mem::replace(&mut self.gap, Gap::LineBreak) == Gap::LineBreak {
            self.end_paragraph();
        }
    }

    pub(super) fn end_paragraph(&mut self) {
        if !self.line.text().is_empty() {
            self.end_line();
            self.pieces.push(Piece::EndOfParagraph);
        }
    }

    fn end_line(&mut self) {
        self.pieces
            .push(Piece::Line(self.number, std::mem::take(&mut self.line)));
    }

    fn close_gap(&mut self, next: &str, number: usize) {
        let goes_on = next.starts_with(char::is_lowercase)
            || self.line.text().ends_with([',', ';', '-', '—']);
        match std::mem::take(&mut self.gap) {
            _ if self.line.text().is_empty() => {}
            Gap::Nothing => return,
            Gap::LineBreak if !goes_on => self.end_paragraph(),
            _ if number != self.number => self.end_line(),
            _ => self.line.push_separator(" "),
        }
        self.number = number;
    }
}

/// A format whose library needs its text in one piece.
pub(super) trait Markup: Default + Send {
    /// Whether a line is an order to some program, which the library would take for text.
    fn is_directive(_line: &str) -> bool {
        false
    }

    /// Reads as much of a chunk as later text cannot change, and gives the number of those bytes.
    fn read(&mut self, chunk: &Chunk, is_last: bool, flow: &mut Flow) -> usize;
}

/// Reads such a format a chunk at a time, so that a file of any size takes little memory.
#[derive(Default)]
pub(super) struct InChunks<M> {
    markup: M,
    chunk: Chunk,
    flow: Flow,
}

impl<M: Markup> Reader for InChunks<M> {
    fn read(&mut self, source: &mut Source<'_>, pieces: &mut Vec<Piece>) -> io::Result<bool> {
        const LEAST_BYTES: usize = 256 << 10;
        let left = self.chunk.text().len();
        if left > MOST_BYTES_HELD {
            let line = self.chunk.line_at(0);
            return Err(invalid(format!(
                "the markup that starts at line {line} has not ended within the limit of 64M"
            )));
        }
        // What was left over is read again. Doubling the chunk keeps the time for that linear.
        while self.chunk.text().len() <= (2 * left).clamp(LEAST_BYTES, MOST_BYTES_HELD)
            && let Some(mut line) = source.next_line()?
        {
            // Pasted text has spaces that do not break, and after a bullet or a `#` one would hide the markup.
            line.replace(
                |text| text.find('\u{a0}').map(|start| start..start + 2),
                " ",
            );
            if M::is_directive(line.excerpt.text()) {
                line.excerpt = Excerpt::default();
            }
            self.chunk.push(&line);
        }
        let is_last = source.peek()?.is_none();
        let done = self.markup.read(&self.chunk, is_last, &mut self.flow);
        self.chunk.drop_first(done);
        if is_last {
            self.flow.end_paragraph();
        }
        pieces.append(&mut self.flow.pieces);
        Ok(!is_last)
    }
}
