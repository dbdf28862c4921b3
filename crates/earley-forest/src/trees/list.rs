//! A forest's trees, one after another.

use std::sync::Arc;

use earley_core::LimitError;
use earley_core::derivations::{Meter, NodeRef};
use hashbrown::HashMap;

use super::OwnedTree;
use super::loop_free::{self, Ancestors, LoopFreeLink};
use crate::Forest;

/// Where a list of trees has got to.
#[derive(Debug, Default)]
pub(super) struct Odometer {
    /// For each node of the next tree that offers a choice, in preorder, the choice and how many there are. Any further
    /// nodes take their first.
    choices: Vec<(usize, usize)>,
    is_past_the_last: bool,
    known: KnownLinks,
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

impl Odometer {
    /// The next tree, if there is one. It must be given the same forest each time.
    pub(super) fn next_tree(
        &mut self,
        forest: &Forest,
        meter: &mut Meter,
    ) -> Result<Option<OwnedTree>, LimitError> {
        if self.is_past_the_last {
            return Ok(None);
        }
        meter
            .turn(|meter| self.build_and_turn(forest, meter))
            .map(Some)
    }

    /// Builds the tree that the odometer shows, and turns the odometer on.
    fn build_and_turn(
        &mut self,
        forest: &Forest,
        meter: &mut Meter,
    ) -> Result<OwnedTree, LimitError> {
        let Self { choices, known, .. } = self;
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
        let tree = OwnedTree::build(forest.top(), None, meter, |node, above, meter| {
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
        match choices.last_mut() {
            Some((choice, _)) => *choice += 1,
            None => self.is_past_the_last = true,
        }
        Ok(tree)
    }
}
