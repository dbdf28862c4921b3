//! Grammar text to a [`Grammar`]: tokens, then a syntax tree with spans, then rules, then validation.

mod defined;
mod doubts;
mod lexer;
mod punctuation;
mod resolve;
mod right_side;
mod syntax;
pub(crate) mod write;

use std::io::Read;
use std::str::FromStr;

use crate::diagnostic::{GrammarError, Problem, Severity, Source, Span};
use crate::grammar::Grammar;
use crate::text::{Encoding, Lines};

pub(crate) use defined::nltk_name_length;
pub(crate) use lexer::is_bare_name;

/// The largest grammar text, in bytes. It keeps every span and id within 32 bits.
const MOST_BYTES: usize = 256 << 20;

/// Reads grammar text with options. For text with none, use [`str::parse`].
///
/// ```
/// let reader = earley_core::GrammarReader::new().start("NP");
/// let grammar = reader.read(&b"S -> NP 'left'\nNP -> 'Jos\xe9'"[..])?;
/// assert!(grammar.terminal("José").is_some());
/// # Ok::<(), earley_core::GrammarError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct GrammarReader {
    start: Option<String>,
    encoding: Option<Encoding>,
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

    /// Reads a grammar from bytes, which may be compressed with gzip.
    ///
    /// # Errors
    ///
    /// With every error in the text, or the reason why the bytes are not text.
    pub fn read(&self, bytes: impl Read + Send) -> Result<Grammar, GrammarError> {
        let unreadable =
            |error: std::io::Error| GrammarError::whole("unreadable", error.to_string());
        let mut lines = Lines::new(bytes, self.encoding)
            .map_err(unreadable)?
            .reading_ahead(MOST_BYTES as u64);
        let mut text = String::new();
        while text.len() <= MOST_BYTES && lines.read_line(&mut text).map_err(unreadable)? {
            text.push('\n');
        }
        self.read_text(text, lines.guessed_encoding().as_deref())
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
        let source = Source::new(text);
        let tree = syntax::parse(&source.text);
        if tree.rules.is_empty() && !tree.has_arrow {
            return Err(no_rules(&source, tree.errors));
        }
        let mut draft = resolve::resolve(&source.text, tree, self.start.as_deref());
        // A guess that touched only comments is not worth a note.
        let guess_matters = !draft
            .rules
            .terminals
            .iter()
            .chain(draft.rules.nonterminals.iter())
            .all(str::is_ascii);
        if let Some(encoding) = guessed_encoding.filter(|_| guess_matters) {
            let message = format!("the text is not UTF-8, so it was read as {encoding}");
            draft.notes.push(Problem::new(
                Severity::Note,
                "encoding",
                Span::NOWHERE,
                message,
            ));
        }
        draft.source = source;
        draft.freeze()
    }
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
