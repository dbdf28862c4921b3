//! A frozen program that uses every public item of every release. If it stops compiling, a promise is broken.
//!
//! `cbf1556` has what that release added, and the other modules have the items of c6813dd.
//! `r59f3e41` has what release 59f3e41 added.
//!
//! Each function is called with its released signature, each enum is matched, and each type is returned as the traits
//! that it had. Add to it after a release, and change nothing that is here.

#![expect(
    clippy::implied_bounds_in_impls,
    clippy::needless_lifetimes,
    clippy::type_complexity,
    reason = "each signature is spelled out whole"
)]

pub mod answers;
pub mod cbf1556;
pub mod classroom;
pub mod forests;
pub mod grammars;
pub mod input;
pub mod parsing;
pub mod pictures;
pub mod r59f3e41;
pub mod semiring;

use std::borrow::Cow;
use std::panic::{RefUnwindSafe, UnwindSafe};

pub use earley_forest::{
    Chart, Diagnostic, Encoding, Failure, Generator, Grammar, GrammarBuilder, GrammarError,
    GrammarReader, Lattice, LimitError, Limits, Mark, Nonterminal, Parser, Place, Recognizer,
    Report, Sentence, SentenceError, Severity, Split, Symbol, Terminal, Tokenizer, Tokens,
    Transform, Treebank, UnknownEncoding, classroom as reexported_classroom,
};

/// Every trait that the compiler gives by itself.
pub trait Portable: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {}

impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe> Portable for T {}

fn is<T>(_: T) {}

pub fn visible(text: &str) -> Cow<'_, str> {
    earley_forest::visible(text)
}
