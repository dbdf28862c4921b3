//! Unifies all the rules of one tree at once, so that values flow down and sideways as well as up.

use crate::limits::LimitError;
use crate::syntax::features::cell::{CellKind, HeapCell};
use crate::syntax::features::heap::Heap;
use crate::syntax::features::rules::FeatureRules;
use crate::syntax::features::show;

/// Takes the nodes of a tree, children before parents, and numbers them from 0.
pub(crate) struct TreeResolver<'a> {
    features: &'a FeatureRules,
    heap: Heap,
    /// Each node's category on the heap.
    categories: Vec<HeapCell>,
}

impl<'a> TreeResolver<'a> {
    pub(crate) fn new(features: &'a FeatureRules) -> Self {
        Self {
            features,
            heap: Heap::default(),
            categories: Vec::new(),
        }
    }

    /// Adds a node that a rule makes from some children, of which the words are `None`. A word or a tag has no rule.
    pub(crate) fn add(&mut self, rule: Option<u32>, children: impl Iterator<Item = Option<usize>>) {
        let Some(rule) = rule else {
            self.categories
                .push(self.heap.add(CellKind::Structure, &[]));
            return;
        };
        let roots = self.heap.load(&self.features.forms[rule as usize]);
        for (wanted, child) in (roots + 1..).zip(children) {
            if let Some(child) = child {
                // The parser has unified these very categories.
                _ = self
                    .heap
                    .unify(self.heap.cells()[wanted], self.categories[child]);
            }
        }
        self.categories.push(self.heap.cells()[roots]);
    }

    /// Gives the last node what the start category asks of it.
    pub(crate) fn start_from_last(&mut self) {
        if let Some(&root) = self.categories.last() {
            let start = self.heap.load(&self.features.start);
            _ = self.heap.unify(self.heap.cells()[start], root);
        }
    }

    /// A node's label, once all have been added.
    pub(crate) fn label(&mut self, node: usize, name: &str) -> Result<String, LimitError> {
        let mut form = Vec::new();
        self.heap
            .canonical_form(&[self.categories[node]], &mut form)?;
        Ok(show::category(name, &form, &self.features.vocabulary))
    }

    /// The size of the heap, which is also about the work of one label.
    pub(crate) fn cells(&self) -> usize {
        self.heap.cells().len()
    }
}
