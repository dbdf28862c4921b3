//! Runs the library without the GIL, and lets Ctrl-C stop it.
//!
//! Python only notes a signal, and runs its handler when asked. So each study has a [`Cancel`] that asks, now and then,
//! on whichever thread Python has called us from.

use std::cell::{Cell, RefCell};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use earley_study::Cancel;
use pyo3::prelude::*;

/// Asking takes the GIL, for which another thread may make us wait.
pub(crate) const TIME_BETWEEN_LOOKS: Duration = Duration::from_millis(100);

thread_local! {
    /// When to ask next. It is `None` unless Python is waiting for this thread.
    static NEXT_LOOK: Cell<Option<Instant>> = const { Cell::new(None) };
    /// What a signal's handler raised.
    static RAISED: RefCell<Option<PyErr>> = const { RefCell::new(None) };
}

pub(crate) fn is_interrupted() -> bool {
    if RAISED.with_borrow(Option::is_some) {
        return true;
    }
    if NEXT_LOOK.get().is_none_or(|next| Instant::now() < next) {
        return false;
    }
    let raised = Python::try_attach(|py| py.check_signals().err()).flatten();
    let is_raised = raised.is_some();
    RAISED.set(raised);
    NEXT_LOOK.set(Some(Instant::now() + TIME_BETWEEN_LOOKS));
    is_raised
}

/// Stops work that Python waits for at Ctrl-C. It stops the work of other threads when `others` is thrown.
pub(crate) fn cancel(others: Cancel) -> Cancel {
    Cancel::when(move || {
        if NEXT_LOOK.get().is_some() {
            is_interrupted()
        } else {
            others.is_cancelled()
        }
    })
}

pub(crate) fn detached<T: Send>(
    py: Python<'_>,
    work: impl FnOnce() -> PyResult<T> + Send,
) -> PyResult<T> {
    // A signal's handler may call us again, so the outer call's state is put back.
    let outer = NEXT_LOOK.replace(Some(Instant::now() + TIME_BETWEEN_LOOKS));
    let result = py.detach(work);
    NEXT_LOOK.set(outer);
    RAISED.take().map_or(result, Err)
}

/// Python catches a panic as an exception, and may go on using the object. So a poisoned lock is taken all the same.
pub(crate) fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
