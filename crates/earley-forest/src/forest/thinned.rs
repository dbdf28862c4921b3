//! The probable part of a vast forest, for the answers that are about probabilities alone.

use earley_core::derivations::{FinishUses, Thinned};
use earley_core::{LimitError, Tokens};

use super::Forest;
use crate::Tree;

/// A forest that lacks its sentence's very improbable trees, and knows how much probability they have together.
#[derive(Debug)]
pub struct ThinnedForest {
    /// The trees that are left.
    pub forest: Forest,
    /// The natural logarithm of the weight of all trees, which is exact.
    pub log_probability: f64,
    /// The uses of the rules in all trees, if they are known. They are exact too.
    pub uses: Option<FinishUses>,
}

impl ThinnedForest {
    /// The forest of what the parser kept.
    pub fn new(thinned: Thinned, tokens: Tokens) -> Self {
        Self {
            forest: Forest::of(thinned.derivations).with_tokens(tokens),
            log_probability: thinned.log_probability,
            uses: thinned.uses,
        }
    }

    /// Whether one of the forest's trees is likelier than any that was left out.
    pub fn beats_all_left_out(&self, tree: &Tree<'_>) -> bool {
        // A tree is no more probable than any of its links.
        tree.log_probability() - self.log_probability >= Thinned::LEAST_PROBABILITY.ln()
    }

    /// The probability of the trees that are left out. No probability read off the forest is wrong by more.
    ///
    /// # Errors
    ///
    /// If a limit is passed.
    pub fn tolerance(&self) -> Result<f64, LimitError> {
        let Some(posterior) = self.forest.posterior()? else {
            return Ok(1.0);
        };
        let kept = (posterior.total().ln() - self.log_probability).exp();
        Ok((1.0 - kept).max(0.0))
    }
}
