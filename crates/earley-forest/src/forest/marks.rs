//! Keeps the trees that have the marked constituents, and lack the forbidden ones.
//!
//! The nodes over one span form a chain in any tree. A node's variant says which demands on its own span the
//! chain has met so far. The chain's top must have met them all, and no rule may split inside a smaller mark.

use std::ops::Range;

use earley_core::derivations::{Derivations, IndexSet, Link, NodeRef, Refiner};
use earley_core::{LimitError, Mark, NodeKind, Nonterminal, Symbol};
use fixedbitset::FixedBitSet;
use hashbrown::{HashMap, HashSet};

use super::Forest;

struct Demands<'a> {
    derivations: &'a Derivations,
    /// The labels demanded over each span; `None` demands any constituent.
    by_span: HashMap<Range<usize>, Vec<Option<Nonterminal>>>,
    /// The spans and labels that no constituent may have; `None` forbids any.
    forbidden: HashSet<(Range<usize>, Option<Symbol>)>,
    /// For each position, the innermost mark that holds it strictly.
    innermost: Vec<Option<Range<usize>>>,
    /// For each position, whether a mark starts or ends there.
    is_edge: Vec<bool>,
    /// For each variant, the places in its span's labels of the demands that it has met. Variant 0 has met none.
    met: IndexSet<FixedBitSet>,
}

impl Forest {
    /// The forest of the trees that satisfy every mark, or `None` if none does. Positive marks that cross, are empty or
    /// lie outside the sentence are satisfied by no tree.
    ///
    /// # Errors
    ///
    /// If a limit is passed.
    pub fn constrained(&self, marks: &[Mark]) -> Result<Option<Self>, LimitError> {
        let derivations = &self.whole()?.derivations;
        let Some(mut demands) = Demands::new(derivations, marks) else {
            return Ok(None);
        };
        let Some(kept) = derivations.refined(&mut demands)? else {
            return Ok(None);
        };
        Ok(Some(Self {
            has_variants: self.has_variants || marks.iter().any(|mark| !mark.is_negative()),
            ..self.with_derivations(kept)
        }))
    }
}

impl<'a> Demands<'a> {
    fn new(derivations: &'a Derivations, marks: &[Mark]) -> Option<Self> {
        let tokens = derivations.span(derivations.root()).end;
        let mut by_span: HashMap<Range<usize>, Vec<Option<Nonterminal>>> = HashMap::new();
        let mut forbidden = HashSet::new();
        for mark in marks {
            if mark.is_negative() {
                forbidden.insert((mark.span(), mark.label().map(Symbol::from)));
                continue;
            }
            let labels = by_span.entry(mark.span()).or_default();
            if !labels.contains(&mark.label()) {
                labels.push(mark.label());
            }
        }
        let mut spans: Vec<Range<usize>> = by_span.keys().cloned().collect();
        spans.sort_unstable_by_key(|span| (std::cmp::Reverse(span.start), span.end));
        let mut open: Vec<Range<usize>> = Vec::new();
        let mut innermost = Vec::new();
        for position in 0..=tokens {
            while open.pop_if(|span| span.end == position).is_some() {}
            innermost.push(open.last().cloned());
            while let Some(span) = spans.pop_if(|span| span.start == position) {
                if span.is_empty() || span.end > open.last().map_or(tokens, |outer| outer.end) {
                    return None;
                }
                open.push(span);
            }
        }
        if !spans.is_empty() {
            return None;
        }
        let mut is_edge = vec![false; tokens + 1];
        for span in by_span.keys() {
            is_edge[span.start] = true;
            is_edge[span.end] = true;
        }
        Some(Self {
            derivations,
            by_span,
            forbidden,
            innermost,
            is_edge,
            met: IndexSet::from_iter([FixedBitSet::new()]),
        })
    }

    fn labels(&self, span: &Range<usize>) -> &[Option<Nonterminal>] {
        self.by_span.get(span).map_or(&[], Vec::as_slice)
    }

    fn is_met(&self, span: &Range<usize>, variant: u32) -> bool {
        self.met[variant as usize].count_ones(..) == self.labels(span).len()
    }

    /// The variant of the constituent `node`, whose child over the same span has the variant `below`.
    fn variant_of_constituent(&mut self, node: NodeRef, below: u32) -> u32 {
        let labels = self.labels(&self.derivations.span(node));
        if labels.is_empty() {
            return below;
        }
        let mut met = self.met[below as usize].clone();
        met.grow(labels.len());
        for (place, label) in labels.iter().enumerate() {
            if label.is_none() || label.map(Symbol::from) == self.derivations.symbol(node) {
                met.insert(place);
            }
        }
        if met.is_clear() {
            return below;
        }
        let (variant, _) = self.met.insert_full(met);
        variant as u32
    }

    /// Whether a boundary between the children of `parent` falls inside a mark that `parent` does not fill.
    /// A mark that starts with `parent` and runs past it may yet be filled by a parent of its own.
    fn is_cut(&self, parent: &Range<usize>, position: usize) -> bool {
        self.innermost[position]
            .as_ref()
            .is_some_and(|mark| mark.start > parent.start || mark.end < parent.end)
    }
}

impl Refiner for Demands<'_> {
    fn combine(
        &mut self,
        parent: NodeRef,
        link: Link,
        sides: [u32; 2],
        variants: &mut Vec<u32>,
    ) -> Result<(), LimitError> {
        let span = self.derivations.span(parent);
        if !self.forbidden.is_empty() && self.derivations.kind(parent) == NodeKind::Constituent {
            let labels = [None, self.derivations.symbol(parent)];
            if labels
                .into_iter()
                .any(|label| self.forbidden.contains(&(span.clone(), label)))
            {
                return Ok(());
            }
        }
        let mut met = 0;
        for (child, variant) in [link.left, link.right]
            .into_iter()
            .zip(sides)
            .filter(|side| side.0 != NodeRef::NONE)
        {
            let inner = self.derivations.span(child);
            // No constituent starts or ends inside a word of several tokens.
            let hides_mark = self.derivations.kind(child) == NodeKind::Word
                && self.is_edge[inner.start + 1..inner.end].contains(&true);
            if hides_mark
                || (inner != span && !self.is_met(&inner, variant))
                || (inner.start > span.start
                    && inner.start < span.end
                    && self.is_cut(&span, inner.start))
            {
                return Ok(());
            }
            // Marks are never empty, so at most one child has met any on this span.
            if inner == span {
                met = met.max(variant);
            }
        }
        if self.derivations.kind(parent) == NodeKind::Constituent {
            met = self.variant_of_constituent(parent, met);
        }
        variants.push(met);
        Ok(())
    }

    fn bytes(&self) -> usize {
        let per_position = size_of::<Option<Range<usize>>>() + size_of::<bool>();
        self.is_edge.len() * per_position + 2 * self.met.len() * size_of::<FixedBitSet>()
    }

    fn accepts(&mut self, variant: u32) -> bool {
        self.is_met(&self.derivations.span(self.derivations.root()), variant)
    }
}
