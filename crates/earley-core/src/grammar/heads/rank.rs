//! How two children compare as heads.

use crate::syntax::rules::Side;

/// How good a head a child is for its parent. Only ranks under one parent label can be compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct HeadRank {
    /// How many searches come before the one that finds the child.
    pub(super) search: u32,
    /// The side from which that search starts.
    pub(super) side: Side,
}

impl HeadRank {
    /// By default, the best head for a label whose name says nothing is a child with the same label. Whatever an `X`
    /// may be, `X -> Y X` and `X -> X Y` add something to one.
    pub(super) const OWN_LABEL: Self = Self {
        search: 0,
        side: Side::Left,
    };

    /// Whether a child of this rank takes the head from a child on its left that has the rank `earlier`.
    #[inline]
    pub fn displaces(self, earlier: HeadRank) -> bool {
        self.search < earlier.search || (self.search == earlier.search && self.side == Side::Right)
    }

    /// The head among some children, which come from left to right. It reads them all.
    pub fn head_among<C>(
        children: impl Iterator<Item = C>,
        rank: impl Fn(&C) -> Self,
    ) -> Option<C> {
        children.reduce(|best, child| {
            if rank(&child).displaces(rank(&best)) {
                child
            } else {
                best
            }
        })
    }
}
