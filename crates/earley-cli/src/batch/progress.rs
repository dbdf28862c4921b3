//! The progress bar and the closing line, both only on a terminal.

use std::io::IsTerminal;
use std::time::{Duration, Instant};

use earley_study::Status;
use earley_study::wording::plural;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::console;
use crate::input::Input;

/// Each status, as the closing line puts it.
const STATUSES: [(Status, &str); 5] = [
    (Status::Ok, "parsed"),
    (Status::NoParse, "with no parse"),
    (Status::UnknownWord, "with unknown words"),
    (Status::Limit, "over a limit"),
    (Status::Refused, "refused"),
];
/// A shorter run shows no bar.
const TIME_BEFORE_A_BAR: Duration = Duration::from_millis(400);

/// How many sentences had each status.
pub(crate) struct Tally {
    by_status: [u64; STATUSES.len()],
    /// When the batch began, if the user is watching.
    began: Option<Instant>,
}

impl Tally {
    pub(crate) fn sentences(&self) -> u64 {
        self.by_status.iter().sum()
    }

    fn with(&self, status: Status) -> u64 {
        self.by_status[status as usize]
    }

    pub(super) fn unparsed(&self) -> u64 {
        self.with(Status::NoParse) + self.with(Status::UnknownWord)
    }

    /// Whether some sentence makes the exit status 1.
    pub(crate) fn has_failed(&self, is_strict: bool) -> bool {
        self.unanswered() > 0 || (is_strict && self.unparsed() > 0)
    }

    pub(crate) fn unanswered(&self) -> u64 {
        self.with(Status::Limit) + self.with(Status::Refused)
    }

    pub(super) fn print_summary(&self) {
        let Some(began) = self.began else { return };
        let mut line = format!(
            "{} in {:.2} s",
            plural(self.sentences(), "sentence"),
            began.elapsed().as_secs_f64()
        );
        for (status, words) in STATUSES {
            if self.with(status) > 0 {
                line += &format!(", {} {words}", self.with(status));
            }
        }
        console::line(&line);
    }
}

pub(super) struct Progress {
    pub(super) tally: Tally,
    bytes_done: u64,
    bytes: Option<u64>,
    bar: Option<ProgressBar>,
    /// A bar would get in the way of typing.
    wants_bar: bool,
}

impl Progress {
    pub(super) fn new(input: &Input, is_quiet: bool) -> Self {
        let began = (!is_quiet && std::io::stderr().is_terminal()).then(Instant::now);
        Self {
            tally: Tally {
                by_status: Default::default(),
                began,
            },
            bytes_done: 0,
            bytes: input.bytes,
            bar: None,
            wants_bar: !input.is_terminal,
        }
    }

    /// Starts from what an earlier run has done.
    pub(super) fn resume(&mut self, by_status: &[u64], bytes: u64) {
        for (own, earlier) in self.tally.by_status.iter_mut().zip(by_status) {
            *own = *earlier;
        }
        self.bytes_done = bytes;
    }

    pub(super) fn by_status(&self) -> Vec<u64> {
        self.tally.by_status.to_vec()
    }

    pub(super) fn add(&mut self, status: Status, bytes: usize) {
        self.tally.by_status[status as usize] += 1;
        self.bytes_done += bytes as u64;
    }

    pub(super) fn tick(&mut self) {
        if !self.wants_bar
            || self
                .tally
                .began
                .is_none_or(|began| began.elapsed() < TIME_BEFORE_A_BAR)
        {
            return;
        }
        let bar = self.bar.get_or_insert_with(|| {
            let template = if self.bytes.is_some() {
                "{bar:30} {percent:>3}% {msg}"
            } else {
                "{spinner} {msg}"
            };
            let style = ProgressStyle::with_template(template)
                .unwrap_or_else(|_| ProgressStyle::default_bar());
            ProgressBar::with_draw_target(self.bytes, ProgressDrawTarget::stderr())
                .with_style(style)
        });
        bar.set_message(plural(self.tally.sentences(), "sentence"));
        bar.set_position(self.bytes_done);
        bar.tick();
    }

    /// Runs `print` with the bar out of its way.
    pub(super) fn aside<T>(&self, print: impl FnOnce() -> T) -> T {
        match &self.bar {
            Some(bar) => bar.suspend(print),
            None => print(),
        }
    }

    pub(super) fn finish(&self) {
        if let Some(bar) = &self.bar {
            bar.finish_and_clear();
        }
    }
}
