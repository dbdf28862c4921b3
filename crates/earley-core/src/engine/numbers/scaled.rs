//! Non-negative numbers with an exponent of their own.
//!
//! They have the range of log space, so long sentences do not underflow, but a sum costs no `exp` or `ln`.

use super::Number;

/// A step is as wide as it can be, because taking one is slow: `LOW / STEP` must still be a normal number.
const STEP: f64 = f64::from_bits((1023 + 680) << 52);
const LOW: f64 = f64::from_bits((1023 - 340) << 52);
const HIGH: f64 = f64::from_bits((1023 + 340) << 52);

/// `digits × STEP^steps`, with `digits` between `LOW` and `HIGH` unless it is zero or infinite.
#[derive(Clone, Copy, Debug)]
pub struct Scaled {
    digits: f64,
    steps: i64,
}

impl Scaled {
    /// The number 0.
    pub const ZERO: Self = Self {
        digits: 0.0,
        steps: i64::MIN / 4,
    };
    /// The number 1.
    pub const ONE: Self = Self {
        digits: 1.0,
        steps: 0,
    };
    /// The value of a sum that diverges.
    pub const INFINITE: Self = Self {
        digits: f64::INFINITY,
        steps: i64::MAX / 4,
    };

    /// The same number.
    #[inline]
    pub fn new(value: f64) -> Self {
        Self::normal(value, 0)
    }

    /// The number whose natural logarithm this is.
    pub fn exp(log: f64) -> Self {
        if log.is_infinite() {
            return Self::new(log.exp());
        }
        let steps = (log / STEP.ln()).round();
        Self::normal((log - steps * STEP.ln()).exp(), steps as i64)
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

    /// The product.
    #[inline]
    pub fn times(self, other: Self) -> Self {
        Self::normal(
            self.digits * other.digits,
            self.steps.saturating_add(other.steps),
        )
    }

    /// The sum.
    #[inline]
    pub fn plus(self, other: Self) -> Self {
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
    pub fn minus(self, other: Self) -> Self {
        if self.is_zero() {
            self
        } else {
            self.times(Self::new((1.0 - other.over(self)).max(0.0)))
        }
    }

    /// One divided by it. It must be neither zero nor infinite.
    pub(crate) fn inverse(self) -> Self {
        Self::normal(1.0 / self.digits, -self.steps)
    }

    /// The quotient as a plain number.
    pub fn over(self, other: Self) -> f64 {
        let steps = self.steps.saturating_sub(other.steps).clamp(-8, 8);
        (0..steps.abs()).fold(self.digits / other.digits, |value, _| {
            if steps < 0 {
                value / STEP
            } else {
                value * STEP
            }
        })
    }

    /// The natural logarithm.
    pub fn ln(self) -> f64 {
        self.digits.ln() + self.steps as f64 * STEP.ln()
    }

    /// Whether it is 0.
    pub fn is_zero(self) -> bool {
        self.digits == 0.0
    }

    /// Whether it is infinite.
    pub fn is_infinite(self) -> bool {
        self.digits.is_infinite()
    }
}

impl Number for Scaled {
    fn zero() -> Self {
        Self::ZERO
    }

    fn one() -> Self {
        Self::ONE
    }

    fn is_zero(&self) -> bool {
        self.digits == 0.0
    }

    #[inline]
    fn add_product(&mut self, left: &Self, right: &Self) {
        *self = self.plus(left.times(*right));
    }

    #[inline]
    fn product(&self, other: &Self) -> Self {
        self.times(*other)
    }

    fn star(&self) -> Self {
        /// Weights such as 0.1 and 10 multiply to 1 only up to rounding, so a loop this close to 1 is taken to diverge.
        const ROUNDING: f64 = 1e-14;
        let gap = 1.0 - self.over(Self::ONE);
        if gap > ROUNDING {
            Self::new(1.0 / gap)
        } else {
            Self::INFINITE
        }
    }
}
