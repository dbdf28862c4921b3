//! How surprising each word is, given those before it.

mod predictor;
mod sentence;
mod word;

pub use predictor::Predictor;
pub use sentence::Surprisal;
pub use word::{NextWord, WordSurprisal};

use std::sync::Arc;

use earley_core::internal::PrefixModel;
use earley_forest::GrammarError;

use crate::grammar_job::GrammarJob;
use crate::study::Study;

impl Study {
    fn model(&self) -> Result<&Arc<PrefixModel>, GrammarError> {
        if self.scorer.is_some() {
            return Err(GrammarError::whole(
                "model",
                GrammarJob::Surprisal.why_not_with_a_model(),
            ));
        }
        let model = self.prefix_model.get_or_init(|| {
            PrefixModel::new(self.grammar(), &self.tokenizer, self.options.limits).map(Arc::new)
        });
        model.as_ref().map_err(GrammarError::clone)
    }
}
