//! The parts of the parser and the tools that `earley-study` makes answers from. They may change in any release.
//!
//! This module only names what the rest of the crate defines.

pub use crate::limits::{Budget, Meter};
pub use crate::parser::{Parsed, Path, Thinned, Totals, Want};
pub use crate::support::fraction;
pub use crate::text::{Excerpt, Lemmas, place_of};
pub use crate::tokenizer::treebank_spelling;
pub use crate::tools::language::{AmbiguitySearch, SearchStep};
pub use crate::tools::prefix::{PrefixModel, PrefixParser};
pub use crate::tools::treebank::{BracketedTree, Tolerated, TreeFile, TreeStream};
