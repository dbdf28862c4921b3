//! What a classic parser did with one sentence.

use std::ops::Range;

use serde::{Serialize, Serializer};

/// How a trace ended.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// A parse was found.
    Accepted,
    /// There is none.
    Rejected,
    /// This rule led back to its own left side without reading a word, and would for ever.
    LeftRecursion(String),
    /// The steps ran out.
    StepLimit,
}

/// One step of a backtracking parser.
#[derive(Clone, Debug, Serialize)]
pub struct Step {
    pub(super) action: &'static str,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub(super) detail: String,
    pub(super) stack: Vec<String>,
    pub(super) position: usize,
}

impl Step {
    /// `start`, `expand`, `match`, `shift`, `reduce`, `backtrack` or `accept`.
    pub fn action(&self) -> &str {
        self.action
    }

    /// The rule or word, or why the parser backtracks.
    pub fn detail(&self) -> &str {
        &self.detail
    }

    /// After the step: the goals from the next one on, or the stack from the bottom up.
    pub fn stack(&self) -> &[String] {
        &self.stack
    }

    /// After the step, how many tokens have been read.
    pub fn position(&self) -> usize {
        self.position
    }
}

/// A cell of the CYK table that is not empty.
#[derive(Clone, Debug, Serialize)]
pub struct Cell {
    pub(super) start: usize,
    pub(super) end: usize,
    pub(super) symbols: Vec<String>,
}

impl Cell {
    /// The tokens that it covers.
    pub fn span(&self) -> Range<usize> {
        self.start..self.end
    }

    /// The symbols that derive them.
    pub fn symbols(&self) -> &[String] {
        &self.symbols
    }
}

/// What a parser did with one sentence, up to its first parse. It serialises as `accepted`, `steps`, `cells`,
/// `rebuilt` and `steps_saved`.
#[derive(Clone, Debug, Serialize)]
pub struct Trace {
    #[serde(rename = "accepted", serialize_with = "is_accepted")]
    pub(super) ending: Ending,
    pub(super) steps: Vec<Step>,
    pub(super) cells: Vec<Cell>,
    pub(super) rebuilt: Vec<Rebuilt>,
    pub(super) steps_saved: Option<usize>,
}

impl Trace {
    /// How it ended.
    pub fn ending(&self) -> &Ending {
        &self.ending
    }

    /// The steps of a backtracking parser.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// The cells of the CYK table, by end and then by falling start.
    pub fn cells(&self) -> &[Cell] {
        &self.cells
    }

    /// Each constituent that a top-down parser built more than once: its label, its span, and how often.
    pub fn rebuilt(&self) -> impl Iterator<Item = (&str, Range<usize>, usize)> {
        self.rebuilt
            .iter()
            .map(|built| (built.label.as_str(), built.start..built.end, built.times))
    }

    /// How many steps the left-corner filter saved, if the parser comes to an answer without it too.
    pub fn steps_saved(&self) -> Option<usize> {
        self.steps_saved
    }
}

#[derive(Clone, Debug, Serialize)]
pub(super) struct Rebuilt {
    pub(super) label: String,
    pub(super) start: usize,
    pub(super) end: usize,
    pub(super) times: usize,
}

fn is_accepted<S: Serializer>(ending: &Ending, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_bool(*ending == Ending::Accepted)
}
