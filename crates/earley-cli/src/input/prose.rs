//! `--prose`: cuts the arguments, lines and cells that are read into sentences.

use std::sync::Arc;

use earley_study::Prose;

use super::{Record, Unit};
use crate::error::Fatal;

/// As much as one line may have.
const MOST_SENTENCE_BYTES: usize = 64 << 20;

pub(super) struct Cutter {
    prose: Prose,
    /// What was read last. Its sentences take their file and their other cells from it.
    source: Record,
    unit: Unit,
    /// A note on what was read, which waits for the next sentence.
    note: Option<String>,
    /// How many sentences the file has given.
    count: usize,
}

impl Cutter {
    pub(super) fn new(is_tagged: bool) -> Self {
        Self {
            prose: Prose::new().tagged(is_tagged),
            source: Record::default(),
            unit: Unit::EndOfFile,
            note: None,
            count: 0,
        }
    }

    /// Fills `record` with the next sentence, and says whether there was one. It reads no more than it needs.
    pub(super) fn next(
        &mut self,
        record: &mut Record,
        mut read: impl FnMut(&mut Record) -> Result<Option<Unit>, Fatal>,
    ) -> Result<bool, Fatal> {
        loop {
            if let Some(sentence) = self.prose.next_sentence() {
                self.fill(record, sentence.text());
                // The line of an argument is its place among the arguments.
                if self.unit != Unit::Argument {
                    record.line = sentence.line();
                }
                return Ok(true);
            }
            if self.prose.unfinished_bytes() > MOST_SENTENCE_BYTES {
                return Err(Fatal::new(format!(
                    "{}: the sentence has not ended within the limit of 64M; if each line is a sentence, leave out --prose",
                    self.source.place()
                )));
            }
            let Some(unit) = read(&mut self.source)? else {
                return Ok(false);
            };
            let last_unit = std::mem::replace(&mut self.unit, unit);
            if last_unit == Unit::EndOfFile || last_unit == Unit::Argument && unit != last_unit {
                self.count = 0;
            }
            self.note = self.source.note.take().or(self.note.take());
            let source = &self.source;
            match unit {
                Unit::Line => self.prose.push(source.line, &source.text),
                Unit::EndOfFile => self.prose.end_paragraph(),
                // A row that is broken or has no text still gets its answer.
                Unit::Argument | Unit::Cell if source.flaw.is_some() || is_blank(&source.text) => {
                    let text = std::mem::take(&mut self.source.text);
                    self.fill(record, &text);
                    return Ok(true);
                }
                Unit::Argument | Unit::Cell => {
                    self.prose
                        .push(source.line + source.lines_before_text, &source.text);
                    self.prose.end_paragraph();
                }
            }
        }
    }

    fn fill(&mut self, record: &mut Record, text: &str) {
        self.count += 1;
        record.number = Some(self.count);
        record.note = self.note.take();
        text.clone_into(&mut record.text);
        record.origin = Arc::clone(&self.source.origin);
        record.line = self.source.line;
        record.cells.clone_from(&self.source.cells);
        record.flaw.clone_from(&self.source.flaw);
        record.is_last_at_hand = self.source.is_last_at_hand;
    }
}

fn is_blank(text: &str) -> bool {
    text.chars()
        .all(|character| character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}'))
}

/// Whether a line starts with two sentences of ordinary words. A formula such as `a ? b : c` does not.
pub(super) fn has_several_sentences(line: &str, is_tagged: bool) -> bool {
    const MOST_BYTES_SEARCHED: usize = 4096;
    let start = &line[..line.floor_char_boundary(MOST_BYTES_SEARCHED)];
    // Every line of a batch comes here, on one thread, and most have no stop before their last word.
    let before_last_word = start
        .trim_end()
        .rsplit_once(char::is_whitespace)
        .unwrap_or_default()
        .0;
    if !before_last_word
        .bytes()
        .any(|byte| matches!(byte, b'.' | b'?' | b'!'))
    {
        return false;
    }
    let mut prose = Prose::new().tagged(is_tagged);
    prose.push(1, start);
    prose.end_paragraph();
    let is_word = |piece: &&str| {
        piece
            .chars()
            .filter(|letter| letter.is_alphabetic())
            .count()
            > 1
    };
    std::iter::from_fn(|| prose.next_sentence())
        .filter(|sentence| sentence.text().split_whitespace().filter(is_word).count() > 1)
        .count()
        > 1
}
