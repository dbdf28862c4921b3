use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

/// Interned strings, numbered in order of first appearance.
#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    text: String,
    bounds: Vec<(usize, usize)>,
    table: HashTable<u32>,
    hasher: DefaultHashBuilder,
}

impl Names {
    pub(crate) fn len(&self) -> usize {
        self.bounds.len()
    }

    pub(crate) fn name(&self, id: u32) -> &str {
        let (start, end) = self.bounds[id as usize];
        &self.text[start..end]
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &str> {
        self.bounds
            .iter()
            .map(|&(start, end)| &self.text[start..end])
    }

    /// Comparing bytes saves checking that the bounds fall between characters.
    #[inline]
    fn is(&self, id: u32, name: &str) -> bool {
        let (start, end) = self.bounds[id as usize];
        self.text.as_bytes()[start..end] == *name.as_bytes()
    }

    #[inline]
    pub(crate) fn find(&self, name: &str) -> Option<u32> {
        self.table
            .find(self.hasher.hash_one(name), |&id| self.is(id, name))
            .copied()
    }

    pub(crate) fn intern(&mut self, name: &str) -> u32 {
        let hash = self.hasher.hash_one(name);
        if let Some(&id) = self.table.find(hash, |&id| self.is(id, name)) {
            return id;
        }
        let id = self.bounds.len() as u32;
        self.bounds
            .push((self.text.len(), self.text.len() + name.len()));
        self.text.push_str(name);
        let Self {
            text,
            bounds,
            table,
            hasher,
        } = self;
        table.insert_unique(hash, id, |&id| {
            let (start, end) = bounds[id as usize];
            hasher.hash_one(&text[start..end])
        });
        id
    }
}
