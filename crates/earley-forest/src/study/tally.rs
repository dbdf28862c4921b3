use earley_core::LimitError;
use earley_core::internal::{Budget, NodeRef};

use super::Share;
use crate::value::{Counting, Flow, Probability, Scaled};
use crate::{Analysis, Count, Forest, Node, Semiring, Values};

#[derive(Debug)]
pub(super) struct InsideOutside<V> {
    pub(super) inside: Values<V>,
    pub(super) outside: Values<V>,
}

/// For each node, the trees below it and the ways to build a tree around it: counted, and weighed if the
/// grammar's weights give probabilities.
#[derive(Debug)]
pub(crate) struct Tally<'f> {
    pub(super) forest: &'f Forest,
    pub(super) budget: Budget,
    pub(super) counts: InsideOutside<Count>,
    pub(super) weights: Option<InsideOutside<Scaled>>,
}

impl<'f> Tally<'f> {
    pub(crate) fn new(forest: &'f Forest) -> Result<Self, LimitError> {
        let budget = forest.derivations.budget();
        let inside = forest.inside_or_limit(&Counting, &budget)?;
        let counts =
            InsideOutside { outside: Flow::new(forest, &Counting, &inside, &budget)?.outside()?, inside };
        let budget = budget.holding(2 * size_of_val(&counts.inside.0[..]));
        let inside = forest
            .grammar()
            .is_weighted()
            .then(|| forest.inside_or_limit(&Probability, &budget))
            .transpose()?;
        let weights = match inside.filter(|inside| !inside.total().is_zero() && !inside.total().is_infinite())
        {
            Some(inside) => Some(InsideOutside {
                outside: Flow::new(forest, &Probability, &inside, &budget)?.outside()?,
                inside,
            }),
            None => None,
        };
        Ok(Self { forest, budget, counts, weights })
    }

    pub(crate) fn total(&self) -> &Count {
        self.counts.inside.total()
    }

    pub(crate) fn trees_below(&self, node: Node<'_>) -> &Count {
        self.counts.inside.of(node.at)
    }

    /// The trees in which `node` has this analysis.
    pub(crate) fn through(&self, node: Node<'_>, analysis: &Analysis<'_>) -> Share {
        let children = analysis.children.iter().map(|child| child.at);
        let below = children
            .clone()
            .fold(Counting.one(), |product, child| Counting.multiply(&product, self.counts.inside.of(child)));
        let trees = if node.span().is_empty() && !self.forest.is_cyclic() {
            // One tree may hold an empty constituent twice, so count the trees that do without.
            self.total().minus(&self.total_if(node.at, self.trees_below(node).minus(&below)))
        } else {
            Counting.multiply(self.counts.outside.of(node.at), &below)
        };
        let probability = self.weights.as_ref().map(|InsideOutside { inside, outside }| {
            let around = outside.of(node.at).times(Scaled::new(analysis.weight));
            children
                .fold(around, |product, child| product.times(*inside.of(child)))
                .over(*inside.total())
                .min(1.0)
        });
        Share { trees, probability }
    }

    /// The number of trees if `node` had so many below it.
    fn total_if(&self, node: NodeRef, trees: Count) -> Count {
        let derivations = &self.forest.derivations;
        let mut counts = self.counts.inside.0[..node.index()].to_vec();
        counts.push(trees);
        for later in (counts.len()..derivations.len()).map(NodeRef::at) {
            let links = derivations.links(later);
            let mut sum = Count::from(u64::from(links.is_empty()));
            links
                .iter()
                .for_each(|link| sum.add_product(&counts[link.left.index()], &counts[link.right.index()]));
            counts.push(sum);
        }
        counts.pop().unwrap_or(Counting.zero())
    }
}
