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
//! To learn the algorithm, read the source from `chart/mod.rs`, which opens with a worked example.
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

mod analysis;
mod automaton;
mod chart;
pub mod classroom;
mod diagnostic;
mod features;
mod generate;
mod grammar;
mod graph;
mod language;
mod lattice;
mod limits;
mod notation;
mod numbers;
mod parser;
mod precedence;
mod prefix;
mod rules;
mod support;
mod text;
mod tokenizer;
mod transform;
mod treebank;

pub use analysis::Report;
pub use diagnostic::{Diagnostic, GrammarError, GrammarErrorKind, Place, Severity};
pub use generate::Generator;
pub use grammar::{Grammar, GrammarBuilder, GrammarReader, Rule};
pub use language::Sentences;
pub use lattice::Lattice;
pub use limits::{Cancel, LimitError, Limits};
pub use notation::{Notation, UnknownNotation};

pub use numbers::{Count, ParseCountError};
pub use parser::{Chart, Failure, NodeKind, Parser, Recognizer};
pub use rules::{Nonterminal, RightSide, Symbol, Terminal};
pub use text::{Encoding, Lines, Prose, ProseSentence, TextForm, Tokens, UnknownEncoding};
pub use tokenizer::{Mark, Sentence, SentenceError, Split, Tokenizer};
pub use transform::Transform;
pub use treebank::{Robustness, Treebank};

/// Shared with this workspace's other crates. It is no part of the API, and may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::automaton::{Finish, score};
    pub use crate::grammar::HeadRank;
    pub use crate::graph::{Link, NodeRef, Refiner, Trimmed};
    pub use crate::language::{AmbiguitySearch, SearchStep};
    pub use crate::limits::{Budget, Meter, Pace};
    pub use crate::numbers::{Eliminated, Monomial, Number, Scaled, newton};
    pub use crate::parser::{Derivations, FinishUses, Thinned, Totals, TreeNode, Weighed};
    pub use crate::prefix::{PrefixModel, PrefixParser};
    pub use crate::support::Groups;
    pub use crate::support::fraction;
    pub use crate::tokenizer::{TokenizeError, treebank_spelling};
    pub use crate::treebank::{Bracket, BracketedTree, TreeFile, TreeReader};
}
