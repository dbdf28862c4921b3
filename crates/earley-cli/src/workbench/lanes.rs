//! Stops the work on a request that nobody waits for any more.
//!
//! A forest is kept from one request to the next, so it cannot hold one request's [`Cancel`]. It holds one that asks
//! which request its thread is working for.

use std::cell::RefCell;

use earley_study::Cancel;

thread_local! {
    static REQUEST: RefCell<Cancel> = RefCell::default();
}

pub(super) fn cancel_of_any_request() -> Cancel {
    Cancel::when(is_abandoned)
}

fn is_abandoned() -> bool {
    REQUEST.with_borrow(Cancel::is_cancelled)
}

/// One request. Dropping it cancels its work.
#[derive(Default)]
pub(super) struct Lane(Cancel);

impl Lane {
    pub(super) fn carrying<T, F: FnOnce() -> T>(&self, work: F) -> impl FnOnce() -> T + use<T, F> {
        let cancel = self.0.clone();
        move || {
            REQUEST.set(cancel);
            work()
        }
    }
}

impl Drop for Lane {
    fn drop(&mut self) {
        self.0.cancel();
    }
}
