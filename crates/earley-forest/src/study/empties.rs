//! Counts the trees that use an analysis of an empty constituent.
//!
//! One tree may hold an empty constituent twice, so outside times inside would count it twice. But all that is
//! empty at one position hangs below one link: the one whose two sides meet there. So it is enough to count
//! again the few nodes that start or end at that position, this time without the analysis.

use earley_core::LimitError;
use earley_core::derivations::{Derivations, Link, Meter, NodeRef, Number};
use hashbrown::HashMap;

use crate::value::{Counting, InsideOutside};
use crate::{Count, Semiring};

/// What lies at each position of a forest that has no cycle.
#[derive(Debug)]
pub(super) struct Positions {
    /// The nodes that start or end there, children first.
    touching: Vec<Vec<NodeRef>>,
    /// The links whose sides both hold words and meet there, each with its node.
    meeting: Vec<Vec<(NodeRef, Link)>>,
}

impl Positions {
    pub(super) fn new(derivations: &Derivations, meter: &mut Meter) -> Result<Self, LimitError> {
        let positions = derivations.span(derivations.root()).end + 1;
        let mut has_empty = vec![false; positions];
        let nodes = (1..derivations.len()).map(NodeRef::at);
        for span in nodes.clone().map(|node| derivations.span(node)) {
            has_empty[span.start] |= span.is_empty();
        }
        meter.take(2 * positions * size_of::<Vec<NodeRef>>())?;
        let mut touching = vec![Vec::new(); positions];
        let mut meeting = vec![Vec::new(); positions];
        for node in nodes {
            let span = derivations.span(node);
            if has_empty[span.start] {
                touching[span.start].push(node);
            }
            if has_empty[span.end] && !span.is_empty() {
                touching[span.end].push(node);
            }
            meter.take(2 * size_of::<NodeRef>())?;
            for &link in derivations.links(node) {
                let middle = derivations.span(link.right).start;
                if span.start < middle && middle < span.end && has_empty[middle] {
                    meeting[middle].push((node, link));
                    meter.take(size_of::<(NodeRef, Link)>())?;
                }
            }
        }
        Ok(Self { touching, meeting })
    }

    /// The number of the sentence's trees that use any of the `chosen` analyses. Each is an empty constituent and its
    /// children, and all are at one position.
    pub(super) fn trees_holding(
        &self,
        derivations: &Derivations,
        counts: &InsideOutside<Count>,
        chosen: &[(NodeRef, Vec<NodeRef>)],
        meter: &mut Meter,
    ) -> Result<Count, LimitError> {
        let Some(lowest) = chosen.iter().map(|analysis| analysis.0).min() else {
            return Ok(Counting.zero());
        };
        let position = derivations.span(lowest).start;
        // The trees below each node that do without the chosen analyses, where that is not all of them.
        let mut without = HashMap::new();
        let through = |without: &HashMap<NodeRef, Count>, link: &Link| {
            let [left, right] = [link.left, link.right]
                .map(|side| without.get(&side).unwrap_or(counts.inside.of(side)));
            Counting.multiply(left, right)
        };
        let is_changed = |without: &HashMap<NodeRef, Count>, link: &Link| {
            without.contains_key(&link.left) || without.contains_key(&link.right)
        };
        for &above in self.touching[position]
            .iter()
            .filter(|&&above| above >= lowest)
        {
            let links = derivations.links(above);
            meter.step(links.len())?;
            let own = || chosen.iter().filter(|analysis| analysis.0 == above);
            if own().next().is_some() || links.iter().any(|link| is_changed(&without, link)) {
                let mut sum = Counting.zero();
                for link in links {
                    Counting.add(&mut sum, &through(&without, link));
                }
                for (_, children) in own() {
                    let trees = children.iter().fold(Counting.one(), |product, child| {
                        product.product(without.get(child).unwrap_or(counts.inside.of(*child)))
                    });
                    sum = sum.minus(&trees);
                }
                meter.step(links.len() * sum.heap_bytes())?;
                without.insert(above, sum);
            }
        }
        // At either end of the sentence, the root itself has been counted again.
        if let Some(others) = without.get(&derivations.root()) {
            return Ok(counts.inside.total().minus(others));
        }
        let mut trees = Counting.zero();
        for (parent, link) in &self.meeting[position] {
            let all = Counting.multiply(counts.inside.of(link.left), counts.inside.of(link.right));
            trees.add_product(
                counts.outside.of(*parent),
                &all.minus(&through(&without, link)),
            );
            meter.step(1 + trees.heap_bytes())?;
        }
        Ok(trees)
    }
}
