//! A quick way to make a wide forest small, before several passes are made over it.
//!
//! `likely_trees` adds up the nodes that look alike, so that its threshold means something to a user. This does not.

use earley_core::LimitError;
use earley_core::derivations::{Link, NodeRef, Refiner};

use crate::value::Posterior;
use crate::{Error, Forest};

impl Forest {
    /// The forest of the trees whose nodes are all at least so probable. If there are none, it is the whole forest.
    #[doc(hidden)]
    pub fn without_unlikely_nodes(&self, least: f64) -> Result<Self, Error> {
        let posterior = self.require_posterior()?;
        let kept = self
            .derivations
            .refined(&mut LikelyNodes { posterior, least })?;
        Ok(kept.map_or_else(|| self.clone(), |kept| self.with_derivations(kept)))
    }
}

struct LikelyNodes<'a> {
    posterior: &'a Posterior,
    least: f64,
}

impl Refiner for LikelyNodes<'_> {
    fn combine(
        &mut self,
        parent: NodeRef,
        _: Link,
        _: [u32; 2],
        variants: &mut Vec<u32>,
    ) -> Result<(), LimitError> {
        if self.posterior.expected(parent) >= self.least {
            variants.push(0);
        }
        Ok(())
    }

    fn accepts(&mut self, _: u32) -> bool {
        true
    }
}
