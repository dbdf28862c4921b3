//! Solves a large system of equations, one cycle at a time.

use super::newton::SETTLED;
use super::{Scaled, Term, newton};
use crate::limits::{LimitError, Meter};
use crate::support::{Component, Groups, components, graph_of};

/// A cycle that has not settled after so many rounds is left to Newton's method.
const MOST_ROUNDS: usize = 1000;

/// A sum that diverges may square itself in each round, and must be stopped before its exponent overflows.
const LOG_OF_ENDLESS: f64 = 1e15;

/// The least solution. `solve_cycle` gets the number of a cycle's unknowns and their terms.
pub(crate) fn least_solution(
    unknowns: usize,
    terms: &[Term<Scaled>],
    meter: &mut Meter,
    solve_cycle: impl Fn(usize, &[Term<Scaled>], &mut Meter) -> Result<Vec<Scaled>, LimitError>,
) -> Result<Vec<Scaled>, LimitError> {
    let by_target = Groups::new(unknowns, terms.iter().map(|term| (term.target, *term)));
    let needs = terms
        .iter()
        .flat_map(|term| term.factors().map(|factor| (term.target, factor)));
    let mut values = vec![Scaled::ZERO; unknowns];
    for Component { mut members, .. } in components(&graph_of(unknowns, needs)) {
        // The later states of a rule have higher numbers, and non-terminals the lowest. Eliminating in this order
        // keeps the rows short.
        members.sort_unstable_by(|a, b| b.cmp(a));
        let place_of = |unknown: usize| members.binary_search_by(|member| unknown.cmp(member)).ok();

        let mut own_terms = Vec::new();
        for (target, &member) in members.iter().enumerate() {
            let mut constant = Scaled::ZERO;
            for term in by_target.of(member) {
                let factors = term.factors.map(|factor| factor.and_then(place_of));
                // The unknowns that are not in this cycle have been solved.
                let mut known = term.coefficient;
                for solved in term.factors().filter(|&factor| place_of(factor).is_none()) {
                    known = known.times(values[solved]);
                }
                if factors == [None, None] {
                    constant = constant.plus(known);
                } else {
                    own_terms.push(Term::new(target, known, factors));
                }
            }
            own_terms.push(Term::constant(target, constant));
        }
        meter.step(own_terms.len())?;

        if let [only] = own_terms[..] {
            values[members[0]] = only.coefficient;
        } else {
            let solved = solve_cycle(members.len(), &own_terms, meter)?;
            for (&member, value) in members.iter().zip(solved) {
                values[member] = value;
            }
        }
    }
    Ok(values)
}

/// Solves a cycle whose terms are sorted by target. Working the equations out again and again is far cheaper than
/// Newton's method, and enough unless the sum is close to diverging.
pub(crate) fn sum_cycle(
    unknowns: usize,
    terms: &[Term<Scaled>],
    meter: &mut Meter,
) -> Result<Vec<Scaled>, LimitError> {
    let mut values = vec![Scaled::ZERO; unknowns];
    for _ in 0..MOST_ROUNDS {
        let mut has_settled = true;
        for equation in terms.chunk_by(|first, second| first.target == second.target) {
            let sum = equation
                .iter()
                .fold(Scaled::ZERO, |sum, term| sum.plus(term.at(&values)));
            let sum = if sum.ln() > LOG_OF_ENDLESS {
                Scaled::INFINITE
            } else {
                sum
            };
            let before = std::mem::replace(&mut values[equation[0].target], sum);
            has_settled &= sum.is_zero()
                || (before.is_infinite() && sum.is_infinite())
                || before.over(sum) > 1.0 - SETTLED;
        }
        if has_settled {
            return Ok(values);
        }
        meter.step(terms.len())?;
    }
    newton(unknowns, terms, meter)
}
