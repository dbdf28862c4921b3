//! A sentence that has been copied out of Python, so that any thread can parse it.

use earley_study::SpanScores;

/// Text to be cut, or tokens with their tags.
#[derive(Clone)]
pub(crate) enum Sentence {
    Text(String),
    Tokens(Vec<(String, Option<String>)>),
}

impl Default for Sentence {
    fn default() -> Self {
        Self::Text(String::new())
    }
}

impl Sentence {
    pub(crate) fn parse(&self, study: &earley_study::Study) -> earley_study::Outcome {
        match self {
            Self::Text(text) => study.parse(text),
            Self::Tokens(tokens) => study.parse_tokens(tokens),
        }
    }
}

/// A sentence, and its scores if it was given any, or why those cannot be used.
#[derive(Default)]
pub(crate) struct ScoredSentence(
    pub(crate) Sentence,
    pub(crate) Option<Result<SpanScores, String>>,
);

impl ScoredSentence {
    pub(crate) fn parse(&self, study: &earley_study::Study) -> earley_study::Outcome {
        match self {
            Self(sentence, None) => sentence.parse(study),
            Self(Sentence::Text(text), Some(Ok(scores))) => study.parse_with_scores(text, scores),
            Self(Sentence::Tokens(tokens), Some(Ok(scores))) => {
                study.parse_tokens_with_scores(tokens, scores)
            }
            Self(_, Some(Err(reason))) => earley_study::Outcome::refused(reason),
        }
    }
}
