//! What can be empty, and at what best weight.

use super::{Automaton, Slot, SourcedArc, WeightId};
use crate::support::Groups;

/// For each non-terminal, whether it can be empty; for each state, whether empty children reach it.
pub(super) fn find(
    empty_rules: &[Option<WeightId>],
    slots: usize,
    arcs: impl Iterator<Item = SourcedArc> + Clone,
) -> Vec<bool> {
    let nonterminals = empty_rules.len();
    let mut can_be_empty = vec![false; slots];
    let mut pending: Vec<usize> = (0..nonterminals)
        .filter(|&symbol| empty_rules[symbol].is_some())
        .collect();
    if pending.is_empty() {
        return can_be_empty;
    }
    let arcs = arcs.filter(|it| !it.arc.symbol.is_terminal());
    let depending = Groups::new(
        slots,
        arcs.flat_map(|it| [(it.source.index(), it), (it.arc.symbol.index(), it)]),
    );
    while let Some(slot) = pending.pop() {
        if !std::mem::replace(&mut can_be_empty[slot], true) {
            let is_ready = |it: &&SourcedArc| {
                can_be_empty[it.arc.symbol.index()]
                    && (it.source.index() < nonterminals || can_be_empty[it.source.index()])
            };
            pending.extend(
                depending
                    .of(slot)
                    .iter()
                    .filter(is_ready)
                    .map(|it| it.arc.target.index()),
            );
        }
    }
    can_be_empty
}

/// Natural logarithms for the chart that keeps only best sources.
pub(crate) struct Scores {
    /// Of each weight. A weight of zero has a finite score, so that it still beats no source at all.
    pub(crate) weights: Vec<f64>,
    /// Of the best empty derivation of each slot.
    pub(crate) empties: Vec<f64>,
}

impl Automaton {
    /// The arcs by which empty children reach `slot`.
    pub(crate) fn empty_arcs(&self, slot: Slot) -> impl Iterator<Item = &SourcedArc> {
        self.incoming(slot).iter().filter(|it| {
            self.is_nullable(it.arc.symbol)
                && (self.is_nonterminal(it.source) || self.can_be_empty[it.source.index()])
        })
    }

    /// No weight may be above 1, or a cycle could improve for ever.
    pub(crate) fn scores(&self) -> &Scores {
        self.scores.get_or_init(|| {
            let weights: Vec<f64> = self
                .weights
                .iter()
                .map(|weight| weight.ln().max(-1e9))
                .collect();
            let mut empties: Vec<f64> = self
                .empty_rules
                .iter()
                .map(|rule| rule.map_or(f64::NEG_INFINITY, |weight| weights[weight.index()]))
                .collect();
            empties.resize(self.slots(), f64::NEG_INFINITY);
            let mut improved = self.has_empty_rules;
            while std::mem::take(&mut improved) {
                for slot in (0..self.slots()).filter(|&slot| self.can_be_empty[slot]) {
                    for SourcedArc { source, arc } in self.empty_arcs(Slot::at(slot)) {
                        let before = if self.is_nonterminal(*source) {
                            0.0
                        } else {
                            empties[source.index()]
                        };
                        let score =
                            before + empties[arc.symbol.index()] + weights[arc.weight.index()];
                        improved |= score > empties[slot];
                        empties[slot] = empties[slot].max(score);
                    }
                }
            }
            Scores { weights, empties }
        })
    }
}
