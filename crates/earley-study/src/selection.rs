//! Which of a sentence's trees to show.

use std::fmt;

use earley_forest::{Count, Forest, LimitError, Order, OwnedTree, Tokens, Tree, View, ViewOptions};

use crate::outcome::Outcome;
use crate::problem::{Problem, Status};
use crate::wording;

/// A forest with a cycle has no numbering, so a tree of it is found by listing. This is as far as that goes.
const MOST_TREES_SKIPPED: u64 = 100_000;

/// Which trees to take from an [`Outcome`].
///
/// ```
/// use earley_study::{Grammar, Selection};
///
/// let grammar: Grammar = "S -> S S | 'a'".parse()?;
/// let outcome = earley_study::parse(&grammar, &"a ".repeat(50));
/// let drawn = outcome.trees(&Selection::Sample { draws: 3, seed: 7 })?;
/// assert_eq!(drawn.count(), 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Selection {
    /// The first so many.
    First(usize),
    /// Every tree. With a cycle, those that do not go round it.
    All,
    /// The tree with this number, from 1.
    Nth(Count),
    /// Trees drawn uniformly, with replacement.
    Sample {
        /// How many.
        draws: usize,
        /// The same seed gives the same trees for the same tokens.
        seed: u64,
    },
    /// Trees drawn by their probability, with replacement.
    WeightedSample {
        /// How many.
        draws: usize,
        /// The same seed gives the same trees for the same tokens.
        seed: u64,
    },
    /// So many of the best, the best first.
    Best(usize),
    /// The one tree whose brackets are expected to score best.
    Consensus,
}

impl Selection {
    /// Whether [`Options::only_best`](crate::Options::only_best) is enough for it.
    pub fn is_only_best(&self) -> bool {
        *self == Self::Best(1)
    }
}

/// The trees of a [`Selection`], made lazily. It borrows nothing.
pub struct Selected(Box<dyn Iterator<Item = Result<OwnedTree, LimitError>> + Send + Sync>);

impl Selected {
    /// The same trees, each as [`Tree::resolved`] gives it.
    #[must_use]
    pub fn resolved(self) -> Self {
        Self(Box::new(self.0.map(|tree| tree?.tree().resolved())))
    }
}

impl Iterator for Selected {
    type Item = Result<OwnedTree, LimitError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.0.next()
    }
}

impl fmt::Debug for Selected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Selected").finish_non_exhaustive()
    }
}

/// Mixes the tokens into the seed, as FNV-1a does. Sentences of one shape then get different draws, and a sentence
/// gets the same ones wherever in a file it stands.
fn seed_for(tokens: &Tokens, mut seed: u64) -> u64 {
    const FNV_PRIME: u64 = 0x100_0000_01b3;
    for byte in tokens.iter().flat_map(|token| token.bytes().chain([b' '])) {
        seed = (seed ^ u64::from(byte)).wrapping_mul(FNV_PRIME);
    }
    seed
}

impl Outcome {
    /// The selected trees.
    ///
    /// # Errors
    ///
    /// If there is no forest, a limit is passed, or the selection has no meaning for it: a cycle leaves no way to
    /// number the trees or to draw them uniformly.
    pub fn trees(&self, selection: &Selection) -> Result<Selected, Problem> {
        let forest = self.forest()?;
        let (order, most) = match *selection {
            Selection::First(most) => (Order::Listed, most),
            Selection::All => (Order::Listed, usize::MAX),
            Selection::Best(most) => (Order::Best, most),
            Selection::Sample { draws, seed } => {
                (Order::Uniform(seed_for(self.tokens(), seed)), draws)
            }
            Selection::WeightedSample { draws, seed } => {
                (Order::Weighted(seed_for(self.tokens(), seed)), draws)
            }
            Selection::Consensus => {
                let tree = OwnedTree::from(forest.consensus()?);
                return Ok(Selected(Box::new(std::iter::once(Ok(tree)))));
            }
            Selection::Nth(ref number) => {
                let tree = forest
                    .numbered()?
                    .get(number)
                    .transpose()
                    .map(|tree| tree.map(OwnedTree::from));
                return Ok(Selected(Box::new(tree.into_iter())));
            }
        };
        Ok(Selected(Box::new(forest.owned_trees(order)?.take(most))))
    }

    /// The forest with its rules whole, ready to draw, and perhaps with the tree of this number marked.
    ///
    /// # Errors
    ///
    /// If there is no forest or no such tree, the view would be too large, or a limit is passed.
    pub fn view(
        &self,
        options: &ViewOptions,
        highlight: Option<&Count>,
    ) -> Result<View<'_>, Problem> {
        let count = self.counted()?;
        let forest = self.forest()?;
        let mut view = forest.view(options)?;
        let Some(number) = highlight else {
            return Ok(view);
        };
        let Some(tree) = numbered_or_listed(forest, number)? else {
            let reason = if forest.is_cyclic() {
                "fewer are listed".to_owned()
            } else {
                format!("the sentence has {}", wording::trees(count))
            };
            return Err(Problem::new(
                Status::Refused,
                format!("there is no tree {number} to highlight: {reason}"),
            ));
        };
        view.highlight(&tree, &format!("tree {number}"));
        Ok(view)
    }
}

pub(crate) fn numbered_or_listed<'f>(
    forest: &'f Forest,
    number: &Count,
) -> Result<Option<Tree<'f>>, Problem> {
    let Some(number @ 1..=MOST_TREES_SKIPPED) = number.to_u64().filter(|_| forest.is_cyclic())
    else {
        return Ok(forest.numbered()?.get(number)?);
    };
    let mut trees = forest.trees();
    for skipped in trees.by_ref().take(number as usize - 1) {
        skipped?;
    }
    Ok(trees.next().transpose()?)
}
