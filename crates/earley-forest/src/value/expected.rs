//! How often a sentence's trees are expected to use each rule, and their entropy.

use earley_core::internal::{Finish, NodeRef};

use super::{Probability, Scaled};
use crate::error::Error;
use crate::forest::Forest;

/// What a tree that is drawn by its probability is expected to hold.
struct Expected {
    /// The natural logarithm of the weight of all trees.
    log_total: f64,
    /// Each finish that some tree has, with the place of one of its links, and its expected number of uses.
    finishes: Vec<(Finish, usize, f64)>,
}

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
        // A tree's log probability is the sum of its rules' log weights, less the log of the total.
        let expected = forest.expected()?;
        let log_weight: f64 = expected
            .finishes
            .iter()
            .map(|&(_, place, uses)| uses * forest.weight(place).ln())
            .sum();
        Ok(((expected.log_total - log_weight) / std::f64::consts::LN_2).max(0.0))
    }

    /// The log probability, and the expected uses of each rule that some tree has, by its number.
    #[doc(hidden)]
    pub fn expected_uses(&self) -> Result<(f64, Vec<(usize, f64)>), Error> {
        let forest = self.whole()?;
        let expected = forest.expected()?;
        let of_rule = |&(finish, _, uses): &(Finish, usize, f64)| {
            Some((forest.derivations.credited_rule(finish)?, uses))
        };
        Ok((
            expected.log_total,
            expected.finishes.iter().filter_map(of_rule).collect(),
        ))
    }

    fn expected(&self) -> Result<Expected, Error> {
        let derivations = &self.derivations;
        let budget = derivations.budget();
        let inside = self.closed_inside(&Probability, &budget)?;
        let total = *inside.total();
        if total.is_zero() || total.is_infinite() {
            return Err(Error::NoDistribution);
        }
        let mut expected = Expected {
            log_total: total.ln(),
            finishes: Vec::new(),
        };
        if !self.grammar().is_weighted() {
            return Ok(expected);
        }
        let outside = self.closed_outside(&Probability, &inside, &budget)?;

        let mut meter = self.meter();
        // For each finish, a link that has it, and the weight of all that stands around its uses.
        let mut around = vec![(0, Scaled::ZERO); derivations.finish_count()];
        for node in (1..derivations.len()).map(NodeRef::at) {
            meter.step(derivations.links(node).len())?;
            for place in derivations.link_range(node) {
                let finish = derivations.stored_finish(place);
                if finish != Finish::NONE {
                    let link = derivations.link(place);
                    let rest = outside
                        .of(node)
                        .times(*inside.of(link.left))
                        .times(*inside.of(link.right));
                    around[finish.index()] = (place, around[finish.index()].1.plus(rest));
                }
            }
        }
        for (place, rest) in around.into_iter().filter(|(_, rest)| !rest.is_zero()) {
            let uses = rest.times(Scaled::new(self.weight(place))).over(total);
            if uses > 0.0 {
                expected
                    .finishes
                    .push((derivations.stored_finish(place), place, uses));
            }
        }
        Ok(expected)
    }
}
