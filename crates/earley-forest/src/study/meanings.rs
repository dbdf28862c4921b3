//! The distinct values that a sentence's trees give to one feature of the root.

use earley_core::LimitError;
use earley_core::derivations::{NodeRef, Number};
use serde::Serialize;

use crate::forest::Forest;
use crate::value::{Count, Counting};

/// A value of the root's feature, and how many trees have it. It serialises as `value` and `trees`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Meaning {
    value: Option<String>,
    trees: Count,
}

impl Meaning {
    /// The value in NLTK's notation, and a logic term without its angle brackets. `None` if the root lacks the feature.
    pub fn value(&self) -> Option<&str> {
        self.value.as_deref()
    }

    /// The number of trees.
    pub fn trees(&self) -> &Count {
        &self.trees
    }
}

impl Forest {
    /// Each distinct value of a feature of the root, the commonest first. `feature` may be a path, such as `SEM.CORE`.
    ///
    /// ```
    /// use earley_study::{Forest, Grammar};
    ///
    /// let grammar: Grammar = r"S[SEM=<?p(ada)>] -> 'ada' V[SEM=?p]; V[SEM=<\x.hum(x)>] -> 'hums'".parse()?;
    /// let meanings = Forest::parse(&grammar, "ada hums")?.meanings("SEM")?;
    /// assert_eq!(meanings[0].value(), Some("hum(ada)"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a limit is passed.
    pub fn meanings(&self, feature: &str) -> Result<Vec<Meaning>, LimitError> {
        let forest = self.whole()?;
        let counts = forest.closed_inside(&Counting, &forest.derivations.budget())?;
        let roots: Vec<NodeRef> = forest.roots().iter().map(|root| root.at).collect();
        let mut meanings = Vec::new();
        for (value, roots) in forest.derivations.by_value(&roots, feature)? {
            let mut trees = Count::zero();
            for root in roots {
                trees.add_product(counts.of(root), &Count::one());
            }
            meanings.push(Meaning { value, trees });
        }
        meanings.sort_by(|first, second| {
            second
                .trees
                .cmp(&first.trees)
                .then_with(|| first.value.cmp(&second.value))
        });
        Ok(meanings)
    }
}
