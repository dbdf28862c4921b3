//! Runs the automaton of categories over a backbone forest.

use std::sync::Arc;

use hashbrown::HashMap;
use hashbrown::hash_map::Entry;

use super::clash::{self, Clash};
use super::quick_check::QuickCheck;
use super::states::{States, Successor};
use super::{Category, FeatureGrammar};
use crate::engine::automaton::Slot;
use crate::engine::graph::{Link, NodeRef, Refinement, Refiner, Trimmed};
use crate::limits::{Budget, LimitError};

/// Remembered unifications are forgotten when they take more than this.
const MOST_BYTES_KEPT: usize = 48 << 20;

const NOWHERE: u32 = u32::MAX;
/// An entry of `places`, in a table that may be half empty.
const BYTES_FOR_A_PLACE: usize = 32;

/// Remembers unifications from sentence to sentence. No result depends on what it remembers.
#[derive(Default)]
pub(crate) struct Unifier {
    states: States,
    starts: HashMap<Slot, Successor>,
    /// By state, child and category, a place in `moves`. Most lead nowhere, and take only this small entry.
    places: HashMap<(u32, Slot, u32), u32>,
    /// The moves that lead somewhere, each with the last sentence that used it.
    moves: Vec<(Successor, u64)>,
    sentences: u64,
}

struct Unification<'a> {
    unifier: &'a mut Unifier,
    grammar: FeatureGrammar<'a>,
    /// The derivations of the backbone.
    source: &'a Trimmed,
    /// What this sentence would have taken with nothing remembered, so that limits do not depend on the past.
    bytes: usize,
    /// The state before the last child of the link in hand.
    state: u32,
    /// What that state asks of the child, unless it is a word.
    demand: Option<QuickCheck>,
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
        grammar: FeatureGrammar<'_>,
        source: &Trimmed,
        budget: &Budget,
    ) -> Result<Result<Unified, Clash>, LimitError> {
        if self.states.bytes + self.places.len() * BYTES_FOR_A_PLACE > MOST_BYTES_KEPT {
            *self = Self::default();
        }
        self.sentences += 1;
        let mut unification = Unification {
            unifier: self,
            grammar,
            source,
            bytes: 0,
            state: 0,
            demand: None,
        };
        let mut refinement = Refinement::new(source, budget, &mut unification)?;
        let Some((trimmed, origins)) = refinement.finish(&mut unification)? else {
            return Ok(Err(clash::find(grammar, source, &refinement, &self.states)));
        };

        let mut known: HashMap<(Slot, u32), Arc<Category>> = HashMap::new();
        let mut categories = vec![None; trimmed.len()];
        for (index, &(_, variant)) in origins.iter().enumerate().skip(1) {
            let node = NodeRef::at(index);
            let slot = trimmed.graph.node(node).slot;
            if grammar.automaton.is_state(slot) || trimmed.links(node).is_empty() {
                continue;
            }
            let category = known.entry((slot, variant)).or_insert_with(|| {
                Arc::new(Category {
                    label: Default::default(),
                    form: Arc::clone(self.states.category(variant)),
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
    fn start(&mut self, lhs: Slot) -> &Successor {
        let Unifier { starts, states, .. } = &mut *self.unifier;
        starts
            .entry(lhs)
            .or_insert_with(|| states.start(self.grammar, lhs))
    }

    /// Where a child leads, if anywhere.
    #[inline]
    fn advance(
        &mut self,
        state: u32,
        child: NodeRef,
        category: u32,
    ) -> Result<Option<&Successor>, LimitError> {
        let Unifier {
            places,
            moves,
            states,
            sentences,
            ..
        } = &mut *self.unifier;
        let child = self.source.graph.node(child).slot;
        let place = match places.entry((state, child, category)) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(new) => {
                let found = states.advance(self.grammar, state, child, category)?;
                if found.state.is_none() && found.finished.is_empty() {
                    *new.insert(NOWHERE)
                } else {
                    moves.push((found, 0));
                    *new.insert(moves.len() as u32 - 1)
                }
            }
        };
        if place == NOWHERE {
            // Whether an earlier sentence made this entry must not matter, so each use counts as a part of one.
            self.bytes += BYTES_FOR_A_PLACE / 8;
            return Ok(None);
        }
        let (found, last_used) = &mut moves[place as usize];
        if std::mem::replace(last_used, *sentences) != *sentences {
            self.bytes += found.bytes;
        }
        Ok(Some(found))
    }
}

impl Refiner for Unification<'_> {
    #[inline]
    fn begin(&mut self, parent: NodeRef, link: Link, left: u32) -> Result<bool, LimitError> {
        let graph = &self.source.graph;
        let automaton = self.grammar.automaton;
        let slot = graph.node(parent).slot;
        self.demand = None;
        if slot == Slot::TOP
            || link.right == NodeRef::NONE
            || graph.node(link.right).slot == Slot::WORD
        {
            return Ok(true);
        }
        let state = match link.left.present() {
            Some(before) if automaton.is_state(graph.node(before).slot) => Some(left),
            first_child => match (
                self.start(automaton.owners[slot.index()]).state,
                first_child,
            ) {
                (Some(state), Some(child)) => self
                    .advance(state, child, left)?
                    .and_then(|found| found.state),
                (state, _) => state,
            },
        };
        let Some(state) = state else {
            return Ok(false);
        };
        self.state = state;
        let child = self.grammar.written(graph.node(link.right).slot);
        self.demand = self.unifier.states.demand(state, child).copied();
        Ok(child.is_terminal() || self.demand.is_some())
    }

    /// A constituent's variants are categories, and an intermediate node's are states.
    #[inline]
    fn combine(
        &mut self,
        parent: NodeRef,
        link: Link,
        [_, right]: [u32; 2],
        variants: &mut Vec<u32>,
    ) -> Result<(), LimitError> {
        if let Some(demand) = &self.demand
            && self.unifier.states.surely_fails(right, demand)
        {
            return Ok(());
        }
        let graph = &self.source.graph;
        let automaton = self.grammar.automaton;
        let slot = graph.node(parent).slot;
        if slot == Slot::TOP {
            // It only gathers phrases, and asks nothing of them.
            variants.push(0);
            return Ok(());
        }
        if graph.node(link.right).slot == Slot::WORD {
            variants.push(self.unifier.states.bare_category(self.grammar.features));
            return Ok(());
        }
        if link.right == NodeRef::NONE {
            variants.extend_from_slice(&self.start(slot).finished);
        } else if let Some(found) = self.advance(self.state, link.right, right)? {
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
            || self
                .unifier
                .states
                .fits_start(self.grammar.features, category)
    }

    fn can_grow_for_ever(&self) -> bool {
        true
    }

    fn bytes(&self) -> usize {
        self.bytes
    }
}
