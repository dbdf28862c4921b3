//! The surprisal of each word of some sentences, as lines in one plot.

use earley_core::LimitError;
use earley_core::derivations::{Budget, Meter};

use super::canvas::{Canvas, Font, Point, dashed, edges_of, fill, point, stroke};
use super::style;

const HEIGHT: f64 = 220.0;
const ROW: f64 = 24.0;
const NARROWEST_COLUMN: f64 = 44.0;
const MOST_TICKS: f64 = 6.0;
/// Past this product of their lengths, two sentences are not searched for the words that they share.
const MOST_PAIRS_COMPARED: usize = 1 << 20;

/// The words of a sentence, each with its surprisal unless it cannot stand there.
pub type PlottedSentence = Vec<(String, Option<f64>)>;

/// An SVG document. Words that the sentences share stand above each other.
///
/// # Errors
///
/// If a limit is passed.
pub fn surprisal_plot(sentences: &[PlottedSentence], budget: Budget) -> Result<String, LimitError> {
    let mut meter = Meter::new(budget);
    let longest = sentences
        .iter()
        .max_by_key(|words| words.len())
        .map_or(&[][..], Vec::as_slice);
    let columns: Vec<Vec<usize>> = sentences
        .iter()
        .map(|words| columns_of(words, longest))
        .collect();
    let mut widths = vec![NARROWEST_COLUMN; longest.len()];
    for ((word, _), &column) in sentences.iter().flatten().zip(columns.iter().flatten()) {
        widths[column] = widths[column].max(Font::Word.width(word) + 14.0);
    }
    let edges = edges_of(&widths);

    let mut canvas = Canvas::default();
    let bits = || sentences.iter().flatten().filter_map(|(_, bits)| *bits);
    let axis = Axis::new(bits().fold(0.0, f64::min), bits().fold(1.0, f64::max));
    axis.draw(&mut canvas, edges[widths.len()]);
    for (number, (words, columns)) in sentences.iter().zip(&columns).enumerate() {
        let pen = style::pen(number);
        let line = dashed(pen.colour, 2.0, pen.dashes);
        let row = ROW * (1 + number) as f64;
        canvas.line(&[point(-40.0, row), point(-12.0, row)], &line);
        let mut dots: Vec<Point> = Vec::new();
        for (place, ((word, bits), &column)) in words.iter().zip(columns).enumerate() {
            canvas.charge(&mut meter)?;
            let x = edges[column] + widths[column] / 2.0;
            canvas.word(point(x, row), pen.colour, word);
            if let Some(bits) = bits {
                let dot = point(x, axis.y(*bits));
                canvas.dot(dot, &format!("class=\"dot\" {}", fill(pen.colour)));
                dots.push(dot);
            } else if place == dots.len() {
                let y = -HEIGHT - 14.0 * (1 + number) as f64;
                canvas.note("stop", point(x, y), pen.colour, "impossible");
            }
        }
        if dots.len() > 1 {
            canvas.line(&dots, &line);
        }
    }
    meter.check()?;
    Ok(canvas.finish("Surprisal, word by word"))
}

/// The vertical axis, from one round number of bits to another.
struct Axis {
    lowest: f64,
    highest: f64,
    tick: f64,
}

impl Axis {
    fn new(least: f64, most: f64) -> Self {
        let power = 10f64
            .powf(((most - least) / MOST_TICKS).log10().floor())
            .max(1.0);
        let ticks = [1.0, 2.0, 5.0].map(|digit| digit * power);
        let tick = ticks
            .into_iter()
            .find(|tick| (most - least) / tick <= MOST_TICKS)
            .unwrap_or(10.0 * power);
        Self {
            lowest: (least / tick).floor() * tick,
            highest: (most / tick).ceil() * tick,
            tick,
        }
    }

    fn y(&self, bits: f64) -> f64 {
        -HEIGHT * (bits - self.lowest) / (self.highest - self.lowest)
    }

    fn draw(&self, canvas: &mut Canvas, right: f64) {
        for step in 0..=((self.highest - self.lowest) / self.tick).round() as usize {
            let bits = self.lowest + step as f64 * self.tick;
            let colour = if bits == 0.0 {
                style::EDGE
            } else {
                style::SHADE
            };
            let y = self.y(bits);
            canvas.line(&[point(0.0, y), point(right, y)], &stroke(colour, 1.0));
            canvas.note("tick", point(-14.0, y), style::MUTED, &bits.to_string());
        }
        let top = point(0.0, -HEIGHT - 20.0);
        canvas.note("axis", top, style::MUTED, "surprisal, bits");
    }
}

/// For each word, its column among those of the longest sentence, so that as many as possible stand under their like.
fn columns_of(words: &[(String, Option<f64>)], longest: &[(String, Option<f64>)]) -> Vec<usize> {
    if words.len() * longest.len() > MOST_PAIRS_COMPARED {
        return (0..words.len()).collect();
    }
    // `matches[word][gaps]` is the most that the words from `word` on can get, once so many columns have been skipped.
    let spare = longest.len() - words.len();
    let mut matches = vec![vec![0; spare + 1]; words.len() + 1];
    let if_placed = |matches: &[Vec<usize>], word: usize, gaps: usize| {
        usize::from(words[word].0 == longest[word + gaps].0) + matches[word + 1][gaps]
    };
    for word in (0..words.len()).rev() {
        for gaps in (0..=spare).rev() {
            let if_skipped = matches[word].get(gaps + 1).copied().unwrap_or(0);
            matches[word][gaps] = if_placed(&matches, word, gaps).max(if_skipped);
        }
    }
    let mut gaps = 0;
    let mut columns = Vec::new();
    for word in 0..words.len() {
        while if_placed(&matches, word, gaps) < matches[word][gaps] {
            gaps += 1;
        }
        columns.push(word + gaps);
    }
    columns
}
