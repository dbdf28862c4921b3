//! Words in, span scores out: a small neural network that steers the earley parser. Depend on `earley-study`, which
//! re-exports [`Model`] and parses with it.
//!
//! Each module uses only those above it.
//!
//! | Module | Job |
//! |---|---|
//! | `dense` | Multiplying by a matrix, with the processor's vector instructions |
//! | `features` | What the network sees of a word |
//! | `reading_rules` | Which phrases can move, and where to |
//! | `files` | A model's folder: its format, and its checks |
//! | `weights` | SentenceScores the tensors of the weights file |
//! | `curves` | tanh and its kin, in forms that suit vector instructions |
//! | `lstm` | The encoder of a small model |
//! | `scorers` | From the words' states to the scores of tags and spans |
//! | `network` | From words to a score for each tag and labelled span |
//! | `shared_stop` | A full stop that ends both an abbreviation and the sentence |
//! | `inventory` | The labels and tags, and how their scores are weighed |
//! | `mask` | From those scores to a mask of the likely constituents |
//! | `model` | The public handle |
//!
//! `training/` in the repository makes a model, and defines the same network in PyTorch.

mod curves;
mod dense;
mod features;
mod files;
mod inventory;
mod lstm;
mod mask;
mod model;
mod network;
mod reading_rules;
mod scorers;
mod shared_stop;
mod weights;

pub use files::ModelError;
#[doc(hidden)]
pub use mask::{SentenceScores, Width};
pub use model::Model;
#[doc(hidden)]
pub use reading_rules::{MoveRule, ReadingRules, SiteKind};
