//! The features of a finished constituent.

use super::cell::{self, Cell};
use super::heap::Heap;
use super::rules::FeatureRules;

#[derive(Debug)]
pub(crate) struct Category {
    /// With the constituent's name, as in `NP[NUM=sg]`.
    pub(crate) label: String,
    pub(super) frame: Box<[Cell]>,
}

impl FeatureRules {
    /// Whether the rule with this number gives `parent` from these children. A word has no category.
    pub(crate) fn makes<'c>(
        &self,
        rule: u32,
        parent: &Category,
        children: impl Iterator<Item = Option<&'c Category>>,
    ) -> bool {
        let frame = &self.frames[rule as usize];
        let roots = cell::roots(frame);
        let mut heap = Heap::default();
        heap.load(frame);
        for (&wanted, child) in roots[1..].iter().zip(children) {
            let Some(child) = child else { continue };
            let found = heap.load(&child.frame);
            if heap.unify(wanted, heap.cells()[found]).is_err() {
                return false;
            }
        }
        let mut made = Vec::new();
        heap.frame(&roots[..1], &mut made).is_ok() && made[..] == parent.frame[..]
    }
}
