//! Runs the automaton of categories over a backbone forest.

use std::sync::Arc;

use hashbrown::HashMap;
use hashbrown::hash_map::Entry;

use super::clash::{self, Clash};
use super::rules::FeatureRules;
use super::states::{Move, States};
use super::{Backbone, Category, show};
use crate::automaton::Slot;
use crate::graph::{Link, NodeRef, Refinement, Refiner, Trimmed};
use crate::limits::{Budget, LimitError};

/// Remembered unifications are forgotten when they take more than this.
const MOST_BYTES_KEPT: usize = 200 << 20;

/// Remembers unifications from sentence to sentence. No result depends on what it remembers.
#[derive(Default)]
pub(crate) struct Unifier {
    states: States,
    starts: HashMap<Slot, Move>,
    /// By state, child and category; each with the last sentence that used it.
    moves: HashMap<(u32, Slot, u32), (Move, u64)>,
    sentences: u64,
}

struct Unification<'a> {
    unifier: &'a mut Unifier,
    backbone: Backbone<'a>,
    /// The derivations of the backbone.
    source: &'a Trimmed,
    features: &'a FeatureRules,
    /// What this sentence would have taken with nothing remembered, so that limits do not depend on the past.
    bytes: usize,
}

/// The derivations whose features unify.
pub(crate) struct Unified {
    pub(crate) trimmed: Trimmed,
    /// For each node that is a constituent, its category.
    pub(crate) categories: Vec<Option<Arc<Category>>>,
}

impl Unifier {
    /// The derivations of `source` whose features unify, or a reason why there are none.
    pub(crate) fn refine(
        &mut self,
        backbone: Backbone<'_>,
        features: &FeatureRules,
        source: &Trimmed,
        budget: &Budget,
    ) -> Result<Result<Unified, Clash>, LimitError> {
        if self.states.bytes > MOST_BYTES_KEPT {
            *self = Self::default();
        }
        self.sentences += 1;
        let mut unification = Unification {
            unifier: self,
            backbone,
            source,
            features,
            bytes: 0,
        };
        let mut refinement = Refinement::new(source, budget, &mut unification)?;
        let Some((trimmed, origins)) = refinement.finish(&mut unification)? else {
            return Ok(Err(clash::find(
                backbone,
                features,
                source,
                &refinement,
                &self.states,
            )));
        };

        let mut known: HashMap<(Slot, u32), Arc<Category>> = HashMap::new();
        let mut categories = vec![None; trimmed.len()];
        for (index, &(_, variant)) in origins.iter().enumerate().skip(1) {
            let node = NodeRef::at(index);
            let slot = trimmed.graph.node(node).slot;
            if backbone.automaton.is_state(slot) || trimmed.links(node).is_empty() {
                continue;
            }
            let category = known.entry((slot, variant)).or_insert_with(|| {
                let frame = self.states.category(variant);
                let label = show::category(backbone.name(slot), frame, &features.vocabulary);
                Arc::new(Category {
                    label,
                    frame: frame.into(),
                })
            });
            categories[index] = Some(Arc::clone(category));
        }
        Ok(Ok(Unified {
            trimmed,
            categories,
        }))
    }
}

impl Unification<'_> {
    fn start(&mut self, lhs: Slot) -> &Move {
        let grammar = self.backbone;
        let Unifier { starts, states, .. } = &mut *self.unifier;
        starts
            .entry(lhs)
            .or_insert_with(|| states.start(grammar, self.features, lhs))
    }

    #[inline]
    fn advance(&mut self, state: u32, child: NodeRef, category: u32) -> Result<&Move, LimitError> {
        let Unifier {
            moves,
            states,
            sentences,
            ..
        } = &mut *self.unifier;
        let child = self.source.graph.node(child).slot;
        let (found, last_used) = match moves.entry((state, child, category)) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => new.insert((
                states.advance(self.backbone, self.features, state, child, category)?,
                0,
            )),
        };
        if std::mem::replace(last_used, *sentences) != *sentences {
            self.bytes += found.bytes;
        }
        Ok(found)
    }
}

impl Refiner for Unification<'_> {
    /// A constituent's variants are categories, and an intermediate node's are states.
    #[inline]
    fn combine(
        &mut self,
        parent: NodeRef,
        link: Link,
        [left, right]: [u32; 2],
        variants: &mut Vec<u32>,
    ) -> Result<(), LimitError> {
        let graph = &self.source.graph;
        let automaton = self.backbone.automaton;
        let slot = graph.node(parent).slot;
        if slot == Slot::TOP {
            // It only gathers phrases, and asks nothing of them.
            variants.push(0);
            return Ok(());
        }
        if graph.node(link.right).slot == Slot::WORD {
            variants.push(self.unifier.states.bare_category(self.features));
            return Ok(());
        }
        let state = match link.left.present() {
            Some(before) if automaton.is_state(graph.node(before).slot) => Some(left),
            first_child => {
                let start = self.start(automaton.owners[slot.index()]);
                match (start.state, first_child) {
                    _ if link.right == NodeRef::NONE => {
                        variants.extend_from_slice(&start.finished);
                        None
                    }
                    (Some(state), Some(child)) => self.advance(state, child, left)?.state,
                    (state, _) => state,
                }
            }
        };
        if let Some(state) = state {
            let found = self.advance(state, link.right, right)?;
            if automaton.is_state(slot) {
                variants.extend(found.state)
            } else {
                variants.extend_from_slice(&found.finished)
            }
        }
        Ok(())
    }

    fn accepts(&mut self, category: u32) -> bool {
        self.source.graph.node(self.source.root()).slot == Slot::TOP
            || self.unifier.states.fits_start(self.features, category)
    }

    fn can_grow_for_ever(&self) -> bool {
        true
    }

    fn bytes(&self) -> usize {
        self.bytes
    }
}
