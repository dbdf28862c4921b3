//! The node-and-link graph that the chart fills and the forest reads.

mod arena;
mod compact;
mod refine;
mod trim;

pub(crate) use arena::{Graph, Pending, check_ids};
pub use arena::{Link, NodeRef};
pub use refine::Refiner;
pub(crate) use refine::{MOST_VARIANTS_IN_CYCLE, Refinement};
pub(crate) use trim::{Trimmed, Trimmer, Visitor};
