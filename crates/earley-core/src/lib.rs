//! Grammars, and an Earley chart for every context-free grammar. Depend on `earley-study`, which re-exports this
//! crate.
//!
//! Text becomes a [`Grammar`]; tokens become a [`Lattice`]; a [`Parser`] turns the two into a [`Chart`]. The
//! `earley-forest` crate turns a chart into counts, trees and pictures.
//!
//! ```
//! use earley_study::{Grammar, Parser, Tokenizer};
//!
//! let grammar: Grammar = "S -> S S | 'a'".parse()?;
//! let sentence = Tokenizer::new(&grammar).tokenize("a a a")?;
//! assert!(Parser::new(&grammar).parse(sentence.lattice())?.is_accepted());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! To learn the algorithm, read the source from `engine/chart/mod.rs`, which opens with a worked example.
//! `docs/explanation/source-terms.md` in the repository has the code's own terms.
//!
//! # Where things are
//!
//! Each line uses only those above it.
//!
//! | Module | Job |
//! |---|---|
//! | `support`, `limits` | Small containers; bounds on memory and time |
//! | `syntax` | Grammar text to rules |
//! | `engine` | Rules and a lattice to a chart |
//! | `text` | Bytes to lines, sentences and words |
//! | `unify` | Features over a chart |
//! | `grammar`, `tokenizer`, `parser` | The public handles, which put those parts together |
//! | `tools` | Checking, transforming, generating, teaching and treebanks |
//! | `derivations`, `internal` | What `earley-forest` and `earley-study` use besides the public API |
//!
//! # Terms
//!
//! - A **position** is a gap between tokens, from 0. A **span** runs from one position to another.
//! - A **terminal**, or word, is a symbol that the input supplies. A **non-terminal** is one that rules define.
//! - A **part of speech** is a non-terminal each of whose rules is a single word.
//! - A **constituent** is a non-terminal over a span. An **item** is the first children of one.
//! - A **link**, or source pointer, is one way to make either: what came before, and the last child.
//! - The **backbone** of a feature grammar is its rules without their features.
//!
//! This crate prints nothing, opens no file and never exits.

#[doc(hidden)]
pub mod derivations;
mod engine;
mod grammar;
#[doc(hidden)]
pub mod internal;
mod limits;
mod parser;
mod support;
mod syntax;
mod text;
mod tokenizer;
mod tools;
mod unify;

pub use engine::lattice::Lattice;
pub use grammar::{Grammar, GrammarBuilder, GrammarReader, Rule};
pub use limits::{Cancel, LimitError, Limits};
pub use syntax::diagnostic::{Diagnostic, GrammarError, GrammarErrorKind, Place, Severity};
pub use syntax::notation::{Notation, UnknownNotation};
pub use tools::check::Report;
pub use tools::classroom;
pub use tools::generate::Generator;
pub use tools::language::Sentences;

pub use engine::numbers::{Count, ParseCountError};
pub use parser::{Chart, Failure, NodeKind, Parser, Recognizer};
pub use syntax::rules::{Nonterminal, RightSide, Symbol, Terminal};
pub use text::{Encoding, Lines, Prose, ProseSentence, TextForm, Tokens, UnknownEncoding};
pub use tokenizer::{Mark, ScoreError, Sentence, SentenceError, SpanScores, Split, Tokenizer};
pub use tools::transform::Transform;
pub use tools::treebank::{Robustness, Treebank};
