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

impl Outcome {
    /// The forest as SVG; or its choices, if the forest would be a tangle.
    ///
    /// # Errors
    ///
    /// If there is no forest, or a limit is passed.
    pub fn picture(&self) -> Result<String, Problem> {
        match readable_forest(self)? {
            Some((forest, _)) => Ok(forest),
            None => Ok(self.explain(&Focus::readable())?.to_svg()?),
        }
    }
}
