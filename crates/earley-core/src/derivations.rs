//! The layer that `earley-forest` is built on: a sentence's derivations, and the means to compute over them.
//!
//! It is for that crate alone, and may change in any release. Other programs get the same graph from `Forest`.
//! `docs/explanation/architecture.md` in the repository explains it with an example.
//!
//! This module only names what the rest of the crate defines.

// The graph.
pub use crate::engine::graph::{Link, NodeRef, Refiner, Trimmed};
pub use crate::grammar::HeadRank;
pub use crate::parser::{Derivations, FinishUses, Reached, Thinned, TreeNode};

// The numbers that it is evaluated in, and the solvers for its cycles.
pub use crate::engine::automaton::score;
pub use crate::engine::numbers::{Eliminated, Number, Scaled, Term, newton};

// The limits that every pass obeys.
pub use crate::limits::{Budget, Meter, Pace};
pub use crate::tokenizer::TokenizeError;

// What a search needs besides: lemmas, a treebank's trees, and their heads.
pub use crate::grammar::default_head;
pub use crate::text::Lemmas;
pub use crate::tools::treebank::BracketedTree;

// Small tools.
pub use crate::support::{Groups, IndexSet, fraction};
