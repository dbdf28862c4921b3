//! Earley's algorithm. To learn it, start at `chart`, which opens with a worked example.
//!
//! | Module | Holds |
//! |---|---|
//! | `numbers` | Big counts, weights that cannot underflow, and solvers for the equations of cycles |
//! | `spans` | Scores from outside, for labels over spans |
//! | `lattice` | The parser's input: the symbols that each token may be |
//! | `automaton` | The rules compiled for the chart, with the weights in a table beside them |
//! | `graph` | Nodes and links in flat arrays, and the ways to trim and refine them |
//! | `chart` | Predict, scan and complete |
//!
//! Each may use those above it, and `syntax`, `support` and `limits`. Nothing here knows of text or features.

pub(crate) mod automaton;
pub(crate) mod chart;
pub(crate) mod graph;
pub(crate) mod lattice;
pub(crate) mod numbers;
pub(crate) mod spans;
