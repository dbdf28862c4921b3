//! The public handles on the chart: they put a grammar's parts together, and run them on a sentence.
//!
//! [`Parser::run`] is the way in, and `path` chooses what it stores. `parse`, `parse_within` and `parse_best` are its short
//! forms, for callers that always want a chart. This module may use all of the crate but `tools`.

mod chart;
mod derivations;
mod failure;
mod path;
mod phrases;
mod recognizer;
mod resolved;
mod run;
mod state;
mod thinning;
mod totals;
mod uses;

pub use chart::{Chart, Reached};
pub use derivations::{Derivations, NodeKind};
pub use failure::Failure;
pub use path::{Path, Want};
pub use recognizer::Recognizer;
pub use resolved::TreeNode;
pub use run::Parsed;
pub use state::Parser;
pub use thinning::Thinned;
pub use totals::Totals;
pub use uses::FinishUses;
