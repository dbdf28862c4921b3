//! The search for a shortest sentence that has two trees.

use super::table::StringTable;
use crate::grammar::Grammar;
use crate::limits::{Budget, LimitError, Meter};

/// Goes through all the sentences of a grammar, a length at a time.
pub struct AmbiguitySearch {
    table: StringTable,
    meter: Meter,
}

crate::support::opaque_debug!(AmbiguitySearch);

/// What the sentences of one length showed.
#[derive(Debug)]
pub enum SearchStep {
    /// None has two trees.
    Clear,
    /// The sentence with these tokens has.
    Ambiguous(Vec<String>),
}

impl AmbiguitySearch {
    /// A search that has looked at no sentence.
    pub fn new(grammar: &Grammar, budget: Budget) -> Result<Self, LimitError> {
        let mut meter = Meter::new(budget);
        Ok(Self {
            table: StringTable::new(grammar, &mut meter)?,
            meter,
        })
    }

    /// The length that the next step looks at, unless the grammar has no more sentences.
    pub fn next_length(&self) -> Option<usize> {
        self.table.next_length()
    }

    /// Looks at the sentences of the next length.
    pub fn step(&mut self) -> Result<SearchStep, LimitError> {
        self.meter.check()?;
        let Some(sentences) = self.table.next_sentences(usize::MAX, &mut self.meter)? else {
            return Ok(SearchStep::Clear);
        };
        Ok(match self.table.diagrams.string_there_twice(sentences) {
            Some(letters) => SearchStep::Ambiguous(
                letters
                    .into_iter()
                    .map(|letter| self.table.letters.example(letter))
                    .collect(),
            ),
            None => SearchStep::Clear,
        })
    }
}
