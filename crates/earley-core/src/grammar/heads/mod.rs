//! Which child of a constituent holds its head word.
//!
//! Take the line `%head VP left VP Verb`. Under a `VP`, a child `VP` has rank 0, a `Verb` has rank 1, and any other
//! child has rank 2. In `VP -> Verb Adv VP`, the `Verb` is the head at first. The `Adv` has a worse rank, and changes
//! nothing. The `VP` has a better one, and displaces the `Verb`.
//!
//! A rank depends only on the labels of the parent and the child. So a head can be found by reading the children once
//! from left to right, which works on the shared first children of a forest as well as on one tree.
//!
//! A label with no `%head` line has a default. `kinds` guesses from a name what it stands for, and `defaults` says which
//! kinds of child each kind of phrase prefers.

mod defaults;
mod kinds;

use super::Compiled;
use crate::rules::{Nonterminal, Side, Symbol};
use defaults::Defaults;

/// How good a head a child is for its parent. Only ranks under one parent label can be compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct HeadRank {
    /// How many searches come before the one that finds the child.
    search: u32,
    /// The side from which that search starts.
    side: Side,
}

impl HeadRank {
    /// Whether a child of this rank takes the head from a child on its left that has the rank `earlier`.
    #[inline]
    pub fn displaces(self, earlier: HeadRank) -> bool {
        self.search < earlier.search || (self.search == earlier.search && self.side == Side::Right)
    }
}

/// A grammar's head rules, ready to be looked up.
pub(super) struct Heads {
    defaults: Defaults,
}

impl Compiled {
    /// The rank of a child under a label. The child is a label, a terminal of the input, or `None` for a word that
    /// only its tag matched.
    pub(crate) fn head_rank(&self, parent: Nonterminal, child: Option<Symbol>) -> HeadRank {
        let heads = self.heads.get_or_init(|| Heads {
            defaults: Defaults::new(&self.rules),
        });
        let spelled = child.map(|child| match child {
            Symbol::Terminal(word) => self.lexicon.spelled(word).into(),
            label => label,
        });
        heads.defaults.rank(parent, spelled)
    }
}
