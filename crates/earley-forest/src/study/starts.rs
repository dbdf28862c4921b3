//! Where the phrases with one label start. In "I saw her duck", a VP starts at *duck* in some trees and not in others.

use earley_core::derivations::{Meter, NodeRef};
use earley_core::{LimitError, Nonterminal};

use crate::{Error, Forest};

impl Forest {
    /// For each position, the probability that a phrase with this label starts there. The forest must have no cycle and
    /// no empty constituent.
    #[doc(hidden)]
    pub fn probabilities_of_starting(&self, label: Nonterminal) -> Result<Vec<f64>, Error> {
        let derivations = &self.derivations;
        let posterior = self.require_posterior()?;
        let mut meter = Meter::new(posterior.budget(self));
        meter.take(derivations.len() * size_of::<f64>())?;
        let mut probabilities = vec![0.0; self.top().span().end];
        // Several such phrases can start at one word, so only the lowest is counted. For each node, this is the
        // probability that none starts where the node does, at or below it.
        let mut has_none = vec![1.0; derivations.len()];
        for node in (1..derivations.len()).map(NodeRef::at) {
            let places = derivations.link_range(node);
            meter.step(places.len())?;
            let mut has_one_below = 0.0;
            for place in places {
                let link = derivations.link(place);
                let first = link.left.present().unwrap_or(link.right);
                if has_none[first.index()] < 1.0 {
                    has_one_below +=
                        posterior.inside.share(self, node, place) * (1.0 - has_none[first.index()]);
                }
            }
            let span = derivations.span(node);
            if derivations.symbol(node) == Some(label.into()) && !span.is_empty() {
                probabilities[span.start] += posterior.expected(node) * (1.0 - has_one_below);
                has_none[node.index()] = 0.0;
            } else {
                has_none[node.index()] = 1.0 - has_one_below;
            }
        }
        Ok(probabilities)
    }

    /// The forest of the trees in which a phrase with this label starts at a position, or of those in which none does.
    #[doc(hidden)]
    pub fn where_it_starts(
        &self,
        label: Nonterminal,
        position: usize,
        does_start: bool,
    ) -> Result<Option<Self>, LimitError> {
        // A node's variant is 1 if it holds such a phrase, and otherwise 0.
        let variant_of = |node: NodeRef, [left, right]: [u32; 2]| {
            let is_one = self.derivations.span(node).start == position
                && self.derivations.symbol(node) == Some(label.into());
            (does_start || !is_one).then_some(left | right | u32::from(is_one))
        };
        self.refined(variant_of, u32::from(does_start))
    }
}
