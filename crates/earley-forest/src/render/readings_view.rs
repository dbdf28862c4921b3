//! Chooses the readings of a picture, which must stay easy to read.
//!
//! A sentence of 30 words can have hundreds of readings, and their forest is a tangle. So the picture starts with the
//! likeliest reading, and takes in the next ones for as long as it has room for their markers. The figures on the
//! markers are still those of the whole forest.

use std::collections::BTreeMap;

use earley_core::LimitError;
use earley_core::derivations::{Meter, NodeRef, Number};

use super::style;
use crate::study::{LabelledSpans, SpanId};
use crate::{Count, Error, Forest, Tree};

const MOST_MARKERS_ON_A_PHRASE: usize = 5;
/// Past so many markers, a reading is drawn only if it has the probability below.
const MARKERS_FOR_ANY_READING: usize = 6;
const LEAST_PROBABILITY: f64 = 0.02;
/// Independent choices multiply, so a few markers can stand for this many readings.
const MOST_READINGS_TRIED: usize = 200;

/// For each labelled span of a picture, the children of each analysis that is drawn.
pub(super) type DrawnAnalyses = BTreeMap<SpanId, Vec<Vec<SpanId>>>;

/// The analyses of some trees, each given by its children.
#[derive(Clone, Default)]
pub(super) struct DrawnReadings {
    of_nodes: BTreeMap<NodeRef, Vec<Vec<NodeRef>>>,
    /// The same as they are drawn. Phrases of rival frames that look alike are one.
    pub(super) of_spans: DrawnAnalyses,
}

fn add_new<T: PartialEq>(known: &mut Vec<Vec<T>>, children: Vec<T>) {
    if !children.is_empty() && !known.contains(&children) {
        known.push(children);
    }
}

impl DrawnReadings {
    fn add(&mut self, tree: &Tree<'_>, spans: &LabelledSpans<'_>) {
        for index in 0..tree.len() {
            let node = tree.node(index).at;
            let children = tree.children_of(index).map(|child| tree.node(child).at);
            let shown = children.clone().map(|child| spans.of(child)).collect();
            add_new(self.of_nodes.entry(node).or_default(), children.collect());
            add_new(self.of_spans.entry(spans.of(node)).or_default(), shown);
        }
    }

    /// The number of markers on each phrase that has any.
    fn markers(&self) -> impl Iterator<Item = usize> {
        self.of_spans
            .values()
            .map(Vec::len)
            .filter(|&count| count > 1)
    }

    /// The caption for the readings that they spell out, which may be more than were added. The forest has `all`.
    pub(super) fn caption(&self, forest: &Forest, all: &Count) -> Result<String, LimitError> {
        // For each node, the number of its drawn trees, and the sum of their weights.
        let mut counts: BTreeMap<NodeRef, Count> = BTreeMap::new();
        let mut weights: BTreeMap<NodeRef, f64> = BTreeMap::new();
        for (&node, analyses) in &self.of_nodes {
            let (mut count, mut weight) = match analyses[..] {
                [] => (Count::one(), 1.0),
                _ => (Count::zero(), 0.0),
            };
            for children in analyses {
                let analysis = forest.at(node).analysis_of(children.clone());
                let mut own_count = Count::one();
                let mut own_weight = analysis.map_or(0.0, |analysis| analysis.weight);
                for child in children {
                    own_count = own_count.product(&counts[child]);
                    own_weight *= weights[child];
                }
                count.add_product(&own_count, &Count::one());
                weight += own_weight;
            }
            counts.insert(node, count);
            weights.insert(node, weight);
        }
        let (mut count, mut weight) = (Count::zero(), 0.0);
        for root in forest.roots() {
            if let Some(trees) = counts.get(&root.at) {
                count.add_product(trees, &Count::one());
                weight += weights[&root.at];
            }
        }
        let probability = weight / forest.log_probability()?.exp();
        Ok(caption(all, &count, Some(probability)))
    }
}

/// The analyses of as many of the likeliest readings as there is room for, and of `wanted`.
pub(super) fn likeliest(
    spans: &LabelledSpans<'_>,
    wanted: Option<&Tree<'_>>,
    most_markers: usize,
    meter: &mut Meter,
) -> Result<DrawnReadings, Error> {
    let forest = spans.forest;
    let log_total = forest.log_probability()?;
    let mut drawn = DrawnReadings::default();
    if let Some(tree) = wanted {
        drawn.add(tree, spans);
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
        more.add(&tree, spans);
        let room = if likely.is_some() {
            MARKERS_FOR_ANY_READING.min(most_markers)
        } else {
            most_markers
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
