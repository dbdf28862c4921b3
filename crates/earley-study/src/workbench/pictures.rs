//! The views that show all of a sentence's trees at once.

use earley_forest::{Error, ViewOptions};

use super::answers::Picture;
use super::questions::View;
use crate::outcome::Outcome;
use crate::picture;
use crate::problem::Problem;
use crate::sites::SiteOptions;
use crate::wording;

/// A picture of the first size is easy to read. One past the second is a tangle.
const MOST_NODES: [u64; 2] = [70, 120];
/// With weights, ever more of the unlikely trees are left out until the picture is small enough.
const LEAST_PROBABILITIES: [f64; 4] = [0.01, 0.05, 0.15, 0.3];

const TOO_LARGE: &str =
    "This forest is too large to draw. Answer some of the questions in the Tree view to narrow it.";

pub(super) fn draw(outcome: &Outcome, view: View) -> Result<Picture, Problem> {
    let count = outcome.counted()?.clone();
    let (svg, caption) = match view {
        View::Forest => forest(outcome)?,
        View::Attachments => attachments(outcome)?,
    };
    Ok(Picture {
        count,
        svg,
        caption,
    })
}

fn forest(outcome: &Outcome) -> Result<(Option<String>, String), Problem> {
    if outcome.has_readings() {
        let caption = "Each coloured marker is one way to build a phrase, and shows its probability. A triangle is a phrase that is the same in all the readings that are drawn.";
        return Ok(match picture::readable_forest(outcome)? {
            Some((svg, _)) => (Some(svg), caption.to_owned()),
            None => (None, TOO_LARGE.to_owned()),
        });
    }
    let thresholds: &[f64] = if outcome.forest()?.is_weighted() {
        &LEAST_PROBABILITIES
    } else {
        &[0.0]
    };
    let attempts = MOST_NODES
        .iter()
        .flat_map(|&nodes| thresholds.iter().map(move |&least| (nodes, least)));
    for (most_nodes, least) in attempts {
        let kept = if least > 0.0 {
            outcome.likely(least)
        } else {
            outcome.clone()
        };
        for is_folded in [false, true] {
            let options = ViewOptions::default()
                .max_nodes(most_nodes)
                .ambiguous_only(is_folded);
            let view = match kept.forest()?.view(&options) {
                Err(Error::TooLarge { .. }) => continue,
                other => other?,
            };
            let mut caption = if kept.counted()? == outcome.counted()? {
                "Each coloured marker is one way to build a phrase, and shows how many trees use it, or its probability.".to_owned()
            } else {
                let trees = wording::trees(kept.counted()?);
                format!(
                    "Only the likely trees are drawn ({trees}): each phrase has a probability of at least {least}, or is in the best tree."
                )
            };
            if is_folded {
                caption += " A phrase that has just one tree is folded into a triangle.";
            }
            return Ok((Some(view.try_to_svg()?), caption));
        }
    }
    Ok((None, TOO_LARGE.to_owned()))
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
