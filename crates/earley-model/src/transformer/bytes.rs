//! A layer that multiplies rows of bytes by a matrix of bytes. Nearly all of a large model's time is spent here.
//!
//! A few of BERT's inputs are always far larger than the rest, and would leave those only a few steps. So each input is
//! first divided by a *smoothing* factor, by which its weights have been multiplied (Xiao and others, 2023).

use rten_gemm::{GemmError, GemmExecutor, GemmInputA, GemmInputB, GemmOptions, PackedBMatrix};
use rten_tensor::NdTensorView;

use crate::files::ModelError;
use crate::rounding::{Steps, sums_of_rows};
use crate::weights::{Weights, unfit};

/// Multiplies matrices of bytes, with the best instructions that this processor has.
type ByteMultiplier = GemmExecutor<u8, i8, i32>;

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
    smoothed: Vec<f32>,
    steps: Vec<Steps>,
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
        let by_output = NdTensorView::from_data([matrix.rows(), inputs], bytes);
        Ok(Self {
            matrix: ByteMultiplier::new().prepack_b(by_output.transposed()),
            shrinking: smoothing.iter().map(|factor| factor.recip()).collect(),
            sums: sums_of_rows(bytes, inputs, &matrix.scales),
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
        let multiplier = ByteMultiplier::new();
        // Without VNNI, a processor adds pairs of products in 16 bits, and those of whole bytes would not fit.
        let highest_byte = if multiplier.may_saturate() { 127 } else { 255 };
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
        multiplier.gemm(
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
    fn round(&self, rows: &[f32], highest_byte: u8, scratch: &mut ByteScratch) {
        let inputs = self.shrinking.len();
        scratch.bytes.resize(rows.len().max(scratch.bytes.len()), 0);
        scratch.smoothed.resize(inputs, 0.0);
        scratch.steps.clear();
        for (row, bytes) in rows
            .chunks_exact(inputs)
            .zip(scratch.bytes.chunks_exact_mut(inputs))
        {
            for ((smoothed, number), shrinking) in
                scratch.smoothed.iter_mut().zip(row).zip(&self.shrinking)
            {
                *smoothed = number * shrinking;
            }
            scratch
                .steps
                .push(Steps::round(&scratch.smoothed, highest_byte, bytes));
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
        for ((row, products), steps) in rows.zip(&scratch.steps) {
            for output in 0..width {
                row[output] = steps.scaled_back(products[output], scales[output], sums[output])
                    + bias[output];
            }
        }
    }
}
