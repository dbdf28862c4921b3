//! A forest's trees, one after another.

use std::sync::Arc;

use earley_core::LimitError;
use earley_core::derivations::{Meter, NodeRef};
use hashbrown::HashMap;

use super::flat::FlatTree;
use super::loop_free::{self, Ancestors, LoopFreeLink};
use super::{OwnedTree, Tree};
use crate::Forest;

/// A forest's trees in a fixed order. Each costs time and memory in proportion to its own size.
///
/// The time limit covers all the trees together, but not the time between them.
#[derive(Debug)]
pub struct Trees<'f> {
    forest: &'f Forest,
    trees: InOrder,
}

#[derive(Debug)]
pub(super) struct InOrder {
    forest: Forest,
    /// An odometer: for each node of the last tree that offered a choice, in preorder, the choice and how many
    /// there were. `None` after the last tree.
    choices: Option<Vec<(usize, usize)>>,
    /// The tree of a forest that holds only a best one. It comes first, and is passed over in the whole forest.
    best: Option<OwnedTree>,
    known: KnownLinks,
    meter: Meter,
}

impl Forest {
    /// Lists the trees lazily. With a cycle, these are the finitely many in which no constituent stands below
    /// one of the same label and span, unless a mark is met between the two that is not met further down.
    pub fn trees(&self) -> Trees<'_> {
        Trees {
            forest: self,
            trees: InOrder::new(self),
        }
    }
}

/// The ways on from nodes of cycles. Each takes a pass over its cycle to find, and one tree is much like the last.
#[derive(Debug, Default)]
struct KnownLinks {
    ways: HashMap<(NodeRef, Above), Vec<KnownLink>>,
    bytes: usize,
}

/// A node's ancestors, if it has any that matter. Each tree hands them down again, so they are shared.
type Above = Option<Arc<Ancestors>>;

/// A link, and the ancestors of its sides.
type KnownLink = (usize, [Above; 2]);

impl KnownLinks {
    const MOST_BYTES: usize = 8 << 20;

    fn get(
        &mut self,
        forest: &Forest,
        key: (NodeRef, Above),
        meter: &mut Meter,
    ) -> Result<&[KnownLink], LimitError> {
        if self.bytes > Self::MOST_BYTES.min(forest.derivations.len() << 10) {
            meter.release(std::mem::take(self).bytes);
        }
        Ok(match self.ways.entry(key) {
            hashbrown::hash_map::Entry::Occupied(known) => known.into_mut(),
            hashbrown::hash_map::Entry::Vacant(new) => {
                let (node, above) = new.key();
                let above = above.as_deref().cloned().unwrap_or_default();
                let bytes_for_a_way =
                    size_of::<KnownLink>() + size_of::<LoopFreeLink>() + above.bytes();
                let ways = loop_free::ways(forest, *node, above, None, meter)?;
                let bytes = (1 + ways.len()) * bytes_for_a_way;
                self.bytes += bytes;
                meter.take(bytes)?;
                let share = |side: Ancestors| (side.bytes() > 0).then(|| Arc::new(side));
                new.insert(
                    ways.into_iter()
                        .map(|way| (way.link, way.sides.map(share)))
                        .collect(),
                )
            }
        })
    }
}

/// Builds the tree that the odometer shows, and turns the odometer on. Says whether there is another tree.
fn build_and_turn(
    forest: &Forest,
    choices: &mut Vec<(usize, usize)>,
    known: &mut KnownLinks,
    meter: &mut Meter,
) -> Result<(OwnedTree, bool), LimitError> {
    let mut turn = 0;
    let mut choose = |options: usize| {
        if options == 1 {
            return 0;
        }
        if turn == choices.len() {
            choices.push((0, options));
        }
        turn += 1;
        choices[turn - 1].0
    };
    let flat = FlatTree::build(forest, None, meter, |node, above, meter| {
        if forest.derivations.cycle_of(node).is_none() {
            let links = forest.derivations.link_range(node);
            return Ok((links.start + choose(links.len()), Default::default()));
        }
        let ways = known.get(forest, (node, above), meter)?;
        Ok(ways[choose(ways.len())].clone())
    })?;
    while choices
        .pop_if(|(choice, options)| *choice + 1 == *options)
        .is_some()
    {}
    if let Some((choice, _)) = choices.last_mut() {
        *choice += 1;
    }
    Ok((OwnedTree::new(forest, flat), !choices.is_empty()))
}

impl InOrder {
    pub(super) fn new(forest: &Forest) -> Self {
        let meter = Meter::paused(forest.derivations.budget());
        Self {
            forest: forest.clone(),
            choices: Some(Vec::new()),
            best: None,
            known: KnownLinks::default(),
            meter,
        }
    }
    fn advance(&mut self) -> Result<Option<OwnedTree>, LimitError> {
        // After an error the odometer stays taken, which ends the list.
        while let Some(mut choices) = self.choices.take() {
            if self.best.is_some() {
                self.forest = self.forest.whole()?.clone();
            }
            let forest = &self.forest;
            let (tree, has_more) = self
                .meter
                .turn(|meter| build_and_turn(forest, &mut choices, &mut self.known, meter))?;
            if forest.is_best_only() {
                self.best = Some(tree.clone());
                self.choices = Some(Vec::new());
                return Ok(Some(tree));
            }
            self.choices = has_more.then_some(choices);
            if self.best.as_ref() != Some(&tree) {
                return Ok(Some(tree));
            }
        }
        Ok(None)
    }
}

impl Iterator for InOrder {
    type Item = Result<OwnedTree, LimitError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.advance().transpose()
    }
}

impl<'f> Iterator for Trees<'f> {
    type Item = Result<Tree<'f>, LimitError>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(
            self.trees
                .next()?
                .and_then(|tree| tree.lent_by(self.forest)),
        )
    }
}
