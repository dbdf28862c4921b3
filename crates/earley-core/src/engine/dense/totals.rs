//! The probability and the exact count of a sentence.

use num_bigint::BigUint;

use super::job::Job;
use super::table::Table;
use crate::engine::numbers::{Count, EXACT_BELOW};
use crate::limits::LimitError;

/// A word's probability is about one in a thousand. Each is multiplied by this, so that a long sentence does not underflow.
const WORD_SCALE: f64 = 1024.0;
/// Under a treebank grammar, a longer sentence nearly always has more trees than `count` can reach.
const MOST_TOKENS_COUNTED: usize = 32;

impl Table<f64> {
    /// The natural logarithm of the sum of the trees' weights, if there are trees and the sum is in range.
    pub(crate) fn log_probability(
        &mut self,
        job: Job<'_>,
        weights: &[f64],
    ) -> Result<Option<f64>, LimitError> {
        let scaled = self
            .fill(job, weights, WORD_SCALE)?
            .filter(|sum| sum.is_normal());
        Ok(scaled.map(|sum| {
            // The scale is a power of two, so dividing by it loses nothing unless the result underflows.
            let unscaled = sum / WORD_SCALE.powi(job.lattice.len() as i32);
            if unscaled.is_normal() {
                unscaled.ln()
            } else {
                sum.ln() - job.lattice.len() as f64 * WORD_SCALE.ln()
            }
        }))
    }

    /// The number of trees, unless there are none or too many.
    ///
    /// Twenty words can have more trees than a machine word holds. So they are counted twice: roughly in floating point,
    /// which gives the high bits, and then exactly but modulo 2^64, which gives the low bits. That reaches about 2^95.
    pub(crate) fn count(
        &mut self,
        job: Job<'_>,
        low_bits: &mut Table<u64>,
    ) -> Result<Option<Count>, LimitError> {
        const MODULUS: f64 = (1u128 << u64::BITS) as f64;
        if job.lattice.len() > MOST_TOKENS_COUNTED {
            return Ok(None);
        }
        let Some(rough) = self.fill(job, &[], 1.0)?.filter(|count| count.is_normal()) else {
            return Ok(None);
        };
        if rough < EXACT_BELOW {
            return Ok(Some((rough as u64).into()));
        }
        // A tree has fewer than two spans for each token, and its share goes through each sum of such a span at most once.
        let tokens = job.lattice.len();
        let sums_in_a_span =
            job.rules.binary.len() + job.rules.units.len() + job.lattice.edges().len() + tokens;
        let largest_error = rough * 2.0 * tokens as f64 * sums_in_a_span as f64 * f64::EPSILON;
        if largest_error >= MODULUS / 4.0 {
            return Ok(None);
        }
        let Some(low_bits) = low_bits.fill(job, &[], 1)? else {
            return Ok(None);
        };
        // Just one number with the right low bits lies that near to the rough count.
        let rough = rough as u128;
        let correction = low_bits.wrapping_sub(rough as u64).cast_signed();
        Ok(rough
            .checked_add_signed(correction.into())
            .map(|count| BigUint::from(count).into()))
    }
}
