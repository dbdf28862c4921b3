//! The last layers of a network. `training/spans.py` defines the same ones.
//!
//! They read a *state* for each word, and one for each end of the sentence. A word's state gives the scores of its tags.
//! The states beside the two ends of a span give those of its labels.

use earley_core::LimitError;
use earley_core::internal::Meter;

use crate::curves::log_softmax;
use crate::dense::Dense;
use crate::files::{Description, ModelError};
use crate::lanes::Rows;
use crate::weights::Weights;

pub(crate) struct Scorers {
    /// The length of a state.
    width: usize,
    opening: Dense,
    closing: Dense,
    /// The length of a span's vector.
    span: usize,
    labels: Dense,
    tags: Dense,
    label_count: usize,
    tag_count: usize,
}

impl Scorers {
    pub(crate) fn new(
        description: &Description,
        weights: &Weights<'_>,
        width: usize,
    ) -> Result<Self, ModelError> {
        let span = weights.matrix("labels")?.columns;
        let (label_count, tag_count) = (description.labels.len(), description.tags.len());
        Ok(Self {
            opening: weights.dense("opening", 2 * width, span)?,
            closing: weights.dense("closing", 2 * width, span)?,
            labels: weights.dense("labels", span, label_count)?,
            tags: weights.dense("tags", width, tag_count)?,
            width,
            span,
            label_count,
            tag_count,
        })
    }

    /// The memory that the scores of so many words take.
    pub(crate) fn bytes(&self, words: usize) -> usize {
        let spans = words.saturating_mul(words + 1) / 2;
        spans.saturating_mul(self.label_count * size_of::<f32>())
    }

    pub(crate) fn score_spans(
        &self,
        states: &[f32],
        words: usize,
        meter: &mut Meter,
    ) -> Result<Vec<f32>, LimitError> {
        // A position is seen through the words on its two sides, whose states lie side by side.
        let stride = self.width;
        let openings = self.opening.apply(Rows::new(states, stride, words));
        let closings = self
            .closing
            .apply(Rows::new(&states[stride..], stride, words));

        let mut scores = Vec::with_capacity(words * (words + 1) / 2 * self.label_count);
        let mut spans = Vec::new();
        for (end, closing) in (1..).zip(closings.chunks_exact(self.closing.width())) {
            spans.clear();
            for opening in openings.chunks_exact(self.opening.width()).take(end) {
                let sums = opening[..self.span]
                    .iter()
                    .zip(closing)
                    .map(|(first, last)| first + last);
                spans.extend(sums.map(|sum| if sum > 0.0 { sum } else { 0.0 }));
            }
            let padded = self.labels.apply(Rows::new(&spans, self.span, end));
            for row in padded.chunks_exact(self.labels.width()) {
                scores.extend_from_slice(&row[..self.label_count]);
            }
            meter.step(end * self.label_count)?;
        }
        Ok(scores)
    }

    pub(crate) fn score_tags(&self, states: &[f32], words: usize) -> Vec<f32> {
        let stride = self.width;
        let padded = self.tags.apply(Rows::new(&states[stride..], stride, words));
        let mut scores = Vec::with_capacity(words * self.tag_count);
        for row in padded.chunks_exact(self.tags.width()) {
            let start = scores.len();
            scores.extend_from_slice(&row[..self.tag_count]);
            log_softmax(&mut scores[start..]);
        }
        scores
    }
}
