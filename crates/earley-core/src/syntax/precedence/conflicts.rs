//! Finds the conflicts that yacc would find, and turns the declared ones into bans.
//!
//! In a conflict, one rule could end after an operand, and another could go on with an operator. yacc calls the
//! first a reduction and the second a shift. The higher level wins, and associativity decides within a level.

use std::cmp::Ordering;

use hashbrown::HashMap;

use super::alternatives::Alternative;
use super::edges::Edges;
use crate::syntax::diagnostic::Problem;
use crate::syntax::rules::{Associativity, Nonterminal, Precedence, RuleSet, Side};

/// For each side of a phrase, the alternatives that must not stand at that edge, by their places.
pub(super) type Banned = [Vec<usize>; 2];

/// What is banned in each child, by the place of its alternative and its own place in that.
pub(super) type Bans = HashMap<(usize, usize), Banned>;

/// A child that is an operand, and the operator that gives its rule a level there.
#[derive(Clone, Copy)]
struct Claim {
    alternative: usize,
    child: usize,
    operand: Nonterminal,
    operator: usize,
}

/// A reduction and a shift that are both possible.
struct Conflict {
    /// The alternative that could end, and the operator that gives it its level.
    ending: usize,
    reduced: usize,
    shift: Claim,
    /// A shift puts the alternative `inner` at this `side` of this `child`. That is banned if the shift loses.
    inner: usize,
    side: Side,
    child: (usize, usize),
}

pub(super) fn settle(
    rules: &RuleSet,
    alternatives: &[Alternative],
    edges: &mut Edges,
    notes: &mut Vec<Problem>,
) -> Bans {
    let precedence = &rules.precedence;
    let shifts = shifts(precedence, alternatives);
    let mut bans = Bans::new();
    let mut is_used = vec![false; precedence.operators.len()];
    let mut ban_losers = |conflict: Conflict| {
        let shift = conflict.shift;
        is_used[conflict.reduced] = true;
        is_used[shift.operator] = true;
        let (may_reduce, may_shift) = winners(precedence, conflict.reduced, shift.operator);
        if !may_reduce {
            let banned = bans.entry((shift.alternative, shift.child)).or_default();
            banned[Side::Right as usize].push(conflict.ending);
        }
        if !may_shift {
            let banned = bans.entry(conflict.child).or_default();
            banned[conflict.side as usize].push(conflict.inner);
        }
    };
    for reduction in reductions(precedence, alternatives) {
        for shift in shifts
            .iter()
            .filter(|shift| shift.operand == reduction.operand)
        {
            let ending = &alternatives[reduction.alternative];
            let going_on = &alternatives[shift.alternative];
            if let Some(side) = side_of_conflict(ending, going_on, shift, edges) {
                ban_losers(Conflict {
                    ending: reduction.alternative,
                    reduced: reduction.operator,
                    shift: *shift,
                    inner: shift.alternative,
                    side,
                    child: (reduction.alternative, reduction.child),
                });
            }
        }
    }
    for conflict in postfix_conflicts(precedence, alternatives, &shifts, edges) {
        ban_losers(conflict);
    }
    notes.extend(rules_without_a_level(rules, alternatives, edges));
    for (operator, _) in precedence
        .operators
        .iter()
        .zip(is_used)
        .filter(|(_, is_used)| !is_used)
    {
        let message = format!(
            "the precedence of {} settles nothing: it is in no conflict with a declared operator",
            operator.written
        );
        notes.push(Problem::warning("precedence", operator.span, message));
    }
    bans
}

/// In `n % - n`, the rule `E -> E '%'` may end, and the minus be infix. Or `E -> E '%' E` goes on, and the minus is prefix.
fn postfix_conflicts(
    precedence: &Precedence,
    alternatives: &[Alternative],
    shifts: &[Claim],
    edges: &mut Edges,
) -> Vec<Conflict> {
    let mut conflicts = Vec::new();
    for (postfix, ending) in alternatives.iter().enumerate() {
        let is_postfix = ending.phrase(0).is_some() && is_word(ending, ending.last_place());
        let Some(reduced) = operator_of_rule(precedence, ending).filter(|_| is_postfix) else {
            continue;
        };
        for (infix, longer) in alternatives.iter().enumerate() {
            let Some(operand) = longer.phrase(ending.pieces.len()) else {
                continue;
            };
            if longer.lhs != ending.lhs || !longer.pieces.starts_with(&ending.pieces) {
                continue;
            }
            for (prefix, beginning) in alternatives.iter().enumerate() {
                let operator = operator_at(precedence, beginning, |_| Some(0));
                for &shift in shifts
                    .iter()
                    .filter(|shift| Some(shift.operator) == operator)
                {
                    if edges.of(Side::Left, operand).contains(&beginning.lhs)
                        && edges.of(Side::Right, shift.operand).contains(&ending.lhs)
                    {
                        conflicts.push(Conflict {
                            ending: postfix,
                            reduced,
                            shift,
                            inner: prefix,
                            side: Side::Left,
                            child: (infix, ending.pieces.len()),
                        });
                    }
                }
            }
        }
    }
    conflicts
}

/// If the two rules are in conflict: the edge of the ending rule's last child at which a shift puts the other.
fn side_of_conflict(
    ending: &Alternative,
    going_on: &Alternative,
    shift: &Claim,
    edges: &mut Edges,
) -> Option<Side> {
    let side = if shift.child == 0 {
        // In `a * b + c`, the sum may begin with the product's last operand.
        Side::Left
    } else if going_on.pieces[..=shift.child] == ending.pieces[..] {
        // In `if a then if b then c else d`, the longer rule may end the shorter one.
        Side::Right
    } else {
        return None;
    };
    let can_nest_both_ways = edges.of(Side::Right, shift.operand).contains(&ending.lhs)
        && edges.of(side, shift.operand).contains(&going_on.lhs);
    can_nest_both_ways.then_some(side)
}

/// Whether the reduction stays, and whether the shift does.
fn winners(precedence: &Precedence, reduced: usize, shifted: usize) -> (bool, bool) {
    let level = precedence.operators[reduced].level;
    match (
        level.cmp(&precedence.operators[shifted].level),
        precedence.levels[level],
    ) {
        (Ordering::Greater, _) | (Ordering::Equal, Associativity::Left) => (true, false),
        (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => (false, true),
        (Ordering::Equal, Associativity::Forbidden) => (false, false),
        (Ordering::Equal, Associativity::Open) => (true, true),
    }
}

/// The alternatives that end in an operand, and have a level.
fn reductions(precedence: &Precedence, alternatives: &[Alternative]) -> Vec<Claim> {
    let mut claims = Vec::new();
    for (place, alternative) in alternatives.iter().enumerate() {
        let child = alternative.last_place();
        if child > 0
            && let Some(operand) = alternative.phrase(child)
            && let Some(operator) = operator_of_rule(precedence, alternative)
        {
            claims.push(Claim {
                alternative: place,
                child,
                operand,
                operator,
            });
        }
    }
    claims
}

/// The operands that a declared operator follows.
fn shifts(precedence: &Precedence, alternatives: &[Alternative]) -> Vec<Claim> {
    let mut claims = Vec::new();
    for (place, alternative) in alternatives.iter().enumerate() {
        for child in 0..alternative.last_place() {
            if let Some(operand) = alternative.phrase(child)
                && let Some(operator) = operator_after(precedence, alternative, child)
            {
                claims.push(Claim {
                    alternative: place,
                    child,
                    operand,
                    operator,
                });
            }
        }
    }
    claims
}

/// The longest operator that stands in `alternative` where `start_of` puts one of its length.
fn operator_at(
    precedence: &Precedence,
    alternative: &Alternative,
    start_of: impl Fn(usize) -> Option<usize>,
) -> Option<usize> {
    let symbols = |operator: usize| &precedence.operators[operator].symbols;
    let stands_there = |&operator: &usize| {
        let Some(start) = start_of(symbols(operator).len()) else {
            return false;
        };
        let mut places = symbols(operator).iter().zip(start..);
        !symbols(operator).is_empty()
            && places.all(|(&symbol, place)| alternative.symbol(place) == Some(symbol))
    };
    (0..precedence.operators.len())
        .filter(stands_there)
        .max_by_key(|&operator| symbols(operator).len())
}

fn is_word(alternative: &Alternative, place: usize) -> bool {
    alternative
        .symbol(place)
        .is_some_and(|symbol| symbol.nonterminal().is_none())
}

/// A rule has the level that its `%prec` names, or else that of its last word.
fn operator_of_rule(precedence: &Precedence, alternative: &Alternative) -> Option<usize> {
    if let Some(&named) = precedence.of_rules.get(&alternative.rule) {
        return Some(named);
    }
    for last in (0..alternative.pieces.len()).rev() {
        let found = operator_at(precedence, alternative, |length| {
            (last + 1).checked_sub(length)
        });
        if found.is_some() || is_word(alternative, last) {
            return found;
        }
    }
    None
}

/// The operator with which a rule goes on after a child.
fn operator_after(
    precedence: &Precedence,
    alternative: &Alternative,
    child: usize,
) -> Option<usize> {
    for first in child + 1..alternative.pieces.len() {
        let found = operator_at(precedence, alternative, |_| Some(first));
        if found.is_some() || is_word(alternative, first) {
            return found;
        }
        // A phrase comes next, as in `E -> E E %prec APPLY`. It has no level, so the rule's counts.
        if let Some(&named) = precedence.of_rules.get(&alternative.rule) {
            return Some(named);
        }
    }
    None
}

/// The rules that hold a declared operator, but get no level from it.
fn rules_without_a_level(
    rules: &RuleSet,
    alternatives: &[Alternative],
    edges: &mut Edges,
) -> Vec<Problem> {
    let precedence = &rules.precedence;
    let mut notes: Vec<Problem> = Vec::new();
    for alternative in alternatives {
        let span = rules.rules[alternative.rule as usize].span;
        let has_operator = (0..alternative.pieces.len())
            .any(|first| operator_at(precedence, alternative, |_| Some(first)).is_some());
        if has_operator
            && operator_of_rule(precedence, alternative).is_none()
            && let Some(operand) = alternative.phrase(alternative.last_place())
            && edges.of(Side::Right, operand).contains(&alternative.lhs)
            && notes.last().is_none_or(|note| note.span != span)
        {
            let message = "a rule has the precedence of its last word, and this one's is not declared; declare it, or add %prec";
            notes.push(Problem::warning("precedence", span, message));
        }
    }
    notes
}
