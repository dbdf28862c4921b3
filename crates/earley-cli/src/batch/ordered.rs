//! Puts the workers' answers back in the order of the input.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::progress::{Progress, Tally};
use super::{Job, Status};
use crate::error::Fatal;
use crate::output::Output;

/// Past this, a worker that is ahead waits.
const MOST_BYTES_PARKED: usize = 32 << 20;
/// The same for the output of one sentence that is still being answered.
const MOST_BYTES_AHEAD: usize = 8 << 20;

/// What one sentence gave.
#[derive(Default)]
pub(super) struct Answer {
    pub(super) bytes: Vec<u8>,
    pub(super) notes: String,
    pub(super) status: Status,
    pub(super) input_bytes: usize,
    pub(super) is_urgent: bool,
}

/// An answer that came before its turn.
struct Parked<J: Job> {
    answer: Answer,
    piece: Result<J::Piece, Fatal>,
    bytes: usize,
}

struct Printer<J: Job> {
    output: Output,
    notes: String,
    progress: Progress,
    totals: J::Totals,
}

struct State<J: Job> {
    /// `None` once the batch has ended.
    printer: Option<Printer<J>>,
    /// The sentence whose turn it is.
    next: u64,
    end: Option<u64>,
    failure: Option<Fatal>,
    parked: BTreeMap<u64, Parked<J>>,
    parked_bytes: usize,
    waiting: usize,
}

pub(super) struct Ordered<J: Job> {
    state: Mutex<State<J>>,
    turn: Condvar,
    ended: Condvar,
}

impl<J: Job> Printer<J> {
    fn print(
        &mut self,
        job: &J,
        answer: &Answer,
        piece: Result<J::Piece, Fatal>,
    ) -> Result<(), Fatal> {
        self.notes += &answer.notes;
        let mut status = answer.status;
        job.gather(&mut self.totals, piece?, &mut status)?;
        self.progress.add(status, answer.input_bytes);
        self.write(&answer.bytes)?;
        if answer.is_urgent || self.output.is_terminal || self.notes.len() > 64 << 10 {
            Ok(self.flush()?)
        } else {
            Ok(())
        }
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        if self.output.is_terminal {
            self.progress.aside(|| {
                self.output
                    .write_all(bytes)
                    .and_then(|()| self.output.flush())
            })
        } else {
            self.output.write_all(bytes)
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.flush()?;
        if !self.notes.is_empty() {
            _ = self
                .progress
                .aside(|| io::stderr().write_all(self.notes.as_bytes()));
            self.notes.clear();
        }
        Ok(())
    }
}

impl<J: Job> State<J> {
    fn is_open(&self) -> bool {
        self.failure.is_none() && self.printer.is_some()
    }

    fn is_over(&self) -> bool {
        self.failure.is_some() || self.end == Some(self.next)
    }

    fn print(&mut self, job: &J, answer: &Answer, piece: Result<J::Piece, Fatal>) {
        if let (Some(printer), None) = (&mut self.printer, &self.failure) {
            self.failure = printer.print(job, answer, piece).err();
        }
        self.next += 1;
    }
}

impl<J: Job> Ordered<J> {
    pub(super) fn new(output: Output, progress: Progress) -> Self {
        let printer = Some(Printer {
            output,
            notes: String::new(),
            progress,
            totals: J::Totals::default(),
        });
        let state = State {
            printer,
            next: 0,
            end: None,
            failure: None,
            parked: BTreeMap::new(),
            parked_bytes: 0,
            waiting: 0,
        };
        Self {
            state: Mutex::new(state),
            turn: Condvar::new(),
            ended: Condvar::new(),
        }
    }

    fn lock(&self) -> MutexGuard<'_, State<J>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Waits for the turn of `index`, but only for as long as `must_wait`.
    fn wait_for_turn(
        &self,
        index: u64,
        must_wait: impl Fn(&State<J>) -> bool,
    ) -> MutexGuard<'_, State<J>> {
        let mut state = self.lock();
        while state.next != index && state.is_open() && must_wait(&state) {
            state.waiting += 1;
            state = self
                .turn
                .wait(state)
                .unwrap_or_else(PoisonError::into_inner);
            state.waiting -= 1;
        }
        state
    }

    /// Writes out the first part of a long answer, if its turn has come.
    pub(super) fn spill(&self, index: u64, bytes: &mut Vec<u8>) -> io::Result<()> {
        let mut state = self.wait_for_turn(index, |_| bytes.len() > MOST_BYTES_AHEAD);
        match (state.is_open(), state.next == index, &mut state.printer) {
            (true, true, Some(printer)) => printer.write(bytes).map(|()| bytes.clear()),
            (true, ..) => Ok(()),
            _ => Err(io::ErrorKind::BrokenPipe.into()),
        }
    }

    /// Prints or parks an answer, leaving it empty. Says whether the batch goes on.
    pub(super) fn commit(
        &self,
        job: &J,
        index: u64,
        answer: &mut Answer,
        piece: Result<J::Piece, Fatal>,
    ) -> bool {
        let mut state = self.wait_for_turn(index, |state| state.parked_bytes > MOST_BYTES_PARKED);
        if state.next == index {
            state.print(job, answer, piece);
            while let Some(Parked {
                answer,
                piece,
                bytes,
            }) = {
                let next = state.next;
                state.parked.remove(&next)
            } {
                state.parked_bytes -= bytes;
                state.print(job, &answer, piece);
            }
            if state.waiting > 0 {
                self.turn.notify_all();
            }
            if state.is_over() {
                self.ended.notify_one();
            }
        } else {
            let bytes =
                200 + answer.bytes.len() + answer.notes.len() + piece.as_ref().map_or(0, J::bytes);
            state.parked_bytes += bytes;
            let answer = Answer {
                bytes: answer.bytes.clone(),
                notes: answer.notes.clone(),
                ..*answer
            };
            state.parked.insert(
                index,
                Parked {
                    answer,
                    piece,
                    bytes,
                },
            );
        }
        answer.bytes.clear();
        answer.notes.clear();
        state.is_open()
    }

    pub(super) fn end_at(&self, sentences: u64) {
        self.lock().end = Some(sentences);
        self.ended.notify_one();
    }

    /// Waits for the batch to end, and meanwhile sees to it that no answer sits long in a buffer.
    pub(super) fn wait(&self) -> Result<(J::Totals, Tally, Output), Fatal> {
        let mut state = self.lock();
        while !state.is_over() {
            state = self
                .ended
                .wait_timeout(state, Duration::from_millis(50))
                .unwrap_or_else(PoisonError::into_inner)
                .0;
            if let Some(Err(error)) = state
                .printer
                .as_mut()
                .map(|printer| printer.flush().map(|()| printer.progress.tick()))
            {
                state.failure.get_or_insert(error.into());
            }
        }
        let mut printer = state.printer.take().ok_or(Fatal::ClosedPipe)?;
        let flushed = printer.flush();
        let tally = printer.progress.finish();
        state.failure.take().map_or(Ok(()), Err)?;
        flushed?;
        Ok((printer.totals, tally, printer.output))
    }
}
