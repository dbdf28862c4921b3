//! Runs one of the classic parsers.

use super::recorder::{Halt, Recorder};
use super::trace::{Ending, Trace};
use super::{cyk, shift_reduce, top_down};
use crate::engine::lattice::Lattice;
use crate::grammar::Grammar;
use crate::limits::{Budget, LimitError, Limits};
use crate::syntax::diagnostic::GrammarError;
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
        let mut plain = Plain::new(&grammar.as_rules_alone("a trace")?);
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
