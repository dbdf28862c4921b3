//! Tries random sentences for ambiguity, on other threads.

use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use earley_forest::{Cancel, Generator};

use crate::study::Study;

/// A search that ends sooner than this is spared the cost of starting the generators.
const HEAD_START: Duration = Duration::from_millis(100);
const TIME_BETWEEN_LOOKS: Duration = Duration::from_millis(2);

/// The most tokens in a random sentence, round by round. Short sentences are better witnesses, and quicker to parse.
const LENGTHS: [usize; 5] = [12, 25, 50, 100, 400];
const SENTENCES_IN_A_ROUND: usize = 1000;

/// Runs `search` on this thread. Gives its result, and the shortest ambiguous sentence that was guessed meanwhile.
/// Throwing `stop` must cancel the study's parses.
pub(super) fn meanwhile<T>(
    study: &Study,
    stop: &Cancel,
    max_words: Option<usize>,
    threads: usize,
    search: impl FnOnce() -> T,
) -> (T, Option<Vec<String>>) {
    let shortest = Mutex::new(None);
    let threads = crate::batch::threads_for(threads);
    let searched = std::thread::scope(|scope| {
        for thread in 1..threads as u64 {
            let shortest = &shortest;
            // If no thread can be had, the search goes on without guesses.
            _ = std::thread::Builder::new().spawn_scoped(scope, move || {
                guess(study, stop, max_words, thread, shortest)
            });
        }
        let searched = search();
        stop.cancel();
        searched
    });
    (
        searched,
        shortest
            .into_inner()
            .unwrap_or_else(PoisonError::into_inner),
    )
}

fn guess(
    study: &Study,
    stop: &Cancel,
    max_words: Option<usize>,
    thread: u64,
    shortest: &Mutex<Option<Vec<String>>>,
) {
    let began = std::time::Instant::now();
    while began.elapsed() < HEAD_START && !stop.is_cancelled() {
        std::thread::sleep(TIME_BETWEEN_LOOKS);
    }
    let known = || shortest.lock().unwrap_or_else(PoisonError::into_inner);
    for (round, &length) in (0u64..)
        .zip(LENGTHS.iter().cycle())
        .take_while(|_| !stop.is_cancelled())
    {
        let to_beat = known()
            .as_ref()
            .map_or(usize::MAX, |tokens| tokens.len().saturating_sub(1));
        let most = length.min(to_beat).min(max_words.unwrap_or(usize::MAX));
        let mut generator =
            Generator::new(study.grammar(), thread << 32 | round, most).cancelled_by(stop);
        for _ in 0..SENTENCES_IN_A_ROUND {
            let Ok(sentence) = generator.sentence() else {
                break;
            };
            let outcome = study.parse(&sentence);
            if outcome.count().is_ok_and(|count| count > 1.into()) {
                let mut known = known();
                if known
                    .as_ref()
                    .is_none_or(|tokens| outcome.tokens().len() < tokens.len())
                {
                    *known = Some(outcome.tokens().iter().map(str::to_owned).collect());
                }
            }
        }
    }
}
