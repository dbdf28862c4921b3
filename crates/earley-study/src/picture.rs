//! The one picture of a sentence that a reader is best served by.

use earley_forest::{Error, Forest, ViewOptions};

use crate::explain::Focus;
use crate::outcome::Outcome;
use crate::problem::Problem;

/// The picture of a forest with more trees, or more nodes, is a tangle.
const MOST_TREES: u64 = 8;
const MOST_NODES: u64 = 200;

/// The forest as SVG and whether it had to be folded, unless it would be a tangle.
pub(crate) fn readable_forest(outcome: &Outcome) -> Result<Option<(String, bool)>, Problem> {
    if outcome
        .counted()?
        .to_u64()
        .is_none_or(|count| count > MOST_TREES)
    {
        return Ok(None);
    }
    let forest: &Forest = outcome.forest()?;
    for is_folded in [false, true] {
        match forest.view(
            &ViewOptions::default()
                .max_nodes(MOST_NODES)
                .ambiguous_only(is_folded),
        ) {
            Ok(view) => return Ok(Some((view.try_to_svg()?, is_folded))),
            Err(Error::TooLarge { .. }) => {}
            Err(error) => return Err(error.into()),
        }
    }
    Ok(None)
}

/// The fragments of a sentence, for a page.
pub(crate) struct ShownFragments {
    pub(crate) brackets: String,
    /// `None` if they are too large to draw.
    pub(crate) svg: Option<String>,
}

pub(crate) fn fragments(outcome: &Outcome) -> Option<ShownFragments> {
    const MOST_NODES_DRAWN: usize = 2000;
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
    /// The forest as SVG; or its choices, if the forest would be a tangle; or the fragments, if there is no parse.
    ///
    /// # Errors
    ///
    /// If there is nothing to draw, or a limit is passed.
    pub fn picture(&self) -> Result<String, Problem> {
        if let Some(svg) = fragments(self).and_then(|shown| shown.svg) {
            return Ok(svg);
        }
        match readable_forest(self)? {
            Some((forest, _)) => Ok(forest),
            None => Ok(self.explain(&Focus::readable())?.to_svg()?),
        }
    }
}
