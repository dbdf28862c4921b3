//! Symbols and rules, as they were written. This module knows no notation and no automaton.

mod set;
mod symbol;

pub(crate) use set::{Part, Rule, RuleSet};
pub use symbol::{Nonterminal, Symbol, Terminal};
