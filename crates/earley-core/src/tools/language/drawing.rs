//! Random sentences from among the shortest, for a grammar in which guessing finds none.

use super::diagram::Diagram;
use super::table::StringTable;
use crate::grammar::Grammar;
use crate::limits::{Budget, LimitError, Meter};

/// Once there is a sentence to draw, longer ones are worked out only within these bounds.
const MOST_FURTHER_LENGTHS: usize = 30;
const MOST_FURTHER_BYTES: u64 = 32 << 20;

pub(crate) struct Shortest {
    table: StringTable,
    /// The sentences of each length that has any, but for the empty one.
    by_length: Vec<Diagram>,
}

impl Shortest {
    /// The shortest sentences of at most `max_words` tokens, unless there are none.
    pub(crate) fn find(
        grammar: &Grammar,
        max_words: usize,
        budget: &Budget,
    ) -> Result<Option<Self>, LimitError> {
        let mut meter = Meter::new(budget.clone());
        let mut shortest = Self {
            table: StringTable::new(grammar, &mut meter)?,
            by_length: Vec::new(),
        };
        while shortest.by_length.is_empty() {
            if !shortest.add_length(max_words, &mut meter)? {
                return Ok(None);
            }
        }
        let mut meter = Meter::new(budget.with_room(MOST_FURTHER_BYTES));
        for _ in 0..MOST_FURTHER_LENGTHS {
            if shortest.add_length(max_words, &mut meter) != Ok(true) {
                break;
            }
        }
        Ok(Some(shortest))
    }

    /// Works out the next length, and says whether there was one.
    fn add_length(&mut self, max_words: usize, meter: &mut Meter) -> Result<bool, LimitError> {
        let Some(sentences) = self.table.next_sentences(max_words, meter)? else {
            return Ok(false);
        };
        if !self.table.diagrams.edges(sentences).is_empty() {
            self.by_length.push(sentences);
        }
        Ok(true)
    }

    /// The tokens of one. `below` gives a random number below another.
    pub(crate) fn draw(&self, mut below: impl FnMut(usize) -> usize) -> Vec<String> {
        let mut rest = self.by_length[below(self.by_length.len())];
        let mut tokens = Vec::new();
        while let edges @ [_, ..] = self.table.diagrams.edges(rest) {
            let (letter, next) = edges[below(edges.len())];
            let spellings = &self.table.letters.spellings[letter as usize];
            tokens.push(spellings[below(spellings.len())].example());
            rest = next;
        }
        tokens
    }
}
