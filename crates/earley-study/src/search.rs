//! A pattern's matches in one sentence.

use earley_forest::{Forest, Matches, Pattern};

use crate::outcome::Outcome;
use crate::problem::Problem;
use crate::selection::seed_for;
use crate::sites::reaches;
use crate::study::Study;
use crate::treebank_tree::TreebankTree;

impl Study {
    /// The outcome of a sentence that comes with its tree, so that it is searched under this study's limits.
    #[doc(hidden)]
    pub fn take_tree(&self, tree: &TreebankTree) -> Outcome {
        Outcome::of_treebank(tree.clone(), self.start_clock())
    }
}

impl Outcome {
    /// The matches of a pattern in the sentence's trees, each with its probability.
    ///
    /// Those below `min_probability` are left out. The default is 0.01 with weights, and 0 without or for
    /// [readings](Self::has_readings). The figures are exact for up to 10,000 trees. Beyond that they come from a sample, which
    /// is the same on every run, and [`Matches::tolerance`] gives their error.
    ///
    /// # Errors
    ///
    /// If there is no forest, the trees have no probabilities, or a limit is passed.
    pub fn search(
        &self,
        pattern: &Pattern,
        min_probability: Option<f64>,
    ) -> Result<Matches, Problem> {
        if let Some(tree) = self.treebank_tree() {
            return Ok(tree.search_within(pattern, self.budget())?);
        }
        // A forest of few trees may have been thinned because its chart was vast, but it must be searched whole.
        let is_thinned = self.thinned.is_some() && !Forest::is_searched_exactly(self.counted()?);
        let forest = if is_thinned {
            self.probable_forest()?
        } else {
            self.forest()?
        };
        let mut matches = forest.search(pattern, seed_for(self.tokens(), 0))?;
        if is_thinned {
            matches.add_tolerance(self.tolerance()?);
        }
        let least = min_probability.unwrap_or(self.least_probability_shown(forest));
        matches.retain(|found| reaches(found.probability(), least));
        Ok(matches)
    }
}
