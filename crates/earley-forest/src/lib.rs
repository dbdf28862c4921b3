//! Shared packed parse forests: count, list, rank, explain and draw every parse of a sentence.
//!
//! ```
//! use earley_forest::{Forest, Grammar};
//!
//! let grammar: Grammar = "S -> S S | 'a'".parse()?;
//! let forest = Forest::parse(&grammar, "a a a a")?;
//! assert_eq!(forest.count()?.to_string(), "5");
//! for tree in forest.trees().take(1) {
//!     println!("{}", tree?);
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! This crate re-exports `earley-core`, whose page has the glossary, so it is the only one to depend on.
//!
//! | To | Use |
//! |---|---|
//! | Count or weigh all trees | [`Forest::count`], [`Forest::log_probability`], [`Forest::evaluate`] |
//! | Get trees | [`Forest::trees`], [`Forest::numbered`], [`Forest::best_trees`], [`Forest::sample_by_weight`] |
//! | Study the ambiguity | [`Forest::ambiguity`], [`Forest::constrained`] |
//! | Draw | [`Tree`], [`Figure`], [`Forest::view`], [`ChartPicture`] |
//! | Run graph algorithms | [`petgraph`]'s visit traits on `&Forest` |
//!
//! Two parses are the same when their labelled trees are. Nothing here recurses on the depth of the input.

mod error;
mod forest;
mod render;
mod study;
mod trees;
mod value;

pub use earley_core::{
    Chart, Diagnostic, Encoding, Failure, Generator, Grammar, GrammarBuilder, GrammarError,
    GrammarReader, Lattice, LimitError, Limits, Mark, Nonterminal, Parser, Place, Recognizer,
    Report, Sentence, SentenceError, Severity, Split, Symbol, Terminal, Tokenizer, Tokens,
    Transform, Treebank, UnknownEncoding, classroom,
};
pub use error::Error;
pub use forest::{Analyses, Analysis, Forest, Neighbors, Node, NodeId, NodeIds, NodeKind, Visited};
pub use petgraph;
pub use render::escape::visible;
pub use render::{ChartPicture, Figure, View, ViewOptions};
pub use study::{
    Alternative, Ambiguity, Attachment, Choice, ChoiceKind, Constituent, Rivalry, Share,
};
pub use trees::{BestTrees, NumberedTrees, Tree, Trees};
pub use value::{Count, Cycle, ParseCountError, Semiring, Term, Values};
