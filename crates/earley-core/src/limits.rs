//! Bounds on the memory and time that one sentence may take. This module uses only `support`.

use std::panic::RefUnwindSafe;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::Duration;

// This is the standard clock, except in a browser, which has none.
use web_time::Instant;

/// The largest feature structure, in cells. Real ones have a few hundred.
pub(crate) const MOST_CELLS: usize = 20_000;

/// The most variants of one node in a cycle. More means that the cycle makes new ones for ever.
pub(crate) const MOST_VARIANTS_IN_CYCLE: usize = 2000;

/// Lets one thread stop the work of others. All clones are one switch, and it cannot be switched back.
///
/// ```
/// use earley_study::{Cancel, Grammar, LimitError, Options, Study};
///
/// let cancel = Cancel::new();
/// let grammar: Grammar = "S -> S S | 'a'".parse()?;
/// let study = Study::new(&grammar, &Options::new().cancelled_by(&cancel))?;
/// let worker = std::thread::spawn(move || study.parse(&"a ".repeat(5000)).count());
/// cancel.cancel();
/// assert_eq!(worker.join().unwrap().unwrap_err().limit(), Some(LimitError::Cancelled));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Default)]
pub struct Cancel {
    is_thrown: Arc<AtomicBool>,
    test: Option<Arc<dyn Fn() -> bool + Send + Sync + RefUnwindSafe>>,
}

crate::support::opaque_debug!(Cancel);

impl Cancel {
    /// A switch that has not been thrown.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes the work end soon with [`LimitError::Cancelled`].
    pub fn cancel(&self) {
        self.is_thrown.store(true, Ordering::Relaxed);
    }

    /// Whether that has been asked.
    pub fn is_cancelled(&self) -> bool {
        self.is_thrown.load(Ordering::Relaxed) || self.test.as_ref().is_some_and(|test| test())
    }

    /// A switch that also counts as thrown while `test` says so. The working thread asks it many times a millisecond.
    pub fn when(test: impl Fn() -> bool + Send + Sync + RefUnwindSafe + 'static) -> Self {
        Self {
            test: Some(Arc::new(test)),
            ..Self::default()
        }
    }
}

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
        Self {
            max_memory: 2 << 30,
            timeout: None,
        }
    }
}

impl Limits {
    /// Sets the memory limit in bytes.
    #[must_use]
    pub fn max_memory(self, bytes: u64) -> Self {
        Self {
            max_memory: bytes,
            ..self
        }
    }

    /// Sets the time limit.
    #[must_use]
    pub fn timeout(self, timeout: Duration) -> Self {
        Self {
            timeout: Some(timeout),
            ..self
        }
    }

    /// Sets the time limit, unless there is one.
    #[doc(hidden)]
    #[must_use]
    pub fn or_timeout(self, timeout: Duration) -> Self {
        self.timeout(self.timeout.unwrap_or(timeout))
    }

    /// Sets the time limit, unless there is a shorter one.
    #[doc(hidden)]
    #[must_use]
    pub fn with_timeout_of_at_most(self, most: Duration) -> Self {
        self.timeout(self.timeout.map_or(most, |timeout| timeout.min(most)))
    }

    /// The same limits, with any shorter timeout raised to `least`.
    pub(crate) fn with_timeout_of_at_least(self, least: Duration) -> Self {
        Self {
            timeout: self.timeout.map(|timeout| timeout.max(least)),
            ..self
        }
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
        MOST_CELLS,
        MOST_VARIANTS_IN_CYCLE
    )]
    FeatureGrowth,
    /// The work of reducing one logic term.
    #[error(
        "a logic term does not reduce to an end: it passed {} symbols, or the limit on steps",
        MOST_CELLS
    )]
    Reduction,
    /// No limit, but a [`Cancel`].
    #[error("the work was cancelled")]
    Cancelled,
    /// The work of matching one regular expression of a search.
    #[error("a regular expression of the pattern backtracks too much; make it simpler")]
    Backtracking,
}

fn size_in_words(bytes: u64) -> String {
    let unit = [(30, 'G'), (20, 'M'), (10, 'K')]
        .into_iter()
        .find(|(shift, _)| bytes.is_multiple_of(1 << shift));
    unit.map_or_else(
        || format!("{bytes} bytes"),
        |(shift, letter)| format!("{}{letter}", bytes >> shift),
    )
}

/// The time that a sentence has taken.
#[derive(Clone, Debug)]
enum Clock {
    /// Without a timeout the clock is never read, because reading it is not free.
    Unused,
    /// Each copy counts on its own, so each computation on a forest starts from what parsing left.
    Own {
        spent: Duration,
        running_since: Option<Instant>,
    },
    /// All copies count together, from the first stage of a sentence to its last.
    Shared(Arc<SharedClock>),
}

#[derive(Debug)]
struct SharedClock {
    started: Instant,
    /// The time that was spent waiting for others, such as the reader of a pipe.
    excused_nanoseconds: AtomicU64,
}

/// What is left of a sentence's [`Limits`].
#[derive(Clone, Debug)]
pub struct Budget {
    limits: Limits,
    /// Bytes that earlier stages still hold.
    held: usize,
    clock: Clock,
    cancel: Option<Cancel>,
}

impl Budget {
    /// Starts a clock that each later stage takes a copy of.
    pub fn new(limits: Limits) -> Self {
        let clock = match limits.timeout {
            None => Clock::Unused,
            Some(_) => Clock::Own {
                spent: Duration::ZERO,
                running_since: Some(Instant::now()),
            },
        };
        Self {
            limits,
            held: 0,
            clock,
            cancel: None,
        }
    }

    /// Starts one clock for all the work on a sentence. Only [`excusing`](Self::excusing) stops it.
    pub fn shared(limits: Limits) -> Self {
        let clock = match limits.timeout {
            None => Clock::Unused,
            Some(_) => Clock::Shared(Arc::new(SharedClock {
                started: Instant::now(),
                excused_nanoseconds: AtomicU64::new(0),
            })),
        };
        Self {
            limits,
            held: 0,
            clock,
            cancel: None,
        }
    }

    /// A budget that never runs out, for the functions that cannot return an error.
    pub fn unlimited() -> Self {
        Self::new(Limits {
            max_memory: u64::MAX,
            timeout: None,
        })
    }

    /// The same budget, which also runs out when `cancel` is thrown.
    #[must_use]
    pub fn cancelled_by(self, cancel: Option<Cancel>) -> Self {
        Self { cancel, ..self }
    }

    /// Stops a clock of its own, for a forest that may lie unused for a while.
    pub fn pause(&mut self) {
        if let Clock::Own {
            spent,
            running_since,
        } = &mut self.clock
            && let Some(since) = running_since.take()
        {
            *spent += since.elapsed();
        }
    }

    /// Starts that clock again.
    pub fn resume(&mut self) {
        if let Clock::Own { running_since, .. } = &mut self.clock {
            running_since.get_or_insert_with(Instant::now);
        }
    }

    /// Runs `wait`, and does not count its time on a shared clock.
    pub fn excusing<T>(&self, wait: impl FnOnce() -> T) -> T {
        let Clock::Shared(clock) = &self.clock else {
            return wait();
        };
        let began = Instant::now();
        let result = wait();
        clock
            .excused_nanoseconds
            .fetch_add(began.elapsed().as_nanos() as u64, Ordering::Relaxed);
        result
    }

    /// The budget of a stage that runs while `bytes` more are held.
    #[must_use]
    pub fn holding(&self, bytes: usize) -> Self {
        Self {
            held: self.held.saturating_add(bytes),
            ..self.clone()
        }
    }

    /// The same clock, with so many bytes of its own.
    pub(crate) fn with_room(&self, bytes: u64) -> Self {
        Self {
            limits: self.limits.max_memory(bytes),
            held: 0,
            ..self.clone()
        }
    }

    /// The bytes that a stage may still take.
    pub fn room(&self) -> usize {
        usize::try_from(self.limits.max_memory)
            .unwrap_or(usize::MAX)
            .saturating_sub(self.held)
    }

    fn elapsed(&self) -> Duration {
        match &self.clock {
            Clock::Unused => Duration::ZERO,
            Clock::Own {
                spent,
                running_since,
            } => *spent + running_since.map_or(Duration::ZERO, |since| since.elapsed()),
            Clock::Shared(clock) => {
                let excused =
                    Duration::from_nanos(clock.excused_nanoseconds.load(Ordering::Relaxed));
                clock.started.elapsed().saturating_sub(excused)
            }
        }
    }

    /// Whether time can run out.
    pub fn is_timed(&self) -> bool {
        self.limits.timeout.is_some() || self.cancel.is_some()
    }

    /// Fails if time is up, or if a stage that uses `bytes` does not fit.
    pub fn check(&self, bytes: usize) -> Result<(), LimitError> {
        if self.held.saturating_add(bytes) as u64 > self.limits.max_memory {
            return Err(LimitError::Memory(self.limits.max_memory));
        }
        self.check_time()
    }

    /// Fails if time is up, or the work has been cancelled.
    pub fn check_time(&self) -> Result<(), LimitError> {
        if self.cancel.as_ref().is_some_and(Cancel::is_cancelled) {
            return Err(LimitError::Cancelled);
        }
        match self.limits.timeout {
            Some(timeout) if self.elapsed() > timeout => Err(LimitError::Time(timeout)),
            _ => Ok(()),
        }
    }
}

/// Counts the steps and the bytes of one stage against a [`Budget`]. Every loop whose length follows the
/// sentence or its forest reports to one.
#[derive(Clone, Debug)]
pub struct Meter {
    budget: Budget,
    pace: Pace,
    bytes: usize,
}

impl Meter {
    /// A meter that has counted nothing.
    pub fn new(budget: Budget) -> Self {
        Self {
            budget,
            pace: Pace::default(),
            bytes: 0,
        }
    }

    /// Counts steps of work, each about as long as reading a link, and now and then checks the budget.
    #[inline]
    pub fn step(&mut self, steps: usize) -> Result<(), LimitError> {
        if self.pace.is_due(steps) {
            self.check()
        } else {
            Ok(())
        }
    }

    /// Counts memory that the stage keeps. Filling memory is work too, a step for each machine word.
    #[inline]
    pub fn take(&mut self, bytes: usize) -> Result<(), LimitError> {
        self.bytes = self.bytes.saturating_add(bytes);
        self.step(1 + bytes / size_of::<u64>())
    }

    /// Counts memory that the stage has let go of.
    pub fn release(&mut self, bytes: usize) {
        self.bytes = self.bytes.saturating_sub(bytes);
    }

    /// Checks the budget now.
    pub fn check(&self) -> Result<(), LimitError> {
        self.budget.check(self.bytes)
    }

    /// The budget of a later stage, which runs while this one's memory is held.
    pub fn rest(&self) -> Budget {
        self.budget.holding(self.bytes)
    }

    /// Runs one turn of a lazy computation. A clock of its own stands still between turns.
    pub fn turn<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T, LimitError>,
    ) -> Result<T, LimitError> {
        self.budget.resume();
        let result = self.check().and_then(|()| work(self));
        self.budget.pause();
        result
    }

    /// A meter for [`turn`](Self::turn), whose clock stands still until the first.
    pub fn paused(mut budget: Budget) -> Self {
        budget.pause();
        Self::new(budget)
    }
}

/// Spaces out the checks of a [`Budget`] in a hot loop.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pace {
    steps: usize,
}

impl Pace {
    /// So many steps take some tens of microseconds, and reading the clock a thousandth of that.
    const STEPS_BETWEEN_CHECKS: usize = 4096;
    /// Counts steps of work, and says when enough have passed for another check.
    #[inline]
    pub fn is_due(&mut self, steps: usize) -> bool {
        self.steps = self.steps.saturating_add(steps);
        let due = self.steps >= Self::STEPS_BETWEEN_CHECKS;
        if due {
            self.steps = 0;
        }
        due
    }
}
