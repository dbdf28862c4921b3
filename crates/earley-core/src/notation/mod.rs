//! Grammar text to rules.

mod draft;
mod standard;
pub(crate) mod write;

use crate::diagnostic::{GrammarError, Source};

pub(crate) use draft::Draft;
pub(crate) use standard::{is_bare_name, nltk_name_length};

/// The rules of a text whose lines end in `\n`. Errors in single rules are left in the draft.
pub(crate) fn read(text: String, start: Option<&str>) -> Result<Draft, GrammarError> {
    let source = Source::new(text);
    match standard::read(&source.text, start) {
        Ok(draft) => Ok(Draft { source, ..draft }),
        Err(problem) => Err(source.reject(vec![problem])),
    }
}
