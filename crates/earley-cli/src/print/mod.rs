//! The pieces of output that several commands share.

pub(crate) mod csv;
mod pictures;

pub(crate) use pictures::Pictures;
