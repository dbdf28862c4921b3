//! Parse with any context-free grammar, and count, list, rank, explain and draw every parse.
//!
//! This is the crate to depend on. It takes text to an [`Outcome`] in one call, and re-exports `earley-forest` and
//! `earley-core` for whatever lies beneath.
//!
//! ```
//! use earley_study::{Grammar, Selection};
//!
//! let grammar: Grammar = "Sum -> Sum '+' Sum | 'n'".parse()?;
//! let outcome = earley_study::parse(&grammar, "n + n + n + n");
//! assert_eq!(outcome.count()?.to_string(), "5");
//! for tree in outcome.trees(&Selection::First(2))? {
//!     println!("{}", tree?);
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | Set options, or parse many sentences | [`Study`], [`Options`], [`Study::parse_all`] |
//! | Parse real English | `Study::from_model`, with `Model::english` or `Model::english_large` |
//! | Cut paragraphs into sentences | [`Prose`] |
//! | Read Markdown, HTML, subtitles or CoNLL-U, and find each token again | `Document`, `Study::offsets` |
//! | Steer the forest with scores from a model | [`Study::parse_with_scores`], [`SpanScores`] |
//! | Learn why there is no answer | [`Outcome::problem`] |
//! | Get trees | [`Outcome::trees`], [`Selection`], [`Outcome::likely`] |
//! | Find which word a preposition goes with | [`Outcome::sites`] |
//! | Find a construction, with Tregex's patterns | [`Pattern`], [`Outcome::search`], [`TreebankTree`] |
//! | Say where the ambiguity is | [`Outcome::explain`], [`Ranking`], [`Reporter`] |
//! | Go word by word, or learn weights | [`Study::surprisal`], [`Predictor`], [`Trainer`] |
//! | Ask whether a grammar is ambiguous | [`Study::find_ambiguity`] |
//! | Write what the command writes | [`Record`], [`Lesson`], [`TestLine`] |
//! | Walk, evaluate or draw the forest | [`Outcome::forest`] |
//!
//! The `earley` command is built on this crate alone, so both give the same answers and the same draws. The crate
//! prints nothing, opens no file but a model's, and never exits. It uses the network only to fetch a large model's encoder.

mod ambiguous;
pub mod batch;
mod choices_by_name;
mod deadline;
#[cfg(feature = "documents")]
mod document;
mod evaluation;
mod explain;
mod explore;
mod grammar_job;
mod json;
mod lesson;
mod options;
mod outcome;
mod picture;
mod problem;
mod ranking;
#[cfg(feature = "model")]
mod readings;
mod remedy;
mod report;
mod scored_line;
mod scorer;
mod search;
mod selection;
mod sites;
mod study;
mod surprisal;
mod test_line;
mod training;
mod treebank_tree;
pub mod wording;
mod workbench;

pub use ambiguous::Finding;
pub use deadline::Deadline;
#[cfg(feature = "documents")]
pub use document::{Document, DocumentOptions, Passage, TextFormat, UnknownTextFormat};
pub use earley_core::internal::Want;
pub use earley_forest::*;
#[cfg(feature = "model")]
pub use earley_model::{Download, Model, ModelError};
pub use evaluation::{Misaligned, ScoredTree, Scores};
pub use explain::{Explanation, Focus};
pub use explore::{Exploration, Pick};
pub use json::{Record, write_json_line};
pub use lesson::{Lesson, Worked};
pub use options::{OptionError, Options};
pub use outcome::Outcome;
pub use problem::{Problem, Status};
pub use ranking::{Contest, Ranking, Rivals};
pub use report::{ReportEntry, Reporter};
pub use selection::{Selected, Selection};
pub use sites::{SiteOptions, SiteSummary, Sites};
pub use study::{ENGLISH, Study, english, parse};
pub use surprisal::{NextWord, Predictor, Surprisal, WordSurprisal};
pub use test_line::TestLine;
pub use training::{Evidence, Pass, Trainer};
pub use treebank_tree::TreebankTree;

/// What the command, the Python package and the workbench share besides the public API. It may change in any release.
#[doc(hidden)]
pub mod faces {
    pub use earley_core::internal::{BracketedTree, Tolerated, TreeFile, TreeStream, place_of};
    #[cfg(feature = "model")]
    pub use earley_model::ENGLISH_CREDITS;

    pub use crate::choices_by_name::*;
    #[cfg(feature = "documents")]
    pub use crate::document::extension;
    pub use crate::evaluation::Evaluation;
    pub use crate::grammar_job::GrammarJob;
    pub use crate::remedy::{Face, Remedy};
    pub use crate::scored_line::ScoredLine;
    pub use crate::workbench::{Answer, Question, Refusal, Workbench, fingerprint};
}

/// The manual's page on the library, so that its code is run as a test.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/reference/library.md")]
struct Manual;
