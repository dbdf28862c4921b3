//! What one sentence writes.

use std::fmt;
use std::io::{self, Write};

use earley_core::internal::Budget;

use crate::outcome::Outcome;

/// A long answer is offered to the output in pieces of this size, so that it streams.
const PIECE: usize = 128 << 10;
/// A shorter answer is always written whole.
const BYTES_BETWEEN_CHECKS: usize = 32 << 10;

/// Takes the bytes of one sentence's answer, and holds them until its turn.
///
/// Once it [`watch`](Self::watch)es an outcome, a long answer ends at a line break when the sentence's time is up.
/// The write then fails with an error that wraps the [`LimitError`](crate::LimitError).
pub struct Stream<'a> {
    index: u64,
    bytes: &'a mut Vec<u8>,
    spill: &'a dyn Fn(&mut Vec<u8>) -> io::Result<()>,
    spill_at: usize,
    budget: Option<Budget>,
    may_stop: bool,
    /// The bytes that have been written since the clock was last read.
    unchecked: usize,
    is_at_line_start: bool,
}

impl<'a> Stream<'a> {
    pub(super) fn new(
        index: u64,
        bytes: &'a mut Vec<u8>,
        spill: &'a dyn Fn(&mut Vec<u8>) -> io::Result<()>,
    ) -> Self {
        Self {
            index,
            bytes,
            spill,
            spill_at: PIECE,
            budget: None,
            may_stop: true,
            unchecked: 0,
            is_at_line_start: true,
        }
    }

    /// The sentence's place in the batch, from 0.
    pub fn index(&self) -> u64 {
        self.index
    }

    /// Puts the writing under the sentence's time limit. Waiting for the output does not count against it.
    pub fn watch(&mut self, outcome: &Outcome) {
        self.budget = Some(outcome.budget());
    }

    /// Lets no later write be cut short. It is for JSON, CSV and pictures, which find their own places to stop.
    pub fn keep_whole(&mut self) {
        self.may_stop = false;
    }
}

impl fmt::Debug for Stream<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream")
            .field("index", &self.index)
            .finish_non_exhaustive()
    }
}

impl Write for Stream<'_> {
    #[inline(never)]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let is_due =
            self.unchecked > BYTES_BETWEEN_CHECKS && self.may_stop && self.is_at_line_start;
        if is_due && let Some(budget) = &self.budget {
            self.unchecked = 0;
            budget.check_time().map_err(io::Error::other)?;
        }
        let piece = &bytes[..bytes.len().min(PIECE)];
        self.bytes.extend_from_slice(piece);
        self.unchecked += piece.len();
        if let Some(&last) = piece.last() {
            self.is_at_line_start = last == b'\n';
        }
        if self.bytes.len() > self.spill_at {
            // Waiting for earlier sentences, or for the reader of a pipe, is not this sentence's time.
            match &self.budget {
                Some(budget) => budget.excusing(|| (self.spill)(self.bytes))?,
                None => (self.spill)(self.bytes)?,
            }
            self.spill_at = self.bytes.len() + PIECE;
        }
        Ok(piece.len())
    }

    /// JSON comes a few bytes at a time, and nearly all of those need neither a check nor a spill.
    #[inline]
    fn write_all(&mut self, mut bytes: &[u8]) -> io::Result<()> {
        while let Some(&last) = bytes.last() {
            if !self.is_at_line_start && self.bytes.len() + bytes.len() <= self.spill_at {
                self.bytes.extend_from_slice(bytes);
                self.unchecked += bytes.len();
                self.is_at_line_start = last == b'\n';
                break;
            }
            bytes = &bytes[self.write(bytes)?..];
        }
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
