//! Lines of JSON that hold tokens and scores.

use earley_study::faces::ScoredLine;

use super::record::Record;

/// A line that cannot be read is shown by so many of its first bytes.
const MOST_BYTES_SHOWN: usize = 60;

/// Turns a record whose text is a line of JSON into one whose text is the sentence.
pub(super) fn read(record: &mut Record) {
    let bytes = record.text.len();
    match ScoredLine::new(&record.text) {
        Ok(line) => {
            record.text = line.sentence();
            record.scored = Some(line);
            record.flaw = None;
        }
        Err(flaw) => {
            if record.text.len() > MOST_BYTES_SHOWN {
                record
                    .text
                    .truncate(record.text.floor_char_boundary(MOST_BYTES_SHOWN));
                record.text.push('…');
            }
            record.scored = None;
            record.flaw = Some(flaw);
        }
    }
    record.bytes_of_scores = bytes.saturating_sub(record.text.len());
}

/// Whether a line was most likely meant for `--scored`.
pub(super) fn seems_scored(line: &str) -> bool {
    line.starts_with('{') && line.contains("\"tokens\"") && line.contains("\"spans\"")
}
