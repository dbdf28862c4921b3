//! The numbers in which a chart's inside and outside weights are worked out.

use super::{QuickWeight, Scaled, Summand};

/// A weight that can be divided by another, to give a probability.
pub(crate) trait Weight: Summand + Copy {
    /// One divided by it.
    fn inverse(self) -> Self;

    /// The same number in floating point, where it may underflow.
    fn plain(self) -> f64;

    /// Its natural logarithm.
    fn log(self) -> f64;
}

impl Weight for Scaled {
    fn inverse(self) -> Self {
        Self::inverse(self)
    }

    #[inline]
    fn plain(self) -> f64 {
        self.over(Self::ONE)
    }

    fn log(self) -> f64 {
        self.ln()
    }
}

impl Weight for QuickWeight {
    fn inverse(self) -> Self {
        Self(1.0 / self.0)
    }

    #[inline]
    fn plain(self) -> f64 {
        self.0
    }

    fn log(self) -> f64 {
        self.0.ln()
    }
}
