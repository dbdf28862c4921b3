//! Where the ambiguity is, from inside and outside values alone.

mod ambiguity;
mod choices;
mod rivals;
mod tally;

pub use ambiguity::{Ambiguity, Attachment, Constituent, Share};
pub use choices::{Alternative, Choice, ChoiceKind};
pub(crate) use tally::Tally;
