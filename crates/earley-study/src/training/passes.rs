//! The training loop: passes over a corpus, until the likelihood settles.

use earley_forest::GrammarError;

use super::{Pass, Trainer};
use crate::Want;
use crate::options::{OptionError, Options};
use crate::study::Study;

/// Sentences that can be gone through once for each pass. The command reads its files again, and Python holds a list.
pub trait Corpus {
    /// What can end a pass early.
    type Error;

    /// Parses each sentence with `study`, and adds its [`Evidence`](super::Evidence) to `trainer`.
    fn go_through(&mut self, study: Study, trainer: Trainer) -> Result<Trainer, Self::Error>;

    /// Hears of each finished pass. They are numbered from 1.
    fn report(&mut self, number: u64, pass: &Pass) -> Result<(), Self::Error>;
}

/// Why training gave no grammar.
#[derive(Debug, thiserror::Error)]
pub enum TrainingError<E> {
    /// A grammar that has learnt nothing must not pass for a trained one.
    #[error("no sentence could be parsed, so there is nothing to learn from")]
    NothingToLearn,
    /// The new weights are not valid.
    #[error(transparent)]
    Weights(#[from] GrammarError),
    /// The options do not fit the grammar.
    #[error(transparent)]
    Options(#[from] OptionError),
    /// The corpus could not be gone through.
    #[error(transparent)]
    Corpus(E),
}

impl Trainer {
    /// Runs passes until the likelihood has settled, but no more than `most_passes`.
    #[doc(hidden)]
    pub fn train<C: Corpus>(
        mut self,
        corpus: &mut C,
        options: &Options,
        most_passes: u64,
    ) -> Result<Self, TrainingError<C::Error>> {
        let mut options = options.clone().want(Want::Posterior);
        for number in 1..=most_passes {
            let study = Study::new(self.grammar(), &options)?;
            self = corpus
                .go_through(study, self)
                .map_err(TrainingError::Corpus)?;
            let pass = self.finish_pass()?;
            if pass.left_out() == pass.sentences() {
                return Err(TrainingError::NothingToLearn);
            }
            corpus
                .report(number, &pass)
                .map_err(TrainingError::Corpus)?;
            if self.has_settled() {
                break;
            }
            // Why a sentence has no parse is the same in every pass.
            options = options.reasons(false);
        }
        Ok(self)
    }
}
