//! The network: an encoder gives each word a state, and the scorers read those states.

use std::borrow::Cow;

use earley_core::LimitError;
use earley_core::internal::Meter;

use crate::files::{Description, ModelError};
use crate::lstm::Lstms;
use crate::scorers::Scorers;
use crate::weights::Weights;

pub(crate) struct Network {
    encoder: Lstms,
    scorers: Scorers,
}

/// What the network says of one sentence.
pub(crate) struct Output {
    /// A score for each label, for each span. The spans are in order of their ends, and then of their starts.
    pub(crate) labels: Vec<f32>,
    /// The log probability of each tag, for each word.
    pub(crate) tags: Vec<f32>,
}

impl Network {
    pub(crate) fn new(
        description: &Description,
        features: &[u8],
        file: Cow<'static, [u8]>,
    ) -> Result<Self, ModelError> {
        let encoder = Lstms::new(description, features, file.clone())?;
        let scorers = Scorers::new(description, &Weights::new(&file)?, encoder.width())?;
        Ok(Self { encoder, scorers })
    }

    pub(crate) fn run(&self, words: &[&str], meter: &mut Meter) -> Result<Output, LimitError> {
        meter.take(self.scorers.bytes(words.len()))?;
        let states = self.encoder.states(words, meter)?;
        Ok(Output {
            labels: self.scorers.score_spans(&states, words.len(), meter)?,
            tags: self.scorers.score_tags(&states, words.len()),
        })
    }
}
