//! Which child of a constituent holds its head word.
//!
//! Take the line `%head VP left VP Verb`. Under a `VP`, a child `VP` has rank 0, a `Verb` has rank 1, and any other
//! child has rank 2. In `VP -> Verb Adv VP`, the `Verb` is the head at first. The `Adv` has a worse rank, and changes
//! nothing. The `VP` has a better one, and displaces the `Verb`.
//!
//! A rank depends only on the labels of the parent and the child. So a head can be found by reading the children once
//! from left to right, which works on the shared first children of a forest as well as on one tree.
//!
//! A label with no `%head` line has a default. `kinds` guesses from a name what it stands for, `searches` says which
//! kinds of child each kind of phrase prefers, and `defaults` applies the two to a grammar.

mod declared;
mod defaults;
mod kinds;
mod rank;
mod searches;

use std::sync::Arc;

use super::{Compiled, Grammar};
use crate::syntax::rules::{Nonterminal, Symbol};
use declared::Declared;
use defaults::Defaults;

pub use defaults::default_head;
pub(crate) use defaults::default_head_lines;
pub use rank::HeadRank;

/// A grammar's head rules, ready to be looked up. They are made when the first head is asked for.
pub(super) struct Heads {
    declared: Declared,
    defaults: Defaults,
}

impl Compiled {
    fn heads(&self) -> &Arc<Heads> {
        self.heads.get_or_init(|| {
            Arc::new(Heads {
                declared: Declared::new(&self.rules),
                defaults: Defaults::new(&self.rules),
            })
        })
    }

    /// The rank of a child under a label. The child is a label, a terminal of the input, or `None` for a word that
    /// only its tag matched.
    pub(crate) fn head_rank(&self, parent: Nonterminal, child: Option<Symbol>) -> HeadRank {
        let heads = self.heads();
        let declared = heads.declared.rank(&self.lexicon, parent, child);
        declared.unwrap_or_else(|| heads.defaults.rank(&self.lexicon, parent, child))
    }
}

impl Grammar {
    /// Whether, under `parent`, a child with the label `later` takes the head from one on its left with the label `earlier`.
    #[doc(hidden)]
    pub fn takes_head(
        &self,
        parent: Nonterminal,
        later: Nonterminal,
        earlier: Nonterminal,
    ) -> bool {
        let rank = |child: Nonterminal| self.compiled.head_rank(parent, Some(child.into()));
        rank(later).displaces(rank(earlier))
    }

    /// Makes a new grammar find heads as `other` does. It must have no words, and the same symbols for its labels.
    #[doc(hidden)]
    #[must_use]
    pub fn with_heads_of(self, other: &Self) -> Self {
        _ = self.compiled.heads.set(Arc::clone(other.compiled.heads()));
        self
    }

    /// Whether it has a `%head` line.
    #[doc(hidden)]
    pub fn has_head_lines(&self) -> bool {
        !self.compiled.rules.heads.is_empty()
    }
}
