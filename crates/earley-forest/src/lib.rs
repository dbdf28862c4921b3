//! Shared packed parse forests: count, list, rank, explain and draw every parse of a sentence.
//!
//! Depend on `earley-study`, which re-exports this crate and `earley-core`, and takes text to a forest in one call.
//!
//! ```
//! use earley_study::{Forest, Grammar};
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
//! | To | Use |
//! |---|---|
//! | Count or weigh all trees | [`Forest::count`], [`Forest::log_probability`], [`Forest::evaluate`], [`Forest::outside`] |
//! | Get trees | [`Forest::trees`], [`Forest::numbered`], [`Forest::best_trees`], [`Forest::owned_trees`] |
//! | Study the ambiguity | [`Forest::ambiguity`], [`Forest::sites`], [`Forest::likely`], [`Forest::constrained`] |
//! | Draw | [`Tree`], [`Figure`], [`Forest::view`], [`ChartPicture`] |
//! | Run graph algorithms | [`petgraph`]'s visit traits on `&Forest` |
//!
//! Two parses are the same when their labelled trees are. Nothing here recurses on the depth of the input.

mod error;
mod escape;
mod forest;
mod heads;
mod render;
mod search;
mod study;
mod trees;
mod value;

pub use earley_core::{
    Cancel, Chart, Diagnostic, Encoding, Failure, Generator, Grammar, GrammarBuilder, GrammarError,
    GrammarErrorKind, GrammarReader, Lattice, LimitError, Limits, Lines, Mark, NodeKind,
    Nonterminal, Notation, Parser, Place, Prose, ProseSentence, Recognizer, Report, RightSide,
    Robustness, Rule, ScoreError, Sentence, SentenceError, Sentences, Severity, SpanScores, Split,
    Symbol, Terminal, TextForm, Tokenizer, Tokens, Transform, Treebank, UnknownEncoding,
    UnknownNotation, classroom,
};
pub use error::Error;
pub use escape::visible;
pub use forest::{Analyses, Analysis, Forest, Neighbors, Node, NodeId, NodeIds, Visited};
#[doc(hidden)]
pub use forest::{LazyForest, ThinnedForest};
#[doc(hidden)]
pub use heads::WordClass;
pub use heads::{Attaching, Site};
pub use num_bigint;
pub use petgraph;
pub use render::{AttachmentArc, PlottedSentence, attachment_arcs, percent, surprisal_plot};
pub use render::{ChartPicture, Figure, View, ViewOptions};
#[doc(hidden)]
pub use render::{Drawn, DrawnPhrase, Fold, Framing};
#[doc(hidden)]
pub use search::search_bracketed;
pub use search::{Match, MatchedNode, Matches, Pattern, PatternError};
pub use study::{
    Alternative, Ambiguity, Attachment, Choice, ChoiceKind, Constituent, Meaning, Rivalry, Share,
};
#[doc(hidden)]
pub use trees::SavedTree;
pub use trees::{BestTrees, Fragments, NumberedTrees, Order, OwnedTree, OwnedTrees, Tree, Trees};
pub use value::{Count, Cycle, ParseCountError, Semiring, Term, Values};
