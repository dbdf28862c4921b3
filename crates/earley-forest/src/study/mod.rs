//! Where the ambiguity is, from inside and outside values alone.

mod ambiguity;
mod choices;
mod empties;
mod likely;
mod meanings;
mod rivals;
mod splits;
mod tally;
mod twins;

pub use ambiguity::{Ambiguity, Attachment, Constituent, Share};
pub use choices::{Alternative, Choice, ChoiceKind};
pub use rivals::Rivalry;
pub(crate) use tally::Tally;

pub use meanings::Meaning;
