//! How a run ends.

use std::fmt::Display;
use std::io;

use earley_study::{GrammarError, LimitError};

/// A run that reached its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Answered,
    Fault,
}

impl Verdict {
    pub(crate) fn fault_if(is_fault: bool) -> Self {
        if is_fault {
            Self::Fault
        } else {
            Self::Answered
        }
    }
}

/// A run that could not.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Fatal {
    #[error("{0}")]
    Message(String),
    /// Errors in the named grammar or treebank.
    #[error("{0}: {1}")]
    Text(String, GrammarError),
    /// A sentence passed a limit while it was printed. This ends only that sentence: the batch driver catches it.
    #[error(transparent)]
    Limit(#[from] LimitError),
    /// Whoever read the output has had enough.
    #[error("the output was closed")]
    ClosedPipe,
    /// The user asked the batch to stop, and it has kept its work.
    #[error("the command was stopped")]
    Interrupted,
}

impl Fatal {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self::Message(message.into())
    }

    pub(crate) fn reading(name: impl Display, error: &io::Error) -> Self {
        Self::Message(format!("cannot read {name}: {}", without_code(error)))
    }

    pub(crate) fn writing(name: impl Display, error: &io::Error) -> Self {
        // Windows has a second way to say that the reader has gone, which Rust does not count as a broken pipe.
        const PIPE_NOT_CONNECTED: i32 = 233;
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ if cfg!(windows) && error.raw_os_error() == Some(PIPE_NOT_CONNECTED) => {
                Self::ClosedPipe
            }
            _ => Self::Message(format!("cannot write {name}: {}", without_code(error))),
        }
    }
}

fn without_code(error: &io::Error) -> String {
    error
        .to_string()
        .split(" (os error")
        .next()
        .unwrap_or_default()
        .to_owned()
}

/// A failed write to an [`Output`](crate::output::Output), whose errors already name it, or one that a limit cut short.
impl From<io::Error> for Fatal {
    fn from(error: io::Error) -> Self {
        match error.downcast::<LimitError>() {
            Ok(limit) => Self::Limit(limit),
            Err(error) => error
                .downcast()
                .unwrap_or_else(|error| Self::writing("the output", &error)),
        }
    }
}
