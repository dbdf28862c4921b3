use earley_core::derivations::TokenizeError;
use earley_core::{Failure, LimitError, SentenceError};

/// Why a forest could not be made, or cannot give what was asked of it.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The sentence's bracket marks make no sense.
    #[error(transparent)]
    Sentence(#[from] SentenceError),
    /// The sentence has no parse.
    #[error(transparent)]
    NoParse(#[from] Failure),
    /// A limit was passed.
    #[error(transparent)]
    Limit(#[from] LimitError),
    /// The forest has a cycle, which the text names, and the request needs a finite number of trees.
    #[error("there are infinitely many trees, through the cycle {0}")]
    Infinite(String),
    /// Going round the cycle that the text names raises a tree's weight.
    #[error("no tree is best: each turn of the cycle {0} raises the weight")]
    NoBest(String),
    /// The weights of the trees sum to zero, or their sum diverges, so they give no probabilities.
    #[error("the weights of the trees sum to zero or diverge, so they give no probabilities")]
    NoDistribution,
    /// The span to draw is empty or lies outside the sentence, which has this many tokens.
    #[error("the span must cover at least one token, between positions 0 and {0}")]
    BadSpan(usize),
    /// A picture would be too large.
    #[error("the picture would have {}{size} nodes, more than the limit of {limit}", if *.is_exact { "" } else { "at least " })]
    #[non_exhaustive]
    TooLarge {
        /// Its words, constituents and markers.
        size: u64,
        /// The limit.
        limit: u64,
        /// Whether all were counted. If not, there are `size` or more.
        is_exact: bool,
    },
}

impl From<TokenizeError> for Error {
    fn from(error: TokenizeError) -> Self {
        match error {
            TokenizeError::Marks(error) => error.into(),
            TokenizeError::Limit(limit) => limit.into(),
        }
    }
}
