//! The encoder of a small model. `training/student.py` defines the same one.
//!
//! Each word is the sum of the vectors of its features. A few layers of LSTMs then read the sentence in both directions, and
//! give each word a state that knows its context.

use std::borrow::Cow;

use earley_core::LimitError;
use earley_core::internal::Meter;
use hashbrown::HashMap;

use crate::curves::{sigmoid, tanh};
use crate::dense::Dense;
use crate::encoder::{Encoder, ReadError};
use crate::features::{END, START, features};
use crate::files::{Description, FEATURES, ModelError, WEIGHTS, damaged};
use crate::lanes::Rows;
use crate::weights::{Matrix, Weights};

/// The gates of an LSTM: input, forget, candidate and output.
const GATES: usize = 4;

pub(crate) struct Lstms {
    file: Cow<'static, [u8]>,
    /// For each feature, its row of `embeddings`.
    rows: HashMap<Box<str>, usize>,
    embeddings: Matrix,
    /// Each has an LSTM that reads forwards, and one that reads backwards.
    layers: Vec<[Lstm; 2]>,
    /// The length of one LSTM's state.
    memory: usize,
}

struct Lstm {
    from_input: Dense,
    from_memory: Dense,
}

impl Lstms {
    pub(crate) fn new(
        description: &Description,
        features: &[u8],
        file: Cow<'static, [u8]>,
    ) -> Result<Self, ModelError> {
        let weights = Weights::of_model(description, &file)?;
        let embeddings = weights.matrix("embeddings")?;
        let features = str::from_utf8(features).map_err(|error| damaged(FEATURES, error))?;
        if features.lines().count() != embeddings.rows() {
            return Err(damaged(
                FEATURES,
                "it must have a line for each row of the embeddings",
            ));
        }
        let memory = weights.matrix("layers.0.forward.memory")?.columns;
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
        Ok(Self {
            rows: features
                .lines()
                .map(Box::from)
                .zip(0..embeddings.rows())
                .collect(),
            embeddings,
            layers,
            memory,
            file,
        })
    }
}

impl Encoder for Lstms {
    fn width(&self) -> usize {
        2 * self.memory
    }

    fn knows(&self, word: &str) -> bool {
        self.rows.contains_key(features(word)[0].as_str())
    }

    fn states(&self, words: &[&str], meter: &mut Meter) -> Result<Vec<f32>, ReadError> {
        /// The gates, the states of two layers and the two ends of spans, as a multiple of one LSTM's state.
        const STATES_FOR_A_WORD: usize = 12;
        meter.take(
            words
                .len()
                .saturating_mul(STATES_FOR_A_WORD * self.memory * size_of::<f32>()),
        )?;
        meter.check()?;

        let mut states = self.embed(words);
        for (number, layer) in self.layers.iter().enumerate() {
            // After the first, a layer adds to the states that it reads.
            let mut next = if number == 0 {
                vec![0.0; (words.len() + 2) * 2 * self.memory]
            } else {
                states.clone()
            };
            let rows = Rows::new(&states, states.len() / (words.len() + 2), words.len() + 2);
            for (direction, lstm) in layer.iter().enumerate() {
                self.read(lstm, rows, direction, &mut next, meter)?;
            }
            states = next;
        }
        Ok(states)
    }
}

impl Lstms {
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
        let mut all_gates = lstm.from_input.apply(rows);
        let (mut state, mut cell) = (vec![0.0; self.memory], vec![0.0; self.memory]);
        for step in 0..rows.count {
            let row = if direction == 0 {
                step
            } else {
                rows.count - 1 - step
            };
            let gates = &mut all_gates[row * lstm.from_input.width()..];
            if step > 0 {
                lstm.from_memory
                    .add_products(Rows::new(&state, 0, 1), gates);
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
