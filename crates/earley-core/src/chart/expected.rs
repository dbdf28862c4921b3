//! What could come next.

use super::sets::Sets;
use crate::automaton::{Automaton, Slot};
use crate::rules::{Nonterminal, Symbol};

impl Sets {
    /// What the newest set allows next, in the grammar's order: terminals, and in place of theirs, the
    /// non-terminals that `stands_for_words` picks. The set must have been built without lookahead.
    pub(crate) fn expected(
        &self,
        automaton: &Automaton,
        stands_for_words: impl Fn(Nonterminal) -> bool,
    ) -> Vec<Symbol> {
        let mut pending: Vec<Slot> = self.items.iter().map(|item| item.state).collect();
        if self.reached == 0 {
            pending.push(self.start);
        }
        let mut seen = vec![false; automaton.slots()];
        let mut expected = Vec::new();
        while let Some(source) = pending.pop() {
            if seen[source.index()] {
                continue;
            }
            seen[source.index()] = true;
            let is_phrase = automaton.is_nonterminal(source) && source != self.start;
            if is_phrase && source.symbol().nonterminal().is_some_and(&stands_for_words) {
                expected.push(source.symbol());
                continue;
            }
            for transition in automaton.transitions(source) {
                match transition.symbol.symbol() {
                    Symbol::Nonterminal(_) => pending.push(transition.symbol),
                    word => expected.push(word),
                }
            }
            // What follows a child that can be empty may come next too.
            for skip in automaton.skips(source) {
                if automaton.is_state(skip.target) {
                    pending.push(skip.target);
                }
            }
        }
        expected.sort_unstable();
        expected.dedup();
        expected
    }
}
