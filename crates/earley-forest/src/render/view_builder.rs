//! Makes the nodes of a view: one for each labelled span that its roots reach, with whole rules.

use earley_core::LimitError;
use earley_core::derivations::{Meter, Number};

use super::view_parts::{BYTES_FOR_AN_ANALYSIS, Unpacked, ViewAnalysis, ViewNode};
use super::{Framing, ViewOptions};
use crate::study::{LabelledSpans, Listing, Marginals, Shares, ShownAnalysis, SpanId};
use crate::{Count, Error, Node};

/// A view that is too large is measured until it has so many markers beyond its limit.
const MOST_MARKERS_TO_SPARE: u64 = 5000;

/// The labelled spans that the roots reach, with their analyses. No tree has been counted yet, so a vast forest is refused quickly.
pub(super) struct Outline<'a, 'f> {
    spans: &'a LabelledSpans<'f>,
    roots: Vec<SpanId>,
    /// For each labelled span. One that is not reached has none.
    analyses: Vec<Vec<ShownAnalysis>>,
    /// Children before parents, except round a cycle.
    order: Vec<SpanId>,
    pub(super) markers: u64,
}

impl<'a, 'f> Outline<'a, 'f> {
    /// Walks down from the roots, depth first. With `only`, each labelled span gets just the analyses that are listed for it.
    pub(super) fn new(
        spans: &'a LabelledSpans<'f>,
        roots: &[Node<'f>],
        only: Option<&DrawnAnalyses>,
        max_nodes: u64,
        meter: &mut Meter,
    ) -> Result<Self, Error> {
        let mut roots: Vec<SpanId> = roots.iter().map(|root| spans.of(root.at)).collect();
        roots.sort_unstable();
        roots.dedup();
        let most_markers = max_nodes.saturating_add(MOST_MARKERS_TO_SPARE);
        let mut analyses: Vec<Vec<ShownAnalysis>> = (0..spans.len()).map(|_| Vec::new()).collect();
        let mut is_entered = vec![false; spans.len()];
        let (mut order, mut markers) = (Vec::new(), 0);
        // Each comes up to be entered, and again when all below it is done.
        let mut pending: Vec<(SpanId, bool)> = roots.iter().map(|&root| (root, false)).collect();
        while let Some((id, is_done)) = pending.pop() {
            if is_done {
                order.push(id);
            } else if !std::mem::replace(&mut is_entered[id], true) {
                pending.push((id, true));
                let room = usize::try_from(most_markers - markers).unwrap_or(usize::MAX);
                let listings = match only {
                    Some(only) => only[&id]
                        .iter()
                        .map(|children| Listing::With(children))
                        .collect(),
                    None => vec![Listing::All],
                };
                let own = &mut analyses[id];
                for listing in listings {
                    own.extend(spans.analyses(
                        spans.variants(id),
                        listing,
                        room.saturating_add(2),
                        meter,
                    )?);
                }
                meter.take(own.len() * BYTES_FOR_AN_ANALYSIS)?;
                if own.len() > 1 {
                    markers += own.len() as u64;
                }
                if markers > most_markers {
                    return Err(Error::TooLarge {
                        size: markers,
                        limit: max_nodes,
                        is_exact: false,
                    });
                }
                pending.extend(
                    own.iter()
                        .flat_map(|analysis| &analysis.children)
                        .rev()
                        .map(|&child| (child, false)),
                );
            }
        }
        // The forest's own order puts children first too, and lets a program find its nodes again.
        if !spans.is_merged {
            order.sort_unstable();
        }
        Ok(Self {
            spans,
            roots,
            analyses,
            order,
            markers,
        })
    }

    fn children(&self, id: SpanId) -> impl Iterator<Item = SpanId> {
        self.analyses[id]
            .iter()
            .flat_map(|analysis| &analysis.children)
            .copied()
    }

    /// Makes a triangle of each phrase that is shown in one way only, and that shares nothing below it with the rest of the
    /// view. Folding any other would hide what is shared, and lay triangles over each other.
    pub(super) fn fold(&mut self, framing: &Framing) {
        let spans = self.spans;
        let mut uses = vec![0u8; spans.len()];
        for child in self
            .order
            .iter()
            .flat_map(|&id| self.children(id))
            .chain(self.roots.iter().copied())
        {
            uses[child] = uses[child].saturating_add(1);
        }
        let mut is_closed = vec![false; spans.len()];
        for &id in &self.order {
            let is_own = |child: SpanId| {
                is_closed[child] && (uses[child] == 1 || spans.node(child).span().is_empty())
            };
            is_closed[id] = self.analyses[id].len() <= 1 && self.children(id).all(is_own);
        }
        let mut is_shown = vec![false; spans.len()];
        let mut pending = self.roots.clone();
        while let Some(id) = pending.pop() {
            let is_tag = |analysis: &ShownAnalysis| matches!(analysis.children[..], [only] if spans.node(only).is_word());
            if is_closed[id]
                && spans.node(id).span().len() > 1
                && !framing.keeps_open(spans.node(id))
                && !self.analyses[id].iter().all(is_tag)
            {
                self.analyses[id].clear();
            }
            if !std::mem::replace(&mut is_shown[id], true) {
                pending.extend(self.children(id));
            }
        }
        self.order.retain(|&id| is_shown[id]);
    }

    /// Counts the trees of each node and each analysis, unless the view is too large. It has so many words.
    pub(super) fn unpack(
        mut self,
        words: usize,
        options: &ViewOptions,
        outlining: &Meter,
    ) -> Result<Unpacked<'f>, Error> {
        let spans = self.spans;
        let constituents = self.order.iter().filter(|&&id| !spans.node(id).is_word());
        options.admit((words + constituents.count()) as u64 + self.markers)?;

        let marginals = Marginals::new(spans.forest)?;
        let mut shares = Shares::new(&marginals)?;
        let held = spans
            .forest
            .meter()
            .rest()
            .room()
            .saturating_sub(outlining.rest().room());
        let meter = &mut Meter::new(marginals.budget().holding(held));
        let mut places = vec![0; spans.len()];
        for (place, &id) in self.order.iter().enumerate() {
            places[id] = place;
        }
        let mut nodes = Vec::new();
        for &id in &self.order {
            let (node, own) = (spans.node(id), std::mem::take(&mut self.analyses[id]));
            let view_of = |analysis: &ShownAnalysis| -> Result<ViewAnalysis, LimitError> {
                let is_needed = own.len() > 1 || spans.forest.is_weighted();
                let share = is_needed
                    .then(|| shares.of_analysis(node.at, analysis, meter))
                    .transpose()?;
                Ok(ViewAnalysis {
                    children: analysis
                        .children
                        .iter()
                        .map(|&child| places[child])
                        .collect(),
                    weight: analysis.weight(),
                    probability: share.as_ref().and_then(|share| share.probability()),
                    share: share.filter(|_| own.len() > 1),
                    is_never_pale: false,
                    is_highlighted: false,
                })
            };
            let mut analyses: Vec<ViewAnalysis> =
                own.iter().map(view_of).collect::<Result<_, _>>()?;
            // From the split furthest left, so that the markers' edges cross least.
            let end = |&place: &usize| spans.node(self.order[place]).span().end;
            analyses.sort_by(|one, other| {
                one.children
                    .iter()
                    .map(end)
                    .cmp(other.children.iter().map(end))
            });
            let mut trees = Count::zero();
            for &variant in spans.variants(id) {
                trees.add_product(marginals.trees_below(variant), &Count::one());
            }
            meter.take(trees.heap_bytes())?;
            nodes.push(ViewNode {
                node,
                trees,
                analyses,
                is_folded_by_hand: false,
                is_highlighted: false,
            });
        }
        let roots = self.roots.iter().map(|&root| places[root]).collect();
        Ok(Unpacked {
            nodes,
            roots,
            count: marginals.total().clone(),
            bytes: held,
        })
    }
}

/// For each labelled span of a picture, the children of each analysis that is drawn.
pub(super) type DrawnAnalyses = std::collections::BTreeMap<SpanId, Vec<Vec<SpanId>>>;
