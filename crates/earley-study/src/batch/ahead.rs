//! An iterator whose items are worked out ahead, with a rayon task for each.

use std::collections::HashMap;
use std::io;
use std::sync::mpsc::channel;
use std::sync::{Arc, Mutex, PoisonError};

use super::pool::Pool;

/// So many answers may be under way, or wait for the caller. Each may hold a forest.
const MOST_ANSWERS_AHEAD: usize = 512;

/// `sentences.map(answer)`, on so many threads.
pub(super) fn map<T: Send + 'static>(
    sentences: impl Iterator<Item = String> + Send + 'static,
    threads: usize,
    answer: impl Fn(String) -> T + Send + Sync + 'static,
) -> impl Iterator<Item = io::Result<T>> {
    let (pool, failure) = match Pool::new(threads) {
        Ok(pool) => (Some(pool), None),
        Err(error) => (None, Some(Err(error))),
    };
    // After the last sentence comes `None` for ever, so that every task has a number to answer to.
    let numbered = sentences
        .map(Some)
        .chain(std::iter::repeat(None))
        .enumerate();
    let shared = Arc::new((Mutex::new(numbered), answer));
    let (sender, receiver) = channel();
    let (mut started, mut next, mut early) = (0, 0, HashMap::new());
    let answers = std::iter::from_fn(move || {
        for _ in
            std::mem::replace(&mut started, next + MOST_ANSWERS_AHEAD)..next + MOST_ANSWERS_AHEAD
        {
            // A task that starts after the iterator has been dropped finds nothing to do.
            let (shared, answers, failures) =
                (Arc::downgrade(&shared), sender.clone(), sender.clone());
            let task = move || {
                let Some(shared) = shared.upgrade() else {
                    return;
                };
                let taken = shared
                    .0
                    .lock()
                    .unwrap_or_else(PoisonError::into_inner)
                    .next();
                if let Some((number, sentence)) = taken {
                    _ = answers.send(Ok((number, sentence.map(&shared.1))));
                }
            };
            pool.as_ref()?
                .spawn(task, move |error| _ = failures.send(Err(error)));
        }
        while !early.contains_key(&next) {
            // A caller on one of the pool's own threads must lend a hand, or a pool of one thread would never get on.
            let mut arrived = receiver.try_recv().ok();
            if arrived.is_none() && rayon::yield_now() != Some(rayon::Yield::Executed) {
                arrived = receiver.recv().ok();
            }
            match arrived {
                Some(Ok((number, answer))) => _ = early.insert(number, answer),
                Some(Err(panic)) => {
                    early.insert(next, None);
                    return Some(Err(panic));
                }
                None => {}
            }
        }
        next += 1;
        early.remove(&(next - 1))?.map(Ok)
    });
    failure.into_iter().chain(answers.fuse())
}
