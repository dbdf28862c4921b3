//! The nodes of a view in which each label stands once over a span, whatever its hidden names.

use earley_core::LimitError;
use earley_core::derivations::{Meter, Number};
use hashbrown::HashMap;

use super::ViewOptions;
use super::view_parts::{BYTES_FOR_AN_ANALYSIS, Unpacked, ViewAnalysis, ViewNode};
use crate::study::{LookId, Looks, MergedAnalysis, Tally};
use crate::{Count, Error, Forest, Node};

/// A view that is too large is measured until it has so many markers beyond its limit.
const MOST_MARKERS_TO_SPARE: u64 = 5000;

/// The looks that the roots reach, with the children of their analyses.
struct Outline<'f> {
    looks: Looks<'f>,
    roots: Vec<LookId>,
    /// For each look. One that is not reached has none.
    analyses: Vec<Vec<Vec<LookId>>>,
    /// Children before parents, except round a cycle.
    order: Vec<LookId>,
    markers: u64,
}

/// The size is checked before any tree is counted, so a vast forest is refused quickly.
pub(super) fn unpack<'f>(
    forest: &'f Forest,
    roots: &[Node<'f>],
    words: usize,
    options: &ViewOptions,
) -> Result<Unpacked<'f>, Error> {
    let mut meter = forest.meter();
    let outline = Outline::new(forest, roots, options.max_nodes, &mut meter)?;
    let is_folded = if options.ambiguous_only {
        outline.foldable()
    } else {
        vec![false; outline.looks.len()]
    };
    let shown = outline.unhidden(&is_folded);
    let constituents = shown.iter().filter(|&&look| !outline.node(look).is_word());
    options.admit((words + constituents.count()) as u64 + outline.markers)?;

    let tally = Tally::new(forest)?;
    let held = forest
        .meter()
        .rest()
        .room()
        .saturating_sub(meter.rest().room());
    let mut meter = Meter::new(tally.budget().holding(held));
    let mut analyses = outline.weighed(&tally, &mut meter)?;
    let mut places = vec![0; outline.looks.len()];
    for (place, &look) in shown.iter().enumerate() {
        places[look] = place;
    }
    let mut nodes = Vec::new();
    let mut bytes = 0;
    for &look in &shown {
        let mut analyses = std::mem::take(&mut analyses[look]);
        if is_folded[look] {
            analyses.clear();
        }
        for child in analyses
            .iter_mut()
            .flat_map(|analysis| &mut analysis.children)
        {
            *child = places[*child];
        }
        let mut trees = Count::zero();
        for &twin in outline.looks.twins(look) {
            trees.add_product(tally.trees_below(twin), &Count::one());
        }
        meter.take(trees.heap_bytes())?;
        bytes += analyses.len() * BYTES_FOR_AN_ANALYSIS;
        nodes.push(ViewNode {
            node: outline.node(look),
            trees,
            analyses,
            is_highlighted: false,
        });
    }
    Ok(Unpacked {
        nodes,
        roots: outline.roots.iter().map(|&root| places[root]).collect(),
        count: tally.total().clone(),
        bytes,
    })
}

impl<'f> Outline<'f> {
    /// Walks down from the roots, depth first.
    fn new(
        forest: &'f Forest,
        roots: &[Node<'f>],
        max_nodes: u64,
        meter: &mut Meter,
    ) -> Result<Self, Error> {
        let looks = Looks::new(forest, meter)?;
        let mut roots: Vec<LookId> = roots.iter().map(|root| looks.of(root.at)).collect();
        roots.sort_unstable();
        roots.dedup();
        let most_markers = max_nodes.saturating_add(MOST_MARKERS_TO_SPARE);
        let mut analyses = vec![Vec::new(); looks.len()];
        let mut is_entered = vec![false; looks.len()];
        let mut order = Vec::new();
        let mut markers = 0;
        // Each look comes up to be entered, and again when all below it is done.
        let mut pending: Vec<(LookId, bool)> = roots.iter().map(|&root| (root, false)).collect();
        while let Some((look, is_done)) = pending.pop() {
            if is_done {
                order.push(look);
            } else if !std::mem::replace(&mut is_entered[look], true) {
                pending.push((look, true));
                if looks.twins(look)[0].is_word() {
                    continue;
                }
                let room = usize::try_from(most_markers - markers).unwrap_or(usize::MAX);
                let own = looks.analyses(look, room.saturating_add(2), meter)?;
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
                pending.extend(own.iter().flatten().rev().map(|&child| (child, false)));
                analyses[look] = own;
            }
        }
        Ok(Self {
            looks,
            roots,
            analyses,
            order,
            markers,
        })
    }

    fn node(&self, look: LookId) -> Node<'f> {
        self.looks.twins(look)[0]
    }

    fn children(&self, look: LookId) -> impl Iterator<Item = LookId> {
        self.analyses[look].iter().flatten().copied()
    }

    /// Which phrases look the same in all trees, and share nothing below them with the rest of the view.
    fn foldable(&self) -> Vec<bool> {
        let mut uses = vec![0u8; self.looks.len()];
        let children = self.order.iter().flat_map(|&look| self.children(look));
        for child in children.chain(self.roots.iter().copied()) {
            uses[child] = uses[child].saturating_add(1);
        }
        let mut is_closed = vec![false; self.looks.len()];
        let mut is_foldable = vec![false; self.looks.len()];
        for &look in &self.order {
            is_closed[look] = self.analyses[look].len() <= 1
                && self.children(look).all(|child| {
                    is_closed[child] && (uses[child] == 1 || self.node(child).span().is_empty())
                });
            let is_word_or_tag = self.analyses[look]
                .iter()
                .all(|children| matches!(children[..], [only] if self.node(only).is_word()));
            is_foldable[look] =
                is_closed[look] && self.node(look).span().len() > 1 && !is_word_or_tag;
        }
        is_foldable
    }

    /// The looks, in order, without those that lie only in triangles.
    fn unhidden(&self, is_folded: &[bool]) -> Vec<LookId> {
        let mut is_shown = vec![false; self.looks.len()];
        let mut pending = self.roots.clone();
        while let Some(look) = pending.pop() {
            if !std::mem::replace(&mut is_shown[look], true) && !is_folded[look] {
                pending.extend(self.children(look));
            }
        }
        self.order
            .iter()
            .copied()
            .filter(|&look| is_shown[look])
            .collect()
    }

    /// The analyses of each look, with their shares. Their children are still looks.
    fn weighed(
        &self,
        tally: &Tally<'f>,
        meter: &mut Meter,
    ) -> Result<Vec<Vec<ViewAnalysis>>, LimitError> {
        let mut by_span: HashMap<_, Vec<LookId>> = HashMap::new();
        let mut places = vec![0; self.looks.len()];
        for (place, &look) in self.order.iter().enumerate() {
            by_span
                .entry(self.node(look).span())
                .or_default()
                .push(look);
            places[look] = place;
        }
        let mut weighed: Vec<Vec<ViewAnalysis>> = places.iter().map(|_| Vec::new()).collect();
        for (span, looks) in by_span {
            let mut merged = Vec::new();
            for &look in &looks {
                for children in &self.analyses[look] {
                    meter.take(BYTES_FOR_AN_ANALYSIS + size_of_val(&children[..]))?;
                    merged.push(MergedAnalysis::new(
                        &self.looks,
                        tally,
                        look,
                        children.clone(),
                        meter,
                    )?);
                }
            }
            let leads_back = |&look: &LookId| {
                self.children(look)
                    .any(|child| places[child] >= places[look])
            };
            let has_cycle = looks.iter().any(leads_back);
            let chain: Vec<&MergedAnalysis> = merged.iter().filter(|_| has_cycle).collect();
            for analysis in &merged {
                let goes_on_down = analysis
                    .children
                    .iter()
                    .any(|&child| self.node(child).span() == span);
                let chain = if goes_on_down { &chain[..] } else { &[] };
                let share = analysis.share(&self.looks, tally, chain, meter)?;
                weighed[analysis.parent].push(ViewAnalysis {
                    children: analysis.children.clone(),
                    weight: analysis.weight(),
                    probability: share.probability(),
                    share: (self.analyses[analysis.parent].len() > 1).then_some(share),
                    is_never_pale: false,
                    is_highlighted: false,
                });
            }
        }
        Ok(weighed)
    }
}
