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
    logarithms: OnceLock<Option<LogWeights>>,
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

/// The logarithms of the weights, for the chart that keeps only the best links.
pub(crate) type LogWeights = Factors<Score>;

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
        Self {
            by_finish,
            logarithms: OnceLock::new(),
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

    /// There are none without weights, or if a weight is above 1. Each turn of a cycle could then give a better tree.
    pub(crate) fn logarithms(&self, automaton: &Automaton) -> Option<&LogWeights> {
        let logarithms = self.logarithms.get_or_init(|| {
            if self.is_empty() || !self.by_finish.iter().all(|&weight| weight <= 1.0) {
                return None;
            }
            let finishes: Vec<Score> = self
                .by_finish
                .iter()
                .map(|&weight| Score(score(weight)))
                .collect();
            Some(LogWeights {
                empties: best_empties(automaton, &finishes),
                finishes,
                one: Score::one(),
            })
        });
        logarithms.as_ref()
    }
}

/// Improves the score of each slot's empty derivation until none changes.
fn best_empties(automaton: &Automaton, finishes: &[Score]) -> Vec<Score> {
    let mut empties = vec![Score::zero(); automaton.slots()];
    let mut has_improved = automaton.has_empty_rules;
    while has_improved {
        has_improved = false;
        for slot in (0..automaton.slots()).filter(|&slot| automaton.can_be_empty[slot]) {
            for link in automaton.empty_links(Slot::at(slot)) {
                let [left, right] = [link.left, link.right]
                    .map(|side| side.map_or(Score::one(), |side| empties[side.index()]));
                let score = left.product(&right).product(&finishes[link.finish.index()]);
                if score > empties[slot] {
                    empties[slot] = score;
                    has_improved = true;
                }
            }
        }
    }
    empties
}
