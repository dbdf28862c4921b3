//! Makes a view, with a node for each labelled span that its roots reach, with whole rules.

use std::ops::Range;

use earley_core::LimitError;
use earley_core::derivations::{Meter, Number};

use super::readings_view::{self, DrawnAnalyses};
use super::view_parts::{BYTES_FOR_AN_ANALYSIS, ViewAnalysis, ViewNode};
use super::{Framing, View, ViewOptions};
use crate::study::{LabelledSpans, Listing, Marginals, Shares, ShownAnalysis, SpanId};
use crate::{Count, Error, Forest, Node, Tree};

/// A view that is too large is measured until it has so many markers beyond its limit.
const MOST_MARKERS_TO_SPARE: u64 = 5000;

/// Which readings a picture has.
#[derive(Clone, Copy, Debug)]
pub enum Drawn<'a> {
    /// As many of the likeliest as are easy to read, and this one too.
    Likeliest(Option<&'a Tree<'a>>),
    /// All the forest's. They are those that a threshold left of so many.
    AllOf(&'a Count),
}

/// A shorter sentence has room for all its phrases.
const FEWEST_WORDS_FOLDED: usize = 13;

impl Forest {
    /// The view of a forest of readings for a picture. It is folded where that helps, and its caption says what is left out.
    #[doc(hidden)]
    pub fn view_of_readings(
        &self,
        options: &ViewOptions,
        drawn: Drawn<'_>,
    ) -> Result<View<'_>, Error> {
        self.view_of(options, Some(drawn))
    }

    /// Unpacks the forest, or a part of it, into whole rules.
    ///
    /// # Errors
    ///
    /// If the view would be too large, its span does not fit the sentence, or a limit is passed.
    pub fn view(&self, options: &ViewOptions) -> Result<View<'_>, Error> {
        self.whole()?.view_of(options, None)
    }

    /// The tokens that a view has, and the nodes at its top.
    fn part_shown(&self, options: &ViewOptions) -> Result<(Range<usize>, Vec<Node<'_>>), Error> {
        let whole = self.top().span();
        match &options.span {
            None => Ok((whole, self.roots())),
            Some(span) if span.is_empty() || span.end > whole.end => Err(Error::BadSpan(whole.end)),
            Some(span) => Ok((span.clone(), self.roots_within(span))),
        }
    }

    /// `readings` says which to draw, if the forest is one of readings.
    fn view_of(
        &self,
        options: &ViewOptions,
        readings: Option<Drawn<'_>>,
    ) -> Result<View<'_>, Error> {
        let (span, roots) = self.part_shown(options)?;
        let meter = &mut self.meter();
        let spans = LabelledSpans::new(self, self.has_variants && !options.twins_apart, meter)?;
        let likeliest = match readings {
            Some(Drawn::Likeliest(wanted)) if options.span.is_none() => Some(
                readings_view::likeliest(&spans, wanted, options.framing.most_markers, meter)?,
            ),
            _ => None,
        };
        let only = likeliest.as_ref().map(|likeliest| &likeliest.of_spans);
        let mut outline = Outline::new(&spans, &roots, only, options.max_nodes, meter)?;
        if options.ambiguous_only
            || options.framing.longest_fold.is_some()
            || (readings.is_some() && outline.markers > 0 && span.len() >= FEWEST_WORDS_FOLDED)
        {
            outline.fold(&options.framing);
        }
        let mut view = outline.unpack(span, options, meter)?;
        for analysis in view.nodes.iter_mut().flat_map(|shown| &mut shown.analyses) {
            analysis.is_never_pale = likeliest.is_some();
        }
        let count = &view.count;
        view.readings = match (readings, &likeliest) {
            (_, Some(likeliest)) => Some(likeliest.caption(self, count)?),
            (Some(Drawn::AllOf(all)), _) => Some(readings_view::caption(all, count, None)),
            _ => readings.map(|_| readings_view::caption(count, count, None)),
        };
        view.fold_by_hand(&options.framing);
        Ok(view)
    }

    fn roots_within(&self, span: &Range<usize>) -> Vec<Node<'_>> {
        let within = self.nodes().filter(|node| {
            node.is_constituent() && span.start <= node.span().start && node.span().end <= span.end
        });
        let (exact, smaller): (Vec<_>, Vec<_>) = within.partition(|node| node.span() == *span);
        if exact.is_empty() { smaller } else { exact }
    }
}

/// The labelled spans that the roots reach, with their analyses. No tree has been counted yet, so a vast forest is refused quickly.
struct Outline<'a, 'f> {
    spans: &'a LabelledSpans<'f>,
    roots: Vec<SpanId>,
    /// For each labelled span. One that is not reached has none.
    analyses: Vec<Vec<ShownAnalysis>>,
    /// Children before parents, except round a cycle.
    order: Vec<SpanId>,
    markers: u64,
}

impl<'a, 'f> Outline<'a, 'f> {
    /// Walks down from the roots, depth first. With `only`, each labelled span gets just the analyses that are listed for it.
    fn new(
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
    fn fold(&mut self, framing: &Framing) {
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

    /// Counts the trees of each node and each analysis, unless the view is too large. It shows the tokens of `span`.
    fn unpack(
        mut self,
        span: Range<usize>,
        options: &ViewOptions,
        outlining: &Meter,
    ) -> Result<View<'f>, Error> {
        let spans = self.spans;
        let constituents = self.order.iter().filter(|&&id| !spans.node(id).is_word());
        options.admit((span.len() + constituents.count()) as u64 + self.markers)?;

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
        Ok(View {
            forest: spans.forest,
            is_merged: spans.is_merged,
            tokens: spans.forest.token_texts(&span),
            span,
            nodes,
            roots: self.roots.iter().map(|&root| places[root]).collect(),
            count: marginals.total().clone(),
            highlight: None,
            readings: None,
            spacing: options.framing.spacing,
            bytes: held,
        })
    }
}
