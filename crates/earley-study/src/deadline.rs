//! A sentence's time limit, for the caller's own work on it.

use earley_core::internal::{Budget, Meter};
use earley_forest::LimitError;

/// What is left of a sentence's limits, from [`Outcome::deadline`](crate::Outcome::deadline). A loop that prints a
/// long answer reports to one, and so obeys the timeout as the library does.
#[derive(Clone, Debug)]
pub struct Deadline(pub(crate) Meter);

impl Deadline {
    pub(crate) fn new(budget: Budget) -> Self {
        Self(Meter::new(budget))
    }

    /// Counts steps of work, each of a few nanoseconds, and now and then reads the clock.
    ///
    /// # Errors
    ///
    /// If time is up, or the work has been cancelled.
    pub fn step(&mut self, steps: usize) -> Result<(), LimitError> {
        self.0.step(steps)
    }

    /// Counts memory that the caller keeps for the sentence.
    ///
    /// # Errors
    ///
    /// If a limit is passed.
    pub fn take(&mut self, bytes: usize) -> Result<(), LimitError> {
        self.0.take(bytes)
    }
}
