use std::ops::Range;

use serde::ser::SerializeStruct;
use serde::{Serialize, Serializer};

use super::{cyk, shift_reduce, top_down};
use crate::engine::lattice::Lattice;
use crate::grammar::Grammar;
use crate::limits::{Budget, LimitError, Limits};
use crate::syntax::diagnostic::GrammarError;
use crate::syntax::rules::{Nonterminal, Symbol};
use crate::tools::transform::Plain;

/// A classic parser.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// Depth first and from left to right, with backtracking.
    TopDown,
    /// The same, trying only the rules that can begin with the next word.
    LeftCorner,
    /// Bottom up with a stack, with backtracking.
    ShiftReduce,
    /// The table of Cocke, Younger and Kasami, over the grammar's Chomsky normal form.
    Cyk,
}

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
    action: &'static str,
    #[serde(skip_serializing_if = "String::is_empty")]
    detail: String,
    stack: Vec<String>,
    position: usize,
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
#[derive(Clone, Debug)]
pub struct Trace {
    pub(super) ending: Ending,
    pub(super) steps: Vec<Step>,
    pub(super) cells: Vec<Cell>,
    pub(super) built: Vec<(String, Range<usize>, usize)>,
    steps_saved: Option<usize>,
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
        self.built
            .iter()
            .map(|(label, span, times)| (label.as_str(), span.clone(), *times))
    }

    /// How many steps the left-corner filter saved, if the parser comes to an answer without it too.
    pub fn steps_saved(&self) -> Option<usize> {
        self.steps_saved
    }
}

#[derive(Serialize)]
struct Rebuilt<'a> {
    label: &'a str,
    start: usize,
    end: usize,
    times: usize,
}

impl Serialize for Trace {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let rebuilt = self.rebuilt().map(|(label, span, times)| Rebuilt {
            label,
            start: span.start,
            end: span.end,
            times,
        });
        let mut trace = serializer.serialize_struct("Trace", 5)?;
        trace.serialize_field("accepted", &(self.ending == Ending::Accepted))?;
        trace.serialize_field("steps", &self.steps)?;
        trace.serialize_field("cells", &self.cells)?;
        trace.serialize_field("rebuilt", &rebuilt.collect::<Vec<_>>())?;
        trace.serialize_field("steps_saved", &self.steps_saved)?;
        trace.end()
    }
}

/// Traces one algorithm on one grammar. It reads words, and ignores tags in the input.
pub struct Tracer {
    plain: Plain,
    algorithm: Algorithm,
    most_steps: usize,
}

crate::support::opaque_debug!(Tracer);

impl Tracer {
    /// Rewrites the grammar as the algorithm needs: to plain rules, and for CYK to Chomsky normal form. A trace
    /// stops after `most_steps` steps, or for CYK cells.
    ///
    /// # Errors
    ///
    /// If the grammar has features, or its normal form is too large.
    pub fn new(
        grammar: &Grammar,
        algorithm: Algorithm,
        most_steps: usize,
    ) -> Result<Self, GrammarError> {
        grammar.require_rules_alone("a trace")?;
        let mut plain = Plain::new(grammar);
        if algorithm == Algorithm::Cyk {
            plain.make_chomsky()?;
        }
        Ok(Self {
            plain,
            algorithm,
            most_steps,
        })
    }

    /// Runs the algorithm on one sentence.
    ///
    /// # Errors
    ///
    /// If the trace passes a limit on memory or time.
    pub fn trace(&self, lattice: &Lattice, limits: Limits) -> Result<Trace, LimitError> {
        self.trace_within(lattice, &Budget::new(limits))
    }

    /// The same, under what is left of a sentence's limits.
    #[doc(hidden)]
    pub fn trace_within(&self, lattice: &Lattice, budget: &Budget) -> Result<Trace, LimitError> {
        let run = |parse: fn(&mut Recorder<'_>) -> Result<Ending, Halt>| {
            let trace = Trace {
                ending: Ending::StepLimit,
                steps: Vec::new(),
                cells: Vec::new(),
                built: Vec::new(),
                steps_saved: None,
            };
            let mut recorder = Recorder {
                plain: &self.plain,
                lattice,
                trace,
                steps_left: self.most_steps,
                budget: budget.clone(),
                bytes: 0,
            };
            match parse(&mut recorder) {
                Ok(ending) => Ok(Trace {
                    ending,
                    ..recorder.trace
                }),
                Err(Halt::Steps) => Ok(recorder.trace),
                Err(Halt::Limit(limit)) => Err(limit),
            }
        };
        match self.algorithm {
            Algorithm::TopDown => run(top_down::unfiltered),
            Algorithm::ShiftReduce => run(shift_reduce::parse),
            Algorithm::Cyk => run(cyk::parse),
            Algorithm::LeftCorner => {
                let unfiltered = run(top_down::unfiltered)?;
                let steps = matches!(unfiltered.ending, Ending::Accepted | Ending::Rejected)
                    .then_some(unfiltered.steps.len());
                drop(unfiltered);
                let filtered = run(top_down::filtered)?;
                Ok(Trace {
                    steps_saved: steps.map(|steps| steps.saturating_sub(filtered.steps.len())),
                    ..filtered
                })
            }
        }
    }
}

pub(super) enum Halt {
    Steps,
    Limit(LimitError),
}

pub(super) struct Recorder<'a> {
    pub(super) plain: &'a Plain,
    pub(super) lattice: &'a Lattice,
    pub(super) trace: Trace,
    steps_left: usize,
    budget: Budget,
    bytes: usize,
}

impl Recorder<'_> {
    /// Takes one step that keeps so many strings.
    pub(super) fn spend(&mut self, strings: usize) -> Result<(), Halt> {
        self.steps_left = self.steps_left.checked_sub(1).ok_or(Halt::Steps)?;
        const BYTES_FOR_A_STEP: usize = 100;
        const BYTES_FOR_A_STRING: usize = 64;
        self.bytes += BYTES_FOR_A_STEP + BYTES_FOR_A_STRING * strings;
        self.budget.check(self.bytes).map_err(Halt::Limit)
    }

    /// Counts memory that the parser keeps besides the trace. The next step checks it.
    pub(super) fn hold(&mut self, bytes: usize) {
        self.bytes += bytes;
    }

    pub(super) fn release(&mut self, bytes: usize) {
        self.bytes -= bytes;
    }

    pub(super) fn step(
        &mut self,
        action: &'static str,
        detail: String,
        stack: impl Iterator<Item = Symbol>,
        position: usize,
    ) -> Result<(), Halt> {
        let stack: Vec<String> = stack.map(|symbol| self.plain.show(symbol)).collect();
        self.spend(2 * stack.len())?;
        self.trace.steps.push(Step {
            action,
            detail,
            stack,
            position,
        });
        Ok(())
    }

    /// Where `symbol` ends, if it is a word that matches at `position`.
    pub(super) fn end_of(&self, symbol: Symbol, position: usize) -> Option<usize> {
        let Symbol::Terminal(word) = symbol else {
            return None;
        };
        self.plain
            .source
            .compiled
            .lexicon
            .ends_of(self.lattice, position, word)
            .next()
    }

    /// The rules of one word that match at `position`, with where each ends.
    pub(super) fn words_at(&self, position: usize) -> Vec<(Nonterminal, usize)> {
        let single = self.plain.all_rules().filter(|rule| rule.1.len() == 1);
        single
            .filter_map(|(lhs, rhs)| Some((lhs, self.end_of(rhs[0], position)?)))
            .collect()
    }
}
