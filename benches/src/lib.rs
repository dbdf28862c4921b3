//! What the timed programs share. Each prints `name value` lines for `compare.py`.

use std::time::Instant;

/// The result of `work`, and the seconds that it took.
pub fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let began = Instant::now();
    (work(), began.elapsed().as_secs_f64())
}

/// Runs `pass` so many times, and prints the time of the first, the time of the fastest, and its answers.
pub fn report(passes: usize, mut pass: impl FnMut() -> Vec<String>) {
    let (answers, first) = timed(&mut pass);
    let fastest = (1..passes)
        .map(|_| timed(&mut pass).1)
        .fold(first, f64::min);
    println!(
        "first {first}\nparse {fastest}\nanswers {}",
        answers.join(" ")
    );
}
