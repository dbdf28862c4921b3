//! What can be told about a grammar without parsing: its faults and its figures.

mod derivable;
mod faults;
pub(crate) mod relations;
mod report;

pub(crate) use derivable::{Yields, shortest_yields};
pub use report::Report;
