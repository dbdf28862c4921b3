//! Trees as SVG and DOT.

use dot_writer::Scope;
use earley_core::LimitError;
use earley_core::derivations::{Budget, Meter};

use super::canvas::{Canvas, Font, HALF_LINE, edges_of, point, stroke, without_limits};
use super::tree_layout::{EMPTY, TreeLayout};
use super::{dot, style};
use crate::{Tree, escape};

const ROW: f64 = 46.0;
const GAP: f64 = 40.0;
/// Trees stand side by side until a row is this wide.
const WIDEST_ROW: f64 = 1400.0;

/// Several trees in one picture, side by side or in rows, each with a caption.
#[derive(Clone, Debug, Default)]
pub struct Figure<'f> {
    trees: Vec<(String, Tree<'f>)>,
}

impl<'f> Figure<'f> {
    /// A figure with no trees.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a tree. With a weighted grammar, its probability is added to the caption.
    pub fn add(&mut self, caption: &str, tree: Tree<'f>) {
        // With scores, the weights of all trees need not sum to 1 or less.
        let name = if tree.forest.derivations.has_scores() {
            "weight"
        } else {
            "p"
        };
        let probability = tree
            .forest
            .is_weighted()
            .then(|| format!("{name} = {}", style::number(tree.log_probability())));
        let parts: Vec<&str> = [caption]
            .into_iter()
            .filter(|part| !part.is_empty())
            .chain(probability.as_deref())
            .collect();
        self.trees.push((parts.join(", "), tree));
    }

    pub(super) fn add_without_caption(&mut self, tree: Tree<'f>) {
        self.trees.push((String::new(), tree));
    }

    /// A meter under the limits of the first tree's sentence.
    fn meter(&self) -> Meter {
        self.trees.first().map_or_else(
            || Meter::new(Budget::unlimited()),
            |(_, tree)| tree.forest.meter(),
        )
    }

    /// The figure as an SVG document. No limit applies: see [`try_to_svg`](Self::try_to_svg).
    pub fn to_svg(&self) -> String {
        without_limits(|meter| self.svg(meter))
    }

    /// The same, under the limits of the first tree's sentence.
    ///
    /// # Errors
    ///
    /// If a limit is passed.
    pub fn try_to_svg(&self) -> Result<String, LimitError> {
        self.svg(&mut self.meter())
    }

    fn svg(&self, meter: &mut Meter) -> Result<String, LimitError> {
        let mut rows: Vec<Vec<Canvas>> = Vec::new();
        let mut filled = 0.0;
        for (caption, tree) in &self.trees {
            let mut panel = tree.panel(meter)?;
            if !caption.is_empty() {
                panel.caption(caption);
            }
            let width = panel.size()[0];
            match rows.last_mut().filter(|_| filled + width <= WIDEST_ROW) {
                Some(row) => row.push(panel),
                None => {
                    rows.push(vec![panel]);
                    filled = 0.0;
                }
            }
            filled += width + GAP;
        }
        // The trees of a row stand on one base line.
        let mut canvas = Canvas::default();
        let mut bottom = 0.0;
        for row in rows {
            bottom += GAP + row.iter().map(|panel| panel.size()[1]).fold(0.0, f64::max);
            let mut left = 0.0;
            for panel in row {
                canvas.place(&panel, point(left, bottom - panel.size()[1]));
                left += panel.size()[0] + GAP;
            }
        }
        meter.check()?;
        Ok(canvas.finish(
            self.trees
                .first()
                .map_or("", |first| first.1.node(0).text()),
        ))
    }

    /// The figure as one Graphviz graph. No limit applies: see [`try_to_dot`](Self::try_to_dot).
    pub fn to_dot(&self) -> String {
        without_limits(|meter| self.dot(meter))
    }

    /// The same, under the limits of the first tree's sentence.
    ///
    /// # Errors
    ///
    /// If a limit is passed.
    pub fn try_to_dot(&self) -> Result<String, LimitError> {
        self.dot(&mut self.meter())
    }

    fn dot(&self, meter: &mut Meter) -> Result<String, LimitError> {
        if let [(caption, tree)] = &self.trees[..] {
            return dot::digraph(caption, |graph| tree.write_dot(graph, 0, meter));
        }
        dot::digraph("", |graph| {
            for (number, (caption, tree)) in self.trees.iter().enumerate() {
                let mut cluster = graph.cluster();
                dot::set(
                    &mut cluster.graph_attributes(),
                    &[("label", caption), ("labelloc", "b"), ("color", "white")],
                );
                tree.write_dot(&mut cluster, number, meter)?;
            }
            Ok(())
        })
    }
}

impl Tree<'_> {
    fn alone(&self) -> Figure<'_> {
        let mut figure = Figure::new();
        figure.add("", self.clone());
        figure
    }

    /// The tree as an SVG document. No limit applies: see [`Figure::try_to_svg`].
    pub fn to_svg(&self) -> String {
        self.alone().to_svg()
    }

    /// The tree as a Graphviz graph. No limit applies: see [`Figure::try_to_dot`].
    pub fn to_dot(&self) -> String {
        self.alone().to_dot()
    }

    fn shown_weight(&self, node: usize) -> Option<String> {
        // A score, or a weight that a model gave, means something only beside those of other trees. So it is not drawn.
        let is_scored = self.forest.derivations.has_scores() || self.forest.is_of_model();
        (self.forest.is_weighted() && !is_scored && !self.node(node).is_word())
            .then(|| style::number(self.log_weight(node)))
    }

    fn panel(&self, meter: &mut Meter) -> Result<Canvas, LimitError> {
        meter.take(self.len() * TreeLayout::BYTES_FOR_A_NODE)?;
        let label_width = |node: usize| Font::Label.width(self.node(node).shown());
        // A weight stands to the right, and the label stays centred.
        let weight_width = |node: usize| {
            self.shown_weight(node)
                .map_or(0.0, |weight| Font::Small.width(&weight) + 4.0)
        };
        let width_of = |node: usize| {
            let width = label_width(node) + 2.0 * weight_width(node);
            width.max(12.0).ceil() as i64
        };
        let layout = TreeLayout::new(self, width_of, 16);
        // Wide branches need more height, or they lie too flat to follow.
        let mut heights = vec![ROW; layout.base + 1];
        for (index, (depth, _)) in self.preorder().enumerate() {
            let first = self.children_of(index).next().unwrap_or(index);
            let spread = (layout.centres[index] - layout.centres[first]) as f64;
            heights[depth] = heights[depth].max((36.0 + spread / 8.0).min(2.5 * ROW));
        }
        let rows = edges_of(&heights);
        let mut canvas = Canvas::default();
        let line = stroke(style::EDGE, 1.1);
        for (index, (depth, node)) in self.preorder().enumerate() {
            canvas.charge(meter)?;
            let x = layout.centres[index] as f64;
            let base = rows[layout.base];
            if node.is_word() {
                canvas.word(point(x, base), style::INK, node.shown());
                continue;
            }
            canvas.label(point(x, rows[depth]), style::INK, node.shown());
            if let Some(weight) = self.shown_weight(index) {
                let beside = x + (label_width(index) + weight_width(index)) / 2.0 + 2.0;
                let centre = point(beside, rows[depth] + 1.0);
                canvas.note("weight", centre, style::MUTED, &weight);
            }
            let foot = point(x, rows[depth] + HALF_LINE);
            for child in self.children_of(index) {
                let head = point(layout.centres[child] as f64, rows[depth + 1] - HALF_LINE);
                if self.node(child).is_word() {
                    // A word's branch drops straight down its own strip, clear of the phrases beside it.
                    canvas.line(&[foot, head, point(head.x, base - HALF_LINE)], &line);
                } else {
                    canvas.line(&[foot, head], &line);
                }
            }
            if self.children_of(index).next().is_none() {
                canvas.line(&[foot, point(x, base - HALF_LINE)], &line);
                canvas.empty(point(x, base));
            }
        }
        meter.release(self.len() * TreeLayout::BYTES_FOR_A_NODE);
        Ok(canvas)
    }

    fn write_dot(
        &self,
        graph: &mut Scope<'_, '_>,
        number: usize,
        meter: &mut Meter,
    ) -> Result<(), LimitError> {
        let id = |node: usize| format!("t{number}n{node}");
        let mut words = Vec::new();
        for index in 0..self.len() {
            let node = self.node(index);
            meter.take(2 * dot::BYTES_FOR_A_STATEMENT + node.shown().len())?;
            if node.is_word() {
                words.push((id(index), node.shown()));
                continue;
            }
            let label = match self.shown_weight(index) {
                Some(weight) => format!("{} ({weight})", escape::isolated(node.shown())),
                None => node.shown().to_owned(),
            };
            dot::node(graph, &id(index), &[("label", &label)]);
            let children = self.children_of(index).count();
            // A heavy edge is kept short and straight, so that an only child stands right below its parent.
            let weight = [("weight", if children == 1 { "20" } else { "1" })];
            for child in self.children_of(index) {
                dot::edge(graph, &id(index), &id(child), &weight);
            }
            if children == 0 {
                dot::edge(graph, &id(index), &(id(index) + "e"), &[("weight", "20")]);
                words.push((id(index) + "e", EMPTY));
            }
        }
        dot::base_line(graph, &words);
        Ok(())
    }
}
