//! Finding one tree in a forest of any size, by saying yes or no to one phrase after another.

mod marked;
mod shown;

use earley_forest::{Ambiguity, Constituent, Count, Forest, Mark, OwnedTree};
use serde::Serialize;

use crate::outcome::Outcome;
use crate::problem::Problem;
use crate::selection::{Selection, numbered_or_listed};
use shown::ShownTree;

/// Less probable phrases are not offered, for as long as any other is still open.
const LEAST_PROBABILITY: f64 = 0.001;
const MOST_PHRASES: usize = 5000;
/// Among infinitely many trees without weights, a random one is one of the first so many.
const MOST_LISTED_FOR_A_DRAW: usize = 200;

/// Which tree an [`Exploration`] shows.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Pick {
    /// The one with this number, from 1. With weights, trees are numbered from the best.
    Number(Count),
    /// One drawn with this seed: by probability if there are weights.
    Random(u64),
}

/// A phrase that some of the trees have.
#[derive(Debug, Serialize)]
struct Phrase {
    label: String,
    start: usize,
    end: usize,
    trees: Count,
    /// Its probability, or else its share of the trees.
    share: Option<f64>,
    /// Whether some tree lacks it.
    is_open: bool,
}

/// A sentence under some marks: its count, one of its trees, and the phrases that are left to decide. It is made to be
/// serialised for a page.
#[derive(Debug, Serialize)]
pub struct Exploration {
    count: Count,
    /// The count without the marks.
    whole_count: Count,
    /// Whether the marks made a model parse the sentence again.
    is_reparsed: bool,
    has_probabilities: bool,
    /// The most telling first: those that about half of the trees have.
    phrases: Vec<Phrase>,
    lacks_phrases: bool,
    /// `None` past the last tree that can be listed.
    tree: Option<ShownTree>,
    /// The sentence with its marks written in, as `--brackets` reads them.
    marked: String,
}

impl Outcome {
    /// Narrows the forest of `sentence`, whose outcome this is, and says what is left.
    ///
    /// # Errors
    ///
    /// If there is no forest, no tree fits the marks, or a limit is passed.
    pub fn explore(
        &self,
        sentence: &str,
        marks: &[Mark],
        pick: &Pick,
    ) -> Result<Exploration, Problem> {
        let whole_count = self.counted()?.clone();
        let narrowed = if marks.is_empty() {
            self.clone()
        } else {
            self.narrowed(marks)
        };
        let count = narrowed.counted()?.clone();
        // A mark names a label without its features, so that is what is offered.
        let plain = narrowed.forest()?.clone().without_features();
        let least = if self.has_readings() {
            0.0
        } else {
            LEAST_PROBABILITY
        };
        let mut ambiguity = plain.likely_constituents(least)?;
        let mut phrases = phrases(&ambiguity);
        if ambiguity.left_out() > 0
            && !phrases
                .iter()
                .any(|phrase| phrase.is_open && phrase.share < Some(1.0 - LEAST_PROBABILITY))
        {
            ambiguity = plain.likely_constituents(0.0)?;
            phrases = self::phrases(&ambiguity);
        }
        let lacks_phrases = ambiguity.left_out() > 0 || phrases.len() > MOST_PHRASES;
        phrases.truncate(MOST_PHRASES);
        let has_probabilities = ambiguity.has_probabilities();
        let total = has_probabilities
            .then(|| narrowed.log_probability())
            .transpose()?;
        let tree = picked(&narrowed, pick, has_probabilities)?
            .map(|tree| ShownTree::new(&tree.tree(), total, self.is_pruned()))
            .transpose()?;
        Ok(Exploration {
            count,
            whole_count,
            is_reparsed: narrowed.is_reparsed(),
            has_probabilities,
            phrases,
            lacks_phrases,
            tree,
            marked: marked::sentence(self.forest()?, sentence, marks),
        })
    }
}

fn phrases(ambiguity: &Ambiguity<'_>) -> Vec<Phrase> {
    let phrase = |constituent: &Constituent<'_>| {
        let (node, trees) = (constituent.node(), constituent.share().trees());
        let share = ambiguity.likelihood(constituent.share());
        // Infinitely many trees may hold a phrase while others lack it.
        let is_open = if trees.is_infinite() {
            share.is_none_or(|share| share < 1.0 - 1e-9)
        } else {
            trees < ambiguity.count()
        };
        Phrase {
            label: node.label().to_owned(),
            start: node.span().start,
            end: node.span().end,
            trees: trees.clone(),
            share,
            is_open,
        }
    };
    let mut phrases: Vec<Phrase> = ambiguity.constituents().iter().map(phrase).collect();
    // Of phrases that tell as much, the shorter is the easier to judge.
    let distance = |phrase: &Phrase| ((phrase.share.unwrap_or(0.5) - 0.5).abs() * 1e9) as u64;
    phrases.sort_by_key(|phrase| (!phrase.is_open, distance(phrase), phrase.end - phrase.start));
    phrases
}

fn picked(
    outcome: &Outcome,
    pick: &Pick,
    has_probabilities: bool,
) -> Result<Option<OwnedTree>, Problem> {
    let forest: &Forest = outcome.forest()?;
    let selection = match *pick {
        Pick::Number(ref number) => {
            return Ok(numbered_or_listed(forest, number)?.map(OwnedTree::from));
        }
        Pick::Random(seed) if has_probabilities => Selection::WeightedSample { draws: 1, seed },
        Pick::Random(seed) if forest.is_cyclic() => {
            let mut listed = outcome
                .trees(&Selection::First(MOST_LISTED_FOR_A_DRAW))?
                .collect::<Result<Vec<_>, _>>()?;
            return Ok(Some(
                listed.swap_remove((seed % listed.len() as u64) as usize),
            ));
        }
        Pick::Random(seed) => Selection::Sample { draws: 1, seed },
    };
    Ok(outcome.trees(&selection)?.next().transpose()?)
}
