//! Finds the terminal for a token: its own spelling, a treebank's spelling of it, or its shape.

use super::Tokenizer;
use crate::support::{shape, spelling};
use crate::syntax::rules::Terminal;
use crate::text::Tokens;

/// How the Penn Treebank and its kin spell the signs that their own notation needs, or that ASCII lacks.
pub fn treebank_spelling(sign: &str) -> Option<&'static str> {
    Some(match sign {
        "(" => "-LRB-",
        ")" => "-RRB-",
        "[" => "-LSB-",
        "]" => "-RSB-",
        "{" => "-LCB-",
        "}" => "-RCB-",
        "“" | "„" | "«" => "``",
        "”" | "»" | "\"" => "''",
        "—" | "–" => "--",
        "…" => "...",
        _ => return None,
    })
}

/// What the tokens before one say about how to read it.
#[derive(Clone, Copy, Default)]
pub(super) struct Context {
    /// Whether a token with a letter or a digit has come.
    pub(super) has_begun: bool,
    is_in_quotes: bool,
}

impl Context {
    pub(super) fn pass(&mut self, token: &str) {
        self.has_begun = self.has_begun || token.contains(char::is_alphanumeric);
        match token {
            "\"" => self.is_in_quotes = !self.is_in_quotes,
            "``" | "“" => self.is_in_quotes = true,
            "''" | "”" => self.is_in_quotes = false,
            _ => {}
        }
    }
}

impl Tokenizer {
    #[inline]
    pub(super) fn find(&self, token: &str) -> Option<Terminal> {
        self.grammar
            .compiled
            .lexicon
            .with_patterns(self.find_word(token), token)
    }

    #[inline]
    pub(super) fn find_word(&self, token: &str) -> Option<Terminal> {
        let compiled = &self.grammar.compiled;
        let found = compiled.lexicon.find(
            &compiled.rules,
            &spelling::normal(token),
            self.case_sensitive,
        );
        found.or_else(|| self.find_respelled(token))
    }

    pub(super) fn find_exactly(&self, word: &str) -> Option<Terminal> {
        self.grammar
            .compiled
            .rules
            .terminals
            .find(word)
            .map(Terminal::new)
    }

    #[cold]
    fn find_respelled(&self, token: &str) -> Option<Terminal> {
        if let Some(found) = treebank_spelling(token).and_then(|word| self.find_exactly(word)) {
            return Some(found);
        }
        match token {
            "“" | "”" | "„" => self.find_exactly("\""),
            _ if token.contains(['(', ')', '/', '*']) => {
                let escaped = |signs: [&str; 2]| {
                    signs.iter().fold(token.to_owned(), |word, sign| {
                        word.replace(sign, &format!("\\{sign}"))
                    })
                };
                let named = token.replace('(', "-LRB-").replace(')', "-RRB-");
                [escaped(["(", ")"]), escaped(["/", "*"]), named]
                    .iter()
                    .find_map(|word| self.find_exactly(word))
            }
            _ => None,
        }
    }

    /// Whether a token is a word of the grammar or a part of one, or matches one of its classes or patterns.
    pub fn is_known(&self, token: &str) -> bool {
        self.find(token).is_some()
            || self
                .grammar
                .compiled
                .lexicon
                .is_phrase_token(&spelling::normal(token))
    }

    /// Whether what any token matches can depend on those before it.
    #[doc(hidden)]
    pub fn needs_context(&self) -> bool {
        self.reads_any_word() || self.find_exactly("``").is_some()
    }

    /// The terminal of the token at `position`, given what was `found` for it alone.
    pub(super) fn in_context(
        &self,
        tokens: &Tokens,
        position: usize,
        found: Option<Terminal>,
        context: &mut Context,
    ) -> Option<Terminal> {
        let token = tokens.get(position).unwrap_or_default();
        let before = *context;
        context.pass(token);
        let opening = match token {
            "\"" if !before.is_in_quotes
                && position + 1 < tokens.len()
                && self.find_exactly(token).is_none() =>
            {
                self.find_exactly("``")
            }
            "‘" => self.find_exactly("`"),
            _ => None,
        };
        // In the middle of a sentence, "Bush" is more likely a name than the grammar's "bush".
        let is_new_name = self.reads_any_word()
            && before.has_begun
            && token.starts_with(char::is_uppercase)
            && self.find_exactly(&spelling::normal(token)).is_none();
        if is_new_name {
            return self.shape(token, false).or(found);
        }
        opening.or(found)
    }

    /// The narrowest shape of a token that the grammar has.
    pub(super) fn shape(&self, token: &str, is_first: bool) -> Option<Terminal> {
        if !self.reads_any_word() {
            return None;
        }
        shape::shapes(&spelling::normal(token), is_first)
            .iter()
            .rev()
            .find_map(|shape| self.find_exactly(shape))
    }

    /// Whether a word that the grammar lacks is read by its shape.
    pub(super) fn reads_any_word(&self) -> bool {
        self.grammar.compiled.rules.directives.has_shapes
    }

    /// Whether the grammar's treebank has words such as `well-known`, so that an unknown one is best left whole.
    pub(super) fn keeps_joined_words(&self) -> bool {
        self.reads_any_word() && self.find_exactly(&shape::of_joined_words()).is_some()
    }
}
