//! What release 59f3e41 added.

pub mod core;
pub mod exports;
pub mod forest;
pub mod model;
pub mod study;
