//! One layer of a transformer (Vaswani and others, 2017). Each piece first reads the other pieces, by attention, and then
//! goes through a feed-forward network. What each of the two gives is added to the piece's row, which is then normalised.

use rten_gemm::GemmError;

use super::bytes::{ByteDense, ByteScratch};
use crate::curves::gelu;
use crate::files::ModelError;
use crate::lanes::{dot, fold};
use crate::pretrained::Pretrained;
use crate::weights::{Weights, unfit};

/// Gives each row a mean of 0 and a variance of 1, and then scales and shifts each of its numbers.
pub(super) struct Norm {
    scales: Vec<f32>,
    shifts: Vec<f32>,
    epsilon: f32,
}

impl Norm {
    pub(super) fn new(
        weights: &Weights<'_>,
        name: &str,
        width: usize,
        epsilon: f32,
    ) -> Result<Self, ModelError> {
        Ok(Self {
            scales: weights.numbers(&format!("{name}.weight"), width)?,
            shifts: weights.numbers(&format!("{name}.bias"), width)?,
            epsilon,
        })
    }

    #[inline(always)]
    pub(super) fn apply(&self, rows: &mut [f32]) {
        let width = self.scales.len();
        for row in rows.chunks_exact_mut(width) {
            let mean =
                fold(row, row, 0.0, |sum, number, _| sum + number, |a, b| a + b) / width as f32;
            for number in row.iter_mut() {
                *number -= mean;
            }
            let factor = (dot(row, row) / width as f32 + self.epsilon).sqrt().recip();
            for ((number, scale), shift) in row.iter_mut().zip(&self.scales).zip(&self.shifts) {
                *number = *number * factor * scale + shift;
            }
        }
    }

    fn add_and_apply(&self, rows: &mut [f32], added: &[f32]) {
        pulp::Arch::new().dispatch(
            #[inline(always)]
            || {
                for (number, added) in rows.iter_mut().zip(added) {
                    *number += added;
                }
                self.apply(rows);
            },
        );
    }
}

pub(super) struct Layer {
    width: usize,
    heads: usize,
    /// It gives each piece a query, a key and a value, side by side.
    attention: ByteDense,
    mixing: ByteDense,
    first_norm: Norm,
    widening: ByteDense,
    narrowing: ByteDense,
    second_norm: Norm,
}

/// Memory that is used again from one layer to the next.
#[derive(Default)]
pub(super) struct Scratch {
    bytes: ByteScratch,
    triples: Vec<f32>,
    read: Vec<f32>,
    wide: Vec<f32>,
    added: Vec<f32>,
}

impl Layer {
    pub(super) fn new(
        weights: &Weights<'_>,
        name: &str,
        width: usize,
        pretrained: &Pretrained,
    ) -> Result<Self, ModelError> {
        let dense =
            |part: &str, inputs: usize| ByteDense::new(weights, &format!("{name}.{part}"), inputs);
        let norm = |part: &str| {
            Norm::new(
                weights,
                &format!("{name}.{part}"),
                width,
                pretrained.epsilon,
            )
        };
        let widening = dense("widening", width)?;
        let layer = Self {
            width,
            heads: pretrained.heads,
            attention: dense("attention", width)?,
            mixing: dense("mixing", width)?,
            first_norm: norm("first_norm")?,
            narrowing: dense("narrowing", widening.outputs())?,
            widening,
            second_norm: norm("second_norm")?,
        };
        let outputs = [&layer.attention, &layer.mixing, &layer.narrowing].map(ByteDense::outputs);
        if outputs != [3 * width, width, width] {
            return Err(unfit(name));
        }
        Ok(layer)
    }

    pub(super) fn apply(&self, rows: &mut [f32], scratch: &mut Scratch) -> Result<(), GemmError> {
        let Scratch {
            bytes,
            triples,
            read,
            wide,
            added,
        } = scratch;
        let arch = pulp::Arch::new();
        self.attention.apply(rows, triples, bytes)?;
        arch.dispatch(
            #[inline(always)]
            || self.attend(triples, read),
        );
        self.mixing.apply(read, added, bytes)?;
        self.first_norm.add_and_apply(rows, added);

        self.widening.apply(rows, wide, bytes)?;
        arch.dispatch(
            #[inline(always)]
            || {
                for number in wide.iter_mut() {
                    *number = gelu(*number);
                }
            },
        );
        self.narrowing.apply(wide, added, bytes)?;
        self.second_norm.add_and_apply(rows, added);
        Ok(())
    }

    /// For each head and piece, the mean of all the pieces' values. A value counts for more if its key fits the piece's query.
    #[inline(always)]
    fn attend(&self, triples: &[f32], read: &mut Vec<f32>) {
        let (width, length) = (self.width, self.width / self.heads);
        let pieces = || triples.chunks_exact(3 * width);
        let scale = (length as f32).sqrt().recip();
        read.clear();
        read.resize(triples.len() / 3, 0.0);
        let mut shares = vec![0.0; pieces().len()];
        for start in (0..width).step_by(length) {
            for (piece, read) in pieces().zip(read.chunks_exact_mut(width)) {
                let query = &piece[start..][..length];
                let mut best = f32::MIN;
                for (share, other) in shares.iter_mut().zip(pieces()) {
                    *share = dot(query, &other[width + start..][..length]) * scale;
                    best = best.max(*share);
                }
                let mut total = 0.0;
                for share in &mut shares {
                    *share = (*share - best).exp();
                    total += *share;
                }
                let read = &mut read[start..][..length];
                for (share, other) in shares.iter().zip(pieces()) {
                    let share = share / total;
                    for (sum, value) in read.iter_mut().zip(&other[2 * width + start..][..length]) {
                        *sum += share * value;
                    }
                }
            }
        }
    }
}
