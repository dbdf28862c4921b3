//! The stand-ins for tokens that match several terminals at once.
//!
//! The letter `k` matches `[a-m]`, `[h-z]` and `'k'`. With an edge for each, a rule that offers all three would give
//! the same tree three times. So the token gets one terminal, which the automata read wherever they read any of them.
//! Being deterministic, they then find each tree once.

use crate::engine::automaton::Alphabet;
use crate::support::{Groups, IndexSet};
use crate::syntax::rules::Terminal;

pub(super) struct Overlaps {
    /// The number of the first stand-in.
    first: usize,
    /// For each stand-in, the grammar's terminals that it matches, sorted.
    members: IndexSet<Vec<Terminal>>,
}

impl Overlaps {
    pub(super) fn new(first: usize) -> Self {
        Self {
            first,
            members: IndexSet::default(),
        }
    }

    /// The terminal for a token that matches exactly these, unless there are none.
    pub(super) fn add(&mut self, mut members: Vec<Terminal>) -> Option<Terminal> {
        if members.len() < 2 {
            return members.pop();
        }
        members.sort_unstable();
        let (place, _) = self.members.insert_full(members);
        Some(Terminal::new((self.first + place) as u32))
    }

    /// The grammar's own terminals, each with its stand-ins.
    pub(super) fn alphabet(&self) -> Alphabet {
        let mut pairs = Vec::new();
        for (number, members) in (self.first as u32..).zip(&self.members) {
            for member in members {
                pairs.push((member.index(), Terminal::new(number)));
            }
        }
        Alphabet {
            terminals: self.first + self.members.len(),
            stand_ins: Groups::new(self.first, pairs.iter().copied()),
        }
    }

    /// What a stand-in matches. Any other terminal has no members.
    pub(super) fn members(&self, terminal: Terminal) -> &[Terminal] {
        let place = terminal.index().checked_sub(self.first);
        place
            .and_then(|place| self.members.get_index(place))
            .map_or(&[], Vec::as_slice)
    }
}
