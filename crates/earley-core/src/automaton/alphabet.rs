//! The terminals that an automaton reads.

use crate::rules::{RuleSet, StoredRule, Symbol, Terminal};

/// A grammar's terminals, and their *stand-ins*. A stand-in is a further terminal, which is read wherever any of
/// several words is. The automaton does not know why those words belong together.
pub(crate) struct Alphabet {
    /// The number of terminals, stand-ins included.
    pub(crate) terminals: usize,
    /// For each of the grammar's own terminals, its stand-in.
    pub(crate) stand_ins: Vec<Option<Terminal>>,
}

impl Alphabet {
    pub(super) fn stand_in(&self, symbol: Symbol) -> Option<Terminal> {
        match symbol {
            Symbol::Terminal(terminal) => self.stand_ins[terminal.index()],
            Symbol::Nonterminal(_) => None,
        }
    }

    pub(crate) fn has_stand_in(&self, rules: &RuleSet, rule: &StoredRule) -> bool {
        rules
            .symbols(rule)
            .any(|symbol| self.stand_in(symbol).is_some())
    }
}
