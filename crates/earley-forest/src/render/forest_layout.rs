//! Where a forest's nodes go: the words on a base line, and each constituent over its span, a level above its
//! children.
//!
//! The base line has a column for each token and, between them, one for each position. A column is as wide as
//! the widest row of the constituents that cover it alone. Longer constituents are then placed one by one,
//! shortest first, in the nearest free place over their span.
//!
//! A picture of readings is *compact*. Each node hangs just below its lowest parent, as in a textbook's tree, and the
//! words under a triangle are set in several lines.

use std::collections::BTreeMap;
use std::ops::Range;

use earley_core::LimitError;
use earley_core::derivations::Meter;

use super::canvas::{Font, HALF_LINE, Point, edges_of, point};
use super::view_parts::ViewNode;
use super::{View, style};

const GAP: f64 = 18.0;
/// In a compact picture, a line of words under a triangle is about this wide, unless that takes too many lines.
const FOLDED_LINE: f64 = 120.0;
const MOST_FOLDED_LINES: f64 = 4.0;
pub(super) const MARKER_HEIGHT: f64 = 17.0;
pub(super) const MARKER_GAP: f64 = 8.0;
/// From the middle of a label down to the middle of its markers.
pub(super) const MARKER_DROP: f64 = 27.0;

pub(super) fn marker_widths(shown: &ViewNode<'_>) -> Vec<f64> {
    let shares = shown
        .analyses
        .iter()
        .filter_map(|analysis| analysis.share.as_ref());
    shares
        .map(|share| (Font::Small.width(&style::marker(share)) + 10.0).max(MARKER_HEIGHT + 2.0))
        .collect()
}

/// The words under a triangle of a compact picture, in lines.
pub(super) fn folded_lines(view: &View<'_>, span: &Range<usize>) -> Vec<String> {
    let words = &view.tokens[span.start - view.span.start..span.end - view.span.start];
    let room = FOLDED_LINE.max(1.15 * Font::Word.width(&words.join(" ")) / MOST_FOLDED_LINES);
    let mut lines: Vec<String> = Vec::new();
    for word in words {
        match lines.last_mut() {
            Some(line) if Font::Word.width(line) + Font::Word.width(word) <= room => {
                line.extend([" ", word]);
            }
            _ => lines.push((*word).to_owned()),
        }
    }
    lines
}

/// For each node of a compact picture, the level just below its lowest parent.
fn hanging_levels(view: &View<'_>) -> Vec<usize> {
    let mut heights = vec![0; view.nodes.len()];
    for (node, shown) in view.nodes.iter().enumerate() {
        let below = ForestLayout::lower_children(view, node).map(|child| heights[child]);
        let own = usize::from(!shown.node.is_word());
        heights[node] = below.max().unwrap_or(usize::from(shown.is_folded())) + own;
    }
    let mut levels = vec![heights.iter().copied().max().unwrap_or(0); view.nodes.len()];
    for node in (0..view.nodes.len()).rev() {
        for child in ForestLayout::lower_children(view, node) {
            levels[child] = levels[child].min(levels[node] - 1);
        }
    }
    levels
}

#[derive(Default)]
struct Level {
    /// The nodes by their left edges, in tenths of a pixel, each with its right edge.
    taken: BTreeMap<i64, (f64, usize)>,
    y: f64,
    /// How far its nodes reach below `y`.
    depth: f64,
}

impl Level {
    fn overlapping(&self, left: f64, right: f64) -> Option<usize> {
        self.taken
            .range(..(right * 10.0) as i64)
            .next_back()
            .filter(|last| last.1.0 > left)
            .map(|last| last.1.1)
    }
}

pub(super) struct ForestLayout {
    /// The left edge of each column, and the right edge of the last.
    edges: Vec<f64>,
    first_position: usize,
    xs: Vec<f64>,
    widths: Vec<f64>,
    node_levels: Vec<usize>,
    /// In a compact picture, the level that each node should have at least.
    hanging_levels: Vec<usize>,
    /// From the base line up.
    levels: Vec<Level>,
}

impl ForestLayout {
    pub(super) fn new(view: &View<'_>, meter: &mut Meter) -> Result<Self, LimitError> {
        /// A node's entries in the tables of a layout, and its share of a level.
        const BYTES_FOR_A_NODE: usize = 160;
        /// The most places that are tried for a node.
        const MOST_TRIES: usize = 300;
        meter.take(view.nodes.len() * BYTES_FOR_A_NODE)?;
        let width = |(index, shown): (usize, &ViewNode<'_>)| {
            let markers: f64 = marker_widths(shown)
                .iter()
                .map(|width| width + MARKER_GAP)
                .sum();
            let has_loop = shown.children().any(|child| child >= index);
            (Font::Label.width(shown.node.label()) + 6.0).max(markers - MARKER_GAP)
                + if has_loop { 2.0 * GAP } else { 0.0 }
        };
        let count = view.nodes.len();
        let widths = view.nodes.iter().enumerate().map(width).collect();
        let mut this = Self {
            edges: Vec::new(),
            first_position: view.span.start,
            xs: vec![0.0; count],
            widths,
            node_levels: vec![0; count],
            hanging_levels: if view.is_compact() {
                hanging_levels(view)
            } else {
                Vec::new()
            },
            levels: vec![Level::default()],
        };
        let mut order: Vec<usize> = (0..count)
            .filter(|&index| !view.nodes[index].node.is_word())
            .collect();
        order.sort_by_key(|&index| view.nodes[index].node.span().len());
        let (short, long) = order
            .split_at(order.partition_point(|&index| view.nodes[index].node.span().len() <= 1));
        this.place_short(view, short);
        for (index, shown) in view
            .nodes
            .iter()
            .enumerate()
            .filter(|shown| shown.1.node.is_word())
        {
            this.xs[index] = this.middle(&shown.node.span());
        }
        for &index in long {
            meter.step(MOST_TRIES + view.nodes[index].analyses.len())?;
            this.place_long(view, index);
        }
        this.stack_levels(view);
        Ok(this)
    }

    fn columns(&self, span: &Range<usize>) -> Range<usize> {
        let start = 2 * (span.start - self.first_position);
        let end = 2 * (span.end - self.first_position);
        if span.is_empty() {
            start..start + 1
        } else {
            start + 1..end
        }
    }

    /// The left and right edges of a span.
    pub(super) fn extent(&self, span: &Range<usize>) -> [f64; 2] {
        let columns = self.columns(span);
        [self.edges[columns.start], self.edges[columns.end]]
    }

    pub(super) fn middle(&self, span: &Range<usize>) -> f64 {
        self.extent(span).iter().sum::<f64>() / 2.0
    }

    pub(super) fn centre(&self, node: usize) -> Point {
        point(self.xs[node], self.levels[self.node_levels[node]].y)
    }

    pub(super) fn width(&self, node: usize) -> f64 {
        self.widths[node]
    }

    /// The constituent whose box a point is in or close to.
    pub(super) fn node_at(&self, at: Point) -> Option<usize> {
        let level = self.levels.get(
            self.levels
                .partition_point(|level| level.y - HALF_LINE - 2.0 > at.y),
        )?;
        level
            .overlapping(at.x - 2.0, at.x + 2.0)
            .filter(|_| at.y < level.y + level.depth + 2.0)
    }

    /// The children that are drawn below a node: all but those that lead back round a cycle.
    fn lower_children<'a>(view: &'a View<'_>, node: usize) -> impl Iterator<Item = usize> + 'a {
        view.nodes[node]
            .children()
            .filter(move |&child| child < node)
    }

    fn lowest_level(&self, view: &View<'_>, node: usize) -> usize {
        let below = Self::lower_children(view, node)
            .map(|child| self.node_levels[child])
            .max()
            .unwrap_or(usize::from(view.nodes[node].is_folded()));
        (below + 1).max(self.hanging_levels.get(node).copied().unwrap_or(0))
    }

    fn take(&mut self, node: usize, level: usize, x: f64) {
        self.xs[node] = x;
        self.node_levels[node] = level;
        self.levels
            .resize_with(self.levels.len().max(level + 1), Level::default);
        self.levels[level].taken.insert(
            ((x - self.widths[node] / 2.0) * 10.0) as i64,
            (x + self.widths[node] / 2.0, node),
        );
    }

    fn place_short(&mut self, view: &View<'_>, nodes: &[usize]) {
        let mut rows: BTreeMap<(usize, usize), Vec<usize>> = BTreeMap::new();
        for &node in nodes {
            self.node_levels[node] = self.lowest_level(view, node);
            rows.entry((
                self.columns(&view.nodes[node].node.span()).start,
                self.node_levels[node],
            ))
            .or_default()
            .push(node);
        }
        let mut columns: Vec<f64> = view
            .tokens
            .iter()
            .flat_map(|token| [0.0, Font::Word.width(token) + GAP])
            .chain([0.0])
            .collect();
        let row_width = |this: &Self, row: &[usize]| {
            row.iter().map(|&node| this.widths[node] + GAP).sum::<f64>()
        };
        for (&(column, _), row) in rows.iter() {
            columns[column] = columns[column].max(row_width(self, row));
        }
        // The more edges there are for each word, the more room they need.
        let analyses: usize = view
            .nodes
            .iter()
            .map(|shown| shown.analyses.len().saturating_sub(1))
            .sum();
        let air =
            view.spacing * (60.0 * analyses as f64 / view.tokens.len().max(1) as f64).min(70.0);
        for column in columns.iter_mut().skip(1).step_by(2) {
            *column += air;
        }
        for span in view.spans_set_in_lines() {
            let lines = folded_lines(view, &span);
            let width = lines
                .iter()
                .map(|line| Font::Word.width(line))
                .fold(0.0, f64::max);
            for column in columns[self.columns(&span)].iter_mut().step_by(2) {
                *column = (width + GAP + air) / span.len() as f64;
            }
        }
        self.edges = edges_of(&columns);
        for ((column, level), mut row) in rows {
            // In the order of their children, so that edges cross least.
            let below = |node: usize| {
                Self::lower_children(view, node)
                    .find(|&child| self.node_levels[child] > 0)
                    .map_or(0.0, |child| self.xs[child])
            };
            row.sort_by(|&a, &b| below(a).total_cmp(&below(b)));
            let mut left =
                (self.edges[column] + self.edges[column + 1] - row_width(self, &row)) / 2.0;
            for node in row {
                self.take(node, level, left + (self.widths[node] + GAP) / 2.0);
                left += self.widths[node] + GAP;
            }
        }
    }

    fn place_long(&mut self, view: &View<'_>, node: usize) {
        let shown = &view.nodes[node];
        let [left, right] = self.extent(&shown.node.span());
        let wanted = match &shown.analyses[..] {
            [only] if only.children.iter().all(|&child| child < node) => {
                let ends = only
                    .children
                    .first()
                    .into_iter()
                    .chain(only.children.last());
                (ends.map(|&child| self.xs[child]).sum::<f64>() / 2.0).clamp(left, right)
            }
            _ => (left + right) / 2.0,
        };
        let half = self.widths[node] / 2.0 + GAP;
        let step = (right - left) / 16.0;
        let mut level = self.lowest_level(view, node);
        for tries in 0.. {
            let is_free = |x: &f64| {
                (left..=right).contains(x)
                    && self
                        .levels
                        .get(level)
                        .is_none_or(|level| level.overlapping(x - half, x + half).is_none())
            };
            if let Some(x) = [0.0, -1.0, 1.0, -2.0, 2.0, -3.0, 3.0, -4.0, 4.0]
                .map(|steps| wanted + steps * step)
                .into_iter()
                .find(is_free)
            {
                return self.take(node, level, x);
            }
            // Giving up for a new level keeps the time linear in a crowded forest.
            level = if tries < 30 {
                level + 1
            } else {
                self.levels.len()
            };
        }
    }

    fn stack_levels(&mut self, view: &View<'_>) {
        let mut y = 0.0;
        for number in 1..self.levels.len() {
            let members = || self.levels[number].taken.values().map(|taken| taken.1);
            let has_markers = members().any(|node| view.nodes[node].analyses.len() > 1);
            let depth = if has_markers {
                MARKER_DROP + MARKER_HEIGHT / 2.0
            } else {
                HALF_LINE
            };
            let run_per_level = |node: usize| {
                let run = |child: usize| {
                    (self.xs[child] - self.xs[node]).abs()
                        / number.saturating_sub(self.node_levels[child]).max(1) as f64
                };
                Self::lower_children(view, node)
                    .map(run)
                    .fold(0.0, f64::max)
            };
            // Edges that lie flat, or leave a level in a bundle, cannot be followed.
            let spread = members().map(run_per_level).fold(0.0, f64::max);
            let rivals: usize = members()
                .map(|node| view.nodes[node].analyses.len().saturating_sub(1))
                .sum();
            let slope = if view.is_compact() { 14.0 } else { 6.0 };
            y -= HALF_LINE
                + depth
                + view.spacing * (18.0 + spread / slope + 18.0 * (rivals as f64).sqrt()).min(180.0);
            self.levels[number].y = y;
            self.levels[number].depth = depth;
        }
    }
}
