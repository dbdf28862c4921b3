//! What the two kinds of encoder have in common.

use std::panic::{RefUnwindSafe, UnwindSafe};

use earley_core::LimitError;
use earley_core::internal::Meter;

/// The part of a network that reads a sentence, and gives each word a *state*: a vector that knows its context.
pub(crate) trait Encoder: Send + Sync + UnwindSafe + RefUnwindSafe {
    /// The length of a state.
    fn width(&self) -> usize;

    /// Whether it has a vector for this very word. An encoder of pieces has none.
    fn knows(&self, _word: &str) -> bool {
        false
    }

    /// A state for the start of the sentence, for each word, and for its end.
    fn states(&self, words: &[&str], meter: &mut Meter) -> Result<Vec<f32>, ReadError>;
}

/// Why a network cannot read a sentence.
#[derive(Debug, thiserror::Error)]
pub enum ReadError {
    /// A limit was passed.
    #[error(transparent)]
    Limit(#[from] LimitError),
    /// A pretrained encoder has no vectors for later positions.
    #[error(
        "this model reads at most {most} pieces of words, and the sentence has {pieces}; cut it into shorter sentences, or use the model english"
    )]
    TooLong {
        /// How many the sentence has.
        pieces: usize,
        /// How many the encoder takes.
        most: usize,
    },
    /// The system refused something, such as a thread.
    #[error("the model cannot run: {0}")]
    Failed(String),
}
