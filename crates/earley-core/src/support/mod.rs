//! Small containers that the rest of the crate is built from.

pub(crate) mod bits;
mod debug;
mod groups;
mod names;
mod near;
pub(crate) mod spelling;

pub(crate) use debug::opaque_debug;
pub(crate) use groups::Groups;
pub(crate) use names::Names;
pub(crate) use near::NearNames;
