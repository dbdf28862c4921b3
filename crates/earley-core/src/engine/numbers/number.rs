//! What the solvers and the chart ask of a number.

/// A number that is never negative, and may be infinite. Zero times infinity is zero.
pub trait Number: Clone {
    /// The value of no tree.
    fn zero() -> Self;

    /// The value of no children.
    fn one() -> Self;

    /// Whether it is zero.
    fn is_zero(&self) -> bool;

    /// Adds `left × right`.
    fn add_product(&mut self, left: &Self, right: &Self);

    /// `1 + a + a² + …`, the sum over any number of turns of a loop.
    fn star(&self) -> Self;

    /// `self × other`.
    #[inline]
    fn product(&self, other: &Self) -> Self {
        let mut product = Self::zero();
        product.add_product(self, other);
        product
    }

    /// The memory that it owns.
    #[inline]
    fn heap_bytes(&self) -> usize {
        0
    }
}
