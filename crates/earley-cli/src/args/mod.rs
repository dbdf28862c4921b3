//! The flags that commands share, and readers for their values.

mod format;
mod shared;
mod values;

pub(crate) use format::{Format, extension};
pub(crate) use shared::{BUILT_IN_MODEL, BatchArgs, GrammarArgs, hiding};
pub(crate) use values::{count_from_one, one_of, probability, seconds, size, span};
