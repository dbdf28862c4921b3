//! Grammar text to rules. `guess` decides on the notation, and each notation has a reader that gives a [`Draft`].

mod abnf;
mod bnf;
mod draft;
mod ebnf;
mod expansion;
mod foreign;
mod guess;
mod kind;
mod lines;
mod nesting;
mod prolog;
mod sheet;
mod standard;
mod weighted;
pub(crate) mod write;

use crate::syntax::diagnostic::{GrammarError, Source};

pub(crate) use draft::Draft;
pub use kind::{Notation, UnknownNotation};
pub(crate) use standard::{is_bare_name, is_plainly_a_pattern, nltk_name_length};

/// The rules of a text whose lines end in `\n`. Errors in single rules may be left in the draft.
pub(crate) fn read(
    text: String,
    notation: Option<Notation>,
    start: Option<&str>,
) -> Result<Draft, GrammarError> {
    let source = Source::new(text);
    let reading = match notation {
        Some(notation) => guess::read_as(notation, &source.text, start),
        None => guess::read(&source.text, start),
    };
    match reading {
        Ok(draft) => Ok(Draft { source, ..draft }),
        Err(problem) => Err(source.reject(vec![problem])),
    }
}
