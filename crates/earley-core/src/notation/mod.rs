//! Grammar text to rules: first tokens, then a syntax tree with spans, then a [`Draft`].

mod defined;
mod directive;
mod doubts;
mod draft;
mod lexer;
mod punctuation;
mod resolve;
mod right_side;
mod syntax;
pub(crate) mod write;

use crate::diagnostic::{GrammarError, Problem, Source};

pub(crate) use defined::nltk_name_length;
pub(crate) use draft::Draft;
pub(crate) use lexer::is_bare_name;

/// The rules of a text whose lines end in `\n`. Errors in single rules are left in the draft.
pub(crate) fn read(text: String, start: Option<&str>) -> Result<Draft, GrammarError> {
    let source = Source::new(text);
    let tree = syntax::parse(&source.text);
    if tree.rules.is_empty() && !tree.has_arrow {
        return Err(no_rules(&source, tree.errors));
    }
    let draft = resolve::resolve(&source.text, tree, start);
    Ok(Draft { source, ..draft })
}

/// One message for a file that is no grammar at all, instead of one for each line.
fn no_rules(source: &Source, errors: Vec<Problem>) -> GrammarError {
    let Some(first) = errors.iter().map(|error| error.span).min() else {
        return GrammarError::whole(
            "empty",
            "the grammar is empty: it needs a rule such as S -> 'hello'",
        );
    };
    let message = "no line has an arrow (->, -->, → or ::=), so this is not a grammar; is it a file of sentences?";
    source.reject(vec![Problem::error("not-a-grammar", first, message)])
}
