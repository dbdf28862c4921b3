//! Reads a [`Grammar`] from text or bytes.

use std::io::Read;
use std::str::FromStr;

use super::Grammar;
use crate::support::spelling;
use crate::syntax::diagnostic::{GrammarError, Problem, Span};
use crate::syntax::notation::{self, Notation};
use crate::text::{Encoding, Lines};

/// The largest grammar text, in bytes. It keeps every span and id within 32 bits.
const MOST_BYTES: usize = 256 << 20;

/// Reads grammar text with options. For text with none, use [`str::parse`].
///
/// ```
/// let reader = earley_study::GrammarReader::new().start("NP");
/// let grammar = reader.read(&b"S -> NP 'left'\nNP -> 'Jos\xe9'"[..])?;
/// assert!(grammar.terminal("José").is_some());
/// # Ok::<(), earley_study::GrammarError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct GrammarReader {
    start: Option<String>,
    encoding: Option<Encoding>,
    notation: Option<Notation>,
    first_names: Vec<String>,
}

impl GrammarReader {
    /// A reader that takes the start symbol from the text and detects the encoding.
    pub fn new() -> Self {
        Self::default()
    }

    /// Overrides the start symbol.
    #[must_use]
    pub fn start(self, symbol: &str) -> Self {
        Self {
            start: Some(symbol.to_owned()),
            ..self
        }
    }

    /// Names the encoding of text that has no byte-order mark.
    #[must_use]
    pub fn encoding(self, encoding: Encoding) -> Self {
        Self {
            encoding: Some(encoding),
            ..self
        }
    }

    /// Names the notation, which is otherwise decided from the text.
    #[must_use]
    pub fn notation(self, notation: Notation) -> Self {
        Self {
            notation: Some(notation),
            ..self
        }
    }

    /// Gives these non-terminals the first numbers, in this order. A [`GrammarBuilder`](crate::GrammarBuilder) that
    /// starts with the same names then has the same symbols for them.
    #[doc(hidden)]
    #[must_use]
    pub fn first_names(self, first_names: Vec<String>) -> Self {
        Self {
            first_names,
            ..self
        }
    }

    /// Reads a grammar from bytes, which may be compressed with gzip.
    ///
    /// # Errors
    ///
    /// With every error in the text, or the reason why the bytes are not text.
    pub fn read(&self, bytes: impl Read + Send) -> Result<Grammar, GrammarError> {
        let mut lines = Lines::new(bytes, self.encoding)
            .map_err(GrammarError::unreadable)?
            .reading_ahead(MOST_BYTES as u64);
        let mut text = String::new();
        while text.len() <= MOST_BYTES
            && lines
                .read_lines(&mut text)
                .map_err(GrammarError::unreadable)?
        {}
        let guessed_encoding = lines.guessed_encoding();
        // What was read ahead is as large as the text, and the rules can use its memory.
        drop(lines);
        self.read_text(text, guessed_encoding.as_deref())
    }

    fn read_text(
        &self,
        text: String,
        guessed_encoding: Option<&str>,
    ) -> Result<Grammar, GrammarError> {
        if text.len() > MOST_BYTES {
            return Err(GrammarError::whole(
                "too-large",
                "the grammar is larger than the limit of 256M",
            ));
        }
        let mut draft = notation::read(text, self.notation, self.start.as_deref())?;
        // A guess that touched only comments is not worth a note.
        let guess_matters = !draft
            .rules
            .terminals
            .iter()
            .chain(draft.rules.nonterminals.iter())
            .all(str::is_ascii);
        if let Some(encoding) = guessed_encoding.filter(|_| guess_matters) {
            let message = format!("the text is not UTF-8, so it was read as {encoding}");
            draft
                .notes
                .push(Problem::note("encoding", Span::NOWHERE, message));
        }
        if !self.first_names.is_empty() {
            if draft.features.is_some() || !draft.rules.precedence.is_empty() {
                let message = "this grammar can have neither features nor precedence";
                return Err(GrammarError::whole("features", message));
            }
            draft.start = draft.rules.number_first(&self.first_names, draft.start);
        }
        Grammar::compile(draft)
    }
}

impl FromStr for Grammar {
    type Err = GrammarError;

    fn from_str(text: &str) -> Result<Self, GrammarError> {
        let text = text
            .trim_start_matches('\u{feff}')
            .replace("\r\n", "\n")
            .replace('\r', "\n");
        GrammarReader::new().read_text(text, None)
    }
}

impl Lines<'_> {
    /// Where the encoding must be guessed, prefers the one that gives the most words of `grammar`.
    #[must_use]
    pub fn for_grammar(self, grammar: &Grammar) -> Self {
        let compiled = std::sync::Arc::clone(&grammar.compiled);
        self.knowing(move |word| {
            compiled
                .lexicon
                .find(&compiled.rules, &spelling::normal(word), false)
                .is_some()
        })
    }
}
