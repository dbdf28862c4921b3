//! The network. `training/student.py` and `training/spans.py` define the same one.
//!
//! 1. Each word is the sum of the vectors of its features.
//! 2. A few layers of LSTMs read the sentence in both directions, and give each word a *state* that knows its context.
//! 3. A word's state gives the scores of its tags. The states beside the two ends of a span give those of its labels.

use std::borrow::Cow;

use earley_core::LimitError;
use earley_core::internal::Meter;
use hashbrown::HashMap;

use crate::dense::{Dense, Rows};
use crate::features::{END, START, features};
use crate::files::{Description, FEATURES, ModelError, WEIGHTS, damaged};
use crate::weights::{Matrix, Weights};

/// The gates of an LSTM: input, forget, candidate and output.
const GATES: usize = 4;

pub(crate) struct Network {
    file: Cow<'static, [u8]>,
    /// For each feature, its row of `embeddings`.
    rows: HashMap<Box<str>, usize>,
    embeddings: Matrix,
    /// Each has an LSTM that reads forwards, and one that reads backwards.
    layers: Vec<[Lstm; 2]>,
    /// The length of one LSTM's state.
    memory: usize,
    opening: Dense,
    closing: Dense,
    /// The length of a span's vector.
    span: usize,
    labels: Dense,
    tags: Dense,
    label_count: usize,
    tag_count: usize,
}

struct Lstm {
    from_input: Dense,
    from_memory: Dense,
}

/// What the network says of one sentence.
pub(crate) struct Output {
    /// A score for each label, for each span. The spans are in order of their ends, and then of their starts.
    pub(crate) labels: Vec<f32>,
    /// The log probability of each tag, for each word.
    pub(crate) tags: Vec<f32>,
}

impl Network {
    pub(crate) fn new(
        description: &Description,
        features: &[u8],
        file: Cow<'static, [u8]>,
    ) -> Result<Self, ModelError> {
        let weights = Weights::new(&file)?;
        let embeddings = weights.matrix("embeddings")?;
        let features = str::from_utf8(features).map_err(|error| damaged(FEATURES, error))?;
        if features.lines().count() != embeddings.rows() {
            return Err(damaged(
                FEATURES,
                "it must have a line for each row of the embeddings",
            ));
        }
        let memory = weights.matrix("layers.0.forward.memory")?.columns;
        let span = weights.matrix("labels")?.columns;
        let mut layers = Vec::new();
        for number in 0..description.layers {
            let inputs = if number == 0 {
                embeddings.columns
            } else {
                2 * memory
            };
            let lstm = |direction: &str| {
                let name = format!("layers.{number}.{direction}");
                let mut from_input =
                    weights.dense(&format!("{name}.input"), inputs, GATES * memory)?;
                let from_memory =
                    weights.dense(&format!("{name}.memory"), memory, GATES * memory)?;
                from_input.add_bias_of(&from_memory);
                Ok::<_, ModelError>(Lstm {
                    from_input,
                    from_memory,
                })
            };
            layers.push([lstm("forward")?, lstm("backward")?]);
        }
        if weights
            .matrix(&format!("layers.{}.forward.input", layers.len()))
            .is_ok()
        {
            return Err(damaged(
                WEIGHTS,
                "it has more layers than the model's description says",
            ));
        }
        let (label_count, tag_count) = (description.labels.len(), description.tags.len());
        Ok(Self {
            rows: features
                .lines()
                .map(Box::from)
                .zip(0..embeddings.rows())
                .collect(),
            opening: weights.dense("opening", 4 * memory, span)?,
            closing: weights.dense("closing", 4 * memory, span)?,
            labels: weights.dense("labels", span, label_count)?,
            tags: weights.dense("tags", 2 * memory, tag_count)?,
            embeddings,
            layers,
            memory,
            span,
            label_count,
            tag_count,
            file,
        })
    }

    pub(crate) fn run(&self, words: &[&str], meter: &mut Meter) -> Result<Output, LimitError> {
        /// The gates, the states of two layers and the two ends of spans, as a multiple of one LSTM's state.
        const STATES_FOR_A_WORD: usize = 12;
        let spans = words.len().saturating_mul(words.len() + 1) / 2;
        let numbers = spans
            .saturating_mul(self.label_count)
            .saturating_add(words.len() * STATES_FOR_A_WORD * self.memory);
        meter.take(numbers.saturating_mul(size_of::<f32>()))?;
        meter.check()?;

        let mut states = self.embed(words);
        for (number, layer) in self.layers.iter().enumerate() {
            // After the first, a layer adds to the states that it reads.
            let mut next = if number == 0 {
                vec![0.0; (words.len() + 2) * 2 * self.memory]
            } else {
                states.clone()
            };
            let rows = Rows {
                numbers: &states,
                stride: states.len() / (words.len() + 2),
                count: words.len() + 2,
            };
            for (direction, lstm) in layer.iter().enumerate() {
                self.read(lstm, rows, direction, &mut next, meter)?;
            }
            states = next;
        }
        Ok(Output {
            labels: self.score_spans(&states, words.len(), meter)?,
            tags: self.score_tags(&states, words.len()),
        })
    }

    /// A vector for the start of the sentence, for each word, and for its end.
    fn embed(&self, words: &[&str]) -> Vec<f32> {
        let each = words.iter().map(|word| features(word));
        let each = [vec![START.to_owned()]]
            .into_iter()
            .chain(each)
            .chain([vec![END.to_owned()]]);
        let mut vectors = vec![0.0; (words.len() + 2) * self.embeddings.columns];
        for (vector, features) in vectors.chunks_exact_mut(self.embeddings.columns).zip(each) {
            for &row in features
                .iter()
                .filter_map(|feature| self.rows.get(&feature[..]))
            {
                for (sum, value) in vector.iter_mut().zip(self.embeddings.row(&self.file, row)) {
                    *sum += value;
                }
            }
        }
        vectors
    }

    /// Adds what an LSTM makes of each row to its own half of `states`: the first if it reads forwards.
    fn read(
        &self,
        lstm: &Lstm,
        rows: Rows<'_>,
        direction: usize,
        states: &mut [f32],
        meter: &mut Meter,
    ) -> Result<(), LimitError> {
        let mut all_gates = Vec::new();
        lstm.from_input.apply(rows, &mut all_gates);
        let (mut state, mut cell) = (vec![0.0; self.memory], vec![0.0; self.memory]);
        for step in 0..rows.count {
            let row = if direction == 0 {
                step
            } else {
                rows.count - 1 - step
            };
            let gates = &mut all_gates[row * lstm.from_input.width()..];
            if step > 0 {
                lstm.from_memory.add_products(
                    Rows {
                        numbers: &state,
                        stride: 0,
                        count: 1,
                    },
                    gates,
                );
            }
            pulp::Arch::new().dispatch(Step {
                gates,
                cell: &mut cell,
                state: &mut state,
            });
            for (sum, value) in states[(2 * row + direction) * self.memory..]
                .iter_mut()
                .zip(&state)
            {
                *sum += value;
            }
            meter.step(self.memory)?;
        }
        Ok(())
    }

    fn score_spans(
        &self,
        states: &[f32],
        words: usize,
        meter: &mut Meter,
    ) -> Result<Vec<f32>, LimitError> {
        // A position is seen through the words on its two sides, whose states lie side by side.
        let stride = 2 * self.memory;
        let (mut openings, mut closings) = (Vec::new(), Vec::new());
        self.opening.apply(
            Rows {
                numbers: states,
                stride,
                count: words,
            },
            &mut openings,
        );
        self.closing.apply(
            Rows {
                numbers: &states[stride..],
                stride,
                count: words,
            },
            &mut closings,
        );

        let mut scores = Vec::with_capacity(words * (words + 1) / 2 * self.label_count);
        let (mut spans, mut padded) = (Vec::new(), Vec::new());
        for (end, closing) in (1..).zip(closings.chunks_exact(self.closing.width())) {
            spans.clear();
            for opening in openings.chunks_exact(self.opening.width()).take(end) {
                let sums = opening[..self.span]
                    .iter()
                    .zip(closing)
                    .map(|(first, last)| first + last);
                spans.extend(sums.map(|sum| if sum > 0.0 { sum } else { 0.0 }));
            }
            self.labels.apply(
                Rows {
                    numbers: &spans,
                    stride: self.span,
                    count: end,
                },
                &mut padded,
            );
            for row in padded.chunks_exact(self.labels.width()) {
                scores.extend_from_slice(&row[..self.label_count]);
            }
            meter.step(end * self.label_count)?;
        }
        Ok(scores)
    }

    fn score_tags(&self, states: &[f32], words: usize) -> Vec<f32> {
        let stride = 2 * self.memory;
        let mut padded = Vec::new();
        self.tags.apply(
            Rows {
                numbers: &states[stride..],
                stride,
                count: words,
            },
            &mut padded,
        );
        let mut scores = Vec::with_capacity(words * self.tag_count);
        for row in padded.chunks_exact(self.tags.width()) {
            let row = &row[..self.tag_count];
            let best = row.iter().copied().fold(f32::MIN, f32::max);
            let log_total = best
                + row
                    .iter()
                    .map(|score| (score - best).exp())
                    .sum::<f32>()
                    .ln();
            scores.extend(row.iter().map(|score| score - log_total));
        }
        scores
    }
}

/// One step of an LSTM, from its gates to its new cell and state.
struct Step<'a> {
    gates: &'a [f32],
    cell: &'a mut [f32],
    state: &'a mut [f32],
}

impl pulp::WithSimd for Step<'_> {
    type Output = ();

    /// The loop is plain arithmetic, so the compiler turns it into this processor's vector instructions.
    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, _: S) {
        let units = self.cell.len();
        let gate = |number: usize| &self.gates[number * units..][..units];
        let (input, forget, candidate, output) = (gate(0), gate(1), gate(2), gate(3));
        let state = &mut self.state[..units];
        for unit in 0..units {
            self.cell[unit] = sigmoid(forget[unit]) * self.cell[unit]
                + sigmoid(input[unit]) * tanh(candidate[unit]);
            state[unit] = sigmoid(output[unit]) * tanh(self.cell[unit]);
        }
    }
}

/// Lambert's continued fraction, cut off where it is right to 0.0001. The standard function has no vector form.
#[inline(always)]
fn tanh(x: f32) -> f32 {
    // Here the fraction reaches 1.
    const LIMIT: f32 = 4.97;
    let x = x.clamp(-LIMIT, LIMIT);
    let square = x * x;
    x * (135135.0 + square * (17325.0 + square * (378.0 + square)))
        / (135135.0 + square * (62370.0 + square * (3150.0 + square * 28.0)))
}

#[inline(always)]
fn sigmoid(x: f32) -> f32 {
    0.5 + 0.5 * tanh(0.5 * x)
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_quick_tanh_is_near_the_true_one() {
        for x in (-2000..2000).map(|hundredths| hundredths as f32 / 100.0) {
            assert!((super::tanh(x) - x.tanh()).abs() < 1.1e-4, "{x}");
        }
    }
}
