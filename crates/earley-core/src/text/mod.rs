//! Text: bytes to lines, prose to sentences, tokens, and the spellings of a grammar's words.
//!
//! It may use `syntax` and `engine`. The chart knows nothing of it.

mod abbreviations;
mod characters;
mod classes;
mod encoding;
mod excerpt;
mod form;
mod guess;
mod gzip;
mod lemmas;
mod lexicon;
mod lines;
mod overlaps;
mod patterns;
mod prose;
mod tokens;
pub(crate) mod typesetting;

pub(crate) use abbreviations::Abbreviation;
pub(crate) use characters::CharacterWords;
pub use encoding::{Encoding, UnknownEncoding};
pub use excerpt::{Excerpt, place_of};
pub use form::TextForm;
pub use lemmas::Lemmas;
pub(crate) use lexicon::Lexicon;
pub use lines::Lines;
pub use prose::{Prose, ProseSentence};
pub use tokens::Tokens;
