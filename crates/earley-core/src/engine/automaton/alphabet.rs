//! The terminals that an automaton reads.

use crate::support::Groups;
use crate::syntax::rules::{RuleSet, StoredRule, Symbol, Terminal};

/// A grammar's terminals, and their *stand-ins*. A stand-in is a further terminal, which is read wherever any of several
/// others is. The automaton does not know why those belong together.
pub(crate) struct Alphabet {
    /// The number of terminals, stand-ins included.
    pub(crate) terminals: usize,
    /// For each of the grammar's own terminals, its stand-ins.
    pub(crate) stand_ins: Groups<Terminal>,
}

impl Alphabet {
    pub(super) fn stand_ins(&self, symbol: Symbol) -> &[Terminal] {
        match symbol {
            Symbol::Terminal(terminal) => self.stand_ins.of(terminal.index()),
            Symbol::Nonterminal(_) => &[],
        }
    }

    pub(crate) fn has_stand_in(&self, rules: &RuleSet, rule: &StoredRule) -> bool {
        rules
            .symbols(rule)
            .any(|symbol| !self.stand_ins(symbol).is_empty())
    }
}
