//! Runs the automaton of categories over a backbone forest.

use std::sync::Arc;

use hashbrown::HashMap;
use hashbrown::hash_map::Entry;

use super::clash::{self, Clash};
use super::rules::FeatureRules;
use super::show;
use super::states::{Move, States};
use crate::automaton::Slot;
use crate::graph::{Link, NodeRef, Refinement, Refiner};
use crate::limits::LimitError;
use crate::parser::{Derivations, Role};
use crate::rules::Symbol;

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
    backbone: &'a Derivations,
    features: &'a FeatureRules,
    /// What this sentence would have taken with nothing remembered, so that limits do not depend on the past.
    bytes: usize,
}

impl Unifier {
    /// The derivations of `backbone` whose features unify, or a reason why there are none.
    pub(crate) fn refine(
        &mut self,
        backbone: &Derivations,
        features: &FeatureRules,
    ) -> Result<Result<Derivations, Clash>, LimitError> {
        if self.states.bytes > MOST_BYTES_KEPT {
            *self = Self::default();
        }
        self.sentences += 1;
        let mut unification = Unification {
            unifier: self,
            backbone,
            features,
            bytes: 0,
        };
        let mut refinement = Refinement::new(backbone, &mut unification)?;
        let Some((mut unified, origins)) = refinement.finish(&mut unification)? else {
            return Ok(Err(clash::find(
                backbone,
                &refinement,
                features,
                &self.states,
            )));
        };
        let mut labels: HashMap<(Symbol, u32), Arc<str>> = HashMap::new();
        let label = |(at, &(_, category)): (usize, &(NodeRef, u32))| {
            let node = NodeRef::at(at)
                .present()
                .filter(|&node| unified.role(node) == Role::Constituent)?;
            let symbol = unified.symbol(node)?;
            let show = || {
                show::category(
                    backbone.grammar.name(symbol),
                    self.states.category(category),
                    &features.vocabulary,
                )
                .into()
            };
            Some(Arc::clone(
                labels.entry((symbol, category)).or_insert_with(show),
            ))
        };
        unified.categories = origins.iter().enumerate().map(label).collect();
        Ok(Ok(unified))
    }
}

impl Unification<'_> {
    fn start(&mut self, lhs: Slot) -> &Move {
        let (grammar, Unifier { starts, states, .. }) =
            (&self.backbone.grammar.0, &mut *self.unifier);
        let start = || {
            lhs.symbol()
                .nonterminal()
                .map(|lhs| states.start(grammar, self.features, lhs))
                .unwrap_or_default()
        };
        starts.entry(lhs).or_insert_with(start)
    }

    #[inline]
    fn advance(&mut self, state: u32, child: NodeRef, category: u32) -> Result<&Move, LimitError> {
        let Unifier {
            moves,
            states,
            sentences,
            ..
        } = &mut *self.unifier;
        let child = self.backbone.graph.node(child).slot;
        let (found, last_used) = match moves.entry((state, child, category)) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => new.insert((
                states.advance(
                    &self.backbone.grammar.0,
                    self.features,
                    state,
                    child,
                    category,
                )?,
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
        let (graph, automaton) = (&self.backbone.graph, &self.backbone.grammar.0.automaton);
        let slot = graph.node(parent).slot;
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
        self.unifier.states.fits(category, &self.features.start)
    }

    fn can_grow_for_ever(&self) -> bool {
        true
    }

    fn bytes(&self) -> usize {
        self.bytes
    }
}
