//! Sentences, one at a time, from arguments and files.

mod again;
mod paths;
mod prose;
mod record;
mod rows;
mod scored;
mod slips;
mod table;

pub(crate) use again::Copies;
pub(crate) use paths::{name, open};
pub(crate) use record::{Origin, Record};

use std::collections::VecDeque;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use earley_study::{Encoding, Grammar, Lines, Study, Tokenizer};

use crate::args::{BatchArgs, TokenStyle};
use crate::error::Fatal;
use paths::check;
use prose::Cutter;
use table::Table;

/// What was read, before `--prose` cuts it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Unit {
    Argument,
    Line,
    Cell,
    /// Only prose is told of this, since its last sentence ends there.
    EndOfFile,
}

struct OpenFile {
    lines: Lines<'static>,
    table: Option<Table>,
    origin: Arc<Origin>,
    name: String,
    is_fresh: bool,
    has_noted_encoding: bool,
}

pub(crate) struct Input {
    /// The sentences that come before those of the files.
    records: std::vec::IntoIter<Record>,
    files: VecDeque<PathBuf>,
    open: Option<OpenFile>,
    pub(crate) copies: Copies,
    /// How many sources have been begun, if there are several.
    sources: Option<usize>,
    grammar: Grammar,
    encoding: Option<Encoding>,
    column: Option<String>,
    pub(crate) skips_comments: bool,
    /// Whether a line of spaces is a sentence.
    keeps_spaces: bool,
    is_prose: bool,
    is_tagged: bool,
    is_scored: bool,
    /// Whether a line of JSON is still to get a note.
    watches_for_scores: bool,
    /// Whether a sentence with marks is still to get a note.
    watches_for_marks: bool,
    cutter: Option<Box<Cutter>>,
    /// Whether a line that looks like several sentences is still to get a note.
    pub(crate) watches_for_prose: bool,
    /// The size of the text, if it is known.
    pub(crate) bytes: Option<u64>,
    pub(crate) is_terminal: bool,
}

impl BatchArgs {
    pub(crate) fn sentence_files(&self) -> Vec<PathBuf> {
        if self.files.is_empty() && self.sentence.is_empty() {
            vec!["-".into()]
        } else {
            self.files.clone()
        }
    }
}

impl Input {
    /// Fails at once if a file is missing, before any long work.
    pub(crate) fn new(args: &BatchArgs, study: &Study) -> Result<Self, Fatal> {
        let grammar = study.grammar();
        let files = args.sentence_files();
        let sizes = files
            .iter()
            .map(|path| {
                if path.as_os_str() == "-" {
                    Ok(None)
                } else if slips::seems_a_sentence(path) {
                    Err(Fatal::new(format!(
                        "there is no file named \"{0}\"; to parse it as a sentence, write -s \"{0}\"",
                        path.display()
                    )))
                } else if !args.sentence.is_empty() && slips::seems_a_word(path) {
                    Err(Fatal::new(format!(
                        "there is no file named \"{}\"; if that is part of a sentence, put straight double quotes round the whole sentence",
                        path.display()
                    )))
                } else {
                    check(path)
                }
            })
            .collect::<Result<Vec<_>, _>>()?;
        let records = (1..).zip(&args.sentence).map(|(line, text)| Record {
            line,
            text: text.clone(),
            ..Record::default()
        });
        Ok(Self {
            bytes: sizes
                .into_iter()
                .chain(args.sentence.iter().map(|text| Some(text.len() as u64 + 1)))
                .sum(),
            is_terminal: files.iter().any(|path| path.as_os_str() == "-")
                && io::stdin().is_terminal(),
            sources: (files.len() + usize::from(!args.sentence.is_empty()) > 1).then_some(0),
            records: records.collect::<Vec<_>>().into_iter(),
            files: files.into(),
            open: None,
            copies: Copies::default(),
            grammar: grammar.clone(),
            encoding: args.grammar.encoding,
            column: args.column.clone(),
            skips_comments: args.scored || !Tokenizer::new(grammar).is_known("#"),
            keeps_spaces: study.keeps_spaces() && !args.scored,
            is_prose: args.prose,
            is_tagged: args.tagged,
            is_scored: args.scored,
            watches_for_scores: !grammar.is_of_characters(),
            watches_for_marks: !args.brackets && !grammar.is_of_characters(),
            cutter: args.prose.then(|| Box::new(Cutter::new(args.tagged))),
            watches_for_prose: !args.grammar.quiet
                && !study.keeps_spaces()
                && args.tokens != TokenStyle::Chars,
        })
    }

    /// Fills `record`, and says whether there was another.
    pub(crate) fn next(&mut self, record: &mut Record) -> Result<bool, Fatal> {
        if let Some(mut cutter) = self.cutter.take() {
            let is_found = cutter.next(record, |text| self.read(text));
            self.cutter = Some(cutter);
            return is_found;
        }
        if self.read(record)?.is_none() {
            return Ok(false);
        }
        if self.is_scored {
            scored::read(record);
            return Ok(true);
        }
        if self.watches_for_scores && scored::seems_scored(&record.text) {
            record.add_hint("this looks like tokens with scores; --scored reads those");
            self.watches_for_scores = false;
        }
        if self.watches_for_marks && slips::seems_marked(&record.text) {
            record
                .add_hint("this looks like a sentence with marked phrases; --brackets reads those");
            self.watches_for_marks = false;
        }
        record.seems_prose =
            self.watches_for_prose && prose::has_several_sentences(&record.text, self.is_tagged);
        self.watches_for_prose &= !record.seems_prose;
        Ok(true)
    }

    /// Fills `record` with the next argument, line or cell.
    fn read(&mut self, record: &mut Record) -> Result<Option<Unit>, Fatal> {
        if let Some(given) = self.records.next() {
            *record = given;
            return Ok(Some(Unit::Argument));
        }
        loop {
            let Some(file) = &mut self.open else {
                let Some(path) = self.files.pop_front() else {
                    return Ok(None);
                };
                self.open = Some(self.begin(&path)?);
                continue;
            };
            let is_skipped = |line: &str| {
                !self.is_prose && is_blank_or_comment(line, self.skips_comments, self.keeps_spaces)
            };
            if !file
                .next(record, is_skipped)
                .map_err(|error| Fatal::reading(&file.name, &error))?
            {
                self.open = None;
                if self.is_prose {
                    return Ok(Some(Unit::EndOfFile));
                }
                continue;
            }
            let unit = if file.table.is_some() {
                Unit::Cell
            } else {
                Unit::Line
            };
            if self.is_prose && is_blank_or_comment(&record.text, true, false) {
                return Ok(Some(unit));
            }
            if std::mem::take(&mut file.is_fresh)
                && file.origin.file.is_some()
                && !self.grammar.is_of_characters()
                && is_rule(&record.text, &self.grammar)
            {
                return Err(Fatal::new(format!(
                    "{0} looks like a grammar, not like sentences; give a grammar with -g {0}",
                    file.name
                )));
            }
            return Ok(Some(unit));
        }
    }

    /// Sentences that are in memory already.
    pub(crate) fn of_records(records: Vec<Record>, grammar: &Grammar) -> Self {
        Self {
            bytes: Some(records.iter().map(|record| record.bytes() as u64).sum()),
            is_terminal: false,
            sources: None,
            records: records.into_iter(),
            files: VecDeque::new(),
            open: None,
            copies: Copies::default(),
            grammar: grammar.clone(),
            encoding: None,
            column: None,
            skips_comments: false,
            keeps_spaces: false,
            is_prose: false,
            is_tagged: false,
            is_scored: false,
            watches_for_scores: false,
            watches_for_marks: false,
            cutter: None,
            watches_for_prose: false,
        }
    }

    fn begin(&mut self, path: &Path) -> Result<OpenFile, Fatal> {
        let name = name(path);
        let unreadable = |error: io::Error| Fatal::reading(&name, &error);
        let mut lines = Lines::new(self.copies.open(path)?, self.encoding)
            .map_err(unreadable)?
            .for_grammar(&self.grammar);
        let table = self
            .column
            .as_ref()
            .map(|column| Table::find(&mut lines, column))
            .transpose()
            .map_err(unreadable)?;
        if let Some(begun) = &mut self.sources {
            *begun += 1;
        }
        let columns: Vec<String> = table.iter().flat_map(Table::other_columns).collect();
        let keys = table::distinct_names(&columns);
        let origin = Arc::new(Origin {
            file: (path != "-").then(|| name.clone()),
            number: self.sources,
            columns,
            keys,
        });
        Ok(OpenFile {
            lines,
            table,
            origin,
            name,
            is_fresh: true,
            has_noted_encoding: false,
        })
    }
}

impl OpenFile {
    fn next(&mut self, record: &mut Record, is_skipped: impl Fn(&str) -> bool) -> io::Result<bool> {
        record.note = None;
        let is_found = match &mut self.table {
            Some(table) => table.next(&mut self.lines, record)?,
            None => loop {
                record.text.clear();
                let is_found = self.lines.read_line(&mut record.text)?;
                record.line = self.lines.number();
                if !is_found || !is_skipped(&record.text) {
                    break is_found;
                }
            },
        };
        if !Arc::ptr_eq(&record.origin, &self.origin) {
            record.origin = Arc::clone(&self.origin);
        }
        record.is_last_at_hand = self.lines.is_drained();
        if let Some(note) = &mut record.note {
            *note = format!("{}:{}: {note}", self.name, record.line);
            return Ok(is_found);
        }
        // A guess that has touched only comments is not worth a note.
        let is_ascii = || record.text.is_ascii() && record.cells.iter().all(|cell| cell.is_ascii());
        let guess = self
            .lines
            .guessed_encoding()
            .filter(|_| !self.has_noted_encoding && !is_ascii());
        if let Some(encoding) = guess {
            record.note = Some(format!(
                "{} is not UTF-8, so it was read as {encoding}; --encoding overrides that",
                self.name
            ));
            self.has_noted_encoding = true;
        }
        Ok(is_found)
    }
}

/// Whether a line is blank or a comment.
fn is_blank_or_comment(line: &str, skips_comments: bool, keeps_spaces: bool) -> bool {
    let text = line
        .trim_start_matches(|character: char| character.is_whitespace() || character == '\u{200b}');
    let is_blank = if keeps_spaces {
        line.is_empty()
    } else {
        text.is_empty()
    };
    is_blank || (skips_comments && text.starts_with('#'))
}

/// Whether a line is a rule or a directive, and cannot be a sentence of `grammar`.
fn is_rule(line: &str, grammar: &Grammar) -> bool {
    let is_arrow = |piece: &str| {
        matches!(piece, "->" | "-->" | "→" | "::=")
            && grammar.terminal(piece).is_none()
            && grammar
                .terminal(&piece[..piece.ceil_char_boundary(1)])
                .is_none()
    };
    line.starts_with("%start ")
        || line.starts_with("% start ")
        || line.split_whitespace().nth(1).is_some_and(is_arrow)
}
