//! Small containers that the rest of the crate is built from. They use nothing else of it.

pub(crate) mod bits;
mod components;
mod debug;
mod groups;
mod names;
mod near;
pub(crate) mod shape;
pub(crate) mod spelling;

pub(crate) use components::{Component, components, graph_of};
pub(crate) use debug::opaque_debug;
pub use groups::Groups;
pub(crate) use names::Names;
pub(crate) use near::{Hints, NearNames};

/// A map that keeps its keys in the order of insertion, and numbers them so. It hashes as the crate's other maps do.
pub(crate) type IndexMap<K, V> = indexmap::IndexMap<K, V, hashbrown::DefaultHashBuilder>;
/// The same for a set.
pub type IndexSet<T> = indexmap::IndexSet<T, hashbrown::DefaultHashBuilder>;

/// Random bits as a number from 0 up to, but not including, 1.
pub fn fraction(bits: u64) -> f64 {
    let kept = bits >> (u64::BITS - f64::MANTISSA_DIGITS);
    kept as f64 / (1u64 << f64::MANTISSA_DIGITS) as f64
}
