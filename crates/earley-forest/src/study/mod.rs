//! Where the ambiguity is, from inside and outside values alone.

mod ambiguity;
mod choices;
mod empties;
mod likely;
mod likely_trees;
mod look_shares;
mod looks;
mod meanings;
mod rivals;
mod share;
mod splits;
mod tally;
mod twins;

pub use ambiguity::Ambiguity;
pub use choices::{Alternative, Choice, ChoiceKind};
pub(crate) use look_shares::MergedAnalysis;
pub(crate) use looks::{LookId, Looks};
pub use rivals::Rivalry;
pub use share::{Attachment, Constituent, Share};
pub(crate) use tally::Tally;

pub use meanings::Meaning;
