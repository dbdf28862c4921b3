//! What the chart must know of a grammar to sum its trees on the way: the empty ones, and the turns of each cycle.

use super::{Automaton, Factors, Slot, Weights};
use crate::engine::numbers::{Eliminated, Scaled, Summand, Term, least_solution, sum_cycle};
use crate::limits::{LimitError, Meter};

pub(crate) struct SumTables<V> {
    pub(crate) factors: Factors<V>,
    /// For each cycle of steps over one span, its equations, ready to solve. Counts need none: they are infinite.
    pub(crate) cycles: Vec<Eliminated<V>>,
}

impl<V: Summand> SumTables<V> {
    /// The tables, unless some value is out of the range of `V`.
    pub(crate) fn new(
        automaton: &Automaton,
        weights: &Weights,
        meter: &mut Meter,
    ) -> Result<Option<Self>, LimitError> {
        let unweighted = Weights::default();
        let weights = if V::IS_WEIGHED { weights } else { &unweighted };
        let finishes = weights
            .all()
            .iter()
            .map(|&weight| V::of_trees(1.0, Scaled::new(weight)))
            .collect();
        let (Some(finishes), Some(empties)) = (finishes, empties(automaton, weights, meter)?)
        else {
            return Ok(None);
        };
        let mut tables = Self {
            factors: Factors {
                finishes,
                empties,
                one: V::one(),
            },
            cycles: Vec::new(),
        };
        if V::IS_WEIGHED {
            tables.eliminate_cycles(automaton, meter)?;
        }
        Ok(Some(tables))
    }

    fn eliminate_cycles(
        &mut self,
        automaton: &Automaton,
        meter: &mut Meter,
    ) -> Result<(), LimitError> {
        let same_span = automaton.same_span();
        let mut entries = vec![Vec::new(); same_span.cycles.len()];
        for step in automaton.same_span_steps() {
            if let Some((cycle, members)) = same_span.cycle(same_span.rank(step.to))
                && let [Ok(to), Ok(from)] =
                    [step.to, step.from].map(|slot| members.binary_search(&slot))
            {
                let beside = step.empty.map_or(&self.factors.one, |slot| {
                    &self.factors.empties[slot.index()]
                });
                entries[cycle].push((to, from, self.factors.finishing(beside, step.finish)));
            }
        }
        for ((_, members), entries) in same_span.cycles.iter().zip(entries) {
            self.cycles
                .push(Eliminated::new(members.len(), entries.into_iter(), meter)?);
        }
        Ok(())
    }
}

/// The sum over the empty derivations of each slot.
fn empties<V: Summand>(
    automaton: &Automaton,
    weights: &Weights,
    meter: &mut Meter,
) -> Result<Option<Vec<V>>, LimitError> {
    if !automaton.has_empty_rules {
        return Ok(Some(Vec::new()));
    }
    let slots = automaton.slots();
    let endless =
        |unknowns: usize, _: &[Term<Scaled>], _: &mut Meter| Ok(vec![Scaled::INFINITE; unknowns]);
    let counts = least_solution(
        slots,
        &empty_terms(automaton, &Weights::default()),
        meter,
        endless,
    )?;
    let sums = if V::IS_WEIGHED {
        least_solution(slots, &empty_terms(automaton, weights), meter, sum_cycle)?
    } else {
        counts.clone()
    };
    let value = |(count, sum): (Scaled, Scaled)| {
        let plain = if count.is_infinite() {
            f64::INFINITY
        } else {
            count.over(Scaled::ONE).min(f64::MAX)
        };
        V::of_trees(plain, sum)
    };
    Ok(counts.into_iter().zip(sums).map(value).collect())
}

fn empty_terms(automaton: &Automaton, weights: &Weights) -> Vec<Term<Scaled>> {
    let mut terms = Vec::new();
    for target in (0..automaton.slots()).filter(|&slot| automaton.can_be_empty[slot]) {
        for link in automaton.empty_links(Slot::at(target)) {
            let weight = Scaled::new(weights.of(link.finish));
            let sides = [link.left, link.right].map(|side| side.map(Slot::index));
            terms.push(Term::new(target, weight, sides));
        }
    }
    terms
}
