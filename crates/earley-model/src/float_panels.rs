//! Multiplying rows of floats by a matrix, for the scorers of a large model, and for all of a model of format 1.
//!
//! The matrix is stored in *panels* of 64 outputs. A panel has those 64 weights for the first input, then for the second,
//! and so on. So one pass along a panel reads memory in order, while the sums for a few rows stay in registers.
//!
//! The weights stay bytes until they are used. As floats they would not fit the processor's cache, and waiting for
//! them takes longer than widening them does.

use pulp::bytemuck::cast_slice_mut;
use pulp::{Arch, Simd, WithSimd};

use crate::lanes::Rows;

/// The outputs in one panel. It is a whole number of vectors on every processor.
const PANEL: usize = 64;

pub(crate) struct FloatPanels {
    inputs: usize,
    /// What each output's weights are multiplied by, and then zeros to fill the last panel.
    scales: Vec<f32>,
    /// For each panel, a row for each input.
    panels: Vec<[i8; PANEL]>,
}

impl FloatPanels {
    /// `weights` has a row of `inputs` bytes for each output.
    pub(crate) fn new(inputs: usize, weights: &[i8], mut scales: Vec<f32>) -> Self {
        let width = scales.len().next_multiple_of(PANEL);
        scales.resize(width, 0.0);
        let mut panels = vec![[0; PANEL]; width / PANEL * inputs];
        for (output, row) in weights.chunks_exact(inputs).enumerate() {
            for (stored, weight) in panels[output / PANEL * inputs..].iter_mut().zip(row) {
                stored[output % PANEL] = *weight;
            }
        }
        Self {
            inputs,
            scales,
            panels,
        }
    }

    /// The length of a row of outputs, with its padding.
    pub(crate) fn width(&self) -> usize {
        self.scales.len()
    }

    /// Adds a row of products to `outputs` for each of `rows`.
    pub(crate) fn add_products(&self, rows: Rows<'_>, outputs: &mut [f32]) {
        Arch::new().dispatch(FloatProducts {
            layer: self,
            rows,
            outputs,
        });
    }
}

struct FloatProducts<'a> {
    layer: &'a FloatPanels,
    rows: Rows<'a>,
    outputs: &'a mut [f32],
}

impl WithSimd for FloatProducts<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(mut self, simd: S) {
        for panel in 0..self.layer.width() / PANEL {
            let mut row = 0;
            while row < self.rows.count {
                // A block is as large as the registers allow.
                row += match self.rows.count - row {
                    6.. if S::REGISTER_COUNT >= 32 => self.block::<S, 6, 4>(simd, panel, row),
                    6.. => self.block::<S, 6, 2>(simd, panel, row),
                    2.. => self.block::<S, 2, 4>(simd, panel, row),
                    _ => self.block::<S, 1, 4>(simd, panel, row),
                };
            }
        }
    }
}

impl FloatProducts<'_> {
    /// Adds the products of so many rows with one panel, so many vectors of outputs at a time. Returns `ROWS`.
    #[inline(always)]
    fn block<S: Simd, const ROWS: usize, const VECTORS: usize>(
        &mut self,
        simd: S,
        panel: usize,
        first_row: usize,
    ) -> usize {
        let FloatPanels {
            inputs,
            scales,
            panels,
            ..
        } = self.layer;
        let bytes = &panels[panel * inputs..][..*inputs];
        let (scales, _) = S::as_simd_f32s(&scales[panel * PANEL..][..PANEL]);
        let vectors_in_a_panel = PANEL / S::F32_LANES;
        let mut rows: [&[f32]; ROWS] = [&[]; ROWS];
        for (number, row) in rows.iter_mut().enumerate() {
            *row = &self.rows.numbers[(first_row + number) * self.rows.stride..][..*inputs];
        }

        for first_vector in (0..vectors_in_a_panel).step_by(VECTORS) {
            let mut sums = [[simd.splat_f32s(0.0); VECTORS]; ROWS];
            for (input, bytes) in (0..*inputs).zip(bytes) {
                let bytes = &bytes[first_vector * S::F32_LANES..][..VECTORS * S::F32_LANES];
                let mut weights = [simd.splat_f32s(0.0); VECTORS];
                for (weight, &byte) in cast_slice_mut(&mut weights).iter_mut().zip(bytes) {
                    *weight = f32::from(byte);
                }
                for row in 0..ROWS {
                    let factor = simd.splat_f32s(rows[row][input]);
                    for vector in 0..VECTORS {
                        sums[row][vector] =
                            simd.mul_add_e_f32s(factor, weights[vector], sums[row][vector]);
                    }
                }
            }
            for (number, sums) in sums.iter().enumerate() {
                let start = (first_row + number) * self.layer.width() + panel * PANEL;
                let (outputs, _) = S::as_mut_simd_f32s(&mut self.outputs[start..][..PANEL]);
                for (vector, &sum) in (first_vector..).zip(sums) {
                    outputs[vector] = simd.mul_add_e_f32s(sum, scales[vector], outputs[vector]);
                }
            }
        }
        ROWS
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_size_of_block_gives_the_plain_product() {
        let (inputs, outputs) = (7, 70);
        let weight = |output: usize, input: usize| (output * 3 + input * 5) as f32 % 11.0 - 5.0;
        let bytes: Vec<i8> = (0..inputs * outputs)
            .map(|place| weight(place / inputs, place % inputs) as i8)
            .collect();
        let layer = FloatPanels::new(inputs, &bytes, vec![2.0; outputs]);
        let numbers: Vec<f32> = (0..60).map(|number| (number % 13) as f32).collect();
        for count in 0..16 {
            let rows = Rows::new(&numbers, 3, count);
            let mut found = vec![0.5; count * layer.width()];
            layer.add_products(rows, &mut found);
            let mut without_vectors = vec![0.5; found.len()];
            FloatProducts {
                layer: &layer,
                rows,
                outputs: &mut without_vectors,
            }
            .with_simd(pulp::Scalar::new());
            for (row, output) in
                (0..count).flat_map(|row| (0..outputs).map(move |output| (row, output)))
            {
                let expected: f32 = (0..inputs)
                    .map(|input| numbers[3 * row + input] * weight(output, input))
                    .sum();
                let place = row * layer.width() + output;
                assert_eq!(
                    [found[place], without_vectors[place]],
                    [2.0 * expected + 0.5; 2]
                );
            }
        }
    }
}
