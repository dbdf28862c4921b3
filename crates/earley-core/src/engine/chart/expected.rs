//! What could come next.

use std::sync::OnceLock;

use super::sets::Sets;
use crate::engine::automaton::{Automaton, Slot};
use crate::support::bits;
use crate::syntax::rules::{Nonterminal, Symbol, Terminal};

/// Above this many bits in all, the rows are not remembered.
const MOST_BITS_KEPT: usize = 1 << 28;

/// For each non-terminal, the symbols that it can begin with, as a row of bits that is filled on first use.
/// The bits of the non-terminals come first, and then those of the terminals.
pub(crate) struct Beginnings {
    /// The non-terminals that are named in place of their words.
    stands_for_words: Vec<bool>,
    rows: Vec<OnceLock<Vec<u64>>>,
}

impl Beginnings {
    pub(crate) fn new(
        automaton: &Automaton,
        stands_for_words: impl Fn(Nonterminal) -> bool,
    ) -> Self {
        let is_kept = automaton.nonterminals * (automaton.nonterminals + automaton.terminals)
            <= MOST_BITS_KEPT;
        Self {
            stands_for_words: (0..automaton.nonterminals as u32)
                .map(Nonterminal::new)
                .map(stands_for_words)
                .collect(),
            rows: vec![OnceLock::new(); if is_kept { automaton.nonterminals } else { 0 }],
        }
    }

    /// What can come first after any of `pending`, in the grammar's order.
    pub(crate) fn after(&self, automaton: &Automaton, pending: Vec<Slot>) -> Vec<Symbol> {
        let row = self.walk(automaton, pending, |phrase| {
            let own = self.rows.get(phrase.index())?;
            Some(&own.get_or_init(|| self.walk(automaton, vec![phrase], |_| None))[..])
        });
        let symbol_at = |place: usize| match place.checked_sub(automaton.nonterminals) {
            Some(terminal) => Symbol::from(Terminal::new(terminal as u32)),
            None => Symbol::from(Nonterminal::new(place as u32)),
        };
        bits::all_ones(&row).map(symbol_at).collect()
    }

    /// The same, as a row of bits. `known` gives a phrase's row, where that saves a walk.
    fn walk<'a>(
        &self,
        automaton: &Automaton,
        mut pending: Vec<Slot>,
        known: impl Fn(Slot) -> Option<&'a [u64]>,
    ) -> Vec<u64> {
        let mut row = vec![0; bits::words_for(automaton.nonterminals + automaton.terminals)];
        let mut seen = vec![0; bits::words_for(automaton.slots())];
        while let Some(source) = pending.pop() {
            if !bits::insert(&mut seen, source.index()) {
                continue;
            }
            if self.stands_for_words.get(source.index()) == Some(&true) {
                bits::insert(&mut row, source.index());
                continue;
            }
            if let Some(own) = known(source) {
                bits::union(&mut row, own);
                continue;
            }
            for transition in automaton.transitions(source) {
                match transition.symbol.terminal() {
                    Some(word) => _ = bits::insert(&mut row, automaton.nonterminals + word.index()),
                    None => pending.push(transition.symbol),
                }
            }
            // What follows a child that can be empty may come next too.
            pending.extend(
                automaton
                    .nullable_transitions(source)
                    .iter()
                    .map(|nullable_step| nullable_step.target)
                    .filter(|&target| automaton.is_state(target)),
            );
        }
        row
    }
}

impl Sets {
    /// What the newest set allows next, in the grammar's order. The set must have been built without lookahead.
    pub(crate) fn expected(&self, automaton: &Automaton, beginnings: &Beginnings) -> Vec<Symbol> {
        let mut pending: Vec<Slot> = self.items.iter().map(|item| item.state).collect();
        if self.reached == 0 {
            pending.push(self.start);
        }
        beginnings.after(automaton, pending)
    }
}
