//! Sends answers to the output and notes to standard error, round the progress bar.

use std::io::{self, Write};
use std::time::{Duration, Instant};

use super::progress::Progress;
use crate::output::Output;
use crate::partial::Partial;

const MOST_NOTE_BYTES_HELD: usize = 64 << 10;

const TIME_BETWEEN_CHECKPOINTS: Duration = Duration::from_millis(200);

pub(super) struct Printer {
    pub(super) output: Output,
    pub(super) notes: String,
    pub(super) progress: Progress,
    pub(super) has_drawn: bool,
    /// Whether the totals, the tally and the output all stand after the same sentence.
    pub(super) is_in_step: bool,
    /// When the batch's state was last saved.
    saved_at: Option<Instant>,
}

impl Printer {
    pub(super) fn new(output: Output, progress: Progress) -> Self {
        Self {
            output,
            notes: String::new(),
            progress,
            has_drawn: false,
            is_in_step: true,
            saved_at: None,
        }
    }

    /// Whether the batch keeps its work, and some of that has waited long enough.
    pub(super) fn is_due_to_save(&self) -> bool {
        let is_behind = |partial: &Partial| partial.state.by_status != self.progress.by_status();
        self.output.partial.as_ref().is_some_and(is_behind)
            && self
                .saved_at
                .is_none_or(|saved| saved.elapsed() > TIME_BETWEEN_CHECKPOINTS)
    }

    /// Saves how far the batch has come, if it keeps its work.
    pub(super) fn save(&mut self, totals: serde_json::Value) -> io::Result<()> {
        self.output.flush()?;
        self.saved_at = Some(Instant::now());
        let Some(partial) = self.output.partial.as_mut().filter(|_| self.is_in_step) else {
            return Ok(());
        };
        (partial.state.by_status, partial.state.totals) = (self.progress.by_status(), totals);
        partial.save()
    }

    pub(super) fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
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

    pub(super) fn should_flush(&self) -> bool {
        self.output.is_terminal || self.notes.len() > MOST_NOTE_BYTES_HELD
    }

    pub(super) fn flush(&mut self) -> io::Result<()> {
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
