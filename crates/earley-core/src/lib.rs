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
//! `docs/glossary.md` in the repository has the code's own terms.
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

mod engine;
mod grammar;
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
pub use tokenizer::{Mark, Sentence, SentenceError, Split, Tokenizer};
pub use tools::transform::Transform;
pub use tools::treebank::{Robustness, Treebank};

/// Shared with this workspace's other crates. It is no part of the API, and may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::engine::automaton::{Finish, score};
    pub use crate::engine::graph::{Link, NodeRef, Refiner, Trimmed};
    pub use crate::engine::numbers::{Eliminated, Monomial, Number, Scaled, newton};
    pub use crate::grammar::HeadRank;
    pub use crate::limits::{Budget, Meter, Pace};
    pub use crate::parser::{Derivations, FinishUses, Thinned, Totals, TreeNode, Weighed};
    pub use crate::support::Groups;
    pub use crate::support::fraction;
    pub use crate::tokenizer::{TokenizeError, treebank_spelling};
    pub use crate::tools::language::{AmbiguitySearch, SearchStep};
    pub use crate::tools::prefix::{PrefixModel, PrefixParser};
    pub use crate::tools::treebank::{Bracket, BracketedTree, TreeFile, TreeReader};
}
