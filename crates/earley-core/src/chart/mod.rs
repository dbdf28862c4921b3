//! The fast Earley chart.
//!
//! An item is a state of a non-terminal's automaton with an origin. Predictions are bits, not items. A set is
//! completed span by span, shortest first, so that all the sources of a node are found together and stored
//! side by side. The price is that this chart is not the one that a textbook prints: see `classroom`.

mod agenda;
mod best;
mod complete;
pub(crate) mod deferred;
pub(crate) mod leo;
pub(crate) mod predict;
mod scan;
pub(crate) mod sets;
