//! Scores for spans, as `earley._scores` packs them.

use earley_study::SpanScores;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::pybacked::{PyBackedBytes, PyBackedStr};

#[derive(FromPyObject)]
pub(crate) enum PackedScores {
    /// The score of all others, and each label, start, end and score.
    Listed(f64, Vec<(PyBackedStr, usize, usize, f64)>),
    /// The score of all others, the labels, the number of tokens, and a whole array of little-endian doubles.
    Array(f64, Vec<String>, usize, PyBackedBytes),
    /// Why a sentence of a batch has no scores that can be used.
    Refused(String),
}

impl PackedScores {
    /// The scores, or why there are none.
    pub(crate) fn unpack(self) -> PyResult<Result<SpanScores, String>> {
        match self {
            Self::Listed(others, spans) => {
                let mut scores = SpanScores::new(others);
                for (label, start, end, score) in spans {
                    scores.add(&label, start..end, score);
                }
                Ok(Ok(scores))
            }
            Self::Array(others, labels, tokens, bytes) => {
                let (cells, _) = bytes.as_chunks::<{ size_of::<f64>() }>();
                let positions = tokens.saturating_add(1);
                if labels.is_empty()
                    || cells.len()
                        != positions
                            .saturating_mul(positions)
                            .saturating_mul(labels.len())
                {
                    return Err(PyValueError::new_err("the array of scores is damaged"));
                }
                let mut scores = SpanScores::new(others);
                scores.add_all(&labels, tokens, |span, label| {
                    f64::from_le_bytes(
                        cells[(span.start * positions + span.end) * labels.len() + label],
                    )
                });
                Ok(Ok(scores))
            }
            Self::Refused(reason) => Ok(Err(reason)),
        }
    }
}
