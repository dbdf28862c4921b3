//! Parsing as textbooks print it: Earley's chart state by state, and the steps of the other classic parsers.
//!
//! These are written to be read, and are slow. They share no parsing code with the fast chart.

mod chart;
mod cyk;
mod dotted;
mod earley;
mod recorder;
mod shift_reduce;
mod top_down;
mod trace;
mod tracer;

pub use chart::{Operation, State, TextbookChart};
pub use earley::{Scanning, TextbookParser};
pub use trace::{Cell, Ending, Step, Trace};
pub use tracer::{Algorithm, Tracer};
