//! The rayon pool that a batch runs on.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};

use rayon::{ThreadPool, ThreadPoolBuilder};

use super::threads_for;

pub(super) enum Pool {
    /// The one that the caller is in, as under `ThreadPool::install`.
    Callers,
    /// One for this batch alone. Rayon's global pool would be held up by a batch that waits for its input, and would be gone
    /// in a process that has forked.
    Own(ThreadPool),
}

impl Pool {
    /// A pool of so many threads. For 0, it is the caller's, or else one with a thread for each core.
    pub(super) fn new(threads: usize) -> io::Result<Self> {
        if threads == 0 && rayon::current_thread_index().is_some() {
            return Ok(Self::Callers);
        }
        let threads = threads_for(threads);
        let pool = ThreadPoolBuilder::new().num_threads(threads).build();
        pool.map(Self::Own)
            .map_err(|error| io::Error::other(format!("cannot start {threads} threads: {error}")))
    }

    /// The threads that can work while the caller waits.
    pub(super) fn other_threads(&self) -> usize {
        match self {
            Self::Callers => rayon::current_num_threads() - 1,
            Self::Own(pool) => pool.current_num_threads(),
        }
    }

    /// Starts a task, in the order of the calls. If it panics, `fail` is told, since its answer will never come.
    pub(super) fn spawn(
        &self,
        task: impl FnOnce() + Send + 'static,
        fail: impl FnOnce(io::Error) + Send + 'static,
    ) {
        let guarded = move || {
            if catch_unwind(AssertUnwindSafe(task)).is_err() {
                fail(io::Error::other("a worker of the batch panicked"));
            }
        };
        match self {
            Self::Callers => rayon::spawn_fifo(guarded),
            Self::Own(pool) => pool.spawn_fifo(guarded),
        }
    }
}
