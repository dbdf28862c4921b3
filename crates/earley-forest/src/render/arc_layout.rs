//! Wraps a sentence into lines, and finds a way for each arc between two of its words.
//!
//! ```text
//!            ┌──────────────┐         band 0
//!            ▼              │
//!     They  ate  noodles  with  rice  line 0
//!            ▲
//!       ┌────┘                        band 1
//!       │
//!      on  Tuesday                    line 1
//! ```
//!
//! Above each line is a band of lanes. An arc rises from a word, runs along a lane, and turns to its site. One that
//! must pass a whole line goes round it through the left margin, so no arc is ever broken or crosses a word.

use earley_core::LimitError;
use earley_core::derivations::Meter;

use super::canvas::{Font, HALF_LINE, Point, point};

/// Across the page, places are whole numbers of columns, which are this wide. Words and the ends of arcs take the even
/// columns on even lines and the odd ones on odd lines, so that arcs from above and from below never share one.
const COLUMN: f64 = 5.0;
/// With the margins, a line of so many columns fits a page of 1,000 pixels.
const LINE_COLUMNS: usize = 180;
/// Half the width of a percentage, in columns.
const HALF_LABEL: usize = 4;
/// If more arcs than this end at one word, some of them share a column.
const MOST_ENDS_APART: usize = 16;
const LANE_HEIGHT: f64 = 16.0;
const MARGIN_LANE_WIDTH: f64 = 8.0;
/// Between the middle of a word and the end of an arc.
const CLEARANCE: f64 = HALF_LINE + 2.0;
/// Between the end of an arc and the nearest lane, which leaves room for an arrowhead.
const STEM: f64 = 20.0;

pub(super) struct ArcLayout {
    /// The middle of each word.
    pub(super) words: Vec<Point>,
    /// One for each arc.
    pub(super) routes: Vec<Route>,
}

#[derive(Default)]
pub(super) struct Route {
    /// From the word to its site, with a right angle at each point between.
    pub(super) corners: Vec<Point>,
    /// Where the percentage stands. An arc through the margin has it at both ends.
    pub(super) labels: Vec<Point>,
}

#[derive(Clone, Copy)]
struct Spot {
    line: usize,
    column: usize,
}

/// Where an arc meets a word. The band is the one above the word's line, or else the one below.
#[derive(Clone, Copy)]
struct End {
    spot: Spot,
    band: usize,
}

impl End {
    fn is_on_top(self) -> bool {
        self.band == self.spot.line
    }
}

/// The level part of an arc within one band.
struct Run {
    arc: usize,
    /// The end that is nearer to the site comes last. `None` is the margin.
    ends: [Option<End>; 2],
    /// Lane 0 is the lowest.
    lane: usize,
}

impl Run {
    fn columns(&self) -> [usize; 2] {
        self.ends.map(|end| end.map_or(0, |end| end.spot.column))
    }

    /// The first and last columns that the run and its label may cover.
    fn extent(&self) -> [usize; 2] {
        let [from, to] = self.columns();
        let middle = from.midpoint(to);
        [
            from.min(to).min(middle.saturating_sub(HALF_LABEL)),
            from.max(to).max(middle + HALF_LABEL),
        ]
    }

    /// Runs take the lowest free lane in this order, which makes few of them cross.
    fn turn(&self) -> (u8, isize) {
        let [from, to] = self.columns().map(|column| column as isize);
        match self.ends {
            [Some(start), Some(end)] if start.spot.line == end.spot.line => (0, (from - to).abs()),
            [Some(start), Some(_)] => {
                let leans_right = start.is_on_top() == (from < to);
                (2, if leans_right { -from - to } else { from + to })
            }
            [Some(end), None] | [None, Some(end)] if end.is_on_top() => (1, from + to),
            _ => (3, -from - to),
        }
    }
}

impl ArcLayout {
    /// Each arc is the places in `tokens` of a word and of its site.
    pub(super) fn new(
        tokens: &[&str],
        arcs: &[[usize; 2]],
        meter: &mut Meter,
    ) -> Result<Self, LimitError> {
        let spots = wrap(tokens, arcs);
        let ends = ends_of(arcs, &spots);
        let lines = spots.last().map_or(0, |spot| spot.line + 1);
        let mut bands: Vec<Vec<Run>> = (0..lines).map(|_| Vec::new()).collect();
        for (arc, &[start, end]) in ends.iter().enumerate() {
            let mut add = |band: usize, ends| bands[band].push(Run { arc, ends, lane: 0 });
            if start.band == end.band {
                add(start.band, [Some(start), Some(end)]);
            } else {
                add(start.band, [Some(start), None]);
                add(end.band, [None, Some(end)]);
            }
        }

        let mut routes: Vec<Route> = arcs.iter().map(|_| Route::default()).collect();
        // For each arc, the heights of its lanes at the word's end and at the site's.
        let mut lane_ys = vec![[0.0; 2]; arcs.len()];
        let mut line_ys: Vec<f64> = Vec::new();
        for runs in &mut bands {
            meter.check()?;
            runs.sort_by_key(Run::turn);
            let mut lanes = Lanes::default();
            for run in runs.iter_mut() {
                run.lane = lanes.take(run.extent());
            }
            let height = match lanes.count() {
                0 => 3.0 * HALF_LINE,
                count => 2.0 * (CLEARANCE + STEM) + LANE_HEIGHT * (count - 1) as f64,
            };
            let line_y = line_ys.last().unwrap_or(&0.0) + height;
            line_ys.push(line_y);
            for run in runs.iter() {
                meter.check()?;
                let y = line_y - CLEARANCE - STEM - LANE_HEIGHT * run.lane as f64;
                for side in [0, 1].into_iter().filter(|&side| run.ends[side].is_some()) {
                    lane_ys[run.arc][side] = y;
                }
                let label = point(x_of(label_column(run, runs)), y);
                routes[run.arc].labels.push(label);
            }
        }

        let middle = |spot: Spot| point(x_of(spot.column), line_ys[spot.line]);
        let tip = |end: End| {
            let Point { x, y } = middle(end.spot);
            point(
                x,
                if end.is_on_top() {
                    y - CLEARANCE
                } else {
                    y + CLEARANCE
                },
            )
        };
        let mut margin = Lanes::default();
        let mut shortest_first: Vec<usize> = (0..arcs.len()).collect();
        shortest_first.sort_by_key(|&arc| ends[arc][0].band.abs_diff(ends[arc][1].band));
        for arc in shortest_first {
            let [start, end] = ends[arc];
            let [first_y, last_y] = lane_ys[arc];
            let corners = &mut routes[arc].corners;
            corners.extend([tip(start), point(tip(start).x, first_y)]);
            if start.band != end.band {
                let lane = margin.take([start.band.min(end.band), start.band.max(end.band)]);
                let x = -MARGIN_LANE_WIDTH * (1 + lane) as f64;
                corners.extend([point(x, first_y), point(x, last_y)]);
            }
            corners.extend([point(tip(end).x, last_y), tip(end)]);
        }
        let words = spots.into_iter().map(middle).collect();
        Ok(Self { words, routes })
    }
}

fn x_of(column: usize) -> f64 {
    COLUMN * column as f64
}

/// Gives each word a line and a column, with room for the arcs that end at it.
fn wrap(tokens: &[&str], arcs: &[[usize; 2]]) -> Vec<Spot> {
    let mut ends = vec![0; tokens.len()];
    for &token in arcs.iter().flatten() {
        ends[token] += 1;
    }
    let mut spots = Vec::new();
    let mut line = 0;
    let mut used = 0;
    for (token, ends) in tokens.iter().zip(ends) {
        let mut half = (Font::Word.width(token) / 2.0 / COLUMN).round() as usize + 1;
        if ends > 0 {
            // The arc between two neighbours must be long enough for its label.
            half = half.max(ends.min(MOST_ENDS_APART) + HALF_LABEL + 1);
        }
        if used > 0 && used + 2 * half > LINE_COLUMNS {
            line += 1;
            used = 0;
        }
        let column = used + half + (used + half + line) % 2;
        spots.push(Spot { line, column });
        used = column + half;
    }
    spots
}

/// The two ends of each arc. Those that meet one side of a word stand next to each other.
fn ends_of(arcs: &[[usize; 2]], spots: &[Spot]) -> Vec<[End; 2]> {
    let end = |own: usize, other: usize| End {
        spot: spots[own],
        band: spots[own].line + usize::from(spots[other].line > spots[own].line),
    };
    let mut ends: Vec<[End; 2]> = arcs
        .iter()
        .map(|&[word, site]| [end(word, site), end(site, word)])
        .collect();

    // From left to right: arcs back along the line, those through the margin, those to a neighbouring line, and
    // those forward along the line. On either hand, the shortest arc is outermost, so that the others can clear it.
    let rank = |own: End, other: End| {
        let column = other.spot.column as isize;
        match own.spot.line.abs_diff(other.spot.line) {
            0 if other.spot.column < own.spot.column => (0, -column),
            0 => (3, -column),
            1 => (2, column),
            _ => (1, 0),
        }
    };
    let mut order = Vec::new();
    for (arc, pair) in ends.iter().enumerate() {
        for side in [0, 1] {
            let word_and_band = (arcs[arc][side], pair[side].band);
            order.push((word_and_band, rank(pair[side], pair[1 - side]), arc, side));
        }
    }
    order.sort_unstable();
    for together in order.chunk_by(|one, other| one.0 == other.0) {
        let apart = together.len().min(MOST_ENDS_APART);
        for (place, &(_, _, arc, side)) in together.iter().enumerate() {
            let column = &mut ends[arc][side].spot.column;
            *column = *column + 2 * (place * apart / together.len()) - 2 * (apart / 2);
        }
    }
    ends
}

/// The place on a run where its label hides the fewest other arcs, and of those the nearest to the run's word.
/// An arc between two words has its label by the site, where it tells the arcs of one word apart.
fn label_column(run: &Run, band: &[Run]) -> usize {
    let [from, to] = run.columns();
    let (left, right) = (from.min(to), from.max(to));
    let inset = HALF_LABEL + 2;
    if right - left < 2 * inset {
        return from.midpoint(to);
    }
    let mut crossed = vec![false; right - left + 1];
    for other in band {
        for end in other.ends.into_iter().flatten() {
            let passes = end.is_on_top() == (other.lane > run.lane);
            if passes && other.lane != run.lane && (left..=right).contains(&end.spot.column) {
                crossed[end.spot.column - left] = true;
            }
        }
    }
    let anchor = if run.ends[1].is_some() { to } else { from };
    let cost = |&column: &usize| {
        let covered = &crossed[column - left + 1 - HALF_LABEL..column - left + HALF_LABEL];
        let hidden = covered.iter().filter(|&&crossed| crossed).count();
        (hidden, column.abs_diff(anchor))
    };
    (left + inset..=right - inset)
        .min_by_key(cost)
        .unwrap_or(left)
}

/// Stacks stretches that overlap, each above all the earlier ones that it meets.
#[derive(Default)]
struct Lanes {
    /// For each place, the number of lanes up to the highest that is taken there.
    heights: Vec<usize>,
}

impl Lanes {
    fn take(&mut self, [first, last]: [usize; 2]) -> usize {
        if self.heights.len() <= last {
            self.heights.resize(last + 1, 0);
        }
        let stretch = &mut self.heights[first..=last];
        let lane = stretch.iter().copied().max().unwrap_or(0);
        stretch.fill(lane + 1);
        lane
    }

    fn count(&self) -> usize {
        self.heights.iter().copied().max().unwrap_or(0)
    }
}
