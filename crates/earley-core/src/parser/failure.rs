//! Why a sentence has no parse.

use std::fmt;
use std::sync::OnceLock;

use crate::grammar::Grammar;
use crate::syntax::diagnostic::{MOST_QUOTED, listed, shortened};
use crate::syntax::notation::write;
use crate::syntax::rules::Symbol;
use crate::text::Tokens;
use crate::tokenizer::Sentence;
use crate::unify::Clash;

/// Where a parse stopped, and what could have stood there.
#[derive(Clone, Debug)]
pub struct Failure {
    pub(crate) grammar: Grammar,
    pub(crate) position: usize,
    pub(crate) tokens: usize,
    pub(crate) expected: Vec<Symbol>,
    /// The same with their checksums. There may be thousands, and most callers only print the first few.
    pub(crate) for_users: OnceLock<Vec<Symbol>>,
    pub(crate) could_end: bool,
    pub(crate) clash: Option<Box<Clash>>,
    /// Whether the sentence would parse if `%nonassoc` were `%left`.
    pub(crate) chains_operators: bool,
    /// Whether it would parse with no precedence at all.
    pub(crate) lost_to_precedence: bool,
    /// Whether its span table rules anything out.
    pub(crate) is_masked: bool,
    /// The reason in words, if the sentence is known.
    pub(crate) description: Option<Box<str>>,
}

impl Failure {
    /// The furthest position that any rule reached. For a clash of features, where the second phrase starts.
    pub fn position(&self) -> usize {
        self.position
    }

    /// The parts of speech, and the words outside them, that could have stood at the position.
    pub fn expected(&self) -> &[Symbol] {
        self.for_users.get_or_init(|| {
            self.expected
                .iter()
                .map(|&symbol| self.grammar.compiled.rules.for_users(symbol))
                .collect()
        })
    }

    /// The same failure, which now displays with the sentence's words, and names those that the grammar lacks.
    #[must_use]
    pub fn of_sentence(mut self, sentence: &Sentence) -> Self {
        const MOST_WORDS_NAMED: usize = 5;
        let reason = self.describe(sentence.tokens());
        let unknown = sentence.unknown();
        let mut named: Vec<String> = Vec::new();
        for word in unknown.iter().take(MOST_WORDS_NAMED) {
            let near: Vec<String> = self
                .grammar
                .suggestions(word)
                .iter()
                .map(|near| format!("\"{near}\""))
                .collect();
            let mut text = format!(
                "\"{}\"",
                &word[..word
                    .char_indices()
                    .nth(MOST_QUOTED)
                    .map_or(word.len(), |(cut, _)| cut)]
            );
            if !near.is_empty() {
                text += &format!(" (did you mean {}?)", near.join(" or "));
            }
            named.push(text);
        }
        if unknown.len() > MOST_WORDS_NAMED {
            named.push(format!("and {} more", unknown.len() - MOST_WORDS_NAMED));
        }
        let kind = if sentence.tokens().are_exact() {
            "character"
        } else {
            "word"
        };
        let description = match unknown.len() {
            0 => reason,
            1 => format!("unknown {kind} {}; {reason}", named[0]),
            _ => format!("unknown {kind}s {}; {reason}", named.join(", ")),
        };
        self.description = Some(description.into());
        self
    }

    /// The reason in words, quoting the sentence's tokens.
    pub fn describe(&self, tokens: &Tokens) -> String {
        if let Some(clash) = &self.clash {
            return clash.describe(tokens);
        }
        let rules = &self.grammar.compiled.rules;
        let show = |&symbol: &Symbol| match symbol {
            Symbol::Terminal(_) => write::symbol(rules, symbol),
            Symbol::Nonterminal(_) => rules.name(symbol).to_owned(),
        };
        const MOST_NAMED: usize = 8;
        let mut names: Vec<String> = Vec::new();
        if self.could_end {
            names.push("the end of the sentence".to_owned());
        }
        // Those that the message will only count need no name.
        names.extend(self.expected.iter().take(MOST_NAMED + 1).map(show));
        let count = self.expected.len() + usize::from(self.could_end);
        if count > MOST_NAMED + 1 {
            names.truncate(MOST_NAMED);
            names.push(format!("{} more", count - MOST_NAMED));
        }
        let place = match tokens.get(self.position) {
            _ if self.position == self.tokens => "the sentence ends too soon".to_owned(),
            Some(token) => format!(
                "stopped at \"{}\" (position {})",
                shortened(token),
                self.position
            ),
            None => format!("stopped at position {}", self.position),
        };
        if self.chains_operators {
            format!(
                "{place}; it fails only by %nonassoc, which forbids a chain of operators of one level"
            )
        } else if self.lost_to_precedence {
            format!(
                "{place}; the rules allow the sentence, but precedence removes every tree of it"
            )
        } else if self.is_masked {
            // The chart looks ahead, so the place where it stopped may be far from what is ruled out.
            "no tree can be made of the constituents that the scores allow; a mask must allow the parts of speech and the root too".to_owned()
        } else if names.is_empty() {
            place
        } else {
            format!("{place}; expected {}", listed(&names, "or", MOST_NAMED))
        }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.description {
            Some(description) => f.write_str(description),
            None => f.write_str(&self.describe(&Tokens::default())),
        }
    }
}

impl std::error::Error for Failure {}
