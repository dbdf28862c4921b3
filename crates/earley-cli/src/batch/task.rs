//! One sentence on one worker: parsing it, and writing its answer.

use std::io::{self, Write};

use earley_core::internal::{Budget, Meter};
use earley_forest::{Error, Forest, LimitError, Parser, Sentence, Tokens, visible};

use super::ordered::Answer;
use super::parsed::Parsed;
use super::{Problem, Settings, Status};
use crate::error::Fatal;
use crate::input::Record;

/// A long answer is offered to the output in pieces of this size, so that it streams.
const PIECE: usize = 128 << 10;

/// A shorter answer is always printed whole.
const BYTES_BETWEEN_CHECKS: usize = 32 << 10;

pub(crate) struct Task<'a> {
    pub(crate) settings: &'a Settings,
    pub(crate) record: &'a Record,
    /// The sentence's place in the batch, from 0.
    pub(crate) index: u64,
    /// The part of the record that is the sentence.
    pub(crate) text: &'a str,
    /// Whether anyone will read why a sentence has no parse. Finding out takes time.
    pub(crate) wants_reasons: bool,
    /// Whether one best tree is all that will be asked of the forest.
    pub(crate) wants_only_best: bool,
    /// One clock for all the work on the sentence, from tokenising to printing.
    pub(crate) budget: Budget,
    /// Whether the answer may end after any line. JSON, CSV and pictures find their own places to stop.
    pub(crate) may_stop_at_lines: bool,
    /// The bytes that have been written since the clock was last read.
    unchecked: usize,
    is_at_line_start: bool,
    parser: &'a mut Parser,
    answer: &'a mut Answer,
    spill: &'a dyn Fn(&mut Vec<u8>) -> io::Result<()>,
    spill_at: usize,
}

impl<'a> Task<'a> {
    pub(super) fn new(
        settings: &'a Settings,
        parser: &'a mut Parser,
        record: &'a Record,
        index: u64,
        answer: &'a mut Answer,
        spill: &'a dyn Fn(&mut Vec<u8>) -> io::Result<()>,
    ) -> Self {
        (answer.status, answer.input_bytes, answer.is_urgent) =
            (Status::Ok, record.text.len() + 1, record.is_last_at_hand);
        answer.input_bytes += record
            .cells
            .iter()
            .map(|cell| cell.len() + 1)
            .sum::<usize>();
        let mut task = Self {
            settings,
            record,
            index,
            text: &record.text,
            wants_reasons: true,
            wants_only_best: false,
            budget: Budget::shared(settings.limits).holding(record.text.len()),
            may_stop_at_lines: true,
            unchecked: 0,
            is_at_line_start: true,
            parser,
            answer,
            spill,
            spill_at: PIECE,
        };
        if let Some(note) = record
            .note
            .as_ref()
            .filter(|_| !settings.args.grammar.quiet)
        {
            task.tell(&format!("note: {note}"));
        }
        task
    }

    pub(crate) fn tokenize(&self) -> Result<Sentence, Problem> {
        self.record
            .flaw
            .as_ref()
            .map_or(Ok(()), |flaw| Err(Problem::new(Status::Refused, flaw)))?;
        Ok(self
            .settings
            .tokenizer
            .tokenize_within(self.text, &self.budget)
            .map_err(Error::from)?)
    }

    pub(crate) fn parse(&mut self) -> Parsed {
        match self
            .tokenize()
            .map(|sentence| (self.forest(&sentence), sentence.into_tokens()))
        {
            Ok((Ok(forest), tokens)) if self.settings.hides_features => {
                Parsed::Forest(forest.with_tokens(tokens).without_features())
            }
            Ok((Ok(forest), tokens)) => Parsed::Forest(forest.with_tokens(tokens)),
            Ok((Err(problem), tokens)) => Parsed::Failed(tokens, problem),
            Err(problem) => Parsed::Failed(Tokens::default(), problem),
        }
    }

    fn forest(&mut self, sentence: &Sentence) -> Result<Forest, Problem> {
        if !self.wants_reasons && !sentence.unknown().is_empty() {
            return Err(Problem::no_parse(self.settings, sentence, None));
        }
        let only_best = self.wants_only_best && sentence.marks().is_empty();
        let budget = self.budget.holding(sentence.bytes());
        let mut chart = if only_best {
            self.parser.parse_best_within(sentence.lattice(), budget)
        } else {
            self.parser.parse_within(sentence.lattice(), budget)
        }?;
        if !chart.is_accepted() {
            return Err(Problem::no_parse(
                self.settings,
                sentence,
                self.wants_reasons.then(|| chart.failure()).flatten(),
            ));
        }
        let forest = Forest::new(chart)?;
        if sentence.marks().is_empty() {
            return Ok(forest);
        }
        forest.constrained(sentence.marks())?.ok_or_else(|| {
            Problem::new(
                Status::NoParse,
                "no parse: the sentence has trees, but none fits its marks",
            )
        })
    }

    /// A meter for printing, which holds no memory.
    pub(crate) fn meter(&self) -> Meter {
        Meter::new(self.budget.clone())
    }

    /// Fails if time is up and the answer may end here.
    fn check_time(&mut self) -> Result<(), LimitError> {
        if self.may_stop_at_lines && self.is_at_line_start && self.answer.status != Status::Limit {
            self.unchecked = 0;
            self.budget.check_time()?;
        }
        Ok(())
    }

    /// Records a problem that the output itself shows.
    pub(crate) fn set_status(&mut self, problem: Option<&Problem>) {
        self.answer.status = problem.map_or(Status::Ok, |problem| problem.status);
    }

    /// Records a problem, and tells it on standard error. `--quiet` drops only those that are answers.
    pub(crate) fn report(&mut self, problem: Option<&Problem>) {
        self.set_status(problem);
        match problem {
            Some(problem) if problem.count().is_none() => self.tell(&format!(
                "error: {}: {}",
                self.record.place(),
                problem.message
            )),
            Some(problem) => self.note(&problem.message),
            None => {}
        }
    }

    pub(crate) fn note(&mut self, message: &str) {
        if !self.settings.args.grammar.quiet {
            self.tell(&format!("note: {}: {message}", self.record.place()));
        }
    }

    fn tell(&mut self, line: &str) {
        self.answer.notes.extend([&visible(line), "\n"]);
    }
}

impl Write for Task<'_> {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.unchecked > BYTES_BETWEEN_CHECKS {
            self.check_time()
                .map_err(|limit| io::Error::other(Fatal::Limit(limit)))?;
        }
        let piece = &bytes[..bytes.len().min(PIECE)];
        self.answer.bytes.extend_from_slice(piece);
        self.unchecked += piece.len();
        if let Some(&last) = piece.last() {
            self.is_at_line_start = last == b'\n';
        }
        if self.answer.bytes.len() > self.spill_at {
            // Waiting for earlier sentences, or for the reader of a pipe, is not this sentence's time.
            self.budget
                .excusing(|| (self.spill)(&mut self.answer.bytes))?;
            self.spill_at = self.answer.bytes.len() + PIECE;
        }
        Ok(piece.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
