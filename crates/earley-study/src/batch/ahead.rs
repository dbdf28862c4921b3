//! An iterator whose items are worked out ahead, with a rayon task for each.
//!
//! When the caller asks for answer 0, 512 tasks are started. Each takes the next sentence, and sends back its answer with
//! the sentence's number. If answer 2 arrives first, it is kept until its turn. Each later call starts one more task.

use std::collections::HashMap;
use std::sync::mpsc::{Receiver, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::{io, iter};

use super::pool::Pool;

/// So many answers may be under way, or wait for the caller. Each may hold a forest.
const MOST_ANSWERS_AHEAD: usize = 512;

/// What a task sends back: a number and its answer, which is `None` past the last sentence. If it panics, an error.
type Message<T> = io::Result<(usize, Option<T>)>;

/// `sentences.map(answer)`, on so many threads.
pub(super) fn map<T: Send + 'static>(
    sentences: impl Iterator<Item = String> + Send + 'static,
    threads: usize,
    answer: impl Fn(String) -> T + Send + Sync + 'static,
) -> impl Iterator<Item = io::Result<T>> {
    let (answers, failure) = match Pool::new(threads) {
        Ok(pool) => (Some(map_on(pool, sentences, answer)), None),
        Err(error) => (None, Some(Err(error))),
    };
    failure.into_iter().chain(answers.into_iter().flatten())
}

fn map_on<T: Send + 'static>(
    pool: Pool,
    sentences: impl Iterator<Item = String> + Send + 'static,
    answer: impl Fn(String) -> T + Send + Sync + 'static,
) -> impl Iterator<Item = io::Result<T>> {
    // After the last sentence comes `None` for ever, so that every task has a number to answer to.
    let numbered = Mutex::new(sentences.map(Some).chain(iter::repeat(None)).enumerate());
    let answer_one = Arc::new(move || {
        let (number, sentence) = numbered
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .next()?;
        Some((number, sentence.map(&answer)))
    });
    let (sender, receiver) = channel::<Message<T>>();
    let start_a_task = move || {
        let answer_one = Arc::downgrade(&answer_one);
        let (answers, failures) = (sender.clone(), sender.clone());
        let task = move || {
            // A task that starts after the iterator has been dropped finds nothing to do.
            if let Some(answered) = answer_one.upgrade().and_then(|answer_one| answer_one()) {
                _ = answers.send(Ok(answered));
            }
        };
        pool.spawn(task, move |error| _ = failures.send(Err(error)));
    };

    let (mut started, mut turn, mut early) = (0, 0, HashMap::new());
    iter::from_fn(move || {
        while started < turn + MOST_ANSWERS_AHEAD {
            start_a_task();
            started += 1;
        }
        while !early.contains_key(&turn) {
            match receive(&receiver)? {
                Ok((number, answer)) => _ = early.insert(number, answer),
                Err(panic) => {
                    // The next call then finds that the answers have ended.
                    early.insert(turn, None);
                    return Some(Err(panic));
                }
            }
        }
        let answer = early.remove(&turn)??;
        turn += 1;
        Some(Ok(answer))
    })
    .fuse()
}

/// Waits for a message. A caller on one of the pool's own threads runs tasks meanwhile, or else a pool of one thread would
/// never get on.
fn receive<T>(receiver: &Receiver<T>) -> Option<T> {
    loop {
        if let Ok(message) = receiver.try_recv() {
            return Some(message);
        }
        if rayon::yield_now() != Some(rayon::Yield::Executed) {
            return receiver.recv().ok();
        }
    }
}
