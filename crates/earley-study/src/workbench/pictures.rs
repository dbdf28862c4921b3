//! The views that show all of a sentence's trees at once.

use earley_forest::{DrawnPhrase, Fold, Framing, ViewOptions};

use super::answers::Picture;
use super::questions::View;
use crate::outcome::Outcome;
use crate::picture::view_within;
use crate::problem::Problem;
use crate::sites::SiteOptions;
use crate::wording;

/// A picture of the first size is easy to read. One past the second is a tangle.
const MOST_NODES: [u64; 2] = [70, 120];
/// A picture of readings has few choices, so it can have more nodes.
const MOST_NODES_OF_READINGS: u64 = 200;
/// A reader who opens phrases by hand may go further.
const MOST_NODES_OPENED: u64 = 1000;
/// With weights, ever more of the unlikely trees are left out until the picture is small enough.
const LEAST_PROBABILITIES: [f64; 4] = [0.01, 0.05, 0.15, 0.3];

/// A forest that is too large for its pane is first drawn with these smaller gaps.
const SPACINGS: [f64; 3] = [1.0, 0.65, 0.4];
/// If that is not enough, readings give way until there are only so many markers.
const FEWER_MARKERS: [usize; 3] = [7, 4, 2];
/// A forest with no triangles is first given some, of up to so many words.
const LONGEST_FOLDS: [usize; 4] = [3, 6, 12, 24];

const TOO_LARGE: &str =
    "This forest is too large to draw. Answer some of the questions in the Tree view to narrow it.";

/// What the page says of the place for a forest.
pub(super) struct Pane {
    /// The width and height of the largest picture that can be read there.
    pub(super) room: Option<[f64; 2]>,
    pub(super) folds: Vec<Fold>,
}

pub(super) fn draw(outcome: &Outcome, view: View, pane: &Pane) -> Result<Picture, Problem> {
    let count = outcome.counted()?.clone();
    let mut phrases = Vec::new();
    let (svg, caption) = match view {
        View::Attachments => attachments(outcome)?,
        View::Forest => match part_to_draw(outcome)? {
            None => (None, TOO_LARGE.to_owned()),
            Some((kept, options)) => {
                let svg;
                (svg, phrases) = framed(&kept, &options, pane)?;
                (Some(svg), forest_caption(outcome, &kept)?)
            }
        },
    };
    Ok(Picture {
        count,
        svg,
        caption,
        phrases,
    })
}

/// The trees that can be drawn without a tangle, and how.
fn part_to_draw(outcome: &Outcome) -> Result<Option<(Outcome, ViewOptions)>, Problem> {
    let (sizes, thresholds): (&[u64], &[f64]) = if outcome.has_readings() {
        (&[MOST_NODES_OF_READINGS], &[0.0])
    } else if outcome.forest()?.is_weighted() {
        (&MOST_NODES, &LEAST_PROBABILITIES)
    } else {
        (&MOST_NODES, &[0.0])
    };
    for &most_nodes in sizes {
        for &least in thresholds {
            let kept = if least > 0.0 {
                outcome.likely(least)
            } else {
                outcome.clone()
            };
            if let Some((_, is_folded)) = view_within(&kept, most_nodes)? {
                let options = ViewOptions::default()
                    .max_nodes(MOST_NODES_OPENED)
                    .ambiguous_only(is_folded);
                return Ok(Some((kept, options)));
            }
        }
    }
    Ok(None)
}

/// The ways to make a picture smaller, from the one that loses least.
fn framings(outcome: &Outcome, has_triangles: bool) -> Vec<Framing> {
    let mut framings = vec![Framing::default()];
    if !has_triangles {
        framings.extend(LONGEST_FOLDS.map(|words| Framing {
            longest_fold: Some(words),
            ..Framing::default()
        }));
    }
    if outcome.has_readings() {
        let longest_fold = framings.last().and_then(|framing| framing.longest_fold);
        framings.extend(FEWER_MARKERS.map(|most_markers| Framing {
            most_markers,
            longest_fold,
            ..Framing::default()
        }));
    }
    let spaced = |framing: Framing| {
        SPACINGS.map(|spacing| Framing {
            spacing,
            ..framing.clone()
        })
    };
    framings.into_iter().flat_map(spaced).collect()
}

/// The first framing that fits the room. If none does, the reader must zoom in any case, so nothing more is left out.
fn fitting(outcome: &Outcome, options: &ViewOptions, room: [f64; 2]) -> Result<Framing, Problem> {
    let has_triangles = outcome.view(options, None)?.has_triangles();
    for framing in framings(outcome, has_triangles) {
        let view = outcome.view(&options.clone().framing(framing.clone()), None)?;
        let [width, height] = view.svg_size()?;
        if width <= room[0] && height <= room[1] {
            return Ok(framing);
        }
    }
    Ok(Framing {
        spacing: SPACINGS[SPACINGS.len() - 1],
        ..Framing::default()
    })
}

fn framed(
    outcome: &Outcome,
    options: &ViewOptions,
    pane: &Pane,
) -> Result<(String, Vec<DrawnPhrase>), Problem> {
    // The framing is chosen without the reader's folds, so that a click changes only the phrase that was clicked.
    let mut framing = match pane.room {
        Some(room) => fitting(outcome, options, room)?,
        None => Framing::default(),
    };
    framing.by_hand.clone_from(&pane.folds);
    let view = outcome.view(&options.clone().framing(framing), None)?;
    Ok((view.try_to_svg()?, view.phrases()))
}

fn forest_caption(outcome: &Outcome, kept: &Outcome) -> Result<String, Problem> {
    let lead = if kept.counted()? != outcome.counted()? {
        format!(
            "Only the likely trees are drawn ({}).",
            wording::trees(kept.counted()?)
        )
    } else if outcome.forest()?.is_weighted() {
        "A marker is one way to build a phrase, with its probability.".to_owned()
    } else {
        "A marker is one way to build a phrase, with its number of trees.".to_owned()
    };
    Ok(lead + " Click a label to fold or open it.")
}

fn attachments(outcome: &Outcome) -> Result<(Option<String>, String), Problem> {
    let forest = outcome.forest()?;
    let Some(label) = forest.grammar().label("PP") else {
        return Ok((
            None,
            "This view shows where prepositional phrases attach, and the grammar has no label PP."
                .to_owned(),
        ));
    };
    let sites = outcome.sites(&SiteOptions::new([label]))?;
    if sites.words().is_empty() {
        return Ok((
            None,
            "No prepositional phrase attaches to a word of this sentence.".to_owned(),
        ));
    }
    let figure = if forest.is_weighted() {
        "probability"
    } else {
        "share of the trees"
    };
    let caption = format!(
        "Each arc goes from a preposition to a word that it may attach to, and is marked with its {figure}."
    );
    Ok((Some(sites.to_svg()?), caption))
}
