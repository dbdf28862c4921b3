//! Sentences, one at a time, from arguments and files.

mod again;
mod file;
mod folders;
mod paths;
mod prose;
mod queue;
mod record;
mod rows;
mod scored;
mod slips;
mod table;

pub(crate) use again::Copies;
pub(crate) use folders::with_folders_opened;
pub(crate) use paths::{name, open};
pub(crate) use record::{Origin, Record};

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use earley_study::Study;

use crate::args::BatchArgs;
use crate::error::Fatal;
use paths::check;
use prose::Cutter;
use queue::FileQueue;
use slips::Hints;

/// What was read, before `--prose` cuts it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Unit {
    Argument,
    Cell,
    Sentence,
}

#[derive(Default)]
pub(crate) struct Input {
    /// The sentences that come before those of the files.
    records: std::vec::IntoIter<Record>,
    files: Option<FileQueue>,
    /// How many sentences the file has given, or the arguments.
    count: usize,
    /// A checksum of the records so far, if anyone has asked for it.
    pub(crate) digest: Option<crc32fast::Hasher>,
    is_scored: bool,
    cutter: Option<Box<Cutter>>,
    hints: Hints,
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
        let files = args.sentence_files();
        let sizes = files
            .iter()
            .map(|path| size_of_input(path, args))
            .collect::<Result<Vec<_>, _>>()?;
        let records = (1..).zip(&args.sentence).map(|(line, text)| Record {
            line,
            text: text.clone(),
            ..Record::default()
        });
        Ok(Self {
            // The leaves of a tree say little of how far through its file it is.
            bytes: sizes
                .into_iter()
                .map(|size| size.filter(|_| !args.are_treebanks))
                .chain(args.sentence.iter().map(|text| Some(text.len() as u64 + 1)))
                .sum(),
            is_terminal: files.iter().any(|path| path.as_os_str() == "-")
                && io::stdin().is_terminal(),
            records: records.collect::<Vec<_>>().into_iter(),
            files: Some(FileQueue::new(files, args, study, are_test_files)?),
            is_scored: args.scored,
            cutter: args.prose.then(|| Box::new(Cutter::new(study.prose()))),
            hints: Hints::new(args, study, are_test_files),
            ..Self::default()
        })
    }

    /// Sentences that are in memory already.
    pub(crate) fn of_records(records: Vec<Record>) -> Self {
        Self {
            bytes: Some(records.iter().map(|record| record.bytes() as u64).sum()),
            records: records.into_iter(),
            ..Self::default()
        }
    }

    /// Makes this one of several passes over the same sentences. Pipes are read from their copies, and only the first
    /// pass hints at `--prose`.
    pub(crate) fn for_a_pass(mut self, copies: &Copies, is_first: bool) -> Self {
        if let Some(files) = &mut self.files {
            files.copies = copies.clone();
        }
        self.hints.on_prose &= is_first;
        self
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
        } else {
            let is_a_line = self.files.as_ref().is_none_or(FileQueue::gives_lines);
            self.hints.add_to(record, is_a_line);
        }
        Ok(true)
    }

    /// Fills `record` with the next argument, cell or sentence of a file.
    fn read(&mut self, record: &mut Record) -> Result<Option<Unit>, Fatal> {
        if let Some(given) = self.records.next() {
            *record = given;
            // These come before any file is opened, but share its header.
            if let Some(files) = self
                .files
                .as_ref()
                .filter(|files| !files.columns.is_empty())
            {
                record.origin = Arc::new(Origin {
                    columns: files.columns.clone(),
                    ..Origin::default()
                });
                record.cells = vec![String::new(); files.columns.len()];
            }
            return Ok(Some(Unit::Argument));
        }
        let Some(files) = &mut self.files else {
            return Ok(None);
        };
        while !files.read(record)? {
            if !files.open_next()? {
                return Ok(None);
            }
            self.count = 0;
        }
        Ok(Some(if files.are_tables() {
            Unit::Cell
        } else {
            Unit::Sentence
        }))
    }
}

/// The size of a file's text, if it is known. A name that is no file is refused.
fn size_of_input(path: &Path, args: &BatchArgs) -> Result<Option<u64>, Fatal> {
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
}
