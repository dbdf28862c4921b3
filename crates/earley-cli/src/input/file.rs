//! One open file of sentences: plain lines, a table, a document or a treebank.

use std::io;
use std::sync::Arc;

use earley_study::faces::TreeStream;
use earley_study::{Document, Grammar, Lines, TextFormat, TreebankTree};

use super::record::{Origin, Record};
use super::table::Table;

pub(super) enum Reader {
    Lines(Lines<'static>),
    Table(Lines<'static>, Box<Table>),
    Document(Box<Document<'static>>),
    Treebank(Box<TreeStream<'static>>),
}

impl Reader {
    pub(super) fn format(&self) -> TextFormat {
        match self {
            Self::Document(document) => document.format(),
            _ => TextFormat::Text,
        }
    }
}

pub(super) struct OpenFile {
    pub(super) reader: Reader,
    pub(super) origin: Arc<Origin>,
    pub(super) name: String,
    /// Whether no sentence of it has been seen yet.
    pub(super) is_fresh: bool,
    pub(super) has_noted_encoding: bool,
}

impl OpenFile {
    /// Fills `record`, and says whether there was another. Even if not, it may have left a note there.
    pub(super) fn next(
        &mut self,
        record: &mut Record,
        is_skipped: impl Fn(&str) -> bool,
    ) -> io::Result<bool> {
        (record.note, record.passage, record.offset) = (None, None, 0);
        let is_found = match &mut self.reader {
            Reader::Table(lines, table) => {
                let is_found = table.next(lines, record)?;
                if let Some(note) = &mut record.note {
                    *note = format!("{}:{}: {note}", self.name, record.line);
                }
                is_found
            }
            Reader::Lines(lines) => loop {
                record.text.clear();
                let is_found = lines.read_line(&mut record.text)?;
                (record.line, record.offset) = (lines.number(), lines.offset());
                if !is_found || !is_skipped(&record.text) {
                    break is_found;
                }
            },
            Reader::Document(document) => {
                let passage = document.next().transpose()?;
                for note in document.take_notes() {
                    record.add_note(format!("{}: {note}", self.name));
                }
                let Some(passage) = passage else {
                    return Ok(false);
                };
                let cell = |name: &String| {
                    passage
                        .columns()
                        .find(|(own, _)| own == name)
                        .unwrap_or_default()
                        .1
                        .to_owned()
                };
                record.cells = self.origin.columns.iter().map(cell).collect();
                record.line = passage.line();
                record.set_passage(passage);
                true
            }
            Reader::Treebank(trees) => {
                let Some(tree) = trees.next().transpose().map_err(io::Error::other)? else {
                    return Ok(false);
                };
                record.set_tree(TreebankTree::from(tree));
                true
            }
        };
        if !Arc::ptr_eq(&record.origin, &self.origin) {
            record.origin = Arc::clone(&self.origin);
        }
        record.is_last_at_hand = self.lines().is_drained();
        if is_found {
            self.note_the_encoding(record);
        }
        Ok(is_found)
    }

    fn lines(&self) -> &Lines<'static> {
        match &self.reader {
            Reader::Lines(lines) | Reader::Table(lines, _) => lines,
            Reader::Document(document) => document.lines(),
            Reader::Treebank(trees) => trees.lines(),
        }
    }

    fn note_the_encoding(&mut self, record: &mut Record) {
        // A guess that has touched only comments is not worth a note.
        let is_ascii = || record.text.is_ascii() && record.cells.iter().all(|cell| cell.is_ascii());
        if let Some(encoding) = self
            .lines()
            .guessed_encoding()
            .filter(|_| !self.has_noted_encoding && !is_ascii())
        {
            record.add_note(format!(
                "{} is not UTF-8, so it was read as {encoding}; --encoding overrides that",
                self.name
            ));
            self.has_noted_encoding = true;
        }
    }

    /// Whether this record of it is a rule or a directive, and cannot be a sentence of `grammar`.
    pub(super) fn is_rule(&self, line: &str, grammar: &Grammar) -> bool {
        let is_arrow = |piece: &str| {
            matches!(piece, "->" | "-->" | "→" | "::=")
                && grammar.terminal(piece).is_none()
                && grammar
                    .terminal(&piece[..piece.ceil_char_boundary(1)])
                    .is_none()
        };
        // Real text has arrows too, as in "Smoking → cancer is the claim."
        let is_plain = |word: &&str| {
            word.trim_end_matches(['.', '?', '!'])
                .chars()
                .all(char::is_lowercase)
        };
        let is_a_sentence = matches!(self.reader, Reader::Document(_))
            && line.split_whitespace().skip(2).filter(is_plain).count() > 2;
        line.starts_with("%start ")
            || line.starts_with("% start ")
            || line.split_whitespace().nth(1).is_some_and(is_arrow) && !is_a_sentence
    }
}

/// Whether a line is blank or a comment.
pub(super) fn is_blank_or_comment(line: &str, skips_comments: bool, keeps_spaces: bool) -> bool {
    let text = line
        .trim_start_matches(|character: char| character.is_whitespace() || character == '\u{200b}');
    let is_blank = if keeps_spaces {
        line.is_empty()
    } else {
        text.is_empty()
    };
    is_blank || (skips_comments && text.starts_with('#'))
}
