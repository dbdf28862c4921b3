//! Single trees out of a forest: listed, numbered, drawn at random, or ranked by weight.

mod best;
mod consensus;
mod flat;
mod fragments;
mod head;
mod list;
mod loop_free;
mod numbered;
mod order;
mod owned;
mod ranked;
mod resolved;
mod saved;
mod tree;
mod weighted;

pub use fragments::Fragments;
pub use numbered::NumberedTrees;
pub use order::{BestTrees, Order, OwnedTrees, Trees};
pub use owned::OwnedTree;
pub use saved::SavedTree;
pub use tree::Tree;
