//! The numbers that the chart can sum while it is filled. The quick ones say when they cannot be trusted.

use std::ops::Range;

use super::{Count, Number, Scaled};

/// Below this, a floating-point number holds every whole number.
const EXACT_BELOW: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;

pub(crate) trait Summand: Number {
    /// Whether weights matter to it.
    const IS_WEIGHED: bool;
    /// Whether a product costs less than a branch, and is never zero.
    const IS_QUICK: bool = false;

    /// The value of so many trees, which weigh so much in all, unless it is out of range.
    fn of_trees(count: f64, weight: Scaled) -> Option<Self>;

    /// The value of one tree that has this score, unless it is out of range.
    fn of_score(score: f64) -> Option<Self> {
        Self::of_trees(1.0, Scaled::exp(score))
    }

    /// Readies the finished sum of a node to be multiplied, and says whether it is in range.
    #[inline]
    fn settle(&mut self) -> bool {
        true
    }
}

impl Summand for Scaled {
    const IS_WEIGHED: bool = true;

    fn of_trees(_: f64, weight: Scaled) -> Option<Self> {
        Some(weight)
    }
}

impl Summand for Count {
    const IS_WEIGHED: bool = false;

    fn of_trees(count: f64, _: Scaled) -> Option<Self> {
        Quick(count).exact()
    }
}

/// A count or a weight in floating point. The two add and multiply alike, and differ in how far they can be trusted.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Quick<const IS_WEIGHT: bool>(pub(super) f64);

/// The chart never multiplies by zero, so the rule for zero and infinity needs no test here.
impl<const IS_WEIGHT: bool> Number for Quick<IS_WEIGHT> {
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
        Self(Scaled::new(self.0).star().over(Scaled::ONE))
    }
}

/// A count is right if it is small or infinite, and otherwise only known to be large.
pub(crate) type QuickCount = Quick<false>;

impl QuickCount {
    /// Large counts are cut down to this, so that no product of them overflows and passes for infinite.
    const LARGE: f64 = 1e60;

    pub(crate) fn exact(self) -> Option<Count> {
        match self.0 {
            f64::INFINITY => Some(Count::INFINITE),
            count if count < EXACT_BELOW => Some((count as u64).into()),
            _ => None,
        }
    }
}

impl Summand for QuickCount {
    const IS_WEIGHED: bool = false;
    const IS_QUICK: bool = true;

    fn of_trees(count: f64, _: Scaled) -> Option<Self> {
        let mut count = Self(count);
        count.settle();
        Some(count)
    }

    #[inline]
    fn settle(&mut self) -> bool {
        if self.0 > Self::LARGE && self.0 < f64::INFINITY {
            self.0 = Self::LARGE;
        }
        // The count will most likely be too large too, so it is better to start again at once.
        !(EXACT_BELOW..f64::INFINITY).contains(&self.0)
    }
}

/// A weight is in range for sentences of up to about 80 words of a treebank grammar.
pub(crate) type QuickWeight = Quick<true>;

impl QuickWeight {
    /// A node's weight times two factors cannot leave the range of floating point. A product of two nodes can
    /// underflow, but is then too small to matter beside a node's weight.
    const NODES: Range<f64> = 1e-240..1e100;
    const FACTORS: Range<f64> = 1e-30..1e30;
}

impl Summand for QuickWeight {
    const IS_WEIGHED: bool = true;
    const IS_QUICK: bool = true;

    fn of_trees(count: f64, weight: Scaled) -> Option<Self> {
        let weight = weight.over(Scaled::ONE);
        (count == 0.0 || Self::FACTORS.contains(&weight)).then_some(Self(weight))
    }

    #[inline]
    fn settle(&mut self) -> bool {
        Self::NODES.contains(&self.0)
    }
}

/// A count and a weight in floating point, side by side, so that one instruction works on both.
#[derive(Clone, Copy, Debug)]
#[repr(align(16))]
pub(crate) struct QuickPair {
    pub(crate) count: QuickCount,
    pub(crate) weight: QuickWeight,
}

impl Number for QuickPair {
    fn zero() -> Self {
        Self {
            count: QuickCount::zero(),
            weight: QuickWeight::zero(),
        }
    }

    fn one() -> Self {
        Self {
            count: QuickCount::one(),
            weight: QuickWeight::one(),
        }
    }

    fn is_zero(&self) -> bool {
        self.count.is_zero()
    }

    #[inline]
    fn add_product(&mut self, left: &Self, right: &Self) {
        self.count.add_product(&left.count, &right.count);
        self.weight.add_product(&left.weight, &right.weight);
    }

    #[inline]
    fn product(&self, other: &Self) -> Self {
        Self {
            count: self.count.product(&other.count),
            weight: self.weight.product(&other.weight),
        }
    }

    fn star(&self) -> Self {
        Self {
            count: self.count.star(),
            weight: self.weight.star(),
        }
    }
}

impl Summand for QuickPair {
    const IS_WEIGHED: bool = true;
    const IS_QUICK: bool = true;

    fn of_trees(count: f64, weight: Scaled) -> Option<Self> {
        Some(Self {
            count: QuickCount::of_trees(count, weight)?,
            weight: QuickWeight::of_trees(count, weight)?,
        })
    }

    #[inline]
    fn settle(&mut self) -> bool {
        // A count that is too large does not spoil the weight.
        self.count.settle();
        self.weight.settle()
    }
}
