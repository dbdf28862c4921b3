//! The words that take several tokens. After `New`, both `'New York'` and `'New Delhi'` are under way.

use hashbrown::HashMap;

use crate::grammar::Grammar;
use crate::support::spelling;
use crate::syntax::rules::Terminal;
use crate::tokenizer::{Split, Tokenizer};

pub(super) struct LongWord {
    pub(super) terminal: Terminal,
    pub(super) tokens: Vec<String>,
}

pub(super) struct LongWords {
    pub(super) all: Vec<LongWord>,
    /// Places in `all`, by the key of the first token.
    by_first_token: HashMap<String, Vec<usize>>,
    minds_case: bool,
    /// Whether a token with tags may be one that is only unknown by itself.
    pub(super) tags_unknown_words: bool,
}

impl LongWords {
    pub(super) fn new(grammar: &Grammar, tokenizer: &Tokenizer) -> Self {
        let rules = &grammar.compiled.rules;
        let mut words = Self {
            all: Vec::new(),
            by_first_token: HashMap::new(),
            minds_case: tokenizer.case_sensitive || tokenizer.split == Split::Exact,
            tags_unknown_words: !tokenizer.unknown_as.is_empty(),
        };
        for (terminal, word) in rules
            .words()
            .filter(|&(terminal, _)| !rules.is_shape(terminal))
        {
            let tokens: Vec<String> = match tokenizer.split {
                _ if !tokenizer.cuts_characters() => {
                    spelling::pieces(word).map(str::to_owned).collect()
                }
                Split::Exact => rules.name(terminal).chars().map(String::from).collect(),
                _ => word
                    .chars()
                    .filter(|&character| character != ' ')
                    .map(String::from)
                    .collect(),
            };
            if tokens.len() > 1 {
                words
                    .by_first_token
                    .entry(words.key(&tokens[0]))
                    .or_default()
                    .push(words.all.len());
                words.all.push(LongWord { terminal, tokens });
            }
        }
        words
    }

    /// What two tokens have in common if one can be read as the other.
    pub(super) fn key(&self, token: &str) -> String {
        let normal = spelling::normal(token);
        if self.minds_case {
            normal.into_owned()
        } else {
            spelling::folded(&normal).into_owned()
        }
    }

    pub(super) fn starting_with(&self, token: &str) -> &[usize] {
        self.by_first_token
            .get(&self.key(token))
            .map_or(&[], Vec::as_slice)
    }

    pub(super) fn of(&self, terminal: Terminal) -> Option<&LongWord> {
        Some(
            &self.all[self
                .all
                .binary_search_by_key(&terminal, |word| word.terminal)
                .ok()?],
        )
    }
}
