//! The grammar's words as runs of characters, for text whose tokens are characters.

use hashbrown::HashMap;

use crate::rules::{RuleSet, Terminal};
use crate::support::spelling;

/// A trie over the folded characters of the words, without their spaces.
pub(crate) struct CharacterWords {
    next: HashMap<(u32, char), u32>,
    /// For each node, the words that end there.
    words: Vec<Vec<Terminal>>,
}

impl CharacterWords {
    pub(crate) const ROOT: u32 = 0;

    pub(crate) fn new(rules: &RuleSet) -> Self {
        let mut trie = Self {
            next: HashMap::new(),
            words: vec![Vec::new()],
        };
        for (word, terminal) in rules.terminals.iter().zip((0..).map(Terminal::new)) {
            let end = spelling::folded(word)
                .chars()
                .filter(|&character| character != ' ')
                .fold(Self::ROOT, |node, character| {
                    *trie.next.entry((node, character)).or_insert_with(|| {
                        trie.words.push(Vec::new());
                        trie.words.len() as u32 - 1
                    })
                });
            trie.words[end as usize].push(terminal);
        }
        trie
    }

    pub(crate) fn step(&self, node: u32, normal: &str) -> Option<u32> {
        spelling::folded(normal)
            .chars()
            .try_fold(node, |node, character| {
                self.next.get(&(node, character)).copied()
            })
    }

    pub(crate) fn words(&self, node: u32) -> &[Terminal] {
        &self.words[node as usize]
    }
}
