//! The fast Earley chart.
//!
//! An item is a state of a non-terminal's automaton with an origin. Predictions are bits, not items. A set is
//! completed span by span, shortest first, so that all the sources of a node are found together and stored
//! side by side. The price is that this chart is not the one that a textbook prints: see `classroom`.

mod agenda;
mod best;
mod complete;
mod deferred;
mod failure;
mod lattice;
mod leo;
mod parser;
mod predict;
mod recognizer;
mod scan;
mod sets;

pub use failure::Failure;
pub use lattice::Lattice;
pub use parser::{Chart, Parser};
pub use recognizer::Recognizer;
