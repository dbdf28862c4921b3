//! Groups the nodes that trees show alike.
//!
//! `NP^S` and `NP^VP` over the same words are both shown as `NP`. They are two *variants* of one labelled span. Marks and
//! hidden features make variants too. A user asks about labelled spans, so their variants are always taken together.

use earley_core::derivations::{Groups, Meter, NodeRef};
use earley_core::{LimitError, NodeKind};
use hashbrown::HashMap;

use crate::{Forest, Node};

/// The number of a labelled span. They are numbered in the order of their first nodes.
pub(crate) type SpanId = usize;

/// The words and constituents of a forest, grouped by label and span.
#[derive(Debug)]
pub(crate) struct LabelledSpans<'f> {
    pub(crate) forest: &'f Forest,
    /// If not, each node is a group of its own.
    pub(crate) is_merged: bool,
    /// For each word and constituent.
    ids: Vec<SpanId>,
    variants: Groups<NodeRef>,
    len: usize,
}

impl<'f> LabelledSpans<'f> {
    pub(crate) fn new(
        forest: &'f Forest,
        is_merged: bool,
        meter: &mut Meter,
    ) -> Result<Self, LimitError> {
        /// An entry of the table that finds a label and span.
        const BYTES_FOR_AN_ENTRY: usize = 100;
        let mut ids = vec![0; forest.derivations.len()];
        meter.take(2 * size_of_val(&ids[..]))?;
        let shown = forest
            .nodes()
            .filter(|node| node.kind() != NodeKind::Intermediate);
        let (mut known, mut members, mut len) = (HashMap::new(), Vec::new(), 0);
        for node in shown {
            let mut id = len;
            if is_merged {
                meter.take(BYTES_FOR_AN_ENTRY)?;
                id = *known
                    .entry((node.label(), node.span(), node.is_word()))
                    .or_insert(len);
            }
            len = len.max(id + 1);
            ids[node.at.index()] = id;
            members.push((id, node.at));
        }
        let variants = Groups::new(len, members.iter().copied());
        Ok(Self {
            forest,
            is_merged,
            ids,
            variants,
            len,
        })
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    pub(crate) fn of(&self, node: NodeRef) -> SpanId {
        self.ids[node.index()]
    }

    /// There is at least one.
    pub(crate) fn variants(&self, id: SpanId) -> &[NodeRef] {
        self.variants.of(id)
    }

    /// The first variant, which stands for them all.
    pub(crate) fn node(&self, id: SpanId) -> Node<'f> {
        self.forest.at(self.variants(id)[0])
    }
}
