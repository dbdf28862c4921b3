//! Lists every sentence once.

use super::diagram::Diagram;
use super::table::StringTable;
use crate::grammar::Grammar;
use crate::limits::{Budget, LimitError, Limits, Meter};

/// Every sentence of a grammar, once, the shortest first. They are made as they are asked for.
///
/// A class of characters gives each of its characters. A pattern gives one token as an example.
///
/// ```
/// use earley_study::{Grammar, Sentences};
///
/// let grammar: Grammar = "S -> S S | 'a'".parse()?;
/// let sentences: Vec<String> = Sentences::new(&grammar, 3).collect::<Result<_, _>>()?;
/// assert_eq!(sentences, ["a", "a a", "a a a"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Sentences {
    /// `None` after an error.
    odometer: Option<Odometer>,
    meter: Meter,
}

crate::support::opaque_debug!(Sentences);

struct Odometer {
    grammar: Grammar,
    max_words: usize,
    /// It is made when the first sentence is asked for.
    table: Option<StringTable>,
    /// One for each token of the last sentence.
    wheels: Vec<Wheel>,
}

/// Which token stands at one position: an edge of a diagram, a spelling of its letter, and a token of that.
struct Wheel {
    diagram: Diagram,
    edge: usize,
    spelling: usize,
    token: usize,
}

impl Sentences {
    /// The sentences of at most `max_words` tokens, under the default limit on memory.
    pub fn new(grammar: &Grammar, max_words: usize) -> Self {
        Self::within(grammar, max_words, Budget::new(Limits::default()))
    }

    /// The same, under other limits.
    #[doc(hidden)]
    pub fn within(grammar: &Grammar, max_words: usize, budget: Budget) -> Self {
        let odometer = Odometer {
            grammar: grammar.clone(),
            max_words,
            table: None,
            wheels: Vec::new(),
        };
        Self {
            odometer: Some(odometer),
            meter: Meter::paused(budget),
        }
    }
}

impl Iterator for Sentences {
    type Item = Result<String, LimitError>;

    fn next(&mut self) -> Option<Self::Item> {
        let odometer = self.odometer.as_mut()?;
        let next = self.meter.turn(|meter| odometer.next(meter));
        if next.is_err() {
            self.odometer = None;
        }
        next.transpose()
    }
}

impl Odometer {
    fn next(&mut self, meter: &mut Meter) -> Result<Option<String>, LimitError> {
        let table = match &mut self.table {
            Some(table) => table,
            None => self.table.insert(StringTable::new(&self.grammar, meter)?),
        };
        // The last wheel turns fastest. One that has gone all the way round is dropped, and started anew below.
        while self.wheels.pop_if(|wheel| !wheel.turn(table)).is_some() {}
        let mut rest = self
            .wheels
            .last()
            .map_or(Diagram::NONE, |wheel| wheel.rest(table));
        while rest == Diagram::NONE {
            match table.next_sentences(self.max_words, meter)? {
                Some(sentences) => rest = sentences,
                None => return Ok(None),
            }
        }
        while let Some(&(_, next)) = table.diagrams.edges(rest).first() {
            self.wheels.push(Wheel {
                diagram: rest,
                edge: 0,
                spelling: 0,
                token: 0,
            });
            rest = next;
        }
        let tokens: Vec<String> = self
            .wheels
            .iter()
            .filter_map(|wheel| wheel.shown(table))
            .collect();
        Ok(Some(tokens.join(self.grammar.separator())))
    }
}

impl Wheel {
    fn shown(&self, table: &StringTable) -> Option<String> {
        let &(letter, _) = table.diagrams.edges(self.diagram).get(self.edge)?;
        table.letters.spellings[letter as usize]
            .get(self.spelling)?
            .token(self.token)
    }

    /// What can follow its token.
    fn rest(&self, table: &StringTable) -> Diagram {
        table.diagrams.edges(self.diagram)[self.edge].1
    }

    /// Moves on to the next token, and says whether there was one.
    fn turn(&mut self, table: &StringTable) -> bool {
        self.token += 1;
        if self.shown(table).is_none() {
            self.token = 0;
            self.spelling += 1;
        }
        if self.shown(table).is_none() {
            self.spelling = 0;
            self.edge += 1;
        }
        self.shown(table).is_some()
    }
}
