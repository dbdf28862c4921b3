//! One token of lookahead, as bit rows that are filled when a token is first seen.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use hashbrown::HashMap;

use super::{Automaton, Slot, SourcedTransition, symbol_key};
use crate::support::{Groups, bits};

/// What the next token allows.
#[derive(Clone, Debug, Default)]
pub(crate) struct Lookahead {
    /// The non-terminals that can begin with it.
    pub(crate) begins: Vec<u64>,
    /// The states that can go on with it, and the non-terminals that it can follow.
    pub(crate) viable: Vec<u64>,
}

pub(super) struct LookaheadCache {
    by_symbol: Vec<OnceLock<Arc<Lookahead>>>,
    /// Words that the same states read share a row, so a large lexicon needs few.
    by_readers: Mutex<HashMap<Vec<Slot>, Arc<Lookahead>>>,
    at_end: OnceLock<Lookahead>,
    anything: OnceLock<Lookahead>,
}

impl LookaheadCache {
    pub(super) fn new(symbols: usize) -> Self {
        let by_symbol = (0..symbols).map(|_| OnceLock::new()).collect();
        Self {
            by_symbol,
            by_readers: Mutex::default(),
            at_end: OnceLock::new(),
            anything: OnceLock::new(),
        }
    }
}

/// For each slot, those that can end where it does.
pub(super) fn ends_with(
    nonterminals: usize,
    can_be_empty: &[bool],
    transitions: impl Iterator<Item = SourcedTransition>,
) -> Groups<Slot> {
    let mut pairs = Vec::new();
    // Many rules of a non-terminal end alike. Each last child is listed once, which keeps the walks short.
    let mut last_listed_for = vec![Slot::TOP; nonterminals];
    transitions.for_each(|SourcedTransition { source, transition }| {
        let (child, target) = (transition.symbol, transition.target);
        if child.is_terminal() {
            return;
        }
        if std::mem::replace(&mut last_listed_for[child.index()], target) != target {
            pairs.push((target, child));
        }
        if can_be_empty[child.index()] && source.index() >= nonterminals {
            pairs.push((target, source));
        }
    });
    Groups::new(
        can_be_empty.len(),
        pairs.iter().map(|&(outer, inner)| (outer.index(), inner)),
    )
}

impl Automaton {
    /// The lookahead of a terminal, or of a non-terminal that the input gives as a tag.
    #[inline]
    pub(crate) fn lookahead(&self, symbol: Slot) -> &Lookahead {
        let key = symbol_key(self.nonterminals, symbol);
        self.lookahead.by_symbol[key].get_or_init(|| {
            let readers = self.readers.of(key);
            if !symbol.is_terminal() {
                return Arc::new(self.lookahead_from(&[symbol]));
            }
            let shared = || {
                self.lookahead
                    .by_readers
                    .lock()
                    .unwrap_or_else(PoisonError::into_inner)
            };
            let known = shared().get(readers).cloned();
            known.unwrap_or_else(|| {
                let row = Arc::new(self.lookahead_from(readers));
                shared().insert(readers.to_vec(), Arc::clone(&row));
                row
            })
        })
    }

    pub(crate) fn lookahead_at_end(&self) -> &Lookahead {
        self.lookahead.at_end.get_or_init(|| Lookahead {
            begins: Vec::new(),
            viable: self.viable_from([self.start].into_iter().chain(self.fallback).collect()),
        })
    }

    /// For when the next token is not known.
    pub(crate) fn lookahead_of_anything(&self) -> &Lookahead {
        self.lookahead.anything.get_or_init(|| Lookahead {
            begins: vec![u64::MAX; bits::words_for(self.nonterminals)],
            viable: vec![u64::MAX; bits::words_for(self.slots())],
        })
    }

    fn lookahead_from(&self, readers: &[Slot]) -> Lookahead {
        let mut begins = vec![0; bits::words_for(self.slots())];
        let mut states = Vec::new();
        let mut pending: Vec<Slot> = readers
            .iter()
            .copied()
            .filter(|slot| bits::insert(&mut begins, slot.index()))
            .collect();
        while let Some(slot) = pending.pop() {
            let mut is_new = |slot: &Slot| bits::insert(&mut begins, slot.index());
            if self.is_nonterminal(slot) {
                pending.extend(self.readers.of(slot.index()).iter().copied().filter(is_new));
            } else {
                states.push(slot);
                if self.has_empty_rules {
                    let skipping = self
                        .incoming(slot)
                        .iter()
                        .filter(|step| self.is_nullable(step.transition.symbol));
                    pending.extend(skipping.map(|step| step.source).filter(&mut is_new));
                }
            }
        }
        Lookahead {
            begins: begins[..bits::words_for(self.nonterminals)].to_vec(),
            viable: self.viable_from(states),
        }
    }

    /// Whatever can end where one of `pending` ends.
    fn viable_from(&self, mut pending: Vec<Slot>) -> Vec<u64> {
        let mut viable = vec![0; bits::words_for(self.slots())];
        pending.retain(|slot| bits::insert(&mut viable, slot.index()));
        while let Some(slot) = pending.pop() {
            for &inner in self.ends_with.of(slot.index()) {
                if bits::insert(&mut viable, inner.index()) {
                    pending.push(inner);
                }
            }
        }
        viable
    }
}
