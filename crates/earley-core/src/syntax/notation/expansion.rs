//! Writes out the optional parts and choices of a rule with features.

use crate::syntax::rules::{MOST_WAYS, Part, in_sequence};

/// Every plain right-hand side that optional parts and choices allow.
pub(super) fn expansions<T: Copy>(parts: &[Part<T>]) -> Result<Vec<Vec<T>>, String> {
    let too_many =
        || format!("the optional parts of this rule stand for more than {MOST_WAYS} rules");
    let mut stack: Vec<Vec<Vec<T>>> = Vec::new();
    for part in parts {
        let taken = stack.split_off(stack.len() - part.operands());
        let operand = match *part {
            Part::Symbol(token) => vec![vec![token]],
            Part::Sequence(_) => in_sequence(&taken).ok_or_else(too_many)?,
            Part::Choice(_) => taken.concat(),
            Part::Optional => [taken.concat(), vec![Vec::new()]].concat(),
            Part::Star | Part::Plus => {
                return Err(
                    "a grammar with features cannot have * or +; write a recursive rule".into(),
                );
            }
        };
        stack.push(operand);
    }
    in_sequence(&stack).ok_or_else(too_many)
}
