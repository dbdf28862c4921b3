//! The curves that the networks apply to each number, in forms that the compiler can turn into vector instructions.

/// Lambert's continued fraction, cut off where it is right to 0.0001. The standard function has no vector form.
#[inline(always)]
pub(crate) fn tanh(x: f32) -> f32 {
    // Here the fraction reaches 1.
    const LIMIT: f32 = 4.97;
    let x = x.clamp(-LIMIT, LIMIT);
    let square = x * x;
    x * (135135.0 + square * (17325.0 + square * (378.0 + square)))
        / (135135.0 + square * (62370.0 + square * (3150.0 + square * 28.0)))
}

#[inline(always)]
pub(crate) fn sigmoid(x: f32) -> f32 {
    0.5 + 0.5 * tanh(0.5 * x)
}

/// The activation of BERT and its kin, in the form that Hendrycks and Gimpel (2016) give. It is right to 0.001.
#[cfg(feature = "large")]
#[inline(always)]
pub(crate) fn gelu(x: f32) -> f32 {
    const ROOT_OF_TWO_OVER_PI: f32 = 0.797_884_6;
    0.5 * x * (1.0 + tanh(ROOT_OF_TWO_OVER_PI * x * (1.0 + 0.044715 * x * x)))
}

/// Turns scores into the logarithms of probabilities that add up to 1.
pub(crate) fn log_softmax(scores: &mut [f32]) {
    let best = scores.iter().copied().fold(f32::MIN, f32::max);
    let total: f32 = scores.iter().map(|score| (score - best).exp()).sum();
    let log_total = best + total.ln();
    for score in scores {
        *score -= log_total;
    }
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
