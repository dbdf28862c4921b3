//! Words in, scores out: the neural networks that steer the earley parser. Depend on `earley-study`, which
//! re-exports [`Model`] and parses with it.
//!
//! Each module uses only those above it.
//!
//! | Module | Job |
//! |---|---|
//! | `curves`, `lanes`, `rounding` | Arithmetic on one row of numbers |
//! | `float_panels`, `byte_vectors`, `byte_panels` | Products with a matrix, in the processor's vector instructions |
//! | `dense` | A layer, which uses one kind of those products |
//! | `features` | What the network sees of a word |
//! | `reading_rules` | Which phrases can move, and where to |
//! | `pretrained` | What a large model says of its encoder |
//! | `files` | A model's folder: its format, and its checks |
//! | `weights` | Reading the tensors of the weights file |
//! | `encoder` | The trait of whatever gives each word a state |
//! | `lstm` | The encoder of a small model |
//! | `transformer`, `large` | The encoder of a large model, and the way in to it |
//! | `scorers`, `sites` | From the words' states to the scores of tags, spans and sites |
//! | `network` | An encoder with its scorers |
//! | `shared_stop` | A full stop that ends both an abbreviation and the sentence |
//! | `inventory` | The labels and tags, and how their scores are weighed |
//! | `mask` | From those scores to a mask of the likely constituents |
//! | `model` | The public handle |
//!
//! `training/` in the repository makes a model, and defines the same networks in PyTorch.

mod byte_panels;
mod byte_vectors;
mod curves;
mod dense;
mod encoder;
mod features;
mod files;
mod float_panels;
mod inventory;
mod lanes;
mod large;
mod lstm;
mod mask;
mod model;
mod network;
mod pretrained;
mod reading_rules;
mod rounding;
mod scorers;
mod shared_stop;
mod sites;
#[cfg(feature = "large")]
mod transformer;
mod weights;

pub use files::ModelError;
pub use model::Model;
pub use pretrained::Download;

#[doc(hidden)]
pub use encoder::ReadError;
#[doc(hidden)]
pub use files::{ENGLISH_CREDITS, english_lemmas};
#[doc(hidden)]
pub use mask::{SentenceScores, Width};
#[doc(hidden)]
pub use reading_rules::{MoveRule, ReadingRules, SiteKind};
