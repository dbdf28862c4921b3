//! The public handle on a model.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};

use earley_core::internal::{Lemmas, Meter};
use earley_core::{Grammar, GrammarBuilder, Tokens};

use crate::encoder::ReadError;
use crate::features;
use crate::files::{Files, ModelError};
use crate::inventory::Inventory;
use crate::large;
use crate::lstm::Lstms;
use crate::mask::SentenceScores;
use crate::network::Network;
use crate::pretrained::{Download, Progress};
use crate::reading_rules::ReadingRules;
use crate::shared_stop;

/// A treebank grammar over tags, and a network that scores each tag and labelled span of a sentence. `Study::from_model`
/// in `earley-study` parses with one. It is cheap to clone, and may be shared between threads.
#[derive(Clone)]
pub struct Model {
    inventory: Arc<Inventory>,
    network: Arc<Network>,
    lemmas: Arc<Lemmas>,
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
            let files = Files::english().and_then(|files| Model::new(files, &mut |_| true));
            files.expect("the tests load this model")
        });
        MODEL.clone()
    }

    /// The large model of English, which is more accurate and slower. On first use, it fetches its encoder of 500 MB from
    /// Hugging Face. To show the progress of that, call [`download`](Self::download) first.
    ///
    /// # Errors
    ///
    /// If the encoder is not in the cache and cannot be fetched. The message says what to copy where.
    pub fn english_large() -> Result<Self, ModelError> {
        Self::new(Files::english_large()?, &mut |_| true)
    }

    /// The model in a folder. A large one fetches its encoder as [`english_large`](Self::english_large) does.
    ///
    /// # Errors
    ///
    /// If the folder holds no model, a damaged one, or one in the format of a later release.
    pub fn load(folder: impl AsRef<Path>) -> Result<Self, ModelError> {
        Self::new(Files::in_folder(folder.as_ref())?, &mut |_| true)
    }

    /// Fetches the encoder of `english-large`, or of the large model in a folder, unless it is in the cache. Gives the folder
    /// of its files. `progress` is called as they arrive, and gives `false` to stop. A later call goes on from there.
    ///
    /// # Errors
    ///
    /// If there is no such model, it needs no encoder, or the download fails or is stopped.
    pub fn download(
        name: impl AsRef<Path>,
        mut progress: impl FnMut(&Download<'_>) -> bool,
    ) -> Result<PathBuf, ModelError> {
        let files = Files::named(name.as_ref())?;
        let Some(pretrained) = &files.description.encoder else {
            return Err(ModelError(
                "this model is whole as it is, and has nothing to download".to_owned(),
            ));
        };
        let folder = large::ensure_files(pretrained, &mut progress)?;
        // Loading it once prepares the encoder, so that the next start is quick even if the cache is then read-only.
        Self::new(files, &mut progress)?;
        Ok(folder)
    }

    /// The model that the command's `--model` names: a built-in one, or else a folder.
    #[doc(hidden)]
    pub fn named(
        name: &Path,
        mut progress: impl FnMut(&Download<'_>) -> bool,
    ) -> Result<Self, ModelError> {
        if name.as_os_str() == "english" {
            return Ok(Self::english());
        }
        Self::new(Files::named(name)?, &mut progress)
    }

    /// The model whose files `read` gives by name, for a browser, which has no folders.
    #[doc(hidden)]
    pub fn from_reader(
        read: impl Fn(&str) -> std::io::Result<Vec<u8>>,
    ) -> Result<Self, ModelError> {
        Self::new(Files::from_reader(read)?, &mut |_| true)
    }

    fn new(files: Files, progress: Progress<'_>) -> Result<Self, ModelError> {
        // A fault in the model's own files must show before half a gigabyte is fetched for it.
        let inventory = Inventory::new(files.description, &files.grammar)?;
        let description = &inventory.description;
        let encoder = match &description.encoder {
            Some(pretrained) => {
                large::encoder(pretrained, description.layers, &files.weights, progress)?
            }
            None => Box::new(Lstms::new(
                description,
                &files.features,
                files.weights.clone(),
            )?),
        };
        Ok(Self {
            network: Arc::new(Network::new(description, encoder, &files.weights)?),
            inventory: Arc::new(inventory),
            lemmas: files.lemmas,
        })
    }

    /// Its grammar, in which any word may have any tag.
    pub fn grammar(&self) -> &Grammar {
        &self.inventory.grammar
    }

    /// The rules for its words' dictionary forms.
    #[doc(hidden)]
    pub fn lemmas(&self) -> Arc<Lemmas> {
        Arc::clone(&self.lemmas)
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

    /// Whether a word is in the vocabulary of a small model.
    #[doc(hidden)]
    pub fn knows(&self, word: &str) -> bool {
        self.network.knows(&features::normal(word))
    }

    /// What a small network sees of a word, for training one.
    #[doc(hidden)]
    pub fn features(word: &str) -> Vec<String> {
        features::features(&features::normal(word))
    }

    /// The spelling of a word that a pretrained encoder gets, for training on one.
    #[doc(hidden)]
    pub fn plain(word: &str) -> String {
        features::plain(&features::normal(word))
    }

    /// Runs the network on one sentence.
    #[doc(hidden)]
    pub fn read(&self, tokens: &Tokens, meter: &mut Meter) -> Result<SentenceScores, ReadError> {
        let normal_words = self.inventory.description.normal_words;
        let spelled = |word| {
            if normal_words {
                features::normal(word)
            } else {
                Cow::Borrowed(word)
            }
        };
        let spellings: Vec<Cow<'_, str>> = tokens.iter().map(spelled).collect();
        let mut words: Vec<&str> = spellings.iter().map(|word| &**word).collect();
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
