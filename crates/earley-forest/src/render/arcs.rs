//! A sentence, with an arc from each preposition to each word that it may attach to.

use earley_core::LimitError;
use earley_core::derivations::{Budget, Meter};

use super::arc_layout::ArcLayout;
use super::canvas::{Canvas, Font, HALF_LINE, Point, fill, point, stroke};
use super::style;

/// Neighbours differ most, and all are dark enough for small text. After the last, the first comes again.
const COLOURS: [&str; 10] = [
    "#0072b2", "#d55e00", "#00875f", "#b5488a", "#9a6a00", "#5b4bc4", "#c1272d", "#0a8a9e",
    "#5f7a00", "#6b4a3a",
];
const CORNER_RADIUS: f64 = 9.0;
const ARROW_LENGTH: f64 = 9.0;

/// One way in which a word may attach.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct AttachmentArc {
    /// The place among the tokens, from 0, of the word that attaches.
    pub word: usize,
    /// The place of the word that it attaches to.
    pub site: usize,
    /// From 0 to 1.
    pub probability: f64,
}

/// An SVG document. A long sentence is wrapped to fit a page.
///
/// The arcs of one word must be together. An arc with an end outside the sentence is left out.
///
/// # Errors
///
/// If a limit is passed.
pub fn attachment_arcs(
    tokens: &[&str],
    arcs: &[AttachmentArc],
    budget: Budget,
) -> Result<String, LimitError> {
    let mut meter = Meter::new(budget);
    let mut arcs = arcs.to_vec();
    arcs.retain(|arc| arc.word.max(arc.site) < tokens.len());
    let ends: Vec<[usize; 2]> = arcs.iter().map(|arc| [arc.word, arc.site]).collect();
    let layout = ArcLayout::new(tokens, &ends, &mut meter)?;

    let mut colours = vec![None; tokens.len()];
    let of_each_word = arcs.chunk_by(|one, other| one.word == other.word);
    for (together, colour) in of_each_word.zip(COLOURS.into_iter().cycle()) {
        colours[together[0].word] = Some(colour);
    }
    let colour_of = |arc: &AttachmentArc| colours[arc.word].unwrap_or(style::EDGE);

    let mut canvas = Canvas::default();
    // A word that attaches stands in a box of its colour, wide enough for all its arcs to start from.
    let mut widths: Vec<f64> = tokens.iter().map(|token| Font::Word.width(token)).collect();
    for (arc, route) in arcs.iter().zip(&layout.routes) {
        let off_centre = (route.corners[0].x - layout.words[arc.word].x).abs();
        widths[arc.word] = widths[arc.word].max(2.0 * off_centre + 8.0);
    }
    for (place, (token, &middle)) in tokens.iter().zip(&layout.words).enumerate() {
        if let Some(colour) = colours[place] {
            draw_box(&mut canvas, middle, widths[place], colour);
        }
        canvas.word(middle, style::INK, token);
        canvas.charge(&mut meter)?;
    }
    // Likelier arcs lie over less likely ones, and labels over all of them.
    let mut routed: Vec<_> = arcs.iter().zip(&layout.routes).collect();
    routed.sort_by(|one, other| one.0.probability.total_cmp(&other.0.probability));
    for &(arc, route) in &routed {
        draw_arc(&mut canvas, &route.corners, arc.probability, colour_of(arc));
        canvas.charge(&mut meter)?;
    }
    for &(arc, route) in &routed {
        let text = style::percent(arc.probability);
        for &middle in &route.labels {
            let size = [Font::Small.width(&text) + 3.0, 12.0];
            canvas.rounded_box(middle, size, 4.0, &fill(style::PAPER));
            canvas.note("probability", middle, colour_of(arc), &text);
        }
        canvas.charge(&mut meter)?;
    }
    meter.check()?;
    Ok(canvas.finish(&format!("Attachments in: {}", tokens.join(" "))))
}

fn draw_box(canvas: &mut Canvas, middle: Point, inner_width: f64, colour: &str) {
    let size = [inner_width + 8.0, 2.0 * HALF_LINE + 2.0];
    let outline = stroke(colour, 1.5);
    let look = format!("class=\"attaches\" fill=\"{colour}\" fill-opacity=\"0.14\" {outline}");
    canvas.rounded_box(middle, size, 6.0, &look);
}

fn draw_arc(canvas: &mut Canvas, corners: &[Point], probability: f64, colour: &str) {
    let &[ref earlier @ .., last_corner, tip] = corners else {
        return;
    };
    // The line stops at the base of the arrowhead, which a thick one would otherwise blunt.
    let base = towards(tip, last_corner, ARROW_LENGTH);
    let curves = rounded(&[earlier, &[last_corner, base]].concat());
    let width = (8.0 + 32.0 * probability.clamp(0.0, 1.0)).round() / 10.0;
    let line = stroke(colour, width);
    canvas.curve(&curves, &format!("class=\"arc\" {line}"));
    let half = 2.8 + width / 2.0;
    let head = [
        point(base.x - half, base.y),
        tip,
        point(base.x + half, base.y),
    ];
    canvas.line(&head, &fill(colour));
}

/// The point that lies `length` from `from` on the way to `to`, but no further than half way.
fn towards(from: Point, to: Point, length: f64) -> Point {
    let share = (length / (to.x - from.x).hypot(to.y - from.y)).min(0.5);
    point(
        from.x + share * (to.x - from.x),
        from.y + share * (to.y - from.y),
    )
}

/// The points of cubic curves that follow straight lines through `corners`, and round each corner off.
fn rounded(corners: &[Point]) -> Vec<Point> {
    let mut points = vec![corners[0]];
    let straight_to = |points: &mut Vec<Point>, end: Point| points.extend([end; 3]);
    for three in corners.windows(3) {
        let corner = three[1];
        straight_to(&mut points, towards(corner, three[0], CORNER_RADIUS));
        points.extend([corner, corner, towards(corner, three[2], CORNER_RADIUS)]);
    }
    straight_to(&mut points, corners[corners.len() - 1]);
    points
}
