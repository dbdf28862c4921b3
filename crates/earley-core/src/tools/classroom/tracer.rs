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
        if self.algorithm != Algorithm::LeftCorner {
            return self.run(self.algorithm, lattice, budget);
        }
        let unfiltered = self.run(Algorithm::TopDown, lattice, budget)?;
        let steps = matches!(unfiltered.ending, Ending::Accepted | Ending::Rejected)
            .then_some(unfiltered.steps.len());
        drop(unfiltered);
        let mut filtered = self.run(Algorithm::LeftCorner, lattice, budget)?;
        filtered.steps_saved = steps.map(|steps| steps.saturating_sub(filtered.steps.len()));
        Ok(filtered)
    }

    fn run(
        &self,
        algorithm: Algorithm,
        lattice: &Lattice,
        budget: &Budget,
    ) -> Result<Trace, LimitError> {
        let trace = Trace {
            ending: Ending::StepLimit,
            steps: Vec::new(),
            cells: Vec::new(),
            rebuilt: Vec::new(),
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
        let ending = match algorithm {
            Algorithm::TopDown => top_down::parse(&mut recorder, false),
            Algorithm::LeftCorner => top_down::parse(&mut recorder, true),
            Algorithm::ShiftReduce => shift_reduce::parse(&mut recorder),
            Algorithm::Cyk => cyk::parse(&mut recorder),
        };
        match ending {
            Ok(ending) => recorder.trace.ending = ending,
            Err(Halt::Steps) => {}
            Err(Halt::Limit(limit)) => return Err(limit),
        }
        Ok(recorder.trace)
    }
}
