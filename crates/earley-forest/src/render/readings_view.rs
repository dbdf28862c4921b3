//! The nodes of a picture of readings, which must stay easy to read.
//!
//! A sentence of 30 words can have hundreds of readings, and their forest is a tangle. So the picture starts with the
//! likeliest reading, and takes in the next ones for as long as it has room for their markers. The figures on the
//! markers are still those of the whole forest.

use std::collections::BTreeMap;

use earley_core::LimitError;
use earley_core::derivations::{Meter, NodeRef, Number};

use super::style;
use super::view_parts::{BYTES_FOR_AN_ANALYSIS, Unpacked, ViewAnalysis, ViewNode};
use crate::study::{LookId, Looks, MergedAnalysis, Tally};
use crate::{Count, Error, Forest, Tree};

const MOST_MARKERS: usize = 12;
const MOST_MARKERS_ON_A_PHRASE: usize = 5;
/// Past so many markers, a reading is drawn only if it has the probability below.
const MARKERS_FOR_ANY_READING: usize = 6;
const LEAST_PROBABILITY: f64 = 0.02;
/// Independent choices multiply, so a few markers can stand for this many readings.
const MOST_READINGS_TRIED: usize = 200;

/// The analyses of some trees, each given by its children.
#[derive(Clone, Default)]
struct Analyses {
    of_nodes: BTreeMap<NodeRef, Vec<Vec<NodeRef>>>,
    /// The same as they are drawn. Phrases of rival frames that look alike are one.
    of_looks: BTreeMap<LookId, Vec<Vec<LookId>>>,
}

fn add_new<T: PartialEq>(known: &mut Vec<Vec<T>>, children: Vec<T>) {
    if !children.is_empty() && !known.contains(&children) {
        known.push(children);
    }
}

impl Analyses {
    fn add(&mut self, tree: &Tree<'_>, looks: &Looks<'_>) {
        for (index, children) in tree.child_places().iter().enumerate() {
            let node = tree.node(index).at;
            let children = children.iter().map(|&child| tree.node(child).at);
            let shown = children.clone().map(|child| looks.of(child)).collect();
            add_new(self.of_nodes.entry(node).or_default(), children.collect());
            add_new(self.of_looks.entry(looks.of(node)).or_default(), shown);
        }
    }

    /// The number of markers on each phrase that has any.
    fn markers(&self) -> impl Iterator<Item = usize> {
        self.of_looks
            .values()
            .map(Vec::len)
            .filter(|&count| count > 1)
    }

    /// The readings that they spell out, which may be more than were added.
    fn spelled_out(&self, forest: &Forest) -> Result<Readings, LimitError> {
        let mut below: BTreeMap<NodeRef, Readings> = BTreeMap::new();
        for (&node, all) in &self.of_nodes {
            let mut sum = Readings::new(u8::from(all.is_empty()));
            for children in all {
                let mut product = Readings::new(1);
                let analysis = forest.at(node).analysis_of(children.clone());
                product.probability = analysis.map_or(0.0, |analysis| analysis.weight);
                for child in children {
                    let before = std::mem::replace(&mut product, Readings::new(0));
                    product.add_product(&before, &below[child]);
                }
                sum.add_product(&product, &Readings::new(1));
            }
            below.insert(node, sum);
        }
        let mut total = Readings::new(0);
        for root in forest.roots().iter().filter_map(|root| below.get(&root.at)) {
            total.add_product(root, &Readings::new(1));
        }
        total.probability /= forest.log_probability()?.exp();
        Ok(total)
    }
}

/// Some readings: how many they are, and how probable together.
pub(super) struct Readings {
    pub(super) count: Count,
    pub(super) probability: f64,
}

impl Readings {
    fn new(number: u8) -> Self {
        Self {
            count: u64::from(number).into(),
            probability: number.into(),
        }
    }

    fn add_product(&mut self, first: &Self, second: &Self) {
        self.count.add_product(&first.count, &second.count);
        self.probability += first.probability * second.probability;
    }
}

/// The analyses of as many of the likeliest readings as there is room for, and of `wanted`.
fn likeliest(
    forest: &Forest,
    looks: &Looks<'_>,
    wanted: Option<&Tree<'_>>,
    meter: &mut Meter,
) -> Result<Analyses, Error> {
    let log_total = forest.log_probability()?;
    let mut drawn = Analyses::default();
    if let Some(tree) = wanted {
        drawn.add(tree, looks);
    }
    // The unlikely readings are drawn only if they all fit. These are the analyses without them.
    let mut likely = None;
    for (rank, tree) in forest.best_trees()?.take(MOST_READINGS_TRIED).enumerate() {
        let tree = tree?;
        meter.step(tree.len())?;
        let is_needed = rank < 2;
        if !is_needed && (tree.log_probability() - log_total).exp() < LEAST_PROBABILITY {
            likely.get_or_insert_with(|| drawn.clone());
        }
        let mut more = drawn.clone();
        more.add(&tree, looks);
        let room = if likely.is_some() {
            MARKERS_FOR_ANY_READING
        } else {
            MOST_MARKERS
        };
        let is_crowded = more
            .markers()
            .any(|markers| markers > MOST_MARKERS_ON_A_PHRASE);
        if !is_needed && (is_crowded || more.markers().sum::<usize>() > room) {
            return Ok(likely.unwrap_or(drawn));
        }
        drawn = more;
    }
    Ok(drawn)
}

/// The nodes of the likeliest readings and of `wanted`, and how many readings that makes. The forest must have weights.
pub(super) fn unpack<'f>(
    forest: &'f Forest,
    wanted: Option<&Tree<'_>>,
) -> Result<(Unpacked<'f>, Readings), Error> {
    let tally = Tally::new(forest)?;
    let meter = &mut Meter::new(tally.budget());
    let looks = Looks::new(forest, meter)?;
    let drawn = likeliest(forest, &looks, wanted, meter)?;

    // Children must come before their parents. Over one span, the forest's own order sees to that.
    let mut order: Vec<NodeRef> = drawn.of_nodes.keys().copied().collect();
    order.sort_by_key(|&node| forest.at(node).span().len());
    let mut places = BTreeMap::new();
    order.retain(|&node| {
        let next = places.len();
        *places.entry(looks.of(node)).or_insert(next) == next
    });
    let mut nodes = Vec::new();
    let mut bytes = 0;
    for node in order.into_iter().map(|node| forest.at(node)) {
        let look = looks.of(node.at);
        let all = &drawn.of_looks[&look];
        let mut analyses = Vec::new();
        for children in all {
            let merged = MergedAnalysis::new(&looks, &tally, look, children.clone(), meter)?;
            let share = merged.share(&looks, &tally, &[], meter)?;
            analyses.push(ViewAnalysis {
                children: children.iter().map(|child| places[child]).collect(),
                weight: merged.weight(),
                probability: share.probability(),
                share: (all.len() > 1).then_some(share),
                is_never_pale: true,
                is_highlighted: false,
            });
            bytes += BYTES_FOR_AN_ANALYSIS;
            meter.take(BYTES_FOR_AN_ANALYSIS)?;
        }
        nodes.push(ViewNode {
            node,
            trees: tally.trees_below(node).clone(),
            analyses,
            is_highlighted: false,
        });
    }
    let unpacked = Unpacked {
        roots: vec![nodes.len() - 1],
        nodes,
        count: tally.total().clone(),
        bytes,
    };
    Ok((unpacked, drawn.spelled_out(forest)?))
}

/// Makes a triangle of each phrase that is drawn in one way only, and shares nothing below it with the rest.
pub(super) fn fold(unpacked: &mut Unpacked<'_>) {
    let nodes = &mut unpacked.nodes;
    let children = |shown: &ViewNode<'_>| -> Vec<usize> {
        shown
            .analyses
            .iter()
            .flat_map(|analysis| analysis.children.clone())
            .collect()
    };
    let mut uses = vec![0; nodes.len()];
    for child in nodes.iter().flat_map(children) {
        uses[child] += 1;
    }
    let mut is_closed = vec![false; nodes.len()];
    for (place, shown) in nodes.iter().enumerate() {
        let is_own = |child: usize| is_closed[child] && uses[child] == 1;
        is_closed[place] = shown.analyses.len() <= 1 && children(shown).into_iter().all(is_own);
    }
    let mut is_shown = vec![false; nodes.len()];
    let mut pending = unpacked.roots.clone();
    while let Some(place) = pending.pop() {
        let shown = &mut nodes[place];
        if is_closed[place] && shown.node.span().len() > 1 {
            shown.analyses.clear();
        }
        if !std::mem::replace(&mut is_shown[place], true) {
            pending.extend(children(shown));
        }
    }
    let kept: Vec<usize> = (0..nodes.len()).filter(|&place| is_shown[place]).collect();
    let mut is_kept = is_shown.into_iter();
    nodes.retain(|_| is_kept.next() == Some(true));
    let analyses = nodes.iter_mut().flat_map(|shown| &mut shown.analyses);
    for place in analyses
        .flat_map(|analysis| &mut analysis.children)
        .chain(&mut unpacked.roots)
    {
        *place = kept.partition_point(|&other| other < *place);
    }
}

/// What a caption says of so many readings, of which these are drawn.
pub(super) fn caption(all: &Count, drawn: &Count, probability: Option<f64>) -> String {
    let readings = style::trees(all).replace("tree", "reading");
    if drawn >= all {
        return readings;
    }
    let share = probability
        .map(|probability| format!(", with {} of the probability", style::percent(probability)));
    let left_out = match all.to_u64().zip(drawn.to_u64()) {
        Some((all, drawn)) => Count::from(all - drawn).abbreviated(),
        None => "the rest".to_owned(),
    };
    format!(
        "{readings}: {} drawn{}; {left_out} left out",
        drawn.abbreviated(),
        share.unwrap_or_default()
    )
}
