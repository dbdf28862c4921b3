//! The one picture of a sentence that a reader is best served by.

use earley_forest::{Error, Figure, Forest, View, ViewOptions};

use crate::explain::Focus;
use crate::outcome::Outcome;
use crate::problem::Problem;

/// The picture of a forest with more trees, or more nodes, is a tangle.
const MOST_TREES: u64 = 8;
const MOST_NODES: u64 = 200;
/// The most nodes in a picture of trees.
const MOST_NODES_DRAWN: usize = 2000;

/// The forest in at most so many nodes, and whether it had to be folded for that.
pub(crate) fn view_within(
    outcome: &Outcome,
    most_nodes: u64,
) -> Result<Option<(View<'_>, bool)>, Problem> {
    for is_folded in [false, true] {
        let options = ViewOptions::default()
            .max_nodes(most_nodes)
            .ambiguous_only(is_folded);
        match outcome.view(&options, None) {
            Ok(view) => return Ok(Some((view, is_folded))),
            Err(problem) if problem.is_of_size() => {}
            Err(problem) => return Err(problem),
        }
    }
    Ok(None)
}

/// The forest as SVG and whether it had to be folded, unless it would be a tangle.
pub(crate) fn readable_forest(outcome: &Outcome) -> Result<Option<(String, bool)>, Problem> {
    if outcome.has_readings() {
        return match outcome.view(&ViewOptions::default().max_nodes(MOST_NODES), None) {
            Ok(view) => Ok(Some((view.try_to_svg()?, false))),
            Err(problem) if problem.limit().is_none() => Ok(None),
            Err(problem) => Err(problem),
        };
    }
    if outcome
        .counted()?
        .to_u64()
        .is_none_or(|count| count > MOST_TREES)
    {
        return Ok(None);
    }
    let Some((view, is_folded)) = view_within(outcome, MOST_NODES)? else {
        return Ok(None);
    };
    Ok(Some((view.try_to_svg()?, is_folded)))
}

/// The best tree as SVG, if the grammar has weights, some tree is best, and it is not too large to draw.
fn best_tree(outcome: &Outcome) -> Result<Option<String>, Problem> {
    let forest: &Forest = outcome.forest()?;
    let best = match forest.is_weighted().then(|| forest.best_trees()) {
        None | Some(Err(Error::NoBest(_))) => None,
        Some(trees) => trees?.next().transpose()?,
    };
    let Some(best) = best.filter(|tree| tree.preorder().len() <= MOST_NODES_DRAWN) else {
        return Ok(None);
    };
    let count = outcome.counted()?;
    let caption = match count.to_u64() {
        Some(1) => "The only tree".to_owned(),
        _ if count.is_infinite() => "The best of infinitely many trees".to_owned(),
        _ => format!("The best of {} trees", count.abbreviated()),
    };
    let mut figure = Figure::new();
    figure.add(&caption, best);
    Ok(Some(figure.try_to_svg()?))
}

/// The fragments of a sentence, for a page.
pub(crate) struct ShownFragments {
    pub(crate) brackets: String,
    /// `None` if they are too large to draw.
    pub(crate) svg: Option<String>,
}

pub(crate) fn fragments(outcome: &Outcome) -> Option<ShownFragments> {
    let fragments = outcome
        .fragments()
        .ok()
        .filter(|fragments| !fragments.trees().is_empty())?;
    let nodes: usize = fragments
        .trees()
        .iter()
        .map(|tree| tree.tree().preorder().len())
        .sum();
    let svg = (nodes <= MOST_NODES_DRAWN)
        .then(|| fragments.figure().try_to_svg().ok())
        .flatten();
    Some(ShownFragments {
        brackets: fragments.to_string(),
        svg,
    })
}

impl Outcome {
    /// The forest as SVG; or the fragments, if there is no parse. If the forest would be a tangle, it is the best tree,
    /// or without weights the choices.
    ///
    /// # Errors
    ///
    /// If there is nothing to draw, or a limit is passed.
    pub fn picture(&self) -> Result<String, Problem> {
        if let Some(svg) = fragments(self).and_then(|shown| shown.svg) {
            return Ok(svg);
        }
        if let Some((forest, _)) = readable_forest(self)? {
            return Ok(forest);
        }
        match best_tree(self)? {
            Some(tree) => Ok(tree),
            None => Ok(self.explain(&Focus::readable())?.to_svg()?),
        }
    }
}
