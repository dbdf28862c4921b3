//! The textbook chart as a graph: positions on a line, words between them, and states as arcs.

use std::collections::BTreeMap;

use earley_core::classroom::{State, TextbookChart};
use earley_core::derivations::Meter;
use earley_core::{LimitError, Tokens};

use super::canvas::{Canvas, Font, Point, dashed, fill, outlined, point, without_limits};
use super::{dot, style};
use crate::escape;

const LINE: f64 = 16.0;
const RADIUS: f64 = 11.0;

/// A picture of a [`TextbookChart`]. Finished states arch above the line and unfinished ones hang below it,
/// dashed. States that a parse uses are dark, and the others grey.
#[derive(Debug)]
pub struct ChartPicture<'a> {
    chart: &'a TextbookChart,
    tokens: &'a Tokens,
}

/// The states that share an arc, by whether they are finished, their length and their start.
type StatesByCurve<'a> = BTreeMap<(bool, usize, usize), Vec<&'a State>>;

fn label(state: &State) -> String {
    format!("S{}: {}", state.id(), escape::isolated(&state.to_string()))
}

/// An arc that leaves the line at the height `near`, and runs flat at the height `far`.
fn arc_curves(left: f64, right: f64, near: f64, far: f64) -> [Point; 7] {
    let (from, to) = (point(left + 9.0, near), point(right - 9.0, near));
    let (rise, fall) = (point(from.x + 6.0, far), point(to.x - 6.0, far));
    let middle = point((left + right) / 2.0, far);
    [from, rise, rise, middle, fall, fall, to]
}

/// The same for a state that covers no word. Its arc is a narrow loop, which widens at the height `turn`.
fn loop_curves(x: f64, near: f64, far: f64, turn: f64) -> [Point; 7] {
    [
        point(x - 3.0, near),
        point(x - 3.0, turn),
        point(x - 9.0, far),
        point(x, far),
        point(x + 9.0, far),
        point(x + 3.0, turn),
        point(x + 3.0, near),
    ]
}

impl<'a> ChartPicture<'a> {
    /// The picture of the chart of these tokens.
    pub fn new(chart: &'a TextbookChart, tokens: &'a Tokens) -> Self {
        Self { chart, tokens }
    }

    fn arcs(&self) -> StatesByCurve<'a> {
        let mut arcs = StatesByCurve::new();
        for state in self.chart.sets().iter().flatten() {
            arcs.entry((state.is_finished(), state.span().len(), state.span().start))
                .or_default()
                .push(state);
        }
        arcs
    }

    fn caption(&self) -> String {
        let sentence =
            escape::isolated(self.tokens.phrase(0..self.tokens.len()).unwrap_or_default());
        match self.chart.sets().iter().rposition(|set| !set.is_empty()) {
            _ if self.chart.is_accepted() => format!("{sentence}: accepted"),
            last => format!(
                "{sentence}: no parse, stopped at position {}",
                last.unwrap_or(0)
            ),
        }
    }

    fn ink(&self, is_used: bool) -> &'static str {
        if is_used || !self.chart.is_accepted() {
            style::INK
        } else {
            "#808080"
        }
    }

    /// The picture as an SVG document. No limit applies: see [`try_to_svg`](Self::try_to_svg).
    pub fn to_svg(&self) -> String {
        without_limits(|meter| self.svg(meter))
    }

    /// The same, under the sentence's limits.
    ///
    /// # Errors
    ///
    /// If a limit is passed.
    pub fn try_to_svg(&self) -> Result<String, LimitError> {
        self.svg(&mut Meter::new(self.chart.budget()))
    }

    fn svg(&self, meter: &mut Meter) -> Result<String, LimitError> {
        let arcs = self.arcs();
        let positions = self.chart.sets().len();
        let widest = |states: &[&State]| {
            states
                .iter()
                .map(|state| Font::Small.width(&label(state)))
                .fold(0.0, f64::max)
                + 8.0
        };
        let words = self
            .tokens
            .iter()
            .map(|token| Font::Word.width(token) + 4.0 * RADIUS);
        let step = arcs
            .iter()
            .map(|(key, states)| (widest(states) + 5.0 * RADIUS) / key.1.max(1) as f64)
            .chain(words)
            .fold(90.0, f64::max);
        // How far the drawing reaches from the line, below and above it, over each half of each gap.
        let mut reach = vec![vec![RADIUS + 8.0; 2 * positions]; 2];
        let mut canvas = Canvas::default();
        let mut labels = Vec::new();
        // The loops' long lists go outside all other arcs, which they would otherwise hide.
        let (loops, spanning): (Vec<_>, Vec<_>) = arcs.iter().partition(|arc| arc.0.1 == 0);
        for (&(is_finished, length, start), states) in spanning.into_iter().chain(loops) {
            let halves = if length == 0 {
                2 * start..2 * start + 2
            } else {
                2 * start + 1..2 * (start + length) + 1
            };
            let reach = &mut reach[usize::from(is_finished)][halves];
            let side = if is_finished { -1.0 } else { 1.0 };
            canvas.charge(meter)?;
            meter.step(reach.len())?;
            let height = reach.iter().copied().fold(0.0, f64::max) + 14.0;
            reach.fill(height + 4.0 + LINE * states.len() as f64);
            let left = start as f64 * step;
            let right = (start + length) as f64 * step;
            let ink = self.ink(states.iter().any(|state| state.is_used()));
            let near = side * RADIUS;
            let far = side * height;
            let curves = match length {
                0 => loop_curves(left, near, far, far - side * 12.0),
                _ => arc_curves(left, right, near, far),
            };
            let dashes = if is_finished { "" } else { "5 4" };
            canvas.curve(&curves, &dashed(ink, 1.1, dashes));
            let [.., before_tip, tip] = curves;
            canvas.arrowhead(before_tip, tip, ink);
            let top = if is_finished {
                far - 2.0 - LINE * states.len() as f64
            } else {
                far + 2.0
            };
            for (line, &state) in states.iter().enumerate() {
                let centre = point((left + right) / 2.0, top + LINE * (line as f64 + 0.5));
                labels.push((centre, state));
            }
        }
        for (centre, state) in labels {
            canvas.charge(meter)?;
            let text = label(state);
            let size = [Font::Small.width(&text), LINE];
            canvas.rounded_box(centre, size, 0.0, &fill(style::PAPER));
            canvas.note("state", centre, self.ink(state.is_used()), &text);
        }
        let disc = outlined(style::SHADE, style::INK, 1.1);
        for position in 0..positions {
            canvas.charge(meter)?;
            let centre = point(position as f64 * step, 0.0);
            canvas.rounded_box(centre, [2.0 * RADIUS; 2], RADIUS, &disc);
            canvas.note("position", centre, style::INK, &position.to_string());
            if let Some(token) = self.tokens.get(position) {
                let between = point(centre.x + step / 2.0, 0.0);
                canvas.word(between, style::INK, escape::token(token));
            }
        }
        let caption = self.caption();
        canvas.caption(&caption);
        Ok(canvas.finish(&caption))
    }

    /// The picture as a Graphviz graph. Each arc passes through a box of its states. No limit applies: see
    /// [`try_to_dot`](Self::try_to_dot).
    pub fn to_dot(&self) -> String {
        without_limits(|meter| self.dot(meter))
    }

    /// The same, under the sentence's limits.
    ///
    /// # Errors
    ///
    /// If a limit is passed.
    pub fn try_to_dot(&self) -> Result<String, LimitError> {
        self.dot(&mut Meter::new(self.chart.budget()))
    }

    fn dot(&self, meter: &mut Meter) -> Result<String, LimitError> {
        meter.take(4 * self.tokens.len() * dot::BYTES_FOR_A_STATEMENT)?;
        let arcs = self.arcs();
        dot::digraph(&self.caption(), |graph| {
            dot::set(&mut graph.graph_attributes(), &[("ordering", "")]);
            let positions: Vec<String> = (0..self.chart.sets().len())
                .map(|position| position.to_string())
                .collect();
            let mut line = Vec::new();
            for (position, number) in positions.iter().enumerate() {
                line.push((format!("p{position}"), number.as_str()));
                if let Some(token) = self.tokens.get(position) {
                    line.push((format!("w{position}"), escape::token(token)));
                }
                let disc = [
                    ("shape", "circle"),
                    ("style", "filled"),
                    ("fillcolor", style::SHADE),
                ];
                dot::node(graph, &format!("p{position}"), &disc);
            }
            dot::base_line(graph, &line);
            for (&(is_finished, length, start), states) in &arcs {
                let id = format!("s{}", states[0].id());
                let ink = self.ink(states.iter().any(|state| state.is_used()));
                meter.take((3 + states.len()) * dot::BYTES_FOR_A_STATEMENT)?;
                let dashes = if is_finished { "solid" } else { "dashed" };
                let look = [
                    ("shape", "box"),
                    ("style", dashes),
                    ("color", ink),
                    ("fontcolor", ink),
                    ("fontsize", "11"),
                ];
                dot::lines(graph, &id, states.iter().map(|state| label(state)), &look);
                let rank = (length + 1).to_string();
                for (position, is_end) in [(start, false), (start + length, true)] {
                    // Edges point down the page, so arrows are put on whichever end the arc finishes at.
                    let position = format!("p{position}");
                    let direction = match (is_end, is_finished) {
                        (false, _) => "none",
                        (true, true) => "forward",
                        (true, false) => "back",
                    };
                    let look = [
                        ("style", dashes),
                        ("color", ink),
                        ("minlen", &rank),
                        ("arrowhead", "normal"),
                        ("arrowsize", "0.7"),
                        ("dir", direction),
                    ];
                    if is_finished {
                        dot::edge(graph, &id, &position, &look);
                    } else {
                        dot::edge(graph, &position, &id, &look);
                    }
                }
            }
            Ok(())
        })
    }
}
