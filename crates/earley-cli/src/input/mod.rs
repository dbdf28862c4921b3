//! Sentences, one at a time, from arguments and files.

mod again;
mod file;
mod folders;
mod paths;
mod prose;
mod record;
mod rows;
mod scored;
mod slips;
mod table;

pub(crate) use again::Copies;
pub(crate) use folders::with_folders_opened;
pub(crate) use paths::{name, open};
pub(crate) use record::{Origin, Record};

use std::collections::VecDeque;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use earley_study::faces::TreeStream;
use earley_study::{
    Document, DocumentOptions, Encoding, GrammarError, Lines, Study, TextFormat, Tokenizer,
};

use crate::args::{BatchArgs, TokenStyle};
use crate::console;
use crate::error::Fatal;
use file::{OpenFile, Reader, is_blank_or_comment};
use paths::check;
use prose::Cutter;
use table::Table;

/// What was read, before `--prose` cuts it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Unit {
    Argument,
    Cell,
    Sentence,
}

pub(crate) struct Input {
    /// The sentences that come before those of the files.
    records: std::vec::IntoIter<Record>,
    files: VecDeque<PathBuf>,
    open: Option<OpenFile>,
    pub(crate) copies: Copies,
    /// How many sources have been begun, if there are several.
    sources: Option<usize>,
    study: Study,
    encoding: Option<Encoding>,
    column: Option<String>,
    /// How to read a file that is no table, unless it is plain lines for a grammar of one's own.
    document: Option<DocumentOptions>,
    /// The columns that any of the documents give, since all share one header.
    columns: Vec<String>,
    skips_comments: bool,
    /// Whether a line of spaces is a sentence.
    keeps_spaces: bool,
    is_quiet: bool,
    /// How many sentences the file has given, or the arguments.
    count: usize,
    /// A checksum of the records so far, if anyone has asked for it.
    pub(crate) digest: Option<crc32fast::Hasher>,
    is_tagged: bool,
    is_scored: bool,
    are_treebanks: bool,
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
    /// Fails at once if a file is missing or cannot be read as sentences, before any long work. In a test file, `#` starts a
    /// comment even where it is a word, and no line is prose.
    pub(crate) fn new(
        args: &BatchArgs,
        study: &Study,
        are_test_files: bool,
    ) -> Result<Self, Fatal> {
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
        let is_real_text =
            args.grammar.model.is_some() || args.prose || args.input_format.is_some();
        let document = DocumentOptions::new()
            .format(args.input_format)
            .prose(args.prose);
        let mut input = Self {
            // The leaves of a tree say little of how far through its file it is.
            bytes: sizes
                .into_iter()
                .map(|size| size.filter(|_| !args.are_treebanks))
                .chain(args.sentence.iter().map(|text| Some(text.len() as u64 + 1)))
                .sum(),
            is_terminal: files.iter().any(|path| path.as_os_str() == "-")
                && io::stdin().is_terminal(),
            sources: (files.len() + usize::from(!args.sentence.is_empty()) > 1).then_some(0),
            records: records.collect::<Vec<_>>().into_iter(),
            files: files.into(),
            encoding: args.grammar.encoding,
            column: args.column.clone(),
            document: (is_real_text && !are_test_files).then_some(document),
            skips_comments: args.scored || are_test_files || !Tokenizer::new(grammar).is_known("#"),
            keeps_spaces: study.keeps_spaces() && !args.scored,
            is_quiet: args.grammar.quiet,
            is_tagged: args.tagged,
            is_scored: args.scored,
            are_treebanks: args.are_treebanks,
            watches_for_scores: !grammar.is_of_characters(),
            watches_for_marks: !args.brackets && !grammar.is_of_characters(),
            cutter: args.prose.then(|| Box::new(Cutter::new(study.prose()))),
            watches_for_prose: !args.grammar.quiet
                && !are_test_files
                && !study.keeps_spaces()
                && args.tokens != TokenStyle::Chars,
            ..Self::of_records(Vec::new(), study)
        };
        if input.sources.is_some() {
            input.try_each_file()?;
        }
        Ok(input)
    }

    /// Sentences that are in memory already.
    pub(crate) fn of_records(records: Vec<Record>, study: &Study) -> Self {
        Self {
            bytes: Some(records.iter().map(|record| record.bytes() as u64).sum()),
            is_terminal: false,
            sources: None,
            records: records.into_iter(),
            files: VecDeque::new(),
            open: None,
            copies: Copies::default(),
            study: study.clone(),
            encoding: None,
            column: None,
            document: None,
            columns: Vec::new(),
            skips_comments: false,
            keeps_spaces: false,
            is_quiet: true,
            count: 0,
            digest: None,
            is_tagged: false,
            is_scored: false,
            are_treebanks: false,
            watches_for_scores: false,
            watches_for_marks: false,
            cutter: None,
            watches_for_prose: false,
        }
    }

    /// Reads the first sentence of each file. A pipe can be read only once, so it must wait for its turn.
    fn try_each_file(&mut self) -> Result<(), Fatal> {
        for path in self.files.clone() {
            if path.as_os_str() != "-" && path.is_file() {
                self.open = Some(self.begin(&path)?);
                self.read_from_the_file(&mut Record::default())?;
            }
        }
        (self.open, self.sources) = (None, Some(0));
        Ok(())
    }

    /// Fills `record`, and says whether there was another.
    pub(crate) fn next(&mut self, record: &mut Record) -> Result<bool, Fatal> {
        if !self
            .cutter
            .as_mut()
            .is_some_and(|cutter| cutter.next(record))
        {
            let Some(unit) = self.read(record)? else {
                return Ok(false);
            };
            if let Some(cutter) = self.cutter.as_mut().filter(|_| unit != Unit::Sentence) {
                cutter.begin(record, unit == Unit::Argument);
            }
        }
        if let Some(digest) = &mut self.digest {
            record.add_to(digest);
            record.digest = digest.clone().finalize();
        }
        self.count += 1;
        if self.cutter.is_some() {
            record.number = Some(self.count);
        } else if self.is_scored {
            scored::read(record);
        } else if !self.are_treebanks {
            self.watch_for_slips(record);
        }
        Ok(true)
    }

    fn watch_for_slips(&mut self, record: &mut Record) {
        if self.watches_for_scores && scored::seems_scored(&record.text) {
            record.add_hint("this looks like tokens with scores; --scored reads those");
            self.watches_for_scores = false;
        }
        if self.watches_for_marks && slips::seems_marked(&record.text) {
            record
                .add_hint("this looks like a sentence with marked phrases; --brackets reads those");
            self.watches_for_marks = false;
        }
        let is_a_line = self
            .open
            .as_ref()
            .is_none_or(|file| file.reader.format() == TextFormat::Text);
        record.seems_prose = self.watches_for_prose
            && is_a_line
            && prose::has_several_sentences(&record.text, self.is_tagged);
        self.watches_for_prose &= !record.seems_prose;
    }

    /// Fills `record` with the next argument, cell or sentence of a file.
    fn read(&mut self, record: &mut Record) -> Result<Option<Unit>, Fatal> {
        if let Some(given) = self.records.next() {
            *record = given;
            // These come before any file is opened, but share its header.
            if !self.columns.is_empty() {
                record.origin = Arc::new(Origin {
                    columns: self.columns.clone(),
                    ..Origin::default()
                });
                record.cells = vec![String::new(); self.columns.len()];
            }
            return Ok(Some(Unit::Argument));
        }
        loop {
            if self.open.is_none() {
                let Some(path) = self.files.pop_front() else {
                    return Ok(None);
                };
                self.open = Some(self.begin(&path)?);
                self.count = 0;
            }
            if self.read_from_the_file(record)? {
                return Ok(Some(if self.column.is_some() {
                    Unit::Cell
                } else {
                    Unit::Sentence
                }));
            }
            // No sentence is left to carry a note on the end of the file.
            if let Some(note) = record.note.take().filter(|_| !self.is_quiet) {
                console::note(&note);
            }
            self.open = None;
        }
    }

    fn read_from_the_file(&mut self, record: &mut Record) -> Result<bool, Fatal> {
        let Some(file) = &mut self.open else {
            return Ok(false);
        };
        let is_skipped =
            |line: &str| is_blank_or_comment(line, self.skips_comments, self.keeps_spaces);
        let is_found = file.next(record, is_skipped).map_err(|error| {
            match error.downcast::<GrammarError>() {
                Ok(broken_tree) => Fatal::Text(file.name.clone(), broken_tree),
                Err(error) => Fatal::reading(&file.name, &error),
            }
        })?;
        if self.are_treebanks {
            return Ok(is_found);
        }
        let grammar = self.study.grammar();
        let is_comment = self.cutter.is_some() && is_blank_or_comment(&record.text, true, false);
        let is_first = is_found && !is_comment && std::mem::take(&mut file.is_fresh);
        if is_first
            && file.origin.file.is_some()
            && !grammar.is_of_characters()
            && file.is_rule(&record.text, grammar)
        {
            return Err(Fatal::new(format!(
                "{0} looks like a grammar, not like sentences; give a grammar with -g {0}",
                file.name
            )));
        }
        Ok(is_found)
    }

    fn begin(&mut self, path: &Path) -> Result<OpenFile, Fatal> {
        let name = name(path);
        let unreadable = |error: io::Error| Fatal::reading(&name, &error);
        let lines = Lines::new(self.copies.open(path)?, self.encoding).map_err(unreadable)?;
        let mut lines = lines.for_grammar(self.study.grammar());
        let reader = match (&self.column, &self.document) {
            _ if self.are_treebanks => Reader::Treebank(Box::new(TreeStream::new(lines))),
            (Some(column), _) => {
                let table = Table::find(&mut lines, column).map_err(unreadable)?;
                Reader::Table(lines, Box::new(table))
            }
            (None, Some(options)) => {
                let document = Document::new(lines, &self.study, &options.clone().file_name(path));
                Reader::Document(Box::new(
                    document.map_err(|error| with_the_flag(unreadable(error)))?,
                ))
            }
            (None, None) => Reader::Lines(lines),
        };
        if let Some(begun) = &mut self.sources {
            *begun += 1;
        }
        let own_column = reader.format().column().map(str::to_owned);
        self.columns
            .extend(own_column.clone().filter(|own| !self.columns.contains(own)));
        let columns: Vec<String> = match &reader {
            Reader::Table(_, table) => table.other_columns().collect(),
            _ => self.columns.clone(),
        };
        let has_keys = self.column.is_some() || own_column.is_some();
        let origin = Arc::new(Origin {
            file: (path != "-").then(|| name.clone()),
            number: self.sources,
            keys: if has_keys {
                table::distinct_names(&columns)
            } else {
                Vec::new()
            },
            columns,
        });
        Ok(OpenFile {
            reader,
            origin,
            name,
            is_fresh: true,
            has_noted_encoding: false,
        })
    }
}

/// The library's message on a format that is not read, in the command's own terms.
fn with_the_flag(error: Fatal) -> Fatal {
    Fatal::new(
        error
            .to_string()
            .replace("give text as its format", "give --input-format text"),
    )
}
