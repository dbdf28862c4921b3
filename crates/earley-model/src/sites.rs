//! The site scorer, which chooses each word's head among the words of its sentence. `training/sites.py` defines the same one.
//!
//! Each word gets two vectors: what it wants of a head, and what it offers as one. A pair's score is the product of the
//! two, plus a bias for their distance (Dozat and Manning, 2017). The start of the sentence stands for the root.

use earley_core::LimitError;
use earley_core::internal::Meter;

use crate::curves::log_softmax;
use crate::dense::Dense;
use crate::files::ModelError;
use crate::lanes::{Rows, dot};
use crate::weights::Weights;

/// Each distance up to this one, to either side, has a bias of its own.
const FARTHEST: usize = 32;

pub(crate) struct SiteScorer {
    dependent: Dense,
    wanted: Dense,
    head: Dense,
    /// The length of a word's state, and that of each of its two vectors.
    width: usize,
    length: usize,
    distances: Vec<f32>,
    /// What the scores are multiplied by. Below 1, it makes the scorer less sure.
    weight: f32,
}

fn without_negatives(numbers: &mut [f32]) {
    for number in numbers {
        *number = number.max(0.0);
    }
}

impl SiteScorer {
    /// The scorer in these weights, if they have one.
    pub(crate) fn new(
        weights: &Weights<'_>,
        width: usize,
        weight: f64,
    ) -> Result<Option<Self>, ModelError> {
        if !weights.has_matrix("sites.head") {
            return Ok(None);
        }
        let length = weights.matrix("sites.head")?.rows();
        Ok(Some(Self {
            dependent: weights.dense("sites.dependent", width, length)?,
            wanted: weights.dense("sites.wanted", length, length)?,
            head: weights.dense("sites.head", width, length)?,
            distances: weights.numbers("sites.distances", 2 * FARTHEST + 1)?,
            width,
            length,
            weight: weight as f32,
        }))
    }

    /// For each word, the log probability that each word is its head. What is left over is the root's.
    pub(crate) fn score(
        &self,
        states: &[f32],
        words: usize,
        meter: &mut Meter,
    ) -> Result<Vec<f32>, LimitError> {
        meter.take(words * words * size_of::<f32>())?;
        let mut dependents =
            self.dependent
                .apply(Rows::new(&states[self.width..], self.width, words));
        without_negatives(&mut dependents);
        let wanted = self
            .wanted
            .apply(Rows::new(&dependents, self.dependent.width(), words));
        let mut heads = self.head.apply(Rows::new(states, self.width, words + 1));
        without_negatives(&mut heads);

        let scale = (self.length as f32).sqrt().recip();
        let mut logs = Vec::with_capacity(words * words);
        let mut scores = Vec::new();
        // Here the root is at place 0, and the words are at places from 1.
        for (place, wanted) in (1..).zip(wanted.chunks_exact(self.wanted.width())) {
            scores.clear();
            for (other, head) in heads.chunks_exact(self.head.width()).enumerate() {
                let distance = (other + FARTHEST).saturating_sub(place).min(2 * FARTHEST);
                let bias = if other == 0 {
                    0.0
                } else {
                    self.distances[distance]
                };
                scores.push(self.weight * (dot(wanted, head) * scale + bias));
            }
            scores[place] = f32::NEG_INFINITY;
            log_softmax(&mut scores);
            logs.extend_from_slice(&scores[1..]);
            meter.step(words)?;
        }
        Ok(logs)
    }
}
