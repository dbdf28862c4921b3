//! The likeliest ways to split a constituent into children, found without making the others.
//!
//! The children are chosen from the last back, as the links give them. A *tail* is some last children, with every node
//! that can stand before them. Its probability is that of all the splits that end so, and bounds each of them. So the
//! likeliest tail is lengthened first, and the splits come out in order. Twins go together all the way.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BinaryHeap};

use earley_core::LimitError;
use earley_core::derivations::{Meter, NodeRef, Number};

use super::likely::reaches;
use super::twins::{grouped, look};
use super::{Share, Tally};
use crate::value::{Counting, Posterior, Scaled};
use crate::{Count, Node, Semiring};

/// The ways to build all of a tree but one node: counted, and weighed.
type Around = (Count, Scaled);

struct Tail<'f> {
    probability: f64,
    /// Tails of equal probability are taken in the order in which they were made.
    serial: usize,
    /// From the last child back.
    children: Vec<Node<'f>>,
    /// What can stand before them. A split is whole when that is only [`NodeRef::NONE`].
    before: BTreeMap<NodeRef, Around>,
}

impl Ord for Tail<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.probability
            .total_cmp(&other.probability)
            .then(other.serial.cmp(&self.serial))
    }
}

impl PartialOrd for Tail<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Tail<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Tail<'_> {}

/// One way to lengthen a tail.
struct Step {
    /// The node of the tail that it is taken from.
    from: NodeRef,
    /// The new child, unless the rule is empty, and what stands before it.
    child: NodeRef,
    left: NodeRef,
    /// The weight of all but `left`.
    weight: Scaled,
}

struct Search<'a, 'f> {
    tally: &'a Tally<'f>,
    weights: &'a Posterior,
    least: f64,
    tails: BinaryHeap<Tail<'f>>,
    made: usize,
}

fn add(sum: &mut BTreeMap<NodeRef, Around>, node: NodeRef, count: &Count, weight: Scaled) {
    let (counted, weighed) = sum.entry(node).or_insert((Counting.zero(), Scaled::ZERO));
    Counting.add(counted, count);
    *weighed = weighed.plus(weight);
}

/// Up to `most` splits of these twins, each at least so probable, the likeliest first.
pub(super) fn likeliest<'f>(
    tally: &Tally<'f>,
    weights: &Posterior,
    twins: &[Node<'f>],
    least: f64,
    most: usize,
    meter: &mut Meter,
) -> Result<Vec<(Vec<Node<'f>>, Share)>, LimitError> {
    let mut search = Search {
        tally,
        weights,
        least,
        tails: BinaryHeap::new(),
        made: 0,
    };
    let around = |twin: &Node<'_>| {
        (
            twin.at,
            (
                tally.counts.outside.of(twin.at).clone(),
                *weights.outside.of(twin.at),
            ),
        )
    };
    let mut held = Meter::new(meter.rest());
    search.lengthen(&[], twins.iter().map(around).collect(), &mut held)?;
    let mut splits = Vec::new();
    while splits.len() < most
        && let Some(mut tail) = search.tails.pop()
    {
        match tail.before.remove(&NodeRef::NONE) {
            Some((trees, _)) => {
                tail.children.reverse();
                splits.push((
                    tail.children,
                    Share {
                        trees,
                        probability: Some(tail.probability.min(1.0)),
                    },
                ));
            }
            None => search.lengthen(&tail.children, tail.before, &mut held)?,
        }
    }
    meter.check()?;
    Ok(splits)
}

impl<'f> Search<'_, 'f> {
    /// The steps from each node of `before`. The nodes that rules of one helper lead to are added to it.
    fn steps(&self, is_first: bool, before: &mut BTreeMap<NodeRef, Around>) -> Vec<Step> {
        let forest = self.tally.forest;
        let derivations = &forest.derivations;
        let mut steps = Vec::new();
        let mut pending = std::mem::take(before);
        while let Some((from, (count, weight))) = pending.pop_last() {
            add(before, from, &count, weight);
            for place in derivations
                .link_range(from)
                .filter(|_| is_first || derivations.is_intermediate(from))
            {
                let link = derivations.left_leaning(place);
                if link.right == NodeRef::NONE && link.left != NodeRef::NONE {
                    add(
                        &mut pending,
                        link.left,
                        &count,
                        weight.times(derivations.weight(place)),
                    );
                }
            }
        }
        for (&from, &(_, weight)) in before.iter() {
            if !is_first && !derivations.is_intermediate(from) {
                // A first child stands for itself.
                steps.push(Step {
                    from,
                    child: from,
                    left: NodeRef::NONE,
                    weight: weight.times(*self.weights.inside.of(from)),
                });
                continue;
            }
            for place in derivations.link_range(from) {
                let link = derivations.left_leaning(place);
                if link.right != NodeRef::NONE || link.left == NodeRef::NONE {
                    let weight = weight
                        .times(derivations.weight(place))
                        .times(*self.weights.inside.of(link.right));
                    steps.push(Step {
                        from,
                        child: link.right,
                        left: link.left,
                        weight,
                    });
                }
            }
        }
        steps
    }

    fn lengthen(
        &mut self,
        children: &[Node<'f>],
        mut before: BTreeMap<NodeRef, Around>,
        meter: &mut Meter,
    ) -> Result<(), LimitError> {
        let forest = self.tally.forest;
        let inside = &self.weights.inside;
        let steps = self.steps(children.is_empty(), &mut before);
        meter.step(steps.len() * size_of::<Step>())?;
        let key = |step: &Step| {
            (
                step.child.present().map(|child| look(forest.at(child))),
                step.left == NodeRef::NONE,
            )
        };
        for alike in grouped(steps, key) {
            let probability = alike
                .iter()
                .map(|step| {
                    step.weight
                        .times(*inside.of(step.left))
                        .over(*inside.total())
                })
                .sum();
            if !reaches(probability, self.least) {
                continue;
            }
            let mut tail = Tail {
                probability,
                serial: self.made,
                children: children.to_vec(),
                before: BTreeMap::new(),
            };
            tail.children
                .extend(alike[0].child.present().map(|child| forest.at(child)));
            for step in &alike {
                let count = Counting.multiply(
                    &before[&step.from].0,
                    self.tally.counts.inside.of(step.child),
                );
                meter.take(size_of::<(NodeRef, Around)>() + count.heap_bytes())?;
                add(&mut tail.before, step.left, &count, step.weight);
            }
            meter.take(size_of_val(&tail) + size_of_val(&tail.children[..]))?;
            self.made += 1;
            self.tails.push(tail);
        }
        Ok(())
    }
}
