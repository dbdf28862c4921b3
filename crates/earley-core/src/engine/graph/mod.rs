//! The node-and-link graph that the chart fills and the forest reads.

mod arena;
mod compact;
mod refine;
mod trim;
mod trimmed;

pub use trimmed::Trimmed;

pub(crate) use arena::{Graph, Pending, check_ids};
pub use arena::{Link, NodeRef};
pub(crate) use refine::Refinement;
pub use refine::Refiner;
pub(crate) use trim::Trimmer;
