//! Many sentences on all cores, with the answers in the order of the input.
//!
//! There are two ways, and both run on rayon. [`Study::parse_all`](crate::Study::parse_all) is an iterator, which works up
//! to 512 answers ahead of its caller. A [`Job`] is for programs that stream their output, as the command does. Its workers
//! write the answers themselves, and park up to 32 MiB of those that come early.
//!
//! Either way, a thread takes the next sentence as soon as it is free. So a slow one holds up no other until that bound is
//! reached, and memory does not grow with the input.
//!
//! Without the cargo feature `threads`, the thread that calls is the only worker.

#[cfg(feature = "threads")]
mod ahead;
mod lazy;
mod ordered;
#[cfg(feature = "threads")]
mod pool;
mod stream;

use std::io;
use std::sync::{Arc, Mutex, PoisonError};

use ordered::Ordered;

pub use stream::Stream;

/// More threads than this would only take memory.
const MOST_THREADS: usize = 512;

/// What a batch reads, what it does with each sentence, and where the answers go.
pub trait Job: Send + Sync + Sized + 'static {
    /// The source of sentences. One worker reads it at a time.
    type Input: Send;
    /// One sentence. A worker fills the same one again and again.
    type Item: Default;
    /// What a sentence gives, besides the bytes that it writes.
    type Answer: Send;
    /// Where answers go. One worker has it at a time.
    type Output: Send;
    /// What can end the batch early.
    type Error: Send + From<io::Error>;

    /// Fills `item` with the next sentence, and says whether there was one.
    fn read(input: &mut Self::Input, item: &mut Self::Item) -> Result<bool, Self::Error>;

    /// Answers one sentence, on any thread.
    fn answer(&self, item: &Self::Item, stream: Stream<'_>) -> Self::Answer;

    /// The memory that an answer holds while it waits for its turn.
    fn bytes(_answer: &Self::Answer) -> usize {
        0
    }

    /// Takes the first part of what a sentence writes, if that is long and its turn has come.
    fn write(_output: &mut Self::Output, _bytes: &[u8]) -> io::Result<()> {
        Ok(())
    }

    /// Takes each answer in the order of the input, with the rest of what its sentence wrote.
    fn gather(
        &self,
        output: &mut Self::Output,
        answer: Self::Answer,
        bytes: &[u8],
    ) -> Result<(), Self::Error>;

    /// Is called about 20 times a second on the thread that runs the batch.
    fn tick(_output: &mut Self::Output) -> Result<(), Self::Error> {
        Ok(())
    }
}

struct Batch<J: Job> {
    job: Arc<J>,
    /// With the number of sentences taken. `None` once it has ended.
    input: Mutex<Option<(J::Input, u64)>>,
    ordered: Ordered<J>,
}

/// The number of threads to start when so many are asked for. 0 asks for all cores.
pub(crate) fn threads_for(asked: usize) -> usize {
    if !cfg!(feature = "threads") {
        return 1;
    }
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    if asked == 0 { cores() } else { asked }.min(MOST_THREADS)
}

/// Runs a job to its end or its first error, on so many threads. For 0 it uses all cores, or else the rayon pool that it is
/// called in. The calling thread is then one of the workers, and calls [`Job::tick`] only once the input has ended.
///
/// The batch takes `output`, and puts it back even after an error, so that what was answered can be flushed. The
/// workers are not waited for: after an error, one may still be reading or deep in a sentence.
pub fn run<J: Job>(
    job: Arc<J>,
    input: J::Input,
    output: &mut Option<J::Output>,
    threads: usize,
) -> Result<(), J::Error> {
    let batch = Arc::new(Batch {
        job,
        input: Mutex::new(Some((input, 0))),
        ordered: Ordered::new(output.take()),
    });
    if let Err(error) = start_workers(&batch, threads) {
        batch.ordered.fail(error);
    }
    batch.ordered.wait(output)
}

#[cfg(feature = "threads")]
fn start_workers<J: Job>(batch: &Arc<Batch<J>>, threads: usize) -> io::Result<()> {
    let pool = pool::Pool::new(threads)?;
    for _ in 0..pool.other_threads() {
        let (working, failing) = (Arc::clone(batch), Arc::clone(batch));
        pool.spawn(
            move || working.work(),
            move |error| failing.ordered.fail(error),
        );
    }
    if let pool::Pool::Callers = pool {
        batch.work();
    }
    Ok(())
}

#[cfg(not(feature = "threads"))]
fn start_workers<J: Job>(batch: &Arc<Batch<J>>, _: usize) -> io::Result<()> {
    batch.work();
    Ok(())
}

impl<J: Job> Batch<J> {
    fn work(&self) {
        let mut item = J::Item::default();
        let mut bytes = Vec::new();
        while let Some((index, read)) = self.take(&mut item) {
            let spill = |bytes: &mut Vec<u8>| self.ordered.spill(index, bytes);
            let answer = read.map(|()| {
                self.job
                    .answer(&item, Stream::new(index, &mut bytes, &spill))
            });
            if !self.ordered.commit(&self.job, index, &mut bytes, answer) {
                return;
            }
        }
    }

    /// The number of the next sentence, and whether it could be read into `item`.
    fn take(&self, item: &mut J::Item) -> Option<(u64, Result<(), J::Error>)> {
        let mut guard = self.input.lock().unwrap_or_else(PoisonError::into_inner);
        let (input, taken) = guard.as_mut()?;
        let index = *taken;
        *taken += 1;
        match J::read(input, item) {
            Ok(true) => Some((index, Ok(()))),
            Ok(false) => {
                *guard = None;
                self.ordered.end_at(index);
                None
            }
            Err(error) => {
                *guard = None;
                Some((index, Err(error)))
            }
        }
    }
}
