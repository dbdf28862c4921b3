//! The numbers in which a chart's inside and outside weights are worked out.

use super::{Number, QuickPair, Scaled, Summand};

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

/// A weight in floating point. It is in range for sentences of up to about 80 words of a treebank grammar.
#[derive(Clone, Copy, Debug)]
pub(crate) struct QuickWeight(f64);

impl Number for QuickWeight {
    fn zero() -> Self {
        Self(0.0)
    }

    fn one() -> Self {
        Self(1.0)
    }

    fn is_zero(&self) -> bool {
        self.0 == 0.0
    }

    #[inline]
    fn add_product(&mut self, left: &Self, right: &Self) {
        self.0 += left.0 * right.0;
    }

    #[inline]
    fn product(&self, other: &Self) -> Self {
        Self(self.0 * other.0)
    }

    fn star(&self) -> Self {
        Self(Scaled::new(self.0).star().plain())
    }
}

impl Summand for QuickWeight {
    const IS_WEIGHED: bool = true;
    const IS_QUICK: bool = true;

    fn of_trees(count: f64, weight: Scaled) -> Option<Self> {
        QuickPair::of_trees(count, weight).map(|pair| Self(pair.weight))
    }

    #[inline]
    fn settle(&mut self) -> bool {
        QuickPair::NODES.contains(&self.0)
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
