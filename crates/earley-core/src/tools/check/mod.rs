//! What can be told about a grammar without parsing: its faults and its figures.

mod derivable;
mod faults;
mod heads;
pub(crate) mod relations;
mod report;

pub(crate) use derivable::Yields;
pub use report::Report;
