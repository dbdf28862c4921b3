//! Counts a tree once, even if it has something twice.
//!
//! Outside times inside gives the trees that have a node. Adding that up over several nodes counts some trees too often:
//!
//! ```text
//! (NP^S (NP^NP (PRP she)))       "an NP over she" is there twice
//! ```
//!
//! The constituents over one span form a *chain* in any tree, each the child of the one before. So a tree is counted at the
//! lowest place in the chain that has what is asked about. What it adds at any higher place is taken away again.

use earley_core::LimitError;
use earley_core::derivations::{Budget, IndexSet, Meter, NodeRef, Number};
use hashbrown::HashMap;

use crate::value::{Closed, Eliminated, Flow, InsideOutside};
use crate::{Forest, Values};

/// Where trees can have what is asked about. All of it is over one span, which has words.
pub(super) struct Occurrences<V> {
    /// Some nodes, each with the sum over its trees that have the thing at their root.
    pub(super) at: Vec<(NodeRef, V)>,
    /// The parts of those sums in which a child covers the whole span: the node, the child, and the sum over all else.
    pub(super) above: Vec<(NodeRef, NodeRef, V)>,
}

/// Sums over the trees of one forest, as counts or as weights.
pub(super) struct Chains<'a, S: Closed> {
    forest: &'a Forest,
    pub(super) inside: &'a Values<S::Value>,
    outside: &'a Values<S::Value>,
    pub(super) flow: Flow<'a, S>,
    /// For each node that has been asked about, what [`Self::children`] gave.
    known: HashMap<NodeRef, Vec<(NodeRef, S::Value)>>,
}

impl<'a, S: Closed> Chains<'a, S> {
    pub(super) fn new(
        forest: &'a Forest,
        semiring: &'a S,
        InsideOutside { inside, outside }: &'a InsideOutside<S::Value>,
        budget: &Budget,
    ) -> Result<Self, LimitError> {
        let flow = Flow::new(forest, semiring, inside, budget)?;
        Ok(Self {
            forest,
            inside,
            outside,
            flow,
            known: HashMap::new(),
        })
    }

    /// The children that can cover all of a node, each with the sum over the rest of the analyses that have it.
    fn children(
        &mut self,
        node: NodeRef,
        meter: &mut Meter,
    ) -> Result<&[(NodeRef, S::Value)], LimitError> {
        if !self.known.contains_key(&node) {
            let children = self.flow.children_over_same_span(node)?;
            meter.take(size_of_val(&children) + size_of_val(&children[..]))?;
            self.known.insert(node, children);
        }
        Ok(&self.known[&node])
    }

    /// The trees that have any of these nodes.
    pub(super) fn with_node(
        &mut self,
        nodes: &[NodeRef],
        meter: &mut Meter,
    ) -> Result<S::Value, LimitError> {
        let at = nodes
            .iter()
            .map(|&node| (node, self.inside.of(node).clone()))
            .collect();
        let above = self.steps_down(nodes, |_| true, meter)?;
        self.with(&Occurrences { at, above }, meter)
    }

    /// The trees in which one of these nodes has a child that covers all of it, and that `is_meant`.
    pub(super) fn with_child(
        &mut self,
        parents: &[NodeRef],
        is_meant: impl Fn(NodeRef) -> bool,
        meter: &mut Meter,
    ) -> Result<S::Value, LimitError> {
        let above = self.steps_down(parents, is_meant, meter)?;
        let at = above
            .iter()
            .map(|(parent, child, rest)| (*parent, rest.product(self.inside.of(*child))))
            .collect();
        self.with(&Occurrences { at, above }, meter)
    }

    fn steps_down(
        &mut self,
        parents: &[NodeRef],
        is_meant: impl Fn(NodeRef) -> bool,
        meter: &mut Meter,
    ) -> Result<Vec<(NodeRef, NodeRef, S::Value)>, LimitError> {
        let mut steps = Vec::new();
        for &parent in parents {
            let meant = self
                .children(parent, meter)?
                .iter()
                .filter(|(child, _)| is_meant(*child));
            steps.extend(meant.map(|(child, rest)| (parent, *child, rest.clone())));
        }
        Ok(steps)
    }

    /// The trees that have any of these occurrences.
    pub(super) fn with(
        &mut self,
        occurrences: &Occurrences<S::Value>,
        meter: &mut Meter,
    ) -> Result<S::Value, LimitError> {
        let Occurrences { at, above } = occurrences;
        let mut every_time = S::Value::zero();
        for (node, trees) in at {
            every_time.add_product(self.outside.of(*node), trees);
        }
        // A node can stand below itself only in a cycle.
        let can_repeat = at
            .iter()
            .any(|(node, _)| *node != at[0].0 || self.forest.derivations.cycle_of(*node).is_some());
        if !can_repeat || above.is_empty() {
            return Ok(every_time);
        }
        let having = self.trees_having(occurrences, meter)?;
        let mut too_often = S::Value::zero();
        for (node, child, rest) in above {
            too_often.add_product(&self.outside.of(*node).product(rest), &having[child]);
        }
        Ok(S::minus(&every_time, &too_often))
    }

    /// For each node of the chains below the occurrences, the sum over its own trees that have one. A tree has one at its
    /// root, or else goes down the chain by some other step and has one there. That gives one equation for each node.
    fn trees_having(
        &mut self,
        Occurrences { at, above }: &Occurrences<S::Value>,
        meter: &mut Meter,
    ) -> Result<HashMap<NodeRef, S::Value>, LimitError> {
        let mut nodes: IndexSet<NodeRef> = above.iter().map(|&(_, child, _)| child).collect();
        let (mut at_root, mut other_steps) = (Vec::new(), Vec::new());
        while let Some(&node) = nodes.get_index(at_root.len()) {
            for (child, all) in self.children(node, meter)? {
                let own = above
                    .iter()
                    .filter(|step| (step.0, step.1) == (node, *child));
                let others = own.fold(all.clone(), |left, (.., rest)| S::minus(&left, rest));
                let (place, _) = nodes.insert_full(*child);
                other_steps.push((at_root.len(), place, others));
            }
            let mut sum = S::Value::zero();
            for (_, trees) in at.iter().filter(|(own, _)| *own == node) {
                sum.add_product(trees, &S::Value::one());
            }
            at_root.push(sum);
            meter.step(1 + at.len() + above.len())?;
        }
        // Most often no occurrence lies below another, and there is nothing to solve.
        if !at_root.iter().all(Number::is_zero) {
            at_root = Eliminated::new(nodes.len(), other_steps.into_iter(), meter)?
                .solve(at_root, meter)?;
        }
        Ok(nodes.into_iter().zip(at_root).collect())
    }
}
