//! Text: bytes to lines, and sentences to tokens and a lattice. The chart knows nothing of this module.

mod characters;
mod lexicon;
mod lines;
mod marks;
mod sentence;
pub(crate) mod spelling;
mod split;
mod tokenizer;

pub(crate) use lexicon::Lexicon;
pub use lines::{Encoding, Lines, UnknownEncoding};
pub use marks::Mark;
pub use sentence::{Sentence, SentenceError, Tokens};
pub use tokenizer::{Split, Tokenizer};
