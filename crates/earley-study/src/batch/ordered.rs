//! Puts the workers' answers back in the order of the input.

use std::collections::HashMap;
use std::io;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::Job;

/// Past this, a worker that is ahead waits.
const MOST_BYTES_PARKED: usize = 32 << 20;
/// The same for the output of one sentence that is still being answered.
const MOST_BYTES_AHEAD: usize = 8 << 20;
/// What parking any answer costs.
const BYTES_FOR_A_PLACE: usize = 200;
const TIME_BETWEEN_TICKS: Duration = Duration::from_millis(50);

/// An answer that came before its turn.
struct Parked<J: Job> {
    answer: Result<J::Answer, J::Error>,
    written: Vec<u8>,
    bytes: usize,
}

struct State<J: Job> {
    /// `None` once the batch has ended.
    output: Option<J::Output>,
    /// The sentence whose turn it is.
    next: u64,
    /// The number of sentences, once the input has ended.
    end: Option<u64>,
    failure: Option<J::Error>,
    parked: HashMap<u64, Parked<J>>,
    parked_bytes: usize,
    /// The number of workers that wait for their turn.
    waiting: usize,
}

pub(super) struct Ordered<J: Job> {
    state: Mutex<State<J>>,
    turn: Condvar,
    ended: Condvar,
}

impl<J: Job> State<J> {
    fn is_open(&self) -> bool {
        self.failure.is_none() && self.output.is_some()
    }

    fn is_over(&self) -> bool {
        !self.is_open() || self.end == Some(self.next)
    }

    fn gather(&mut self, job: &J, answer: Result<J::Answer, J::Error>, written: &[u8]) {
        if let (Some(output), None) = (&mut self.output, &self.failure) {
            self.failure = answer
                .and_then(|answer| job.gather(output, answer, written))
                .err();
        }
        self.next += 1;
    }
}

impl<J: Job> Ordered<J> {
    pub(super) fn new(output: Option<J::Output>) -> Self {
        let state = State {
            output,
            next: 0,
            end: None,
            failure: None,
            parked: HashMap::new(),
            parked_bytes: 0,
            waiting: 0,
        };
        Self {
            state: Mutex::new(state),
            turn: Condvar::new(),
            ended: Condvar::new(),
        }
    }

    fn lock(&self) -> MutexGuard<'_, State<J>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Waits for the turn of `index`, but only for as long as `must_wait`.
    fn wait_for_turn(
        &self,
        index: u64,
        must_wait: impl Fn(&State<J>) -> bool,
    ) -> MutexGuard<'_, State<J>> {
        let mut state = self.lock();
        while state.next != index && state.is_open() && must_wait(&state) {
            state.waiting += 1;
            state = self
                .turn
                .wait(state)
                .unwrap_or_else(PoisonError::into_inner);
            state.waiting -= 1;
        }
        state
    }

    /// Writes out the first part of a long answer, if its turn has come.
    pub(super) fn spill(&self, index: u64, written: &mut Vec<u8>) -> io::Result<()> {
        let mut state = self.wait_for_turn(index, |_| written.len() > MOST_BYTES_AHEAD);
        if !state.is_open() {
            return Err(io::ErrorKind::BrokenPipe.into());
        }
        if state.next == index
            && let Some(output) = &mut state.output
        {
            J::write(output, written)?;
            written.clear();
        }
        Ok(())
    }

    /// Gathers or parks an answer, and leaves `written` empty. Says whether the batch goes on.
    pub(super) fn commit(
        &self,
        job: &J,
        index: u64,
        written: &mut Vec<u8>,
        answer: Result<J::Answer, J::Error>,
    ) -> bool {
        let mut guard = self.wait_for_turn(index, |state| state.parked_bytes > MOST_BYTES_PARKED);
        let state = &mut *guard;
        if state.next == index {
            state.gather(job, answer, written);
            while let Some(parked) = state.parked.remove(&state.next) {
                state.parked_bytes -= parked.bytes;
                state.gather(job, parked.answer, &parked.written);
            }
            if state.waiting > 0 {
                self.turn.notify_all();
            }
            if state.is_over() {
                self.ended.notify_one();
            }
        } else {
            let bytes = BYTES_FOR_A_PLACE + written.len() + answer.as_ref().map_or(0, J::bytes);
            state.parked_bytes += bytes;
            state.parked.insert(
                index,
                Parked {
                    answer,
                    written: written.clone(),
                    bytes,
                },
            );
        }
        written.clear();
        state.is_open()
    }

    /// Ends the batch early.
    pub(super) fn fail(&self, error: io::Error) {
        self.lock().failure.get_or_insert(error.into());
        self.ended.notify_one();
    }

    pub(super) fn end_at(&self, sentences: u64) {
        self.lock().end = Some(sentences);
        self.ended.notify_one();
    }

    /// Waits for the batch to end, and gives the output back.
    pub(super) fn wait(&self, output: &mut Option<J::Output>) -> Result<(), J::Error> {
        let mut state = self.lock();
        while !state.is_over() {
            (state, _) = self
                .ended
                .wait_timeout(state, TIME_BETWEEN_TICKS)
                .unwrap_or_else(PoisonError::into_inner);
            if let Some(Err(error)) = state.output.as_mut().map(J::tick) {
                state.failure.get_or_insert(error);
            }
        }
        *output = state.output.take();
        // Workers that wait for a turn that will never come must be let go.
        self.turn.notify_all();
        match state.failure.take() {
            Some(error) => Err(error),
            None => Ok(()),
        }
    }
}
