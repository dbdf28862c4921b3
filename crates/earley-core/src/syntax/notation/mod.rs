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

use crate::syntax::diagnostic::{GrammarError, Source};

pub(crate) use draft::Draft;
pub use kind::{Notation, UnknownNotation};
pub(crate) use standard::{is_bare_name, is_plainly_a_pattern, nltk_name_length, write};

/// The rules of a text whose lines end in `\n`. Errors in single rules may be left in the draft.
pub(crate) fn read(
    mut text: String,
    notation: Option<Notation>,
    start: Option<&str>,
) -> Result<Draft, GrammarError> {
    let printed_start = take_nltk_heading(&mut text);
    let start = start.or(printed_start.as_deref());
    let source = Source::new(text);
    let draft = match notation {
        Some(notation) => guess::read_as(notation, &source.text, start),
        None => guess::read(&source.text, start),
    };
    match draft {
        Ok(draft) => Ok(Draft { source, ..draft }),
        Err(problem) => Err(source.reject(vec![problem])),
    }
}

/// NLTK prints a grammar below a line that names its start symbol. This makes that line a comment, and gives the symbol.
fn take_nltk_heading(text: &mut String) -> Option<String> {
    let at = text.len() - text.trim_start().len();
    let heading = text[at..].lines().next()?.strip_prefix("Grammar with ")?;
    let (_, start) = heading
        .trim_end()
        .strip_suffix(')')?
        .split_once(" productions (start state = ")?;
    let start = start.to_owned();
    text.replace_range(at..at + 2, "# ");
    Some(start)
}
