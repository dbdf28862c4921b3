//! Beta reduction.

use super::token::{Binder, TermToken, with_depths};
use crate::limits::{LimitError, MOST_CELLS};

/// The most tokens that may be written in all the steps together. It takes some hundredths of a second.
const MOST_WORK: usize = 20_000_000;
const WORK_FOR_A_STEP: usize = 100;

/// Applies lambdas until none is left that has an argument. The outermost goes first, which reaches an end if any
/// order does.
pub(crate) fn reduce(mut term: Vec<TermToken>) -> Result<Vec<TermToken>, LimitError> {
    let mut work = 0;
    while let Some(start) = term.windows(2).position(|pair| {
        matches!(
            pair,
            [TermToken::Apply, TermToken::Binder(Binder::Lambda, _)]
        )
    }) {
        let body: Vec<(TermToken, u32)> = with_depths(&term[start + 2..]).collect();
        let argument: Vec<(TermToken, u32)> =
            with_depths(&term[start + 2 + body.len()..]).collect();
        term.splice(
            start..start + 2 + body.len() + argument.len(),
            substituted(&body, &argument)?,
        );
        work += WORK_FOR_A_STEP + term.len();
        if work > MOST_WORK || term.len() > MOST_CELLS {
            return Err(LimitError::Reduction);
        }
    }
    Ok(term)
}

/// The body of a lambda, with `argument` in place of its variable.
fn substituted(
    body: &[(TermToken, u32)],
    argument: &[(TermToken, u32)],
) -> Result<Vec<TermToken>, LimitError> {
    let mut result = Vec::new();
    for &(token, depth) in body {
        match token {
            // The argument's own free variables now have `depth` more binders between them and theirs.
            TermToken::Bound(binders) if binders == depth => {
                result.extend(argument.iter().map(|&(token, inner)| match token {
                    TermToken::Bound(binders) if binders >= inner => {
                        TermToken::Bound(binders + depth)
                    }
                    other => other,
                }))
            }
            // This one is bound further out than the lambda, which is gone.
            TermToken::Bound(binders) if binders > depth => {
                result.push(TermToken::Bound(binders - 1))
            }
            other => result.push(other),
        }
        if result.len() > MOST_CELLS {
            return Err(LimitError::Reduction);
        }
    }
    Ok(result)
}
