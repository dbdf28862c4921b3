//! What a report shows of one sentence when its row is opened: text, and pictures.

use earley_forest::{Choice, Figure, Forest, OwnedTree};
use serde::Serialize;

use crate::explain::{ChoiceTable, Explanation};
use crate::outcome::Outcome;
use crate::picture;
use crate::problem::Problem;
use crate::selection::listed;
use crate::sites::Sites;

const MOST_CHOICES: usize = 12;
const MOST_TREES: usize = 3;
const MOST_NODES_IN_A_TREE: usize = 2000;

#[derive(Serialize)]
pub(super) struct Details<'a> {
    /// The lines of `earley attachments`, if the sentence has a preposition.
    attachments: Option<String>,
    cycle: Option<String>,
    choices: Vec<ChoiceTable>,
    more_choices: usize,
    left_out: Option<String>,
    trees: &'a [OwnedTree],
}

/// It has neither picture if the sentence is too long to draw.
#[derive(Default, Serialize)]
pub(super) struct ForestPicture {
    forest: Option<String>,
    is_folded: bool,
    /// In place of a forest that would be a tangle.
    choices: Option<String>,
}

fn first_trees(forest: &Forest) -> Result<Vec<OwnedTree>, Problem> {
    Ok(listed(forest)?.take(MOST_TREES).collect::<Result<_, _>>()?)
}

/// The first trees. They come from the thinned forest, if that is sure to hold the best ones.
pub(super) fn first_probable_trees(outcome: &Outcome) -> Result<Vec<OwnedTree>, Problem> {
    if let Some(thinned) = &outcome.thinned {
        let trees = first_trees(&thinned.forest)?;
        let is_among_the_best = |tree: &OwnedTree| thinned.beats_all_left_out(&tree.tree());
        if trees.len() == MOST_TREES && trees.iter().all(is_among_the_best) {
            return Ok(trees);
        }
    }
    first_trees(outcome.forest()?)
}

fn are_too_large(trees: &[OwnedTree]) -> bool {
    trees
        .iter()
        .any(|tree| tree.tree().preorder().len() >= MOST_NODES_IN_A_TREE)
}

pub(super) fn forest_picture(
    outcome: &Outcome,
    explanation: &Explanation<'_>,
    choices: &[Choice<'_>],
    trees: &[OwnedTree],
) -> Result<ForestPicture, Problem> {
    let mut picture = ForestPicture::default();
    if are_too_large(trees) {
        return Ok(picture);
    }
    match picture::readable_forest(outcome)? {
        Some((forest, is_folded)) => {
            picture.forest = Some(forest);
            picture.is_folded = is_folded;
        }
        None => picture.choices = Some(explanation.ambiguity.draw(choices)?),
    }
    Ok(picture)
}

pub(super) fn trees_picture(trees: &[OwnedTree]) -> Result<Option<String>, Problem> {
    if are_too_large(trees) {
        return Ok(None);
    }
    let mut figure = Figure::new();
    for (number, tree) in (1..).zip(trees) {
        figure.add(&format!("Tree {number}"), tree.tree());
    }
    Ok(Some(figure.try_to_svg()?))
}

pub(super) fn details<'a>(
    explanation: &Explanation<'_>,
    choices: &[Choice<'_>],
    trees: &'a [OwnedTree],
    prepositions: Option<&Sites>,
) -> Details<'a> {
    let in_words = |sites: &Sites| {
        let mut text = Vec::new();
        // Writing to memory cannot fail.
        _ = sites.write_text(&mut text);
        String::from_utf8_lossy(&text).into_owned()
    };
    Details {
        attachments: prepositions.map(in_words),
        cycle: explanation.cycle(),
        choices: choices
            .iter()
            .take(MOST_CHOICES)
            .map(|choice| explanation.tell(choice))
            .collect(),
        more_choices: choices.len().saturating_sub(MOST_CHOICES),
        left_out: explanation.left_out(),
        trees,
    }
}
