//! Writes out the optional parts and choices of a rule with features.

use crate::syntax::rules::Part;

/// The most plain rules that the optional parts and choices of one feature rule may stand for.
const MOST_EXPANSIONS: usize = 4096;

/// Every plain right-hand side that optional parts and choices allow.
pub(super) fn expansions<T: Copy>(parts: &[Part<T>]) -> Result<Vec<Vec<T>>, String> {
    let too_many =
        || format!("the optional parts of this rule stand for more than {MOST_EXPANSIONS} rules");
    let sequence = |operands: Vec<Vec<Vec<T>>>| {
        operands.into_iter().try_fold(
            vec![Vec::new()],
            |mut heads: Vec<Vec<T>>, tails| match &tails[..] {
                [only] => {
                    for head in heads.iter_mut() {
                        head.extend(only);
                    }
                    Ok(heads)
                }
                _ if heads.len() * tails.len() > MOST_EXPANSIONS => Err(too_many()),
                _ => Ok(heads
                    .iter()
                    .flat_map(|head| tails.iter().map(move |tail| [&head[..], tail].concat()))
                    .collect()),
            },
        )
    };
    let mut stack: Vec<Vec<Vec<T>>> = Vec::new();
    for part in parts {
        let mut take = |count: u32| stack.split_off(stack.len() - count as usize);
        let operand = match *part {
            Part::Symbol(token) => vec![vec![token]],
            Part::Sequence(count) => sequence(take(count))?,
            Part::Choice(count) => take(count).concat(),
            Part::Optional => [take(1).concat(), vec![Vec::new()]].concat(),
            Part::Star | Part::Plus => {
                return Err(
                    "a grammar with features cannot have * or +; write a recursive rule".into(),
                );
            }
        };
        stack.push(operand);
    }
    sequence(stack)
}
