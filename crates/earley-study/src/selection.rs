//! Which of a sentence's trees to show.

use std::fmt;

use earley_core::internal::Want;
use earley_forest::{
    Count, Drawn, Error, Forest, LimitError, Order, OwnedTree, OwnedTrees, Tokens, Tree, View,
    ViewOptions,
};

use crate::outcome::Outcome;
use crate::problem::{Problem, Status};
use crate::remedy::Remedy;
use crate::wording;

/// A forest with a cycle has no numbering, so a tree of it is found by listing. This is as far as that goes.
const MOST_TREES_SKIPPED: u64 = 100_000;

/// Which trees to take from an [`Outcome`].
///
/// With weights, trees are listed and numbered from the likeliest, unless a cycle gains weight so that none is best.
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
    /// The tree with this number, from 1. With weights, those after the 100,000 likeliest are in no order of weight.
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

    /// The least that the parser must keep for it.
    pub fn want(&self) -> Want {
        match self {
            Self::Best(1) => Want::Best,
            Self::Consensus => Want::Posterior,
            _ => Want::Forest,
        }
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
pub(crate) fn seed_for(tokens: &Tokens, mut seed: u64) -> u64 {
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
        let forest = match selection {
            Selection::Consensus => self.probable_forest()?,
            _ => self.forest()?,
        };
        let (trees, most) = match *selection {
            Selection::First(most) => (listed(forest)?, most),
            Selection::All => (listed(forest)?, usize::MAX),
            Selection::Best(most) => (forest.owned_trees(Order::Best)?, most),
            Selection::Sample { draws, seed } => {
                let order = Order::Uniform(seed_for(self.tokens(), seed));
                (forest.owned_trees(order)?, draws)
            }
            Selection::WeightedSample { draws, seed } => {
                let order = Order::Weighted(seed_for(self.tokens(), seed));
                (forest.owned_trees(order)?, draws)
            }
            Selection::Consensus => {
                let tree = OwnedTree::from(forest.consensus()?);
                return Ok(Selected(Box::new(std::iter::once(Ok(tree)))));
            }
            Selection::Nth(ref number) => {
                let tree = match ranked(forest, number)? {
                    Some(tree) => Some(Ok(tree)),
                    None => forest.numbered()?.get(number).transpose(),
                };
                let tree = tree.map(|tree| tree.map(OwnedTree::from));
                return Ok(Selected(Box::new(tree.into_iter())));
            }
        };
        Ok(Selected(Box::new(trees.take(most))))
    }

    /// The forest with its rules whole, ready to draw, and perhaps with the tree of this number marked.
    ///
    /// Of [readings](Self::has_readings), it has as many of the likeliest as are easy to read, and its caption says how
    /// many are left out. It has them all after [`likely`](Self::likely), or with [`ViewOptions::twins_apart`].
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
        let tree = highlight
            .map(|number| highlighted(forest, count, number))
            .transpose()?;
        // Only a program asks for the variants of a label apart, and it wants the whole forest.
        let viewed = if self.has_readings() && !options.has_twins_apart() {
            let drawn = match &self.count_before_threshold {
                Some(all) => Drawn::AllOf(all),
                None => Drawn::Likeliest(tree.as_ref()),
            };
            forest.view_of_readings(options, drawn)
        } else {
            forest.view(options)
        };
        let mut view = viewed.map_err(|error| match error {
            Error::TooLarge { .. } => {
                Problem::from(error).with_remedies(&ways_to_draw_less(forest, options))
            }
            other => other.into(),
        })?;
        if let Some((tree, number)) = tree.zip(highlight) {
            view.highlight(&tree, &format!("tree {number}"));
        }
        Ok(view)
    }
}

/// The tree with this number, which must be there.
fn highlighted<'f>(forest: &'f Forest, count: &Count, number: &Count) -> Result<Tree<'f>, Problem> {
    numbered_or_listed(forest, number)?.ok_or_else(|| {
        let reason = if forest.is_cyclic() {
            "fewer are listed".to_owned()
        } else {
            format!("the sentence has {}", wording::trees(count))
        };
        Problem::new(
            Status::Refused,
            format!("there is no tree {number} to highlight: {reason}"),
        )
    })
}

/// Names only settings that are not in use, or whose value could be changed.
fn ways_to_draw_less(forest: &Forest, options: &ViewOptions) -> Vec<Remedy> {
    let mut ways = Vec::new();
    if forest.is_weighted() {
        ways.push(Remedy::LikelyTrees);
    }
    ways.push(Remedy::Span);
    if !options.is_folded() {
        ways.push(Remedy::Folding);
    }
    ways.push(Remedy::MoreNodes);
    ways
}

/// The trees from the likeliest, or in the plain order if there are no weights or no tree is best.
pub(crate) fn listed(forest: &Forest) -> Result<OwnedTrees, Error> {
    if !forest.is_weighted() {
        return forest.owned_trees(Order::Listed);
    }
    match forest.owned_trees(Order::Best) {
        Err(Error::NoBest(_)) => forest.owned_trees(Order::Listed),
        by_weight => by_weight,
    }
}

/// The tree with this number, if the trees are numbered from the likeliest and there is one.
fn ranked<'f>(forest: &'f Forest, number: &Count) -> Result<Option<Tree<'f>>, Error> {
    if !forest.is_weighted() {
        return Ok(None);
    }
    match forest.ranked_tree(number) {
        Err(Error::NoBest(_)) => Ok(None),
        found => found,
    }
}

/// The tree of [`Selection::Nth`]. Among infinitely many trees, it is found by listing them.
pub(crate) fn numbered_or_listed<'f>(
    forest: &'f Forest,
    number: &Count,
) -> Result<Option<Tree<'f>>, Problem> {
    if let Some(tree) = ranked(forest, number)? {
        return Ok(Some(tree));
    }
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
