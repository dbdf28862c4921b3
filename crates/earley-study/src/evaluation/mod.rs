//! Scores parses against a treebank's trees, by the usual conventions of Sekine and Collins's evalb.

mod gold;
mod plan;
mod scores;

pub use gold::ScoredTree;
pub use plan::Evaluation;
pub use scores::Scores;

use crate::outcome::Outcome;
use crate::problem::Problem;
use crate::selection::Selection;

/// A parser's tree that belongs to no gold tree.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct Misaligned {
    message: String,
}

impl Scores {
    /// Scores the trees of any parser, which stand in the order of the gold trees. A sentence with no parse has `()`,
    /// or is left out. Only the gold trees with at most `max_words` words are scored.
    ///
    /// # Errors
    ///
    /// If a tree's words are not those of a gold tree at its place.
    pub fn of_trees(
        parses: &[ScoredTree],
        gold: &[ScoredTree],
        max_words: usize,
    ) -> Result<Self, Misaligned> {
        let mut scores = Self::default();
        let mut parses = parses.iter().peekable();
        let mut first_without = None;
        for wanted in gold.iter().filter(|tree| !tree.words.is_empty()) {
            let (wanted, parse) = match parses.peek().and_then(|parse| aligned(wanted, parse)) {
                Some((wanted, parse)) => (wanted, parses.next().and(Some(parse))),
                None => (wanted, None),
            };
            first_without = if parse.is_some() {
                None
            } else {
                first_without.or(Some(wanted))
            };
            if wanted.words.len() <= max_words {
                scores.add(wanted, parse);
            }
        }
        let Some(stray) = parses.find(|parse| !parse.words.is_empty()) else {
            return Ok(scores);
        };
        let reason = match first_without {
            Some(wanted) => format!(
                "does not have the words of the gold tree on line {}, or of a later one: {}",
                wanted.line(),
                difference(wanted, stray)
            ),
            None => "comes after the last gold tree".to_owned(),
        };
        Err(Misaligned {
            message: format!("the tree on line {} {reason}", stray.line()),
        })
    }
}

/// The readings of a gold tree and of a parse that have the same words. No parse at all fits any gold tree.
fn aligned<'t>(
    gold: &'t ScoredTree,
    parse: &'t ScoredTree,
) -> Option<(&'t ScoredTree, &'t ScoredTree)> {
    let mut pairs = gold
        .readings()
        .flat_map(|gold| parse.readings().map(move |parse| (gold, parse)));
    let same = pairs.find(|(gold, parse)| gold.is_of_same_sentence(parse));
    same.or(parse.words.is_empty().then_some((gold, parse)))
}

fn difference(gold: &ScoredTree, parse: &ScoredTree) -> String {
    let position = gold.first_other_word(parse).unwrap_or_default();
    let [wanted, found] = [gold, parse].map(|tree| {
        tree.words
            .get(position)
            .map_or("nothing".to_owned(), |word| format!("\"{word}\""))
    });
    format!(
        "as word {} it has {found}, where the gold tree has {wanted}",
        position + 1
    )
}

impl Outcome {
    /// The first selected tree, ready to be scored.
    ///
    /// # Errors
    ///
    /// As for [`trees`](Self::trees).
    pub fn scored_tree(&self, selection: &Selection) -> Result<Option<ScoredTree>, Problem> {
        let tree = self.trees(selection)?.next().transpose()?;
        Ok(tree.map(|tree| ScoredTree::from(&tree.tree())))
    }
}
