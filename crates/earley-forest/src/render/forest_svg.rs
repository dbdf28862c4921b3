//! A forest as SVG.

use std::ops::Range;

use earley_core::LimitError;
use earley_core::derivations::Meter;

use super::canvas::{
    Canvas, Font, HALF_LINE, Point, dashed, fill, outlined, point, stroke, without_limits,
};
use super::forest_layout::{
    ForestLayout, MARKER_DROP, MARKER_GAP, MARKER_HEIGHT, folded_lines, marker_widths,
};
use super::view_parts::ViewAnalysis;
use super::{View, style};
use crate::{Count, Node};

/// A cubic curve: its start, two control points and its end.
type Curve = [Point; 4];

/// In a denser picture no detour finds room, and looking for one takes nearly all the time.
const MOST_EDGES_ROUTED: usize = 3000;

/// About how many points are tested to find an edge a way round the nodes.
const STEPS_FOR_A_ROUTE: usize = 500;

/// The triangles of a compact picture are all this high, and stop so far short of their columns' edges.
const TRIANGLE_HEIGHT: f64 = 26.0;
const TRIANGLE_INSET: f64 = 10.0;

/// A word of several tokens has a bracket so far above it.
const LONG_WORD_BRACKET: f64 = 3.0;

fn is_long_word(node: Node<'_>) -> bool {
    node.is_word() && node.span().len() > 1
}

/// The colour inside a shape: `plain`, unless it belongs to the highlighted tree.
fn ground(is_highlighted: bool, plain: &str) -> &str {
    if is_highlighted {
        style::HIGHLIGHT
    } else {
        plain
    }
}

struct ForestDrawing<'a, 'f> {
    edges: usize,
    view: &'a View<'f>,
    layout: ForestLayout,
    canvas: Canvas,
}

impl View<'_> {
    /// The view as an SVG document. No limit applies: see [`try_to_svg`](Self::try_to_svg).
    pub fn to_svg(&self) -> String {
        without_limits(|meter| self.svg(meter))
    }

    /// The same, under the sentence's limits.
    ///
    /// # Errors
    ///
    /// If a limit is passed.
    pub fn try_to_svg(&self) -> Result<String, LimitError> {
        self.svg(&mut self.meter())
    }

    /// The width and the height of that SVG.
    #[doc(hidden)]
    pub fn svg_size(&self) -> Result<[f64; 2], LimitError> {
        Ok(self.canvas(&mut self.meter())?.size_with_margins())
    }

    fn svg(&self, meter: &mut Meter) -> Result<String, LimitError> {
        Ok(self.canvas(meter)?.finish(&self.caption()))
    }

    fn canvas(&self, meter: &mut Meter) -> Result<Canvas, LimitError> {
        let edges = self.nodes.iter().flat_map(|shown| shown.children()).count();
        let layout = ForestLayout::new(self, meter)?;
        let mut drawing = ForestDrawing {
            edges,
            view: self,
            layout,
            canvas: Canvas::default(),
        };
        let constituents =
            || (0..self.nodes.len()).filter(|&index| !self.nodes[index].node.is_word());
        for index in constituents().filter(|&index| self.nodes[index].is_folded()) {
            drawing.triangle(index);
            drawing.canvas.charge(meter)?;
        }
        // Labels lie over all edges.
        for layer in [Layer::Pale, Layer::Plain, Layer::Highlighted] {
            for index in constituents() {
                drawing.edges(index, layer, meter)?;
            }
        }
        for index in constituents() {
            drawing.label(index);
            drawing.canvas.charge(meter)?;
        }
        drawing.base_line();
        drawing.canvas.caption(&self.caption());
        drawing.canvas.charge(meter)?;
        Ok(drawing.canvas)
    }
}

/// The edges are drawn in this order, so that the ones that matter most lie on top.
#[derive(Clone, Copy, PartialEq)]
enum Layer {
    Pale,
    Plain,
    Highlighted,
}

impl Layer {
    fn of(analysis: &ViewAnalysis) -> Self {
        if analysis.is_highlighted {
            Self::Highlighted
        } else if analysis.is_pale() {
            Self::Pale
        } else {
            Self::Plain
        }
    }
}

impl ForestDrawing<'_, '_> {
    fn base_line(&mut self) {
        let view = self.view;
        let mut is_set = vec![false; view.span.end];
        for span in view.spans_set_in_lines() {
            let first = self.on_base_line(&span);
            for (number, line) in (0..).zip(folded_lines(view, &span)) {
                let centre = first.down(2.0 * HALF_LINE * f64::from(number));
                self.canvas.word(centre, style::INK, &line);
            }
            is_set[span].fill(true);
        }
        let tokens = view.span.clone().zip(&view.tokens);
        for (position, token) in tokens.filter(|&(position, _)| !is_set[position]) {
            let centre = self.on_base_line(&(position..position + 1));
            self.canvas.word(centre, style::INK, token);
        }
        for position in view.empty_positions() {
            self.canvas.empty(self.on_base_line(&(position..position)));
        }
        for shown in &view.nodes {
            if is_long_word(shown.node) {
                let ends = self.over_words(&shown.node.span());
                let [left, right] = ends.map(|x| point(x, -HALF_LINE - LONG_WORD_BRACKET));
                let bracket = [left.down(4.0), left, right, right.down(4.0)];
                self.canvas.line(&bracket, &stroke(style::EDGE, 1.1));
            }
        }
    }

    fn on_base_line(&self, span: &Range<usize>) -> Point {
        point(self.layout.middle(span), 0.0)
    }

    /// From the start of the first word of a span to the end of its last.
    fn over_words(&self, span: &Range<usize>) -> [f64; 2] {
        [(span.start, -0.5), (span.end - 1, 0.5)].map(|(position, side)| {
            self.layout.middle(&(position..position + 1))
                + side * Font::Word.width(self.view.tokens[position - self.view.span.start])
        })
    }

    fn triangle(&mut self, index: usize) {
        let shown = &self.view.nodes[index];
        let centre = self.layout.centre(index);
        let [mut left, mut right] = self.over_words(&shown.node.span());
        let mut apex = centre.down(HALF_LINE);
        if self.view.is_compact() {
            // The label may hang far above its words, and so tall a triangle would hide the edges that pass it.
            [left, right] = self.layout.extent(&shown.node.span());
            (left, right) = (left + TRIANGLE_INSET, right - TRIANGLE_INSET);
            let top = std::mem::replace(&mut apex, point(centre.x, -HALF_LINE - TRIANGLE_HEIGHT));
            self.canvas.line(&[top, apex], &stroke(style::FADED, 1.1));
        }
        let inside = fill(ground(shown.is_highlighted, style::SHADE));
        let outline = stroke(style::EDGE, 1.1);
        let look = format!("class=\"folded\" {inside} fill-opacity=\"0.5\" {outline}");
        let [left, right] = [left, right].map(|x| point(x, -HALF_LINE - 2.0));
        self.canvas.line(&[apex, left, right, apex], &look);
        if shown.is_folded_by_hand && shown.trees != Count::from(1) {
            let centre = point(apex.x, -2.0 * HALF_LINE + 1.0);
            let trees = style::trees(&shown.trees);
            self.canvas.note("hidden", centre, style::INK, &trees);
        }
    }

    /// The centre and width of each of a node's markers.
    fn markers(&self, index: usize) -> Vec<(Point, f64)> {
        let centre = self.layout.centre(index);
        let widths = marker_widths(&self.view.nodes[index]);
        let mut left = centre.x - widths.iter().map(|width| width + MARKER_GAP).sum::<f64>() / 2.0;
        let place = |width: f64| {
            left += width + MARKER_GAP;
            let x = left - width / 2.0 - MARKER_GAP / 2.0;
            (point(x, centre.y + MARKER_DROP), width)
        };
        widths.into_iter().map(place).collect()
    }

    /// The colour, width and dashes of an analysis.
    fn pen(&self, index: usize, number: usize) -> (&'static str, f64, &'static str) {
        let shown = &self.view.nodes[index];
        let analysis = &shown.analyses[number];
        if analysis.is_pale() {
            return (style::PALE, style::line_width(0.0), "");
        }
        if self.view.is_compact() && self.view.nodes[analysis.children[0]].node.is_word() {
            return (style::FADED, 1.1, "");
        }
        let pen = style::pen(shown.pen_number(number));
        let (colour, width, dashes) = if analysis.share.is_some() {
            (pen.colour, 1.7, pen.dashes)
        } else {
            (style::EDGE, 1.1, "")
        };
        let mut width = analysis.probability.map_or(width, style::line_width);
        if self.view.is_compact() && analysis.share.is_none() {
            // The choices matter most, so the lines that have no rival must not be the heaviest.
            width = width.min(1.3);
        }
        if analysis.is_highlighted {
            let colour = if analysis.share.is_some() {
                colour
            } else {
                style::INK
            };
            (colour, 2.8, "")
        } else if self.view.has_highlight() {
            (style::FADED, width, dashes)
        } else {
            (colour, width, dashes)
        }
    }

    fn edges(&mut self, index: usize, layer: Layer, meter: &mut Meter) -> Result<(), LimitError> {
        let shown = &self.view.nodes[index];
        let centre = self.layout.centre(index);
        let markers = self.markers(index);
        for (number, analysis) in shown
            .analyses
            .iter()
            .enumerate()
            .filter(|numbered| Layer::of(numbered.1) == layer)
        {
            let (colour, width, dashes) = self.pen(index, number);
            let line = dashed(colour, width, dashes);
            let mut foot = centre.down(HALF_LINE);
            if let Some(&(marker, _)) = markers.get(number) {
                let stem = [foot.up(1.0), marker.up(MARKER_HEIGHT / 2.0)];
                self.canvas.line(&stem, &stroke(colour, width.min(1.2)));
                foot = marker.down(MARKER_HEIGHT / 2.0);
            }
            if analysis.children.is_empty() {
                let sign = self.on_base_line(&shown.node.span());
                let route = self.route(foot, sign.up(HALF_LINE), [index, index], 0.0);
                self.canvas.curve(&route, &line);
            }
            for (at, &child) in analysis.children.iter().enumerate() {
                if child >= index {
                    self.loop_back(foot, index, child, colour, &line);
                    continue;
                }
                let mut head = self.layout.centre(child).up(HALF_LINE);
                if is_long_word(self.view.nodes[child].node) {
                    head = head.up(LONG_WORD_BRACKET);
                }
                // An empty constituent may stand twice in one rule, and each edge must show.
                let repeats = analysis.children[..at]
                    .iter()
                    .rev()
                    .take(8)
                    .filter(|&&earlier| earlier == child)
                    .count();
                let route = self.route(foot, head, [index, child], 12.0 * repeats as f64);
                self.canvas.curve(&route, &line);
                self.canvas.charge(meter)?;
                meter.step(STEPS_FOR_A_ROUTE)?;
            }
        }
        Ok(())
    }

    /// The straightest curve that misses other nodes, or that hits the fewest.
    fn route(&self, from: Point, to: Point, ends: [usize; 2], bow: f64) -> Curve {
        let bent = |shifts: [f64; 2]| {
            let control = |share: f64, shift: f64| {
                point(
                    from.x + (to.x - from.x) * share + shift + bow,
                    from.y + (to.y - from.y) * share,
                )
            };
            [
                from,
                control(1.0 / 3.0, shifts[0]),
                control(2.0 / 3.0, shifts[1]),
                to,
            ]
        };
        if self.edges > MOST_EDGES_ROUTED {
            return bent([0.0; 2]);
        }
        let hits = |curve: &Curve, most: usize| {
            (1..64)
                .filter_map(|step| self.layout.node_at(along(curve, f64::from(step) / 64.0)))
                .filter(|node| !ends.contains(node))
                .take(most)
                .count()
        };
        let outward = if to.x < from.x { -1.0 } else { 1.0 };
        let sizes = [15.0, 30.0, 45.0, 65.0, 90.0, 120.0, 160.0, 220.0]
            .into_iter()
            .flat_map(|size| [size * outward, -size * outward]);
        let mut best = bent([0.0; 2]);
        let mut fewest = hits(&best, usize::MAX);
        for shifts in sizes.flat_map(|size| [[size, size], [size / 3.0, size], [size, size / 3.0]])
        {
            if fewest == 0 {
                break;
            }
            let curve = bent(shifts);
            let own = hits(&curve, fewest);
            if own < fewest {
                (best, fewest) = (curve, own);
            }
        }
        best
    }

    /// An edge that goes back up round a cycle, to the side of its target.
    fn loop_back(&mut self, foot: Point, index: usize, target: usize, colour: &str, line: &str) {
        let own = self.layout.centre(index);
        let centre = self.layout.centre(target);
        let side = if foot.x < own.x { -1.0 } else { 1.0 };
        let tip = point(
            centre.x + side * (Font::Label.width(self.view.nodes[target].node.label()) / 2.0 + 4.0),
            centre.y,
        );
        let reach = |node: usize| side * self.layout.centre(node).x + self.layout.width(node) / 2.0;
        let outside = side * reach(index).max(reach(target));
        let turn = point(outside, (foot.y + tip.y) / 2.0);
        let curves = [
            foot,
            foot.down(16.0),
            point(outside, foot.y + 16.0),
            turn,
            point(outside, tip.y),
            point(outside, tip.y),
            tip,
        ];
        self.canvas
            .curve(&curves, &format!("class=\"cycle\" {line}"));
        self.canvas
            .arrowhead(point(tip.x + side, tip.y), tip, colour);
    }

    fn label(&mut self, index: usize) {
        let shown = &self.view.nodes[index];
        let centre = self.layout.centre(index);
        let ink = |is_highlighted: bool| {
            if self.view.has_highlight() && !is_highlighted {
                style::MUTED
            } else {
                style::INK
            }
        };
        let label = shown.node.label();
        let size = [Font::Label.width(label) + 6.0, 2.0 * HALF_LINE - 2.0];
        let inside = ground(shown.is_highlighted, style::PAPER);
        self.canvas.rounded_box(centre, size, 4.0, &fill(inside));
        if shown.is_unlikely() && !shown.is_highlighted {
            self.canvas.label(centre, style::MUTED, label);
        } else {
            self.canvas.label(centre, ink(shown.is_highlighted), label);
        }
        for (number, (marker, width)) in self.markers(index).into_iter().enumerate() {
            let analysis = &shown.analyses[number];
            let (colour, ..) = self.pen(index, number);
            let look = outlined(ground(analysis.is_highlighted, style::PAPER), colour, 1.5);
            let size = [width, MARKER_HEIGHT];
            self.canvas.rounded_box(marker, size, 8.0, &look);
            let text = analysis.share.as_ref().map(style::marker);
            let ink = ink(analysis.is_highlighted);
            self.canvas
                .note("marker", marker, ink, &text.unwrap_or_default());
        }
    }
}

fn along(curve: &Curve, share: f64) -> Point {
    let rest = 1.0 - share;
    let weights = [
        rest.powi(3),
        3.0 * rest * rest * share,
        3.0 * rest * share * share,
        share.powi(3),
    ];
    curve
        .iter()
        .zip(weights)
        .fold(point(0.0, 0.0), |sum, (at, weight)| {
            point(sum.x + weight * at.x, sum.y + weight * at.y)
        })
}
