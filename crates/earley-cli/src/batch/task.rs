//! One sentence on one worker: its answer, its notes and its status.

use std::io::{self, Write};
use std::ops::Range;

use earley_study::batch::Stream;
use earley_study::faces::place_of;
use earley_study::{Outcome, Passage, Problem, Status, Study, visible};

use super::Settings;
use crate::args::Format;
use crate::error::Fatal;
use crate::input::Record;

pub(crate) struct Task<'a> {
    pub(crate) settings: &'a Settings,
    pub(crate) record: &'a Record,
    /// The part of the record that is the sentence.
    pub(crate) text: &'a str,
    pub(crate) stream: Stream<'a>,
    pub(super) status: Status,
    pub(super) notes: String,
    pub(super) has_drawn: bool,
}

impl<'a> Task<'a> {
    pub(super) fn new(settings: &'a Settings, record: &'a Record, stream: Stream<'a>) -> Self {
        let mut task = Self {
            settings,
            record,
            text: &record.text,
            stream,
            status: Status::Ok,
            notes: String::new(),
            has_drawn: false,
        };
        if let Some(note) = &record.note
            && !settings.args.grammar.quiet
        {
            task.tell(&format!("note: {note}"));
        }
        if record.seems_prose {
            task.note("this looks like several sentences, but is parsed as one; --prose cuts text into sentences");
        }
        task
    }

    pub(crate) fn format(&self) -> Format {
        self.settings.form.format
    }

    pub(crate) fn parse(&mut self) -> Outcome {
        let text = self.text;
        let record = self.record;
        if let Some(tree) = &record.tree {
            return self.parse_by(|study| study.take_tree(tree));
        }
        self.parse_by(|study| match (&record.scored, &record.passage) {
            (Some(line), _) => line.parse(study),
            (None, Some(passage)) => study.parse_passage(passage),
            (None, None) => study.parse(text),
        })
    }

    /// Whether nothing comes before its answer in the output.
    pub(crate) fn is_first(&self) -> bool {
        self.stream.index() == 0 && !self.settings.is_resumed
    }

    /// Parses the sentence, and keeps only the likely trees if `min_probability` is above 0.
    pub(crate) fn parse_likely(&mut self, min_probability: f64) -> Outcome {
        let outcome = self.parse();
        if min_probability > 0.0 {
            outcome.likely(min_probability)
        } else {
            outcome
        }
    }

    /// Parses the sentence, unless its row is broken, and puts all that is written under its time limit.
    pub(crate) fn parse_by(&mut self, parse: impl FnOnce(&Study) -> Outcome) -> Outcome {
        let outcome = match &self.record.flaw {
            Some(flaw) => Outcome::refused(flaw),
            None => parse(&self.settings.study),
        };
        self.stream.watch(&outcome);
        if outcome.is_reparsed() {
            self.note("none of the sentence's readings fits the marks, so it was parsed again to find some that do");
        }
        outcome
    }

    /// Where the sentence starts, and where each of its tokens stands.
    fn offsets(&self, outcome: &Outcome) -> (usize, Vec<Range<usize>>) {
        let before = &self.record.text[..place_of(self.text, &self.record.text).start];
        let offset = self.record.offset + before.chars().count();
        let study = &self.settings.study;
        let tokens = match &self.record.passage {
            _ if outcome.tokens().is_empty() => Vec::new(),
            Some(passage) => study.offsets(passage),
            None => study.offsets(&Passage::at(self.text, offset)),
        };
        (offset, tokens)
    }

    /// Writes the sentence's JSON record, and takes its status from that.
    pub(crate) fn write_json(
        &mut self,
        outcome: &Outcome,
        write: impl FnOnce(earley_study::Record<'_>, &mut Stream<'a>) -> io::Result<Option<Problem>>,
    ) -> Result<(), Fatal> {
        let origin = &self.record.origin;
        // In a line of scores or in a tree, the sentence does not stand as text.
        let args = &self.settings.args;
        let offsets = (!args.scored && !args.are_treebanks).then(|| self.offsets(outcome));
        let mut record = earley_study::Record::new(outcome, self.text)
            .at(origin.file.as_deref(), self.record.line)
            .number(self.record.number)
            .columns(&origin.keys, &self.record.cells);
        if let Some((offset, tokens)) = &offsets {
            record = record.offsets(*offset, tokens);
        }
        self.stream.keep_whole();
        let problem = write(record, &mut self.stream)?;
        self.set_status(problem.as_ref());
        Ok(())
    }

    /// Records a problem that the output itself shows.
    pub(crate) fn set_status(&mut self, problem: Option<&Problem>) {
        self.status = Status::of(problem);
        if self.status == Status::Limit {
            // Time may be up already, but the line that says so must be written.
            self.stream.keep_whole();
        }
    }

    /// Records a problem, and tells it on standard error. `--quiet` drops only those that are answers.
    pub(crate) fn report(&mut self, problem: Option<&Problem>) {
        self.set_status(problem);
        match problem {
            Some(problem) if problem.is_answer() => self.note(problem.message()),
            Some(problem) => self.tell(&format!("error: {}: {problem}", self.record.place())),
            None => {}
        }
    }

    pub(crate) fn note(&mut self, message: &str) {
        if !self.settings.args.grammar.quiet {
            self.tell(&format!("note: {}: {message}", self.record.place()));
        }
    }

    fn tell(&mut self, line: &str) {
        self.notes.extend([&visible(line), "\n"]);
    }
}

impl Write for Task<'_> {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.stream.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
