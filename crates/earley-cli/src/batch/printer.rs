//! Sends answers to the output and notes to standard error, round the progress bar.

use std::io::{self, Write};

use super::progress::Progress;
use crate::output::Output;

const MOST_NOTE_BYTES_HELD: usize = 64 << 10;

pub(super) struct Printer {
    pub(super) output: Output,
    pub(super) notes: String,
    pub(super) progress: Progress,
}

impl Printer {
    pub(super) fn new(output: Output, progress: Progress) -> Self {
        Self {
            output,
            notes: String::new(),
            progress,
        }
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
