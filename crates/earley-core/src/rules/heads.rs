//! The `%head` lines of a grammar, as they were written.

/// The side from which a constituent's children are searched.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Side {
    Left,
    Right,
}
