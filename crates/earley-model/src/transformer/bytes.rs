//! A layer that multiplies rows of bytes by a matrix of bytes. Nearly all of a large model's time is spent here.
//!
//! Each row of inputs is rounded by itself, as `lowest + step * byte`, so a word's result never depends on another sentence.
//!
//! A few of BERT's inputs are always far larger than the rest, and would leave those only a few steps. So each input is
//! first divided by a *smoothing* factor, by which its weights have been multiplied (Xiao and others, 2023).

use rten_gemm::{GemmError, GemmExecutor, GemmInputA, GemmInputB, GemmOptions, PackedBMatrix};
use rten_tensor::NdTensorView;

use crate::files::ModelError;
use crate::lanes::fold;
use crate::weights::{Weights, unfit};

/// It chooses the best instructions that this processor has.
pub(super) type Products = GemmExecutor<u8, i8, i32>;

pub(super) struct ByteDense {
    matrix: PackedBMatrix<i8>,
    /// For each input, 1 over its smoothing factor.
    shrinking: Vec<f32>,
    /// For each output, what its bytes are multiplied by, and the sum of its weights.
    scales: Vec<f32>,
    sums: Vec<f32>,
    bias: Vec<f32>,
}

/// Memory that is used again from one product to the next.
#[derive(Default)]
pub(super) struct ByteScratch {
    bytes: Vec<u8>,
    /// For each row, its lowest number and the size of a step.
    ranges: Vec<(f32, f32)>,
    products: Vec<i32>,
}

impl ByteDense {
    /// The layer with this name, which must have so many inputs.
    pub(super) fn new(
        weights: &Weights<'_>,
        name: &str,
        inputs: usize,
    ) -> Result<Self, ModelError> {
        let matrix = weights.matrix(name)?;
        let smoothing = weights.numbers(&format!("{name}.smoothing"), inputs)?;
        if matrix.columns != inputs || smoothing.iter().any(|&factor| factor < 1e-4) {
            return Err(unfit(name));
        }
        let bytes: &[i8] = pulp::bytemuck::cast_slice(weights.bytes(&format!("{name}.weights"))?);
        let sum = |(row, scale): (&[i8], &f32)| {
            row.iter().map(|&byte| i32::from(byte)).sum::<i32>() as f32 * scale
        };
        let by_output = NdTensorView::from_data([matrix.rows(), inputs], bytes);
        Ok(Self {
            matrix: Products::new().prepack_b(by_output.transposed()),
            shrinking: smoothing.iter().map(|factor| factor.recip()).collect(),
            sums: bytes
                .chunks_exact(inputs)
                .zip(&matrix.scales)
                .map(sum)
                .collect(),
            bias: weights.numbers(&format!("{name}.bias"), matrix.rows())?,
            scales: matrix.scales,
        })
    }

    pub(super) fn outputs(&self) -> usize {
        self.bias.len()
    }

    /// Fills `outputs` with a row for each of `rows`.
    pub(super) fn apply(
        &self,
        rows: &[f32],
        outputs: &mut Vec<f32>,
        scratch: &mut ByteScratch,
    ) -> Result<(), GemmError> {
        let products = Products::new();
        // Without VNNI, a processor adds pairs of products in 16 bits, and those of whole bytes would not fit.
        let highest_byte = if products.may_saturate() {
            127.0
        } else {
            255.0
        };
        let (inputs, count) = (self.shrinking.len(), rows.len() / self.shrinking.len());
        let arch = pulp::Arch::new();
        arch.dispatch(
            #[inline(always)]
            || self.round(rows, highest_byte, scratch),
        );

        let length = count * self.outputs();
        scratch
            .products
            .resize(length.max(scratch.products.len()), 0);
        let bytes = NdTensorView::from_data([count, inputs], &scratch.bytes[..rows.len()]);
        let (bytes, matrix) = (
            GemmInputA::Unpacked(bytes),
            GemmInputB::Packed(&self.matrix),
        );
        products.gemm(
            &mut scratch.products[..length],
            bytes,
            matrix,
            GemmOptions::default(),
        )?;

        outputs.resize(length, 0.0);
        arch.dispatch(
            #[inline(always)]
            || self.scale_back(scratch, outputs),
        );
        Ok(())
    }

    #[inline(always)]
    fn round(&self, rows: &[f32], highest_byte: f32, scratch: &mut ByteScratch) {
        /// Adding this leaves a float with no bits for a fraction, so its lowest byte is the rounded number.
        const ROUNDING: f32 = (1 << 23) as f32;
        let inputs = self.shrinking.len();
        scratch.bytes.resize(rows.len().max(scratch.bytes.len()), 0);
        scratch.ranges.clear();
        let lower = |a: f32, b: f32| if a < b { a } else { b };
        let higher = |a: f32, b: f32| if a > b { a } else { b };
        for (row, bytes) in rows
            .chunks_exact(inputs)
            .zip(scratch.bytes.chunks_exact_mut(inputs))
        {
            let lowest = fold(
                row,
                &self.shrinking,
                f32::MAX,
                |low, a, b| lower(low, a * b),
                lower,
            );
            let highest = fold(
                row,
                &self.shrinking,
                f32::MIN,
                |high, a, b| higher(high, a * b),
                higher,
            );
            let step = ((highest - lowest) / highest_byte).max(f32::MIN_POSITIVE);
            let steps_in_one = step.recip();
            for ((byte, number), shrinking) in bytes.iter_mut().zip(row).zip(&self.shrinking) {
                *byte = ((number * shrinking - lowest) * steps_in_one + ROUNDING).to_bits() as u8;
            }
            scratch.ranges.push((lowest, step));
        }
    }

    #[inline(always)]
    fn scale_back(&self, scratch: &ByteScratch, outputs: &mut [f32]) {
        let width = self.outputs();
        let (scales, sums, bias) = (
            &self.scales[..width],
            &self.sums[..width],
            &self.bias[..width],
        );
        let rows = outputs
            .chunks_exact_mut(width)
            .zip(scratch.products.chunks_exact(width));
        for ((row, products), &(lowest, step)) in rows.zip(&scratch.ranges) {
            for output in 0..width {
                row[output] = products[output] as f32 * step * scales[output]
                    + lowest * sums[output]
                    + bias[output];
            }
        }
    }
}
