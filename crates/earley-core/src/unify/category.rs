//! The features of a finished constituent.

use std::sync::{Arc, OnceLock};

use crate::limits::LimitError;
use crate::syntax::features::cell::{self, HeapCell};
use crate::syntax::features::heap::Heap;
use crate::syntax::features::rules::FeatureRules;
use crate::syntax::features::show;

#[derive(Debug)]
pub(crate) struct Category {
    /// With the constituent's name, as in `NP[NUM=sg]`.
    /// It is written when it is first asked for, since counting needs none.
    pub(super) label: OnceLock<String>,
    pub(super) form: Arc<[HeapCell]>,
}

impl Category {
    pub(crate) fn labelled(&self, label: String) -> Self {
        Self {
            label: label.into(),
            form: self.form.clone(),
        }
    }

    #[inline]
    pub(crate) fn label<'n>(
        &self,
        features: &FeatureRules,
        name: impl FnOnce() -> &'n str,
    ) -> &str {
        self.label
            .get_or_init(|| show::category(name(), &self.form, &features.vocabulary))
    }
}

impl FeatureRules {
    /// Whether the rule with this number gives `parent` from these children. A word has no category.
    pub(crate) fn makes<'c>(
        &self,
        rule: u32,
        parent: &Category,
        children: impl Iterator<Item = Option<&'c Category>>,
    ) -> bool {
        self.local_tree(rule, parent, children).is_some()
    }

    /// If the rule does so: something that is equal for two rules exactly when they make the same local tree.
    pub(crate) fn local_tree<'c>(
        &self,
        rule: u32,
        parent: &Category,
        children: impl Iterator<Item = Option<&'c Category>>,
    ) -> Option<impl Eq> {
        let form = &self.forms[rule as usize];
        let roots = cell::roots(form);
        let mut heap = Heap::default();
        heap.load(form);
        for (&wanted, child) in roots[1..].iter().zip(children) {
            if let Some(child) = child {
                let found = heap.load(&child.form);
                heap.unify(wanted, heap.cells()[found]).ok()?;
            }
        }
        let mut made = Vec::new();
        heap.canonical_form(&roots[..1], &mut made).ok()?;
        (made[..] == parent.form[..]).then(|| heap.forms_apart(roots).ok())?
    }

    /// The features that `name` stands for: the one of that name, or else a path such as `SEM.CORE`.
    pub(crate) fn path(&self, name: &str) -> Option<Vec<u32>> {
        let features = &self.vocabulary.features;
        features
            .find(name)
            .map(|only| vec![only])
            .or_else(|| name.split('.').map(|part| features.find(part)).collect())
    }

    /// The value at the end of a path, if the category has one: its text, and what is equal for equal values.
    pub(crate) fn value_at(
        &self,
        category: &Category,
        path: &[u32],
    ) -> Result<Option<(String, impl Eq + std::hash::Hash + use<>)>, LimitError> {
        let mut value = cell::roots(&category.form)[0];
        for &feature in path {
            let structure = value
                .offset()
                .map(|offset| cell::node(&category.form, offset))
                .filter(|(kind, _)| *kind == cell::CellKind::Structure);
            match structure.and_then(|(_, pairs)| {
                pairs
                    .as_chunks::<2>()
                    .0
                    .iter()
                    .find(|pair| pair[0] == HeapCell::feature(feature))
            }) {
                Some(pair) => value = pair[1],
                None => return Ok(None),
            }
        }
        let mut heap = Heap::default();
        heap.load(&category.form);
        let mut form = Vec::new();
        heap.canonical_form(&[value], &mut form)?;
        Ok(Some((
            show::value(&form, &self.vocabulary),
            heap.forms_apart(&[value])?,
        )))
    }
}
