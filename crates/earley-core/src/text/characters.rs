//! The grammar's words as runs of characters, for text whose tokens are characters.

use hashbrown::HashMap;

use crate::support::spelling;
use crate::syntax::rules::{RuleSet, Terminal};

/// A trie over the characters of the words: exactly as written, or else folded and without their spaces.
pub(crate) struct CharacterWords {
    next: HashMap<(u32, char), u32>,
    /// For each node, the words that end there.
    words: Vec<Vec<Terminal>>,
}

impl CharacterWords {
    pub(crate) const ROOT: u32 = 0;

    pub(crate) fn new(rules: &RuleSet, is_exact: bool) -> Self {
        let mut trie = Self {
            next: HashMap::new(),
            words: vec![Vec::new()],
        };
        for (terminal, word) in rules.words() {
            let spelled = if is_exact {
                rules.name(terminal).to_owned()
            } else {
                spelling::folded(word).replace(' ', "")
            };
            let mut node = Self::ROOT;
            for character in spelled.chars() {
                node = *trie.next.entry((node, character)).or_insert_with(|| {
                    trie.words.push(Vec::new());
                    trie.words.len() as u32 - 1
                });
            }
            trie.words[node as usize].push(terminal);
        }
        trie
    }

    pub(crate) fn step(&self, node: u32, text: &str) -> Option<u32> {
        text.chars().try_fold(node, |node, character| {
            self.next.get(&(node, character)).copied()
        })
    }

    pub(crate) fn words(&self, node: u32) -> &[Terminal] {
        &self.words[node as usize]
    }
}
