//! Rounding a row of numbers to bytes, which a processor multiplies several times as fast as floats.
//!
//! Each row is rounded by itself, so a word's result never depends on another sentence.

use crate::lanes::fold;

/// Each number of a rounded row is `lowest + step * byte`.
#[derive(Clone, Copy)]
pub(crate) struct Steps {
    lowest: f32,
    step: f32,
}

impl Steps {
    /// Fills `bytes` with the row, rounded so that its highest number gets `highest_byte`.
    #[inline(always)]
    pub(crate) fn round(row: &[f32], highest_byte: u8, bytes: &mut [u8]) -> Self {
        /// Adding this leaves a float with no bits for a fraction, so its lowest byte is the rounded number.
        const ROUNDING: f32 = (1 << 23) as f32;
        let lower = |a: f32, b: f32| if a < b { a } else { b };
        let higher = |a: f32, b: f32| if a > b { a } else { b };
        let lowest = fold(row, row, f32::MAX, |low, a, _| lower(low, a), lower);
        let highest = fold(row, row, f32::MIN, |high, a, _| higher(high, a), higher);
        let step = ((highest - lowest) / f32::from(highest_byte)).max(f32::MIN_POSITIVE);
        let steps_in_one = step.recip();
        for (byte, number) in bytes.iter_mut().zip(row) {
            *byte = ((number - lowest) * steps_in_one + ROUNDING).to_bits() as u8;
        }
        Self { lowest, step }
    }

    /// The product of the row with one output's weights. It is made from the product of their bytes, what the weights'
    /// bytes are multiplied by, and the sum of the weights.
    #[inline(always)]
    pub(crate) fn scaled_back(self, product: i32, scale: f32, sum: f32) -> f32 {
        product as f32 * self.step * scale + self.lowest * sum
    }
}

/// For each row of a matrix of bytes, the sum of the weights that it stands for.
pub(crate) fn sums_of_rows(bytes: &[i8], columns: usize, scales: &[f32]) -> Vec<f32> {
    let sum = |(row, scale): (&[i8], &f32)| {
        row.iter().map(|&byte| i64::from(byte)).sum::<i64>() as f32 * scale
    };
    bytes.chunks_exact(columns).zip(scales).map(sum).collect()
}
