//! The files of sentences, opened one after another.

use std::collections::VecDeque;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use earley_study::faces::TreeStream;
use earley_study::{Document, DocumentOptions, GrammarError, Lines, Study, TextFormat, Tokenizer};

use super::again::Copies;
use super::file::{OpenFile, Reader, is_blank_or_comment};
use super::paths::name;
use super::record::{Origin, Record};
use super::table::{self, Table};
use crate::args::BatchArgs;
use crate::console;
use crate::error::Fatal;

pub(super) struct FileQueue {
    files: VecDeque<PathBuf>,
    open: Option<OpenFile>,
    pub(super) copies: Copies,
    /// How many sources have been begun, if there are several.
    sources: Option<usize>,
    study: Study,
    args: BatchArgs,
    /// How to read a file that is no table, unless it is plain lines for a grammar of one's own.
    document: Option<DocumentOptions>,
    /// The columns that any of the documents give, since all share one header.
    pub(super) columns: Vec<String>,
    skips_comments: bool,
    /// Whether a line of spaces is a sentence.
    keeps_spaces: bool,
}

impl FileQueue {
    pub(super) fn new(
        files: Vec<PathBuf>,
        args: &BatchArgs,
        study: &Study,
        are_test_files: bool,
    ) -> Result<Self, Fatal> {
        let is_real_text =
            args.grammar.model.is_some() || args.prose || args.input_format.is_some();
        let document = DocumentOptions::new()
            .format(args.input_format)
            .prose(args.prose);
        let mut queue = Self {
            sources: (files.len() + usize::from(!args.sentence.is_empty()) > 1).then_some(0),
            files: files.into(),
            open: None,
            copies: Copies::default(),
            study: study.clone(),
            args: args.clone(),
            document: (is_real_text && !are_test_files).then_some(document),
            columns: Vec::new(),
            skips_comments: args.scored
                || are_test_files
                || !Tokenizer::new(study.grammar()).is_known("#"),
            keeps_spaces: study.keeps_spaces() && !args.scored,
        };
        if queue.sources.is_some() {
            queue.try_each_file()?;
        }
        Ok(queue)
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

    pub(super) fn are_tables(&self) -> bool {
        self.args.column.is_some()
    }

    /// Whether the last record was a line of plain text, and not a sentence that was cut from a document such as HTML.
    pub(super) fn gives_lines(&self) -> bool {
        self.open
            .as_ref()
            .is_none_or(|file| file.reader.format() == TextFormat::Text)
    }

    /// Opens the next file, and says whether there was one.
    pub(super) fn open_next(&mut self) -> Result<bool, Fatal> {
        let Some(path) = self.files.pop_front() else {
            return Ok(false);
        };
        self.open = Some(self.begin(&path)?);
        Ok(true)
    }

    /// Fills `record` from the open file, and says whether there was another. If not, it closes the file.
    pub(super) fn read(&mut self, record: &mut Record) -> Result<bool, Fatal> {
        let is_found = self.read_from_the_file(record)?;
        if !is_found && self.open.take().is_some() {
            // No sentence is left to carry a note on the end of the file.
            if let Some(note) = record.note.take().filter(|_| !self.args.grammar.quiet) {
                console::note(&note);
            }
        }
        Ok(is_found)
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
        if self.args.are_treebanks {
            return Ok(is_found);
        }
        let grammar = self.study.grammar();
        let is_comment = self.args.prose && is_blank_or_comment(&record.text, true, false);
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
        let lines =
            Lines::new(self.copies.open(path)?, self.args.grammar.encoding).map_err(unreadable)?;
        let mut lines = lines.for_grammar(self.study.grammar());
        let reader = match (&self.args.column, &self.document) {
            _ if self.args.are_treebanks => Reader::Treebank(Box::new(TreeStream::new(lines))),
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
        let has_keys = self.are_tables() || own_column.is_some();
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
