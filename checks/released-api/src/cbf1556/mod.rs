//! What release cbf1556 added.

pub mod core;
pub mod forest;
pub mod job;
pub mod study;

pub use earley_forest::{
    Cancel, GrammarErrorKind, Lines, NodeKind, Notation, RightSide, Robustness, Rule, Sentences,
    TextForm, UnknownNotation, num_bigint, petgraph,
};

pub const ENGLISH: &str = earley_study::ENGLISH;
pub const INFINITE: earley_study::Count = earley_study::Count::INFINITE;
