//! How often a sentence's trees are expected to use each rule, and their entropy.

use earley_core::derivations::{FinishUses, Meter, NodeRef};

use crate::error::Error;
use crate::forest::Forest;

impl Forest {
    /// The entropy of the trees, in bits, when each is as probable as its weight says. It is 0 for one tree, and 1 for
    /// two that are equally likely. Without weights, it is the logarithm of the count.
    ///
    /// ```
    /// let outcome = earley_study::parse(&earley_study::english(), "I saw the man with the telescope");
    /// assert!((outcome.forest()?.entropy()? - 1.0).abs() < 1e-12);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the weights sum to zero or diverge, or a limit is passed.
    pub fn entropy(&self) -> Result<f64, Error> {
        let forest = self.whole()?;
        if forest
            .nodes()
            .all(|node| forest.derivations.links(node.at).len() < 2)
            && forest.log_probability()?.is_finite()
        {
            return Ok(0.0);
        }
        if forest.derivations.has_scores() {
            return forest.entropy_of_choices();
        }
        Ok(forest.finish_uses()?.entropy(forest.grammar()))
    }

    /// Each node's choice among its links adds its own entropy, as often as the node is expected. Unlike the sum over
    /// rules, this takes no difference of log weights, in which huge scores would drown the answer.
    fn entropy_of_choices(&self) -> Result<f64, Error> {
        let posterior = self.posterior()?.ok_or(Error::NoDistribution)?;
        let mut meter = Meter::new(posterior.budget(self));
        let mut bits = 0.0;
        for node in (1..self.derivations.len()).map(NodeRef::at) {
            let places = self.derivations.link_range(node);
            meter.step(places.len())?;
            let shares = places.map(|place| posterior.inside.share(self, node, place));
            let own: f64 = shares
                .filter(|&share| share > 0.0)
                .map(|share| -share * share.log2())
                .sum();
            bits += posterior.expected(node) * own;
        }
        Ok(bits.max(0.0))
    }

    /// The log probability, and the expected uses of each rule that some tree has, by its number.
    #[doc(hidden)]
    pub fn expected_uses(&self) -> Result<(f64, Vec<(usize, f64)>), Error> {
        let uses = self.whole()?.finish_uses()?;
        Ok((uses.log_probability, uses.by_rule(self.grammar())))
    }

    fn finish_uses(&self) -> Result<FinishUses, Error> {
        let derivations = &self.derivations;
        let posterior = self.posterior()?.ok_or(Error::NoDistribution)?;
        let mut uses = FinishUses {
            log_probability: posterior.total().ln(),
            by_finish: vec![0.0; derivations.finish_count()],
        };
        if !self.grammar().is_weighted() {
            return Ok(uses);
        }
        let mut meter = Meter::new(posterior.budget(self));
        for node in (1..derivations.len()).map(NodeRef::at) {
            meter.step(derivations.links(node).len())?;
            let expected = posterior.expected(node);
            for place in derivations.link_range(node).filter(|_| expected > 0.0) {
                uses.by_finish[derivations.stored_finish(place).index()] +=
                    expected * posterior.inside.share(self, node, place);
            }
        }
        Ok(uses)
    }
}
