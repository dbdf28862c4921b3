//! Symbols and rules, as they were written. This module knows no notation and no automaton.

mod directives;
mod heads;
pub(crate) mod pattern;
mod precedence;
mod right_side;
mod set;
mod symbol;
mod ways;

pub(crate) use directives::Directives;
pub(crate) use heads::{HeadLine, HeadName, Side};
pub(crate) use pattern::Pattern;
pub(crate) use precedence::{Associativity, Operator, Precedence};
pub(crate) use set::{Part, RuleSet, StoredRule};
pub use symbol::{Nonterminal, Symbol, Terminal};
pub(crate) use ways::{MOST_WAYS, in_sequence};

pub use right_side::RightSide;
