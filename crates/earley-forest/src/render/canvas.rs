//! Writes SVG, and keeps track of how much room the drawing takes.

use earley_core::LimitError;
use earley_core::derivations::{Budget, Meter};
use unicode_width::UnicodeWidthChar;

use super::style;
use super::tree_layout::EMPTY;
use crate::escape::{self, visible};

#[derive(Clone, Copy, Debug)]
pub(super) struct Point {
    pub(super) x: f64,
    pub(super) y: f64,
}

pub(super) fn point(x: f64, y: f64) -> Point {
    Point { x, y }
}

impl Point {
    /// The point that lies so much lower on the page.
    pub(super) fn down(self, distance: f64) -> Self {
        point(self.x, self.y + distance)
    }

    pub(super) fn up(self, distance: f64) -> Self {
        self.down(-distance)
    }
}

/// Where each of some columns or rows starts, if they lie side by side from 0, and then where the last one ends.
pub(super) fn edges_of(sizes: &[f64]) -> Vec<f64> {
    let mut edges = vec![0.0];
    for (place, size) in sizes.iter().enumerate() {
        edges.push(edges[place] + size);
    }
    edges
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Font {
    Label,
    Word,
    /// Weights, counts and positions.
    Small,
    Caption,
}

impl Font {
    fn size(self) -> f64 {
        match self {
            Self::Label | Self::Word => 15.0,
            Self::Small => 11.0,
            Self::Caption => 14.0,
        }
    }

    /// No font is at hand to measure, so this is a little more than Helvetica and its stand-ins take.
    pub(super) fn width(self, text: &str) -> f64 {
        let ems = |character: char| match character {
            'i' | 'j' | 'l' | '.' | ',' | ':' | ';' | '!' | '\'' | '|' | ' ' | 'I' | 'f' | 't'
            | '[' | ']' | '/' | '\\' => 0.32,
            'r' | '-' | '(' | ')' | '"' | '·' | '•' => 0.4,
            'm' | 'w' | 'M' | 'W' | '@' | '%' => 0.96,
            'A'..='Z' | '&' => 0.76,
            ' '..='~' => 0.6,
            _ => match character.width() {
                Some(0) => 0.0,
                Some(1)
                    if character.is_lowercase()
                        && character < '\u{250}'
                        && !"æœ".contains(character) =>
                {
                    0.62
                }
                Some(1) if character.is_lowercase() => 0.8,
                Some(1) => 1.0,
                _ => 1.15,
            },
        };
        visible(text).chars().map(ems).sum::<f64>() * self.size()
    }
}

/// Half the height of a line of text.
pub(super) const HALF_LINE: f64 = 10.0;
const MARGIN: f64 = 16.0;

#[derive(Default)]
pub(super) struct Canvas {
    body: String,
    /// The top left and bottom right corners of all that has been drawn.
    bounds: Option<[Point; 2]>,
    /// The length of `body` that a meter has been told of.
    charged: usize,
}

/// A picture that is drawn under no limit, and so cannot fail.
pub(super) fn without_limits(
    draw: impl FnOnce(&mut Meter) -> Result<String, LimitError>,
) -> String {
    draw(&mut Meter::new(Budget::unlimited())).unwrap_or_default()
}

impl Canvas {
    /// Tells `meter` of what has been drawn since the last time. It counts twice, for its copy in the document.
    pub(super) fn charge(&mut self, meter: &mut Meter) -> Result<(), LimitError> {
        let drawn = self.body.len() - self.charged;
        self.charged = self.body.len();
        meter.take(2 * drawn)
    }

    fn include(&mut self, at: Point) {
        let [low, high] = self.bounds.unwrap_or([at, at]);
        self.bounds = Some([
            point(low.x.min(at.x), low.y.min(at.y)),
            point(high.x.max(at.x), high.y.max(at.y)),
        ]);
    }

    fn include_box(&mut self, centre: Point, width: f64, height: f64) {
        self.include(point(centre.x - width / 2.0, centre.y - height / 2.0));
        self.include(point(centre.x + width / 2.0, centre.y + height / 2.0));
    }

    fn text(&mut self, class: &str, centre: Point, font: Font, colour: &str, text: &str) {
        self.include_box(centre, font.width(text), 2.0 * HALF_LINE);
        let slant =
            if font == Font::Word && text.chars().all(|character| character.width() != Some(2)) {
                r#" font-style="italic""#
            } else {
                ""
            };
        let x = centre.x;
        let y = centre.y + 0.35 * font.size();
        let size = font.size();
        let text = escape::xml(text);
        self.body += &format!(
            "<text class=\"{class}\" x=\"{x:.1}\" y=\"{y:.1}\" font-size=\"{size}\" fill=\"{colour}\"{slant}>{text}</text>\n"
        );
    }

    /// A word of the sentence.
    pub(super) fn word(&mut self, centre: Point, colour: &str, word: &str) {
        self.text("word", centre, Font::Word, colour, word);
    }

    /// The sign that stands among the words for an empty constituent.
    pub(super) fn empty(&mut self, centre: Point) {
        self.text("empty", centre, Font::Word, style::MUTED, EMPTY);
    }

    /// The label of a constituent.
    pub(super) fn label(&mut self, centre: Point, colour: &str, label: &str) {
        self.text("label", centre, Font::Label, colour, label);
    }

    /// Any other text, in small letters. Its `class` says what it is.
    pub(super) fn note(&mut self, class: &str, centre: Point, colour: &str, text: &str) {
        self.text(class, centre, Font::Small, colour, text);
    }

    /// Here and below, `look` holds the attributes of the SVG element, such as its [`fill`] and its [`stroke`].
    pub(super) fn rounded_box(&mut self, centre: Point, size: [f64; 2], radius: f64, look: &str) {
        let [width, height] = size;
        self.include_box(centre, width, height);
        let x = centre.x - width / 2.0;
        let y = centre.y - height / 2.0;
        self.body += &format!(
            "<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" rx=\"{radius}\" {look}/>\n"
        );
    }

    /// A small disc.
    pub(super) fn dot(&mut self, centre: Point, look: &str) {
        self.rounded_box(centre, [7.0; 2], 3.5, look);
    }

    /// Straight lines from each point to the next.
    pub(super) fn line(&mut self, points: &[Point], look: &str) {
        self.path('L', points, look);
    }

    /// Cubic curves from the first point. Each takes three more: two control points, and its end.
    pub(super) fn curve(&mut self, points: &[Point], look: &str) {
        self.path('C', points, look);
    }

    fn path(&mut self, command: char, points: &[Point], look: &str) {
        self.body += "<path d=\"M";
        for (at, &next) in points.iter().enumerate() {
            self.include(next);
            if at == 1 {
                self.body.push(command);
            }
            self.body += &format!("{:.1} {:.1} ", next.x, next.y);
        }
        self.body.pop();
        self.body += &format!("\" {look}/>\n");
    }

    /// Draws below all that has been drawn.
    pub(super) fn behind(&mut self, draw: impl FnOnce(&mut Self)) {
        let front = std::mem::take(&mut self.body);
        draw(self);
        self.body += &front;
    }

    /// The head of an arrow that reaches `tip` from the direction of `from`.
    pub(super) fn arrowhead(&mut self, from: Point, tip: Point, colour: &str) {
        let angle = (from.y - tip.y).atan2(from.x - tip.x);
        let barb = |turn: f64| {
            let (sine, cosine) = ((angle + turn).sin(), (angle + turn).cos());
            point(tip.x + 8.0 * cosine, tip.y + 8.0 * sine)
        };
        self.line(&[barb(0.4), tip, barb(-0.4)], &fill(colour));
    }

    /// Centred lines below all that has been drawn, wrapped to about its width.
    pub(super) fn caption(&mut self, text: &str) {
        let [low, high] = self.bounds.unwrap_or([point(0.0, 0.0); 2]);
        let mut lines: Vec<(String, f64)> = Vec::new();
        for word in text.split(' ') {
            let width = Font::Caption.width(word) + Font::Caption.width(" ");
            match lines
                .last_mut()
                .filter(|line| line.1 + width <= (high.x - low.x).max(420.0))
            {
                Some(line) => *line = (format!("{} {word}", line.0), line.1 + width),
                None => lines.push((word.to_owned(), width)),
            }
        }
        let first = point((low.x + high.x) / 2.0, high.y + 24.0);
        for (number, (line, _)) in lines.iter().enumerate() {
            let centre = first.down(2.0 * HALF_LINE * number as f64);
            self.text("caption", centre, Font::Caption, style::MUTED, line);
        }
    }

    pub(super) fn size(&self) -> [f64; 2] {
        self.bounds
            .map_or([0.0; 2], |[low, high]| [high.x - low.x, high.y - low.y])
    }

    pub(super) fn size_with_margins(&self) -> [f64; 2] {
        self.size().map(|length| (length + 2.0 * MARGIN).ceil())
    }

    /// Draws another canvas with its top left corner at `at`.
    pub(super) fn place(&mut self, other: &Self, at: Point) {
        let low = other.bounds.map_or(at, |bounds| bounds[0]);
        let [width, height] = other.size();
        self.include(at);
        self.include(point(at.x + width, at.y + height));
        self.body += &format!(
            "<g transform=\"translate({:.1} {:.1})\">\n{}</g>\n",
            at.x - low.x,
            at.y - low.y,
            other.body
        );
    }

    pub(super) fn finish(self, title: &str) -> String {
        let low = self.bounds.map_or(point(0.0, 0.0), |bounds| bounds[0]);
        let [x, y] = [low.x, low.y].map(|length| (length - MARGIN).floor());
        let [width, height] = self.size_with_margins();
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"{x} {y} {width} {height}\" role=\"img\" \
             font-family=\"Helvetica, Arial, 'Liberation Sans', sans-serif\" text-anchor=\"middle\" fill=\"none\" stroke-linecap=\"round\" stroke-linejoin=\"round\">\n\
             <title>{}</title>\n<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" fill=\"#ffffff\"/>\n{}</svg>\n",
            escape::xml(title),
            self.body
        )
    }
}

pub(super) fn fill(colour: &str) -> String {
    format!("fill=\"{colour}\"")
}

pub(super) fn stroke(colour: &str, width: f64) -> String {
    format!("stroke=\"{colour}\" stroke-width=\"{width}\"")
}

/// With no `dashes`, the line is solid.
pub(super) fn dashed(colour: &str, width: f64, dashes: &str) -> String {
    match dashes {
        "" => stroke(colour, width),
        _ => format!("{} stroke-dasharray=\"{dashes}\"", stroke(colour, width)),
    }
}

/// A shape that is filled with one colour, and has a line round it.
pub(super) fn outlined(inside: &str, colour: &str, width: f64) -> String {
    format!("{} {}", fill(inside), stroke(colour, width))
}
