//! Bounds on the memory and time that one sentence may take.

use std::time::{Duration, Instant};

/// Bounds on one sentence. They cover its chart, its forest and each computation on the forest.
///
/// Memory is reckoned from the sizes of the parser's own tables, so the same sentence passes or fails the
/// same way on every run. The default is 2 GiB and no timeout.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    max_memory: u64,
    timeout: Option<Duration>,
}

impl Default for Limits {
    fn default() -> Self {
        Self { max_memory: 2 << 30, timeout: None }
    }
}

impl Limits {
    /// Sets the memory limit in bytes.
    #[must_use]
    pub fn max_memory(self, bytes: u64) -> Self {
        Self { max_memory: bytes, ..self }
    }

    /// Sets the time limit.
    #[must_use]
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }
}

/// The limit that a sentence passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LimitError {
    /// The memory limit, in bytes.
    #[error("the sentence needs more memory than the limit of {}", size_in_words(*.0))]
    Memory(u64),
    /// The time limit.
    #[error("the sentence needs more time than the limit of {} s", .0.as_secs_f64())]
    Time(Duration),
    /// The range of the 32-bit ids that number tokens, items and links.
    #[error("the sentence needs more items or links than 32-bit ids can number")]
    Ids,
    /// The size of one feature structure, or the number of them that a cycle of rules may make.
    #[error(
        "feature structures grow without end: one passed {} cells, or a cycle of rules made over {} for one phrase",
        crate::features::MOST_CELLS,
        crate::graph::MOST_VARIANTS_IN_CYCLE
    )]
    FeatureGrowth,
}

fn size_in_words(bytes: u64) -> String {
    let unit =
        [(30, 'G'), (20, 'M'), (10, 'K')].into_iter().find(|(shift, _)| bytes.is_multiple_of(1 << shift));
    unit.map_or_else(|| format!("{bytes} bytes"), |(shift, letter)| format!("{}{letter}", bytes >> shift))
}

/// What is left of a sentence's [`Limits`].
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    limits: Limits,
    /// Bytes that earlier stages still hold.
    held: usize,
    spent: Duration,
    /// Set only while a timeout is running: reading the clock is not free.
    running_since: Option<Instant>,
}

impl Budget {
    /// Starts the clock.
    pub fn new(limits: Limits) -> Self {
        Self { limits, held: 0, spent: Duration::ZERO, running_since: None }.resumed()
    }

    /// Stops the clock, for a forest that may lie unused for a while.
    #[must_use]
    pub fn paused(self) -> Self {
        Self { spent: self.elapsed(), running_since: None, ..self }
    }

    /// Starts the clock again.
    #[must_use]
    pub fn resumed(self) -> Self {
        Self { running_since: self.limits.timeout.map(|_| Instant::now()), ..self.paused() }
    }

    /// The budget of a stage that runs while `bytes` more are held.
    #[must_use]
    pub fn holding(self, bytes: usize) -> Self {
        Self { held: self.held.saturating_add(bytes), ..self }
    }

    /// The budget once the earlier stages have let go of their memory.
    pub(crate) fn holding_nothing(self) -> Self {
        Self { held: 0, ..self }
    }

    fn elapsed(&self) -> Duration {
        self.spent + self.running_since.map_or(Duration::ZERO, |since| since.elapsed())
    }

    /// Fails if time is up, or if a stage that uses `bytes` does not fit.
    pub fn check(&self, bytes: usize) -> Result<(), LimitError> {
        if self.held.saturating_add(bytes) as u64 > self.limits.max_memory {
            return Err(LimitError::Memory(self.limits.max_memory));
        }
        match self.limits.timeout {
            Some(timeout) if self.elapsed() > timeout => Err(LimitError::Time(timeout)),
            _ => Ok(()),
        }
    }
}

/// Spaces out the checks of a [`Budget`] in a hot loop.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pace {
    steps: usize,
}

impl Pace {
    /// Counts steps of work, and says when enough have passed for another check.
    #[inline]
    pub fn is_due(&mut self, steps: usize) -> bool {
        self.steps += steps;
        let due = self.steps >= 4096;
        if due {
            self.steps = 0;
        }
        due
    }
}
