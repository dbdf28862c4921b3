//! The jobs that need a grammar and cannot take a model, with the reasons that every face gives.

/// Such a job.
#[derive(Clone, Copy, Debug)]
pub enum GrammarJob {
    /// Surprisal, and predicting the next word.
    Surprisal,
    /// Making or listing sentences.
    Generating,
    /// Learning the rules' weights.
    Training,
    /// The textbook's chart, and traces of other parsers.
    Teaching,
    /// Checking, transforming or reweighing the rules.
    Editing,
    /// Listing meanings.
    Meanings,
}

impl GrammarJob {
    /// The reason, as a whole message.
    pub fn why_not_with_a_model(self) -> &'static str {
        match self {
            Self::Surprisal => {
                "a model reads the whole sentence before it scores any part, so it cannot say how surprising a word is; use a grammar from `induce --robust`"
            }
            Self::Generating => {
                "a model scores the trees of a given sentence, and has no probabilities for words, so it cannot make sentences"
            }
            Self::Training => {
                "train learns the weights of a grammar's rules, and a model's knowledge is in its network; the manual's guide 'Train a model' says how to make one"
            }
            Self::Teaching => {
                "a model's grammar has thousands of rules and lets any word have any tag, so its chart or its steps would teach nothing"
            }
            Self::Editing => {
                "a model's grammar means little without its network, so it cannot be checked or changed by itself"
            }
            Self::Meanings => "a model's trees have no features, and so no meanings",
        }
    }
}
