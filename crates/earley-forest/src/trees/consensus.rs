//! The tree whose brackets are expected to score best (Goodman, 1996).
//!
//! Each bracket gains its probability and pays a fixed price, and the forest's tree with the highest sum is found
//! bottom up. A label counts once over a span, however often a chain of unit rules repeats it. So where a span has
//! brackets worth having, a node keeps its best tree for each set of them that its chain holds.

use std::ops::Range;

use earley_core::derivations::{Derivations, Meter, NodeRef};
use earley_core::{LimitError, NodeKind, Symbol};
use hashbrown::HashMap;

use super::{OwnedTree, Tree};
use crate::value::improves;
use crate::{Error, Forest};

/// A bracket raises the expected F1 if its probability is above about half of that F1 (Lipton and others, 2014).
const PRICE: f64 = 0.4;
/// What a rule of weight zero costs: more than any tree can gain.
const IMPOSSIBLE: f64 = 1e9;

/// The labels over one span, each with its probability, the likeliest first.
type Brackets = Vec<(Symbol, f64)>;

/// The best tree of a node among those whose chain holds a given set of its span's brackets.
#[derive(Clone, Copy)]
struct Best {
    /// A bit for each place in the span's [`Brackets`].
    held: u64,
    gain: f64,
    link: usize,
    /// The set that each side holds.
    sides: [u64; 2],
}

struct ConsensusSearch<'a> {
    derivations: &'a Derivations,
    brackets: HashMap<Range<usize>, Brackets>,
    /// For each node, its best tree of all.
    best: Vec<Best>,
    /// For each node over a span with a bracket worth having, its best tree for each set.
    by_set: HashMap<NodeRef, Vec<Best>>,
}

impl Forest {
    /// The tree whose labelled brackets are expected to agree best with those of a tree drawn by its probability.
    /// Against a treebank it scores better than the likeliest tree does.
    ///
    /// # Errors
    ///
    /// If the weights sum to zero or diverge, or a limit is passed.
    pub fn consensus(&self) -> Result<Tree<'_>, Error> {
        let forest = self.whole()?;
        let derivations = &*forest.derivations;
        let brackets = forest.brackets()?;
        let mut meter = forest.meter();
        meter.take(derivations.len() * size_of::<Best>())?;
        let nothing = Best {
            held: 0,
            gain: 0.0,
            link: 0,
            sides: [0, 0],
        };
        let mut search = ConsensusSearch {
            derivations,
            brackets,
            best: vec![nothing; derivations.len()],
            by_set: HashMap::new(),
        };
        for (nodes, is_cycle) in derivations.components() {
            search.settle(nodes, is_cycle, &mut meter)?;
        }
        let root_holds = search.best[derivations.root().index()].held;
        let tree = OwnedTree::build(forest.top(), root_holds, &mut meter, |node, held, _| {
            let for_set = search
                .by_set
                .get(&node)
                .and_then(|sets| sets.iter().find(|best| best.held == held));
            let best = for_set.unwrap_or(&search.best[node.index()]);
            Ok((best.link, best.sides))
        })?;
        Ok(tree.lent_by(forest)?)
    }

    /// How often each label is expected over each span, up to once.
    fn brackets(&self) -> Result<HashMap<Range<usize>, Brackets>, Error> {
        let derivations = &self.derivations;
        let posterior = self.posterior()?.ok_or(Error::NoDistribution)?;
        let mut by_span: HashMap<Range<usize>, Brackets> = HashMap::new();
        for node in self
            .nodes()
            .filter(|node| node.is_constituent() && !node.span().is_empty())
        {
            let Some(label) = derivations.symbol(node.at) else {
                continue;
            };
            let expected = posterior.expected(node.at);
            let brackets = by_span.entry(node.span()).or_default();
            match brackets.iter_mut().find(|(known, _)| *known == label) {
                Some((_, sum)) => *sum = (*sum + expected).min(1.0),
                None => brackets.push((label, expected.min(1.0))),
            }
        }
        for brackets in by_span.values_mut() {
            brackets.sort_by(|(_, a), (_, b)| b.total_cmp(a));
        }
        Ok(by_span)
    }
}

impl ConsensusSearch<'_> {
    /// Finds the best trees of a node, or of the nodes of a cycle. No turn of a cycle gains twice, so this ends.
    fn settle(
        &mut self,
        nodes: Range<usize>,
        is_cycle: bool,
        meter: &mut Meter,
    ) -> Result<(), LimitError> {
        if self.derivations.links(NodeRef::at(nodes.start)).is_empty() {
            return Ok(());
        }
        for member in nodes.clone() {
            self.best[member].gain = f64::NEG_INFINITY;
        }
        loop {
            let mut has_improved = false;
            for node in nodes.clone().map(NodeRef::at) {
                has_improved |= self.improve(node, meter)?;
            }
            if !is_cycle || !has_improved {
                return Ok(());
            }
        }
    }

    fn improve(&mut self, node: NodeRef, meter: &mut Meter) -> Result<bool, LimitError> {
        let derivations = self.derivations;
        meter.step(derivations.links(node).len())?;
        let span = derivations.span(node);
        let brackets = self.brackets.get(&span).map_or(&[][..], Vec::as_slice);
        let label = derivations
            .symbol(node)
            .filter(|_| derivations.kind(node) == NodeKind::Constituent);
        let place = brackets
            .iter()
            .take(u64::BITS as usize)
            .position(|(known, _)| Some(*known) == label);
        let probability = place.map_or(0.0, |place| brackets[place].1);
        let bit = place
            .filter(|_| probability > PRICE)
            .map_or(0, |place| 1 << place);
        let price = if label.is_some() { PRICE } else { 0.0 };
        let has_sets = brackets
            .first()
            .is_some_and(|&(_, likeliest)| likeliest > PRICE);

        let mut found: Vec<Best> = Vec::new();
        let mut plain = Best {
            gain: f64::NEG_INFINITY,
            ..self.best[node.index()]
        };
        // `below` has the brackets that the chain holds already, in the side that covers the whole span.
        let mut offer = |link: usize, left: &Best, right: &Best, below: u64| {
            let is_impossible = derivations.rule_weight(link) == 0.0;
            let rule = if is_impossible { -IMPOSSIBLE } else { 0.0 };
            let own = if below & bit == 0 { probability } else { 0.0 };
            let offered = Best {
                held: below | bit,
                gain: rule + left.gain + right.gain + own - price,
                link,
                sides: [left.held, right.held],
            };
            if below != 0 {
                found.push(offered);
            } else if offered.gain > plain.gain {
                plain = offered;
            }
        };
        for place in derivations.link_range(node) {
            let link = derivations.link(place);
            let [left, right] = [link.left, link.right].map(|side| &self.best[side.index()]);
            let sets_of = |side: NodeRef| {
                (has_sets && derivations.span(side) == span)
                    .then(|| self.by_set.get(&side))
                    .flatten()
            };
            if let Some(sets) = sets_of(link.left) {
                for set in sets {
                    offer(place, set, right, set.held);
                }
            } else if let Some(sets) = sets_of(link.right) {
                for set in sets {
                    offer(place, left, set, set.held);
                }
            } else {
                offer(place, left, right, 0);
            }
        }
        let mut has_improved = false;
        for offered in [plain].into_iter().chain(found) {
            if improves(offered.gain, self.best[node.index()].gain) {
                self.best[node.index()] = offered;
                has_improved = true;
            }
            if has_sets && offered.gain > f64::NEG_INFINITY {
                has_improved |= self.keep_for_set(node, offered, meter)?;
            }
        }
        Ok(has_improved)
    }

    fn keep_for_set(
        &mut self,
        node: NodeRef,
        offered: Best,
        meter: &mut Meter,
    ) -> Result<bool, LimitError> {
        let sets = self.by_set.entry(node).or_default();
        meter.step(sets.len())?;
        match sets.iter_mut().find(|known| known.held == offered.held) {
            Some(known) if improves(offered.gain, known.gain) => *known = offered,
            Some(_) => return Ok(false),
            None => {
                meter.take(2 * size_of::<Best>())?;
                sets.push(offered);
            }
        }
        Ok(true)
    }
}
