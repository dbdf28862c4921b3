//! The weights of a grammar. They lie beside the automaton, so that new ones need no new automaton.

use std::sync::OnceLock;

use super::{Automaton, Finish, Slot};
use crate::engine::numbers::{Number, Score};

/// The score of the weight zero. It is finite, so that such a derivation still beats having none.
const SCORE_OF_ZERO: f64 = -1e9;

/// A weight's natural logarithm, for comparing derivations.
pub fn score(weight: f64) -> f64 {
    weight.ln().max(SCORE_OF_ZERO)
}

/// A weight for each [`Finish`]. A grammar without weights has an empty table, in which every weight is 1.
#[derive(Default)]
pub(crate) struct Weights {
    by_finish: Vec<f64>,
    none_is_above_one: bool,
    scores: OnceLock<Scores>,
}

/// What the parts of a tree that are no nodes of the chart are worth, in some kind of number.
pub(crate) struct Factors<V> {
    /// Each finish. It is empty if all are worth one.
    pub(crate) finishes: Vec<V>,
    /// The empty derivations of each slot.
    pub(crate) empties: Vec<V>,
    pub(crate) one: V,
}

impl<V: Number> Factors<V> {
    /// `value` times the weight of the rules that `finish` ends.
    #[inline]
    pub(crate) fn finishing(&self, value: &V, finish: Finish) -> V {
        match self.finishes.get(finish.index()) {
            Some(weight) => value.product(weight),
            None => value.clone(),
        }
    }
}

/// For the chart that keeps only best sources.
pub(crate) type Scores = Factors<Score>;

impl Weights {
    pub(crate) fn new(automaton: &Automaton, of_rules: &[f64]) -> Self {
        let mut by_finish = vec![1.0];
        by_finish.extend(of_rules);
        // Rules whose terminals overlap can end together, and then the likeliest one counts.
        for rules in automaton.finishes.shared() {
            by_finish.push(
                rules
                    .iter()
                    .map(|&rule| of_rules[rule as usize])
                    .fold(0.0, f64::max),
            );
        }
        let none_is_above_one = of_rules.iter().all(|&weight| weight <= 1.0);
        Self {
            by_finish,
            none_is_above_one,
            scores: OnceLock::new(),
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.by_finish.is_empty()
    }

    pub(crate) fn len(&self) -> usize {
        self.by_finish.len()
    }

    pub(crate) fn has_zero(&self) -> bool {
        self.by_finish.contains(&0.0)
    }

    /// The weight of each finish.
    pub(crate) fn all(&self) -> &[f64] {
        &self.by_finish
    }

    #[inline]
    pub(crate) fn of(&self, finish: Finish) -> f64 {
        self.by_finish.get(finish.index()).copied().unwrap_or(1.0)
    }

    /// The weight of the rule with this number, if there are weights.
    pub(crate) fn of_rule(&self, number: u32) -> Option<f64> {
        self.by_finish.get(number as usize + 1).copied()
    }

    /// The scores, unless a weight is above 1. Such a weight may make a cycle that gains for ever.
    pub(crate) fn scores(&self, automaton: &Automaton) -> Option<&Scores> {
        if !self.none_is_above_one {
            return None;
        }
        Some(self.scores.get_or_init(|| {
            let finishes: Vec<f64> = self.by_finish.iter().copied().map(score).collect();
            Scores {
                empties: best_empties(automaton, &finishes)
                    .into_iter()
                    .map(Score)
                    .collect(),
                finishes: finishes.into_iter().map(Score).collect(),
                one: Score::one(),
            }
        }))
    }
}

/// Improves the score of each slot's empty derivation until none changes.
fn best_empties(automaton: &Automaton, finishes: &[f64]) -> Vec<f64> {
    let mut empties = vec![f64::NEG_INFINITY; automaton.slots()];
    for (symbol, empty_rule) in automaton.empty_rules.iter().enumerate() {
        if let Some(finish) = empty_rule {
            empties[symbol] = finishes[finish.index()];
        }
    }
    let mut has_improved = automaton.has_empty_rules;
    while has_improved {
        has_improved = false;
        for slot in (0..automaton.slots()).filter(|&slot| automaton.can_be_empty[slot]) {
            for step in automaton.empty_transitions(Slot::at(slot)) {
                let before = if automaton.is_state(step.source) {
                    empties[step.source.index()]
                } else {
                    0.0
                };
                let score = before
                    + empties[step.transition.symbol.index()]
                    + finishes[step.transition.finish.index()];
                if score > empties[slot] {
                    empties[slot] = score;
                    has_improved = true;
                }
            }
        }
    }
    empties
}
