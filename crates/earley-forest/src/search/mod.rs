//! Finds a Tregex pattern in a tree, or in all the trees of a forest.
//!
//! "ate rice with beans" has two trees. The pattern `PP > VP` asks for a PP whose parent is a VP. The first tree has
//! one, and the second has none. So there is one *match*, the PP "with beans", and its probability is the first tree's.
//!
//! A pattern can relate any two nodes of a tree, however far apart. So it is matched against one tree at a time, and not
//! against the packed forest.
//!
//! | Module | Job |
//! |---|---|
//! | `tree` | A tree in the form that is searched |
//! | `collins` | The head rules that Tregex uses for Penn trees |
//! | `relation` | The nodes that stand in some relation to a node |
//! | `syntax`, `scanner`, `reader` | The parts of a pattern, and reading them from text |
//! | `pattern` | The public handle on those parts |
//! | `matcher` | Every way to match a pattern in one tree |
//! | `matches` | The matches of many trees, with their probabilities |
//! | `forest`, `treebank` | Which trees are searched |

mod collins;
mod forest;
mod matcher;
mod matches;
mod pattern;
mod reader;
mod relation;
mod scanner;
mod syntax;
mod tree;
mod treebank;

pub use matches::{Match, MatchedNode, Matches};
pub use pattern::Pattern;
pub use scanner::PatternError;
pub use treebank::search_bracketed;
