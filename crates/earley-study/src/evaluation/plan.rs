//! An evaluation of the grammar itself: which sentences are parsed, how, and which tree of each is scored.

use earley_forest::Split;

use super::{ScoredTree, Scores};
use crate::options::Options;
use crate::outcome::Outcome;
use crate::problem::Problem;
use crate::selection::Selection;
use crate::study::Study;

/// The gold trees that are to be scored. A face parses their sentences in a batch of its own.
#[derive(Debug)]
pub struct Evaluation {
    gold: Vec<ScoredTree>,
    max_words: usize,
    selection: Selection,
}

impl Evaluation {
    /// An evaluation of the best trees, or else of the consensus trees, on sentences of up to `max_words` words.
    pub fn new(max_words: usize, scores_consensus: bool) -> Self {
        Self {
            gold: Vec::new(),
            max_words,
            selection: if scores_consensus {
                Selection::Consensus
            } else {
                Selection::Best(1)
            },
        }
    }

    /// Takes a gold tree and gives it back, unless it is too long or has no words.
    pub fn add_gold(&mut self, tree: ScoredTree) -> Option<&ScoredTree> {
        if !(1..=self.max_words).contains(&tree.words().len()) {
            return None;
        }
        self.gold.push(tree);
        self.gold.last()
    }

    /// `options`, made fit for the gold trees' words.
    pub fn options(&self, options: Options) -> Options {
        options
            .split(Split::Whitespace)
            .features(false)
            .want(self.selection.want())
    }

    /// Parses the words of the gold tree at this place, with their tags if the study's options say so.
    pub fn parse(&self, study: &Study, place: usize) -> Outcome {
        let gold = &self.gold[place];
        let tags = gold
            .tags
            .iter()
            .map(|tag| study.options.tagged.then_some(tag));
        study.parse_tokens(&gold.words.iter().zip(tags).collect::<Vec<_>>())
    }

    /// The tree to score. It can be worked out on any thread.
    pub fn parse_of(&self, outcome: &Outcome) -> Result<Option<ScoredTree>, Problem> {
        outcome.scored_tree(&self.selection)
    }

    /// Scores the parse of the gold tree that was taken at this place, from 0.
    pub fn score(&self, scores: &mut Scores, place: usize, parse: Option<&ScoredTree>) {
        if let Some(gold) = self.gold.get(place) {
            scores.add(gold, parse);
        }
    }
}
