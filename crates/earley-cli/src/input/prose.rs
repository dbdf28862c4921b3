//! `--prose`: cuts arguments and cells into sentences. A file that is no table is cut as a `Document`.

use std::sync::Arc;

use earley_study::Prose;

use super::record::Record;

pub(super) struct Cutter {
    /// Each text gets a copy of this, so that its offsets start at 0.
    unused: Prose,
    prose: Prose,
    /// The argument or cell that is being cut. Its sentences take their file and their other cells from it.
    source: Record,
    is_argument: bool,
}

impl Cutter {
    pub(super) fn new(prose: Prose) -> Self {
        Self {
            unused: prose.clone(),
            prose,
            source: Record::default(),
            is_argument: false,
        }
    }

    /// Takes an argument or a cell, and puts its first sentence in its place. A row that is broken or has no text stays.
    pub(super) fn begin(&mut self, record: &mut Record, is_argument: bool) {
        if record.flaw.is_some() || is_blank(&record.text) {
            return;
        }
        self.prose = self.unused.clone();
        self.prose
            .push(record.line + record.lines_before_text, &record.text);
        self.prose.end_paragraph();
        (self.source, self.is_argument) = (std::mem::take(record), is_argument);
        if !self.next(record) {
            *record = std::mem::take(&mut self.source);
        }
    }

    /// Fills `record` with the next sentence of that text, and says whether there was one.
    pub(super) fn next(&mut self, record: &mut Record) -> bool {
        let Some(sentence) = self.prose.next_sentence() else {
            return false;
        };
        // The line of an argument is its place among the arguments.
        record.line = if self.is_argument {
            self.source.line
        } else {
            sentence.line()
        };
        record.set_passage(sentence.into());
        record.note = self.source.note.take();
        record.origin = Arc::clone(&self.source.origin);
        record.cells.clone_from(&self.source.cells);
        record.flaw = None;
        record.is_last_at_hand = self.source.is_last_at_hand;
        true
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
