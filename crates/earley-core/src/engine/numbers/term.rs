//! The terms of a system of equations. Each unknown equals the sum of the terms that it is the target of.

/// A coefficient times none, one or two unknowns.
#[derive(Clone, Copy, Debug)]
pub struct Term<V> {
    pub(crate) target: usize,
    pub(crate) coefficient: V,
    pub(crate) factors: [Option<usize>; 2],
}

impl<V> Term<V> {
    #[doc(hidden)]
    pub fn new(target: usize, coefficient: V, factors: [Option<usize>; 2]) -> Self {
        Self {
            target,
            coefficient,
            factors,
        }
    }

    #[doc(hidden)]
    pub fn constant(target: usize, value: V) -> Self {
        Self::new(target, value, [None, None])
    }

    /// The unknown whose equation this term is in.
    pub fn target(&self) -> usize {
        self.target
    }

    /// The known part.
    pub fn coefficient(&self) -> &V {
        &self.coefficient
    }

    /// The unknowns that it is multiplied by.
    pub fn factors(&self) -> impl Iterator<Item = usize> + use<V> {
        self.factors.into_iter().flatten()
    }
}
