//! What is known of one word.

use std::ops::Range;

use earley_core::internal::{PrefixModel, PrefixParser};
use earley_forest::{Lattice, LimitError};
use serde::Serialize;

use crate::problem::{Problem, Status};

/// One word of a sentence. It serialises as an entry of the command's `words`.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct WordSurprisal {
    word: String,
    log_prefix: Option<f64>,
    surprisal: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    next: Option<Vec<NextWord>>,
}

/// A word that can come next.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct NextWord {
    word: Option<String>,
    probability: f64,
}

/// The surprisal of something with this log probability, unless it is impossible.
pub(super) fn bits(log_probability: f64) -> Option<f64> {
    /// What is certain may come out a hair to either side of zero.
    const ROUNDING: f64 = 1e-13;
    let bits = if log_probability.abs() < ROUNDING {
        0.0
    } else {
        -log_probability / std::f64::consts::LN_2
    };
    bits.is_finite().then_some(bits)
}

pub(super) fn likeliest_next(
    parser: &mut PrefixParser,
    most: usize,
) -> Result<Vec<NextWord>, LimitError> {
    Ok(parser
        .likeliest_next(most)?
        .into_iter()
        .map(|(word, probability)| NextWord { word, probability })
        .collect())
}

impl WordSurprisal {
    /// Reads `word`, which stands at `place` of the lattice, and finds so many of the words that can follow.
    pub(super) fn read(
        parser: &mut PrefixParser,
        word: &str,
        lattice: &Lattice,
        place: usize,
        next: usize,
    ) -> Result<Self, LimitError> {
        let surprisal = bits(parser.read(word, lattice, place)?);
        Ok(Self {
            word: word.to_owned(),
            log_prefix: surprisal.map(|_| parser.log_prefix()),
            surprisal,
            next: (next > 0)
                .then(|| likeliest_next(parser, next))
                .transpose()?,
        })
    }

    pub(super) fn unread(word: &str, next: usize) -> Self {
        Self {
            word: word.to_owned(),
            log_prefix: None,
            surprisal: None,
            next: (next > 0).then(Vec::new),
        }
    }

    /// The token, as typed.
    pub fn word(&self) -> &str {
        &self.word
    }

    /// The natural logarithm of the probability that a sentence starts with the words up to this one, if any does.
    pub fn log_prefix(&self) -> Option<f64> {
        self.log_prefix
    }

    /// Its surprisal in bits, unless no sentence goes on with it.
    pub fn surprisal(&self) -> Option<f64> {
        self.surprisal
    }

    /// The likeliest words after it, if they were asked for.
    pub fn next(&self) -> &[NextWord] {
        self.next.as_deref().unwrap_or_default()
    }
}

impl NextWord {
    /// The word, or `None` for the end of the sentence.
    pub fn word(&self) -> Option<&str> {
        self.word.as_deref()
    }

    /// Its probability, given the words before.
    pub fn probability(&self) -> f64 {
        self.probability
    }
}

/// A phrase can begin with itself, as in `NP -> NP PP`. One sentence would then count several times, and a word could seem
/// more than certain.
pub(super) fn refuse_phrase_as_tag(
    model: &PrefixModel,
    lattice: &Lattice,
    places: Range<usize>,
) -> Result<(), Problem> {
    match model.phrase_among_tags(lattice, places) {
        Some(label) => Err(Problem::new(
            Status::Refused,
            format!(
                "a word that stands for a whole {label} has no surprisal; give it a part of speech"
            ),
        )),
        None => Ok(()),
    }
}
