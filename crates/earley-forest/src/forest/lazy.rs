//! Parsing a sentence again, when more is asked of it than its first parse kept.

use std::sync::{Arc, OnceLock};

use earley_core::derivations::{Budget, Reached};
use earley_core::{Grammar, Lattice, LimitError, Parser};

use super::Forest;

/// The forest of all a sentence's trees, which is made only if it is asked for. It follows a parse that kept less than that.
#[derive(Debug)]
pub struct LazyForest {
    /// The grammar that was used.
    pub grammar: Grammar,
    /// The parser's input.
    pub lattice: Arc<Lattice>,
    made: OnceLock<Forest>,
}

impl LazyForest {
    /// Nothing is parsed yet.
    pub fn new(grammar: Grammar, lattice: Arc<Lattice>) -> Self {
        Self {
            grammar,
            lattice,
            made: OnceLock::new(),
        }
    }

    /// The first call parses the sentence again, which must have a parse, and lets `finish` give the forest its tokens.
    pub fn get(
        &self,
        budget: Budget,
        finish: impl FnOnce(Forest) -> Forest,
    ) -> Result<&Forest, LimitError> {
        if let Some(forest) = self.made.get() {
            return Ok(forest);
        }
        match Parser::new(&self.grammar)
            .parse_within(&self.lattice, budget)?
            .into_derivations()?
        {
            Reached::AllTrees(all) => Ok(self.made.get_or_init(|| finish(Forest::of(all)))),
            // The same input gave a parse before, so nothing but a stop from outside can have changed that.
            _ => Err(LimitError::Cancelled),
        }
    }
}

/// A copy is about to get other tokens or labels, so it starts afresh.
impl Clone for LazyForest {
    fn clone(&self) -> Self {
        Self::new(self.grammar.clone(), Arc::clone(&self.lattice))
    }
}
