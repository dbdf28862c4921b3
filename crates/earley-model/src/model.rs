//! The public handle on a model.

use std::path::Path;
use std::sync::{Arc, LazyLock};

use earley_core::internal::Meter;
use earley_core::{Grammar, GrammarBuilder, LimitError, Tokens};

use crate::files::{Files, ModelError};
use crate::inventory::Inventory;
use crate::mask::SentenceScores;
use crate::network::Network;
use crate::reading_rules::ReadingRules;
use crate::shared_stop;

/// A treebank grammar over tags, and a network that scores each tag and labelled span of a sentence. `Study::from_model`
/// in `earley-study` parses with one. It is cheap to clone, and may be shared between threads.
#[derive(Clone)]
pub struct Model {
    inventory: Arc<Inventory>,
    network: Arc<Network>,
}

impl std::fmt::Debug for Model {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Model").finish_non_exhaustive()
    }
}

impl Model {
    /// The built-in model of English. Its trees follow the conventions of the Penn Treebank.
    pub fn english() -> Self {
        static MODEL: LazyLock<Model> = LazyLock::new(|| {
            Files::english()
                .and_then(Model::new)
                .expect("the tests load this model")
        });
        MODEL.clone()
    }

    /// The model in a folder.
    ///
    /// # Errors
    ///
    /// If the folder holds no model, a damaged one, or one in the format of a later release.
    pub fn load(folder: impl AsRef<Path>) -> Result<Self, ModelError> {
        Self::new(Files::in_folder(folder.as_ref())?)
    }

    /// The model whose files `read` gives by name, for a browser, which has no folders.
    #[doc(hidden)]
    pub fn from_reader(
        read: impl Fn(&str) -> std::io::Result<Vec<u8>>,
    ) -> Result<Self, ModelError> {
        Self::new(Files::from_reader(read)?)
    }

    fn new(files: Files) -> Result<Self, ModelError> {
        Ok(Self {
            network: Arc::new(Network::new(
                &files.description,
                &files.features,
                files.weights,
            )?),
            inventory: Arc::new(Inventory::new(files.description, &files.grammar)?),
        })
    }

    /// Its grammar, in which any word may have any tag.
    pub fn grammar(&self) -> &Grammar {
        &self.inventory.grammar
    }

    /// Whether its forests hold readings. A model of format 1 gives all the trees that are not very unlikely.
    #[doc(hidden)]
    pub fn has_readings(&self) -> bool {
        self.reading_rules().is_some()
    }

    /// Which phrases can move, and where to.
    #[doc(hidden)]
    pub fn reading_rules(&self) -> Option<&ReadingRules> {
        self.inventory.description.readings.as_ref()
    }

    /// The power to which the probabilities of a phrase's sites are raised. Below 1, it makes the model less sure.
    #[doc(hidden)]
    pub fn site_weight(&self) -> f64 {
        self.inventory.description.site_weight
    }

    /// The start of a sentence's own grammar: it has the same symbols for the labels as the model's grammar has.
    #[doc(hidden)]
    pub fn builder(&self) -> GrammarBuilder {
        self.inventory.labels_alone.clone()
    }

    /// Runs the network on one sentence.
    #[doc(hidden)]
    pub fn read(&self, tokens: &Tokens, meter: &mut Meter) -> Result<SentenceScores, LimitError> {
        let mut words: Vec<&str> = tokens.iter().collect();
        // A model of format 1 must answer as it always has.
        let stop = shared_stop::place(&words).filter(|_| self.has_readings());
        if let Some(place) = stop {
            words.insert(place, ".");
        }
        let mut output = self.network.run(&words, meter)?;
        if let Some(place) = stop {
            shared_stop::remove(&mut output, words.len(), place);
        }
        Ok(SentenceScores {
            inventory: Arc::clone(&self.inventory),
            output,
            words: tokens.len(),
        })
    }
}
