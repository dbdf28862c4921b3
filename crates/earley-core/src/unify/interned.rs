//! Numbers for values that are long, and so are hashed only once.

use std::hash::{BuildHasher, Hash};

use hashbrown::{DefaultHashBuilder, HashTable};

/// Keys, numbered in order of first appearance, each with a description.
pub(super) struct Interned<K, V> {
    /// The hash and the number of each key.
    numbers: HashTable<(u64, u32)>,
    hasher: DefaultHashBuilder,
    pub(super) entries: Vec<(K, V)>,
}

impl<K, V> Default for Interned<K, V> {
    fn default() -> Self {
        Self {
            numbers: HashTable::new(),
            hasher: DefaultHashBuilder::default(),
            entries: Vec::new(),
        }
    }
}

impl<K: Eq + Hash, V> Interned<K, V> {
    pub(super) fn intern(&mut self, key: K, describe: impl FnOnce(&K) -> V) -> u32 {
        let hash = self.hasher.hash_one(&key);
        let is_key =
            |&(other, number): &(u64, u32)| other == hash && self.entries[number as usize].0 == key;
        if let Some(&(_, number)) = self.numbers.find(hash, is_key) {
            return number;
        }
        let number = self.entries.len() as u32;
        let description = describe(&key);
        self.entries.push((key, description));
        self.numbers
            .insert_unique(hash, (hash, number), |&(hash, _)| hash);
        number
    }
}
