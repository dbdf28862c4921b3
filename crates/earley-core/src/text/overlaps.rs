//! The stand-ins for tokens that match several terminals at once.
//!
//! The letter `k` matches `[a-m]`, `[h-z]` and `'k'`. With an edge for each, a rule that offers all three would give
//! the same tree three times. So the token gets one terminal, which the automata read wherever they read any of them.

use hashbrown::HashMap;

use crate::syntax::rules::Terminal;

pub(super) struct Overlaps {
    /// The number of the first stand-in.
    first: usize,
    /// For each stand-in, the grammar's terminals that it matches, sorted.
    members: Vec<Vec<Terminal>>,
    known: HashMap<Vec<Terminal>, Terminal>,
}

impl Overlaps {
    pub(super) fn new(first: usize) -> Self {
        Self {
            first,
            members: Vec::new(),
            known: HashMap::new(),
        }
    }

    /// The terminal for a token that matches exactly these, unless there are none.
    pub(super) fn add(&mut self, mut members: Vec<Terminal>) -> Option<Terminal> {
        if members.len() < 2 {
            return members.pop();
        }
        members.sort_unstable();
        Some(*self.known.entry(members).or_insert_with_key(|members| {
            self.members.push(members.clone());
            Terminal::new((self.first + self.members.len() - 1) as u32)
        }))
    }

    /// The number after that of the last stand-in.
    pub(super) fn end(&self) -> usize {
        self.first + self.members.len()
    }

    /// What a stand-in matches. Any other terminal has no members.
    pub(super) fn members(&self, terminal: Terminal) -> &[Terminal] {
        let place = terminal.index().checked_sub(self.first);
        place
            .and_then(|place| self.members.get(place))
            .map_or(&[], Vec::as_slice)
    }
}
