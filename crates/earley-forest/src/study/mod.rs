//! Where the ambiguity is, from inside and outside values alone.

mod ambiguity;
mod choices;
mod empties;
mod likely;
mod likely_nodes;
mod likely_trees;
mod look_shares;
mod looks;
mod meanings;
mod rivals;
mod share;
mod splits;
mod starts;
mod tally;
mod twins;
mod word_choices;

pub use ambiguity::Ambiguity;
pub use choices::{Alternative, Choice, ChoiceKind};
pub(crate) use look_shares::MergedAnalysis;
pub(crate) use looks::{LookId, Looks};
pub use rivals::Rivalry;
pub use share::{Attachment, Constituent, Share};
pub(crate) use tally::Tally;

pub use meanings::Meaning;
