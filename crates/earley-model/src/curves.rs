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

#[cfg(test)]
mod tests {
    #[test]
    fn the_quick_tanh_is_near_the_true_one() {
        for x in (-2000..2000).map(|hundredths| hundredths as f32 / 100.0) {
            assert!((super::tanh(x) - x.tanh()).abs() < 1.1e-4, "{x}");
        }
    }
}
