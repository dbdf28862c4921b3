//! Keeps the trees that have the marked constituents.
//!
//! The nodes over one span form a chain in any tree. A node's variant says which demands on its own span the
//! chain has met so far. The chain's top must have met them all, and no rule may split inside a smaller mark.

use std::ops::Range;
use std::sync::OnceLock;

use earley_core::internal::{Derivations, Link, NodeRef, Refiner, Role};
use earley_core::{LimitError, Mark, Nonterminal, Symbol};
use hashbrown::HashMap;

use super::Forest;

struct Demands<'a> {
    derivations: &'a Derivations,
    /// The labels demanded over each span; `None` demands any constituent.
    by_span: HashMap<Range<usize>, Vec<Option<Nonterminal>>>,
    /// For each position, the innermost mark that holds it strictly.
    innermost: Vec<Option<Range<usize>>>,
}

impl Forest {
    /// The forest of the trees that satisfy every mark, or `None` if none does. Marks that cross, are empty or
    /// lie outside the sentence are satisfied by no tree.
    ///
    /// # Errors
    ///
    /// If a limit is passed.
    pub fn constrained(&self, marks: &[Mark]) -> Result<Option<Self>, LimitError> {
        let Some(mut demands) = Demands::new(&self.derivations, marks) else { return Ok(None) };
        if demands.by_span.values().any(|labels| labels.len() > 31) {
            return Err(LimitError::Ids);
        }
        let forest = |derivations| Self {
            derivations,
            tokens: self.tokens.clone(),
            has_twins: true,
            parents: OnceLock::new(),
            ..*self
        };
        Ok(self.derivations.refined(&mut demands)?.map(forest))
    }
}

impl<'a> Demands<'a> {
    fn new(derivations: &'a Derivations, marks: &[Mark]) -> Option<Self> {
        let tokens = derivations.span(derivations.root()).end;
        let mut by_span: HashMap<Range<usize>, Vec<Option<Nonterminal>>> = HashMap::new();
        for mark in marks {
            let labels = by_span.entry(mark.span()).or_default();
            if !labels.contains(&mark.label()) {
                labels.push(mark.label());
            }
        }
        let mut spans: Vec<Range<usize>> = by_span.keys().cloned().collect();
        spans.sort_unstable_by_key(|span| (std::cmp::Reverse(span.start), span.end));
        let (mut open, mut innermost): (Vec<Range<usize>>, _) = (Vec::new(), Vec::new());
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
        spans.is_empty().then_some(Self { derivations, by_span, innermost })
    }

    fn labels(&self, span: &Range<usize>) -> &[Option<Nonterminal>] {
        self.by_span.get(span).map_or(&[], Vec::as_slice)
    }

    fn is_met(&self, span: &Range<usize>, met: u32) -> bool {
        met.count_ones() as usize == self.labels(span).len()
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
        let mut met = 0;
        for (child, variant) in
            [link.left, link.right].into_iter().zip(sides).filter(|side| side.0 != NodeRef::NONE)
        {
            let inner = self.derivations.span(child);
            let hides_mark = self.derivations.role(child) == Role::Word
                && (inner.start + 1..inner.end).any(|at| self.is_cut(&inner, at));
            if hides_mark
                || (inner != span && !self.is_met(&inner, variant))
                || (inner.start > span.start && inner.start < span.end && self.is_cut(&span, inner.start))
            {
                return Ok(());
            }
            met |= if inner == span { variant } else { 0 };
        }
        if self.derivations.role(parent) == Role::Constituent {
            let fits = |label: &Option<Nonterminal>| {
                label.is_none() || label.map(Symbol::from) == self.derivations.symbol(parent)
            };
            met |= self
                .labels(&span)
                .iter()
                .enumerate()
                .map(|(bit, label)| u32::from(fits(label)) << bit)
                .sum::<u32>();
        }
        variants.push(met);
        Ok(())
    }

    fn accepts(&mut self, variant: u32) -> bool {
        self.is_met(&self.derivations.span(self.derivations.root()), variant)
    }
}
