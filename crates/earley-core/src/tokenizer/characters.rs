//! Looks up text whose tokens are characters.

use super::{Split, Tokenizer};
use crate::support::spelling;
use crate::syntax::rules::Terminal;
use crate::text::{CharacterWords, Tokens};

impl Tokenizer {
    pub(crate) fn cuts_characters(&self) -> bool {
        matches!(self.split, Split::Characters | Split::Exact) && !self.tagged
    }

    /// Gives `add` each terminal that matches from the character at `start`, with where it ends.
    pub(super) fn runs_of_characters(
        &self,
        tokens: &Tokens,
        start: usize,
        mut add: impl FnMut(usize, Terminal),
    ) {
        let compiled = &self.grammar.compiled;
        let first = tokens.get(start).unwrap_or_default();
        let mut is_first_a_word = false;
        if !compiled.rules.is_of_characters {
            self.words_of_characters(tokens, start, |end, word| {
                is_first_a_word |= end == start + 1;
                let with_patterns = if end == start + 1 {
                    compiled.lexicon.with_patterns(Some(word), first)
                } else {
                    None
                };
                add(end, with_patterns.unwrap_or(word));
            });
        }
        if !is_first_a_word && let Some(terminal) = compiled.lexicon.with_patterns(None, first) {
            add(start + 1, terminal);
        }
    }

    /// The same for a grammar's words, each of which matches a run of characters.
    fn words_of_characters(
        &self,
        tokens: &Tokens,
        start: usize,
        mut add: impl FnMut(usize, Terminal),
    ) {
        let rules = &self.grammar.compiled.rules;
        let lexicon = &self.grammar.compiled.lexicon;
        let is_exact = self.split == Split::Exact;
        let trie = lexicon.characters(rules, is_exact);
        let mut node = CharacterWords::ROOT;
        let mut typed = String::new();
        for end in start + 1..=tokens.len() {
            let token = tokens.get(end - 1).unwrap_or_default();
            let normal = spelling::normal(token);
            let Some(next) = trie.step(
                node,
                &if is_exact {
                    token.into()
                } else {
                    spelling::folded(&normal)
                },
            ) else {
                return;
            };
            node = next;
            typed.push_str(&normal);

            let has_same_case = |word: &Terminal| {
                is_exact
                    || rules
                        .terminals
                        .name(word.0)
                        .chars()
                        .filter(|&character| character != ' ')
                        .eq(typed.chars())
            };
            let words = trie.words(node).iter().copied();
            if words.clone().any(|word| has_same_case(&word)) {
                for word in words.filter(has_same_case) {
                    add(end, word);
                }
            } else if !self.case_sensitive {
                for word in words {
                    add(end, lexicon.caseless(word).unwrap_or(word));
                }
            }
        }
    }
}
