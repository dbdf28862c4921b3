//! The standard notation, which is NLTK's, that of slides, and BNF: first tokens, then a syntax tree, then rules.

mod defined;
mod directive;
mod doubts;
mod heads;
mod lexer;
mod operators;
mod patterns;
mod punctuation;
mod resolve;
mod right_side;
mod silence;
mod simple;
mod syntax;
mod tree;
pub(crate) mod write;

pub(crate) use defined::nltk_name_length;
pub(crate) use lexer::is_bare_name;
pub(crate) use patterns::is_plainly_a_pattern;

use super::Draft;
use crate::syntax::diagnostic::{Problem, Span};

/// Errors in single rules are left in the draft.
pub(super) fn read(text: &str, start: Option<&str>) -> Result<Draft, Problem> {
    if start.is_none()
        && let Some(draft) = simple::read(text)
    {
        return Ok(draft);
    }
    let tree = syntax::parse(text);
    if !tree.has_arrow {
        return Err(no_rules(&tree.errors));
    }
    Ok(resolve::resolve(text, tree, start))
}

/// One message for a file that is no grammar at all, instead of one for each line.
fn no_rules(errors: &[Problem]) -> Problem {
    let Some(first) = errors.iter().map(|error| error.span).min() else {
        return Problem::error(
            "empty",
            Span::NOWHERE,
            "the grammar is empty: it needs a rule such as S -> 'hello'",
        );
    };
    let message = "no line has an arrow (->, -->, → or ::=), so this is not a grammar; is it a file of sentences?";
    Problem::error("not-a-grammar", first, message)
}
