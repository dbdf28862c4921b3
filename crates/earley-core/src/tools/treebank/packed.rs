//! Many trees in little memory.
//!
//! A treebank is gone through several times, but only one tree at a time is needed. So each is kept as a few bytes for a
//! node, and unpacked when its turn comes.

use super::tree::BracketedTree;
use crate::support::Names;

/// The bits of a number that one byte holds. Its top bit says that more bytes follow.
const BITS: u32 = 7;
const MORE: u8 = 1 << BITS;

#[derive(Clone, Debug, Default)]
pub(super) struct PackedTrees {
    /// Each label and word once.
    texts: Names,
    /// For each tree, its line and its size. Then for each node, its text and 0 for a word, or else 1 more than its number of children.
    bytes: Vec<u8>,
    len: usize,
}

impl PackedTrees {
    pub(super) fn len(&self) -> usize {
        self.len
    }

    pub(super) fn push(&mut self, tree: &BracketedTree) {
        self.len += 1;
        self.write(tree.line);
        self.write(tree.nodes.len());
        for node in &tree.nodes {
            let text = self.texts.intern(&node.text);
            self.write(text as usize);
            self.write(if node.is_word {
                0
            } else {
                1 + node.children.len()
            });
        }
    }

    fn write(&mut self, mut number: usize) {
        while number >= usize::from(MORE) {
            self.bytes.push(number as u8 | MORE);
            number >>= BITS;
        }
        self.bytes.push(number as u8);
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = BracketedTree> {
        let mut bytes = self.bytes.iter();
        let mut read = move || {
            let mut number = 0;
            for (byte, shift) in bytes.by_ref().zip((0..).step_by(BITS as usize)) {
                number |= usize::from(byte & !MORE) << shift;
                if byte & MORE == 0 {
                    break;
                }
            }
            number
        };
        (0..self.len).map(move |_| {
            let mut tree = BracketedTree {
                line: read(),
                ..BracketedTree::default()
            };
            // Children come before their parent, so they are the last nodes that have no parent yet.
            let mut orphans = Vec::new();
            for _ in 0..read() {
                let (text, children) = (self.texts.name(read() as u32), read().checked_sub(1));
                let own = orphans.split_off(orphans.len() - children.unwrap_or(0));
                orphans.push(tree.push(text, children.is_none(), own));
            }
            tree
        })
    }

    /// Changes each tree.
    pub(super) fn change(&mut self, mut change: impl FnMut(&mut BracketedTree)) {
        for mut tree in std::mem::take(self).iter() {
            change(&mut tree);
            self.push(&tree);
        }
    }
}
