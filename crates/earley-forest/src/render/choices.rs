//! A sentence's choices as a picture whose size follows the sentence, however many trees it has.
//!
//! The words stand in a row. Over a contested phrase lies a dark bar, and over that a bracket for each place where it
//! can attach, as thick as that is likely. A phrase that splits in several ways has a light bar, and a row of brackets
//! for each way. A word's parts of speech stand below it. Nothing depends on colour.

use std::ops::Range;

use earley_core::LimitError;

use super::canvas::{Canvas, Font, dashed, edges_of, fill, outlined, point, stroke};
use super::style;
use crate::{Alternative, Ambiguity, Choice, ChoiceKind, Node, escape};

const MOST_SIDES: usize = 4;
/// A sentence gets as many choices as it has tokens, up to this.
const MOST_CHOICES: usize = 14;
const LONGEST_LABEL: usize = 28;
const ROW: f64 = 24.0;
const BAR: f64 = 18.0;
const GAP_BETWEEN_CHOICES: f64 = 12.0;
const NARROWEST_COLUMN: f64 = 36.0;
/// The room on either side of a word or a label.
const PADDING: f64 = 9.0;
/// How far a bracket stops short of the edge of its columns.
const INSET: f64 = 3.0;

/// One bracket of a row: its span and what is written on it.
type Bracket = (Range<usize>, String);

/// One side of a choice.
struct DrawnSide {
    brackets: Vec<Bracket>,
    likelihood: Option<f64>,
}

/// One choice.
struct DrawnChoice {
    kind: ChoiceKind,
    phrase: Bracket,
    rows: Vec<DrawnSide>,
    /// The tokens that all of it lies over.
    extent: Range<usize>,
}

fn label(node: Node<'_>) -> String {
    match node.label().char_indices().nth(LONGEST_LABEL) {
        _ if node.is_word() => String::new(),
        Some((cut, _)) => format!("{}…", &node.label()[..cut]),
        None => node.label().to_owned(),
    }
}

impl Ambiguity<'_> {
    /// Draws choices as an SVG document. Of very many, it takes those that tell the most, and its caption says so.
    ///
    /// # Errors
    ///
    /// If a limit is passed.
    pub fn draw(&self, choices: &[Choice<'_>]) -> Result<String, LimitError> {
        let forest = self.forest();
        let mut meter = forest.meter();
        let words = forest.token_texts(&forest.top().span());
        let mut drawn: Vec<&Choice<'_>> = choices
            .iter()
            .filter(|choice| !choice.node().span().is_empty())
            .collect();
        let runner_up = |choice: &Choice<'_>| {
            self.likelihood(choice.alternatives()[1].share())
                .unwrap_or_default()
        };
        drawn.sort_by(|a, b| runner_up(b).total_cmp(&runner_up(a)));
        drawn.truncate(words.len().min(MOST_CHOICES));
        let is_cut = drawn.len() < choices.len()
            || drawn
                .iter()
                .any(|choice| choice.alternatives().len() > MOST_SIDES);
        let mut blocks: Vec<DrawnChoice> = drawn.iter().map(|choice| self.block(choice)).collect();
        blocks.sort_by_key(|block| (block.extent.len(), block.phrase.0.len(), block.extent.start));

        meter.take(words.len() * size_of::<[f64; 3]>())?;
        let mut drawing = ChoicesDrawing::new(&words, &blocks);
        for block in &blocks {
            drawing.block(block, &forest.joined(&words[block.phrase.0.clone()]));
        }
        for (position, word) in words.iter().enumerate() {
            let centre = point(drawing.middle(&(position..position + 1)), 0.0);
            drawing.canvas.word(centre, style::INK, word);
            drawing.canvas.charge(&mut meter)?;
        }
        let mut caption = style::trees(self.count());
        if choices.is_empty() {
            caption += if self.left_out() > 0 {
                "; no choice is likely enough to show"
            } else {
                "; there is no choice to show"
            };
        } else if self.has_probabilities() {
            caption += "; the figures are probabilities";
        } else if !self.count().is_infinite() {
            caption += "; the figures are shares of the trees";
        }
        if is_cut {
            caption += &format!(
                "; of {} choices, the main sides of {} are shown",
                choices.len(),
                drawn.len()
            );
        }
        drawing.canvas.caption(&caption);
        meter.check()?;
        Ok(drawing.canvas.finish(&format!(
            "{}: {caption}",
            escape::isolated(&forest.sentence())
        )))
    }

    fn block(&self, choice: &Choice<'_>) -> DrawnChoice {
        let row = |side: &Alternative<'_>| {
            let shown = side.nodes().iter().filter(|node| !node.span().is_empty());
            let mut row = DrawnSide {
                brackets: shown.map(|&node| (node.span(), label(node))).collect(),
                likelihood: self.likelihood(side.share()),
            };
            if let (Some((_, text)), Some(likelihood)) = (row.brackets.first_mut(), row.likelihood)
            {
                if let Some(site) = side.site() {
                    *text = format!("{} ({text})", site.label());
                }
                let (name, share) = (escape::isolated(text), style::percent(likelihood));
                // A split's figure is that of its whole row, and not of the first child.
                *text = if choice.kind() == ChoiceKind::Split {
                    format!("{share}: {name}")
                } else {
                    format!("{name} {share}")
                };
            }
            row
        };
        let rows: Vec<DrawnSide> = choice
            .alternatives()
            .iter()
            .take(MOST_SIDES)
            .map(row)
            .collect();
        let mut extent = choice.node().span();
        for (span, _) in rows.iter().flat_map(|row| &row.brackets) {
            extent = extent.start.min(span.start)..extent.end.max(span.end);
        }
        DrawnChoice {
            kind: choice.kind(),
            phrase: (choice.node().span(), label(choice.node())),
            rows,
            extent,
        }
    }
}

struct ChoicesDrawing {
    canvas: Canvas,
    /// The left edge of each token's column, and the right edge of the last.
    edges: Vec<f64>,
    /// For each token, the top of what has been drawn over it.
    tops: Vec<f64>,
}

impl ChoicesDrawing {
    /// Makes each column as wide as its word, and as the labels over it need.
    fn new(words: &[&str], blocks: &[DrawnChoice]) -> Self {
        let mut widths: Vec<f64> = words
            .iter()
            .map(|word| (Font::Word.width(word) + 2.0 * PADDING).max(NARROWEST_COLUMN))
            .collect();
        for block in blocks {
            for (span, text) in block
                .rows
                .iter()
                .flat_map(|row| &row.brackets)
                .chain([&block.phrase])
            {
                let lacking = Font::Small.width(text) + 2.0 * PADDING
                    - widths[span.clone()].iter().sum::<f64>();
                for width in &mut widths[span.clone()] {
                    *width += lacking.max(0.0) / span.len() as f64;
                }
            }
        }
        Self {
            canvas: Canvas::default(),
            edges: edges_of(&widths),
            tops: vec![-BAR; words.len()],
        }
    }

    fn middle(&self, span: &Range<usize>) -> f64 {
        (self.edges[span.start] + self.edges[span.end]) / 2.0
    }

    /// Where a bar or a bracket over a span starts and ends.
    fn ends(&self, span: &Range<usize>) -> [f64; 2] {
        [self.edges[span.start] + INSET, self.edges[span.end] - INSET]
    }

    fn block(&mut self, block: &DrawnChoice, words: &str) {
        let (span, text) = &block.phrase;
        if block.kind == ChoiceKind::PartOfSpeech {
            for (line, (_, tag)) in (1..).zip(block.rows.iter().flat_map(|row| &row.brackets)) {
                let centre = point(self.middle(span), 6.0 + 15.0 * f64::from(line));
                self.canvas.note("tag", centre, style::INK, tag);
            }
            return;
        }
        let floor = self.tops[block.extent.clone()]
            .iter()
            .copied()
            .fold(0.0, f64::min);
        let bar = floor - BAR / 2.0;
        let row_at = |number: usize| floor - BAR - ROW / 2.0 - ROW * number as f64;
        let top = row_at(block.rows.len() - 1);
        self.tops[block.extent.clone()].fill(top - ROW + BAR / 2.0 - GAP_BETWEEN_CHOICES);

        // Guides lead the eye from each end of the phrase down to its words.
        let dots = dashed(style::FADED, 0.8, "1 4");
        for edge in self.ends(span) {
            let guide = [point(edge, bar), point(edge, -BAR / 2.0)];
            self.canvas.behind(|canvas| canvas.line(&guide, &dots));
        }
        let is_attachment = block.kind == ChoiceKind::Attachment;
        let (inside, ink) = if is_attachment {
            (style::BAR, style::PAPER)
        } else {
            (style::SHADE, style::INK)
        };
        let width = self.edges[span.end] - self.edges[span.start] - 2.0 * INSET;
        let centre = point(self.middle(span), bar);
        if is_attachment {
            let stem = self.edges[span.end] - INSET - PADDING;
            let ends = [point(stem, bar), point(stem, top)];
            self.canvas.line(&ends, &stroke(style::BAR, 1.2));
            for number in 0..block.rows.len() {
                let joint = point(stem, row_at(number));
                self.canvas.dot(joint, &fill(style::BAR));
            }
        }
        let look = outlined(inside, style::BAR, 0.8);
        self.canvas.rounded_box(centre, [width, BAR], 4.0, &look);
        // High above the sentence, a bar is easier to read if it repeats its words.
        let quoted = escape::isolated(&format!("{text}: {words}")).into_owned();
        let has_room = Font::Small.width(&quoted) + PADDING < width;
        let shown = if has_room { &quoted } else { text };
        self.canvas.note("phrase", centre, ink, shown);
        for (number, row) in block.rows.iter().enumerate() {
            self.row(row, row_at(number));
        }
    }

    fn row(&mut self, row: &DrawnSide, height: f64) {
        let pen = stroke(style::BAR, 0.8 + 3.0 * row.likelihood.unwrap_or_default());
        for (span, text) in &row.brackets {
            let [left, right] = self.ends(span).map(|x| point(x, height));
            let bracket = [left.down(5.0), left, right, right.down(5.0)];
            self.canvas.line(&bracket, &pen);
            if !text.is_empty() {
                let centre = point(left.x + 2.0 + Font::Small.width(text) / 2.0, height - 9.0);
                self.canvas.note("side", centre, style::INK, text);
            }
        }
    }
}
