//! The network: an encoder gives each word a state, and the scorers read those states.

use earley_core::internal::Meter;

use crate::encoder::{Encoder, ReadError};
use crate::files::{Description, ModelError};
use crate::scorers::Scorers;
use crate::sites::SiteScorer;
use crate::weights::Weights;

pub(crate) struct Network {
    encoder: Box<dyn Encoder>,
    scorers: Scorers,
    sites: Option<SiteScorer>,
}

/// What the network says of one sentence.
pub(crate) struct Output {
    /// A score for each label, for each span. The spans are in order of their ends, and then of their starts.
    pub(crate) labels: Vec<f32>,
    /// The log probability of each tag, for each word.
    pub(crate) tags: Vec<f32>,
    /// For each word, the log probability that each word is its head. It is empty if there is no site scorer.
    pub(crate) sites: Vec<f32>,
}

impl Network {
    pub(crate) fn new(
        description: &Description,
        encoder: Box<dyn Encoder>,
        file: &[u8],
    ) -> Result<Self, ModelError> {
        let weights = Weights::of_model(description, file)?;
        Ok(Self {
            scorers: Scorers::new(description, &weights, encoder.width())?,
            sites: SiteScorer::new(&weights, encoder.width(), description.site_weight)?,
            encoder,
        })
    }

    pub(crate) fn knows(&self, word: &str) -> bool {
        self.encoder.knows(word)
    }

    pub(crate) fn run(&self, words: &[&str], meter: &mut Meter) -> Result<Output, ReadError> {
        meter.take(self.scorers.bytes(words.len()))?;
        let states = self.encoder.states(words, meter)?;
        Ok(Output {
            labels: self.scorers.score_spans(&states, words.len(), meter)?,
            tags: self.scorers.score_tags(&states, words.len()),
            sites: match &self.sites {
                Some(scorer) => scorer.score(&states, words.len(), meter)?,
                None => Vec::new(),
            },
        })
    }
}
