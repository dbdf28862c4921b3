//! Text: bytes to lines, and sentences to tokens and a lattice. The chart knows nothing of this module.

mod characters;
mod encoding;
mod guess;
mod gzip;
mod lexicon;
mod lines;
mod marks;
mod sentence;
pub(crate) mod spelling;
mod split;
mod tokenizer;

pub use encoding::{Encoding, UnknownEncoding};
pub(crate) use lexicon::Lexicon;
pub use lines::Lines;
pub use marks::Mark;
pub use sentence::{Sentence, SentenceError, Tokens};
pub use tokenizer::{Split, TokenizeError, Tokenizer};
