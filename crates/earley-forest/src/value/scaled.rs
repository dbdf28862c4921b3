//! Non-negative numbers with an exponent of their own.
//!
//! They have the range of log space, so long sentences do not underflow, but a sum costs no `exp` or `ln`.

const STEP: f64 = f64::from_bits((1023 + 256) << 52);
const LOW: f64 = f64::from_bits((1023 - 128) << 52);
const HIGH: f64 = f64::from_bits((1023 + 128) << 52);

/// `digits × STEP^steps`, with `digits` between `LOW` and `HIGH` unless it is zero or infinite.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scaled {
    digits: f64,
    steps: i64,
}

impl Scaled {
    pub(crate) const ZERO: Self = Self {
        digits: 0.0,
        steps: i64::MIN / 4,
    };
    pub(crate) const ONE: Self = Self {
        digits: 1.0,
        steps: 0,
    };
    pub(crate) const INFINITE: Self = Self {
        digits: f64::INFINITY,
        steps: i64::MAX / 4,
    };

    pub(crate) fn new(value: f64) -> Self {
        Self::normal(value, 0)
    }

    #[inline]
    fn normal(digits: f64, steps: i64) -> Self {
        if (LOW..HIGH).contains(&digits) {
            Self { digits, steps }
        } else {
            Self::rescaled(digits, steps)
        }
    }

    #[cold]
    fn rescaled(digits: f64, steps: i64) -> Self {
        match digits {
            // Zero times infinity: no tree has the infinite part.
            _ if digits == 0.0 || digits.is_nan() || steps < Self::ZERO.steps / 2 => Self::ZERO,
            _ if digits.is_infinite() || steps > Self::INFINITE.steps / 2 => Self::INFINITE,
            _ if digits < LOW => Self::normal(digits * STEP, steps - 1),
            _ => Self::normal(digits / STEP, steps + 1),
        }
    }

    #[inline]
    pub(crate) fn times(self, other: Self) -> Self {
        Self::normal(
            self.digits * other.digits,
            self.steps.saturating_add(other.steps),
        )
    }

    #[inline]
    pub(crate) fn plus(self, other: Self) -> Self {
        let (large, small) = if self.steps >= other.steps {
            (self, other)
        } else {
            (other, self)
        };
        match large.steps.abs_diff(small.steps) {
            0 => Self::normal(large.digits + small.digits, large.steps),
            1 => Self::normal(large.digits + small.digits / STEP, large.steps),
            _ => large,
        }
    }

    /// The difference, or zero.
    pub(crate) fn minus(self, other: Self) -> Self {
        if self.is_zero() {
            self
        } else {
            self.times(Self::new((1.0 - other.over(self)).max(0.0)))
        }
    }

    /// The quotient as a plain number.
    pub(crate) fn over(self, other: Self) -> f64 {
        let steps = self.steps.saturating_sub(other.steps).clamp(-8, 8);
        (0..steps.abs()).fold(self.digits / other.digits, |value, _| {
            if steps < 0 {
                value / STEP
            } else {
                value * STEP
            }
        })
    }

    pub(crate) fn ln(self) -> f64 {
        self.digits.ln() + self.steps as f64 * STEP.ln()
    }

    pub(crate) fn is_zero(self) -> bool {
        self.digits == 0.0
    }

    pub(crate) fn is_infinite(self) -> bool {
        self.digits.is_infinite()
    }
}
