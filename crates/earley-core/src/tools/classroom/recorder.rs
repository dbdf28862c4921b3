//! Notes down the steps of a classic parser, and stops it at a limit.

use super::trace::{Step, Trace};
use crate::engine::lattice::Lattice;
use crate::limits::{Budget, LimitError};
use crate::syntax::rules::{Nonterminal, Symbol};
use crate::tools::transform::Plain;

pub(super) enum Halt {
    Steps,
    Limit(LimitError),
}

pub(super) struct Recorder<'a> {
    pub(super) plain: &'a Plain,
    pub(super) lattice: &'a Lattice,
    pub(super) trace: Trace,
    pub(super) steps_left: usize,
    pub(super) budget: Budget,
    pub(super) bytes: usize,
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
