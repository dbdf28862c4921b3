//! The sentences of a grammar.

mod random;
mod spelling;

pub use random::Generator;
