//! A model's folder. `docs/reference/models.md` in the repository describes the format.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::{Arc, LazyLock};

use earley_core::internal::Lemmas;
use serde::Deserialize;

use crate::pretrained::Pretrained;
use crate::reading_rules::ReadingRules;

const FORMAT: u64 = 2;
const DESCRIPTION: &str = "model.json";
pub(crate) const GRAMMAR: &str = "grammar.pcfg";
pub(crate) const FEATURES: &str = "features.txt";
pub(crate) const WEIGHTS: &str = "weights.safetensors";
const LEMMAS: &str = "lemmas.txt";
/// No model needs a larger file, and reading a device by mistake would never end.
const MOST_BYTES: u64 = 1 << 30;

/// Why a model cannot be loaded.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ModelError(pub(crate) String);

pub(crate) fn damaged(file: &str, reason: impl std::fmt::Display) -> ModelError {
    ModelError(format!("the model is damaged: {file}: {reason}"))
}

#[cfg(not(feature = "large"))]
pub(crate) fn without_large_models() -> ModelError {
    ModelError(
        "this build of earley cannot run a large model; it lacks the cargo feature large"
            .to_owned(),
    )
}

#[derive(Deserialize)]
pub(crate) struct Description {
    pub(crate) tags: Vec<String>,
    pub(crate) labels: Vec<String>,
    /// The sets of labels that can stand over one span, by their places in `labels`.
    pub(crate) chains: Vec<Vec<usize>>,
    pub(crate) layers: usize,
    checksums: BTreeMap<String, u32>,
    pub(crate) span_weight: f64,
    pub(crate) span_bonus: f64,
    pub(crate) tag_weight: f64,
    pub(crate) grammar_weight: f64,
    /// The power to which the probabilities of a phrase's sites are raised. Format 1 has no use for it.
    #[serde(default = "one")]
    pub(crate) site_weight: f64,
    /// Whether the network learnt from words in their normal spelling. Others must get the words as they stand.
    #[serde(default)]
    pub(crate) normal_words: bool,
    /// A large model names a pretrained encoder. A small one has its own.
    pub(crate) encoder: Option<Pretrained>,
    /// Format 2 has these, and format 1 has not.
    pub(crate) readings: Option<ReadingRules>,
}

fn one() -> f64 {
    1.0
}

impl Description {
    fn read(bytes: &[u8]) -> Result<Self, ModelError> {
        /// A later format may have changed every other field.
        #[derive(Deserialize)]
        struct Version {
            format: u64,
        }
        let unreadable = |error| damaged(DESCRIPTION, error);
        let Version { format } = serde_json::from_slice(bytes).map_err(unreadable)?;
        if format > FORMAT {
            return Err(ModelError(format!(
                "the model has format {format}, and this release reads formats up to {FORMAT}; it needs a later release of earley"
            )));
        }
        let description: Self = serde_json::from_slice(bytes).map_err(unreadable)?;
        description
            .fault(format)
            .map_or(Ok(()), |fault| Err(damaged(DESCRIPTION, fault)))?;
        if let Some(rules) = &description.readings
            && let Some(fault) = rules.fault(&description.tags, &description.labels)
        {
            return Err(damaged(DESCRIPTION, fault));
        }
        Ok(description)
    }

    fn fault(&self, format: u64) -> Option<&'static str> {
        const LARGEST_WEIGHT: f64 = 100.0;
        let weights = [
            self.span_weight,
            self.span_bonus.abs(),
            self.tag_weight,
            self.grammar_weight,
            self.site_weight,
        ];
        if format == 0 {
            Some("there is no format 0")
        } else if self.readings.is_some() != (format >= 2) {
            Some("a model of format 2 must have readings, and one of format 1 must have none")
        } else if let Some(fault) = self.encoder.as_ref().and_then(Pretrained::fault) {
            Some(fault)
        } else if !weights
            .iter()
            .all(|weight| (0.0..=LARGEST_WEIGHT).contains(weight))
        {
            Some("a weight must be from 0 to 100, and the bonus from -100 to 100")
        } else if self.tags.is_empty() || self.labels.is_empty() || self.layers == 0 {
            Some("it needs at least one tag, one label and one layer")
        } else if self
            .chains
            .iter()
            .flatten()
            .any(|&place| place >= self.labels.len())
        {
            Some("a chain has a label that is not listed")
        } else if !(0..self.labels.len())
            .all(|label| self.chains.iter().flatten().any(|&place| place == label))
        {
            Some("each label must be in some chain")
        } else if ![&self.tags, &self.labels]
            .iter()
            .all(|names| names.is_sorted_by(|one, next| one < next))
        {
            // The network's outputs have no names. Every release has sorted them, so another order would mislabel them.
            Some(
                "the tags and the labels must stay in the sorted order in which the network learnt them",
            )
        } else {
            None
        }
    }
}

pub(crate) struct Files {
    pub(crate) description: Description,
    pub(crate) grammar: Cow<'static, [u8]>,
    pub(crate) features: Cow<'static, [u8]>,
    pub(crate) weights: Cow<'static, [u8]>,
    pub(crate) lemmas: Arc<Lemmas>,
}

/// The sources of both models of English, and their licences, in Markdown.
pub const ENGLISH_CREDITS: &str = include_str!("../english/CREDITS.md");

/// The lemmas of both models of English.
pub fn english_lemmas() -> Arc<Lemmas> {
    static LEMMAS: LazyLock<Arc<Lemmas>> = LazyLock::new(|| {
        let rules = Lemmas::read(include_str!("../english/lemmas.txt"));
        Arc::new(rules.expect("the tests read these rules"))
    });
    Arc::clone(&LEMMAS)
}

impl Files {
    /// These are part of the program, so their checksums are left to a test.
    pub(crate) fn english() -> Result<Self, ModelError> {
        static WEIGHTS: &[u8] = include_bytes!("../english/weights.safetensors");
        Ok(Self {
            description: Description::read(include_bytes!("../english/model.json"))?,
            grammar: Cow::Borrowed(include_bytes!("../english/grammar.pcfg")),
            features: Cow::Borrowed(include_bytes!("../english/features.txt")),
            weights: Cow::Borrowed(WEIGHTS),
            lemmas: english_lemmas(),
        })
    }

    #[cfg(feature = "large")]
    pub(crate) fn english_large() -> Result<Self, ModelError> {
        Ok(Self {
            description: Description::read(earley_english_large::DESCRIPTION)?,
            grammar: Cow::Borrowed(earley_english_large::GRAMMAR),
            features: Cow::Borrowed(&[]),
            weights: Cow::Borrowed(earley_english_large::WEIGHTS),
            lemmas: english_lemmas(),
        })
    }

    #[cfg(not(feature = "large"))]
    pub(crate) fn english_large() -> Result<Self, ModelError> {
        Err(without_large_models())
    }

    /// The files of a built-in model, or else of a folder.
    pub(crate) fn named(name: &Path) -> Result<Self, ModelError> {
        match name.to_str() {
            Some("english") => Self::english(),
            Some("english-large") => Self::english_large(),
            _ => Self::in_folder(name),
        }
    }

    pub(crate) fn in_folder(folder: &Path) -> Result<Self, ModelError> {
        if !folder.is_dir() {
            return Err(ModelError(
                "there is no such folder; a model is a folder, or the built-in english or english-large".to_owned(),
            ));
        }
        if !folder.join(DESCRIPTION).exists() {
            return Err(ModelError(format!(
                "this folder is no model: it lacks {DESCRIPTION}"
            )));
        }
        Self::from_reader(|name| {
            let mut bytes = Vec::new();
            File::open(folder.join(name))?
                .take(MOST_BYTES)
                .read_to_end(&mut bytes)?;
            Ok(bytes)
        })
    }

    /// `read` gives the bytes of the file with a name.
    pub(crate) fn from_reader(
        read: impl Fn(&str) -> io::Result<Vec<u8>>,
    ) -> Result<Self, ModelError> {
        // A model need not have lemmas. People may edit them, so they have no checksum.
        let lemmas = match read(LEMMAS) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Lemmas::default(),
            Err(error) => return Err(damaged(LEMMAS, error)),
            Ok(bytes) => {
                let text =
                    String::from_utf8(bytes).map_err(|_| damaged(LEMMAS, "it is not in UTF-8"))?;
                Lemmas::read(&text).map_err(|fault| damaged(LEMMAS, fault))?
            }
        };
        let read = |name: &str| read(name).map_err(|error| damaged(name, error));
        let description = Description::read(&read(DESCRIPTION)?)?;
        let checked = |name: &str| {
            let is_whole =
                |bytes: &[u8]| description.checksums.get(name) == Some(&crc32fast::hash(bytes));
            let mut bytes = read(name)?;
            // On Windows, git may change the line ends of a text file as it checks it out.
            if name != WEIGHTS && !is_whole(&bytes) {
                bytes = String::from_utf8_lossy(&bytes)
                    .replace("\r\n", "\n")
                    .into_bytes();
            }
            if !is_whole(&bytes) {
                return Err(damaged(
                    name,
                    format!("it does not have the checksum that {DESCRIPTION} gives"),
                ));
            }
            Ok(Cow::Owned(bytes))
        };
        Ok(Self {
            grammar: checked(GRAMMAR)?,
            features: match description.encoder {
                Some(_) => Cow::Borrowed(&[][..]),
                None => checked(FEATURES)?,
            },
            weights: checked(WEIGHTS)?,
            lemmas: Arc::new(lemmas),
            description,
        })
    }
}
