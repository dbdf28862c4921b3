//! What a parser keeps from sentence to sentence, and filling its chart with any keeper.

use super::derivations::Derivations;
use super::path::{Path, Thresholds};
use crate::engine::automaton::Slot;
use crate::engine::chart::{Keeper, Sets, Sums};
use crate::engine::graph::check_ids;
use crate::engine::lattice::Lattice;
use crate::engine::numbers::{Count, QuickCount, QuickPair, QuickWeight, Scaled};
use crate::grammar::Grammar;
use crate::limits::{Budget, LimitError, Limits};
use crate::unify::Unifier;

/// Parses lattices with one grammar. It keeps its arenas from sentence to sentence, so use one for each thread.
///
/// ```
/// use earley_study::{Grammar, Lattice, Parser};
///
/// let grammar: Grammar = "S -> S S | 'a'".parse()?;
/// let word = grammar.terminal("a").unwrap();
/// let lattice: Lattice = [word, word, word].into_iter().collect();
/// assert!(Parser::new(&grammar).parse(&lattice)?.is_accepted());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Parser {
    pub(super) grammar: Grammar,
    pub(super) limits: Limits,
    pub(super) sets: Sets,
    pub(super) unifier: Option<Unifier>,
    pub(super) sum_keepers: Option<Box<SumKeepers>>,
    pub(super) thresholds: Thresholds,
    pub(super) path: Path,
}

crate::support::opaque_debug!(Parser);

/// A keeper of sums for each kind of number.
#[derive(Default)]
pub(super) struct SumKeepers {
    pub(super) quick_count: LazyKeeper<QuickCount>,
    pub(super) quick_pair: LazyKeeper<QuickPair>,
    pub(super) count: LazyKeeper<Count>,
    pub(super) quick_weight: LazyKeeper<QuickWeight>,
    pub(super) weight: LazyKeeper<Scaled>,
}

/// A keeper that is made when it is first needed.
#[derive(Default)]
pub(super) enum LazyKeeper<V> {
    #[default]
    Unused,
    Ready(Sums<V>),
    /// The grammar has values that this kind of number cannot hold.
    Unfit,
}

impl Parser {
    /// A parser with the default limits.
    pub fn new(grammar: &Grammar) -> Self {
        Self {
            grammar: grammar.clone(),
            limits: Limits::default(),
            sets: Sets::new(&grammar.compiled.automaton, grammar.is_weighted()),
            unifier: None,
            sum_keepers: None,
            thresholds: Thresholds::USUAL,
            path: Path::AllLinks,
        }
    }

    /// Sets the limits on each sentence.
    #[must_use]
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// For tests that compare Leo's shortcut with the plain algorithm.
    #[doc(hidden)]
    #[must_use]
    pub fn shortcut_from(mut self, position: u32) -> Self {
        self.sets.shortcut_from(position);
        self
    }

    /// For tests that compare the stack with the chart: uses it wherever it can, or nowhere.
    #[doc(hidden)]
    #[must_use]
    pub fn fast_paths(mut self, always: bool) -> Self {
        self.thresholds.tokens_for_the_stack = if always { 0 } else { usize::MAX };
        self
    }

    /// For tests that compare a thinned forest with the whole one: thins every forest, however small.
    #[doc(hidden)]
    #[must_use]
    pub fn thinning_everything(mut self) -> Self {
        self.thresholds.thins_every_forest = true;
        self
    }

    /// The path that gave the last sentence's answer.
    #[doc(hidden)]
    pub fn path(&self) -> Path {
        self.path
    }

    /// Fills the chart from the start symbol, or else from the fallback, and says whether either spans the lattice.
    pub(super) fn fill(
        &mut self,
        lattice: &Lattice,
        budget: &Budget,
        keeper: &mut impl Keeper,
    ) -> Result<bool, LimitError> {
        check_ids(lattice.len(), 0)?;
        let start = self.grammar.compiled.automaton.start;
        let is_accepted = self.fill_for(start, lattice, budget, keeper)?;
        self.or_fallback(is_accepted, lattice, budget, keeper)
    }

    /// Goes on filling the chart from its newest set, where an earlier keeper gave up. `keeper` has taken over its sums.
    pub(super) fn resume(
        &mut self,
        lattice: &Lattice,
        budget: &Budget,
        keeper: &mut impl Keeper,
    ) -> Result<bool, LimitError> {
        let automaton = &self.grammar.compiled.automaton;
        let is_accepted = self
            .sets
            .fill_from(self.sets.reached() as u32, automaton, lattice, keeper)
            .inspect_err(|_| self.sets.release(automaton))?;
        self.or_fallback(is_accepted, lattice, budget, keeper)
    }

    /// Tries the fallback symbol, if the grammar has one and the start symbol found no parse.
    fn or_fallback(
        &mut self,
        is_accepted: bool,
        lattice: &Lattice,
        budget: &Budget,
        keeper: &mut impl Keeper,
    ) -> Result<bool, LimitError> {
        match self.grammar.compiled.automaton.fallback {
            Some(fallback)
                if !is_accepted && !keeper.has_given_up() && fallback != self.sets.start =>
            {
                self.fill_for(fallback, lattice, budget, keeper)
            }
            _ => Ok(is_accepted),
        }
    }

    /// Fills the chart afresh, for one start symbol.
    fn fill_for(
        &mut self,
        start: Slot,
        lattice: &Lattice,
        budget: &Budget,
        keeper: &mut impl Keeper,
    ) -> Result<bool, LimitError> {
        let automaton = &self.grammar.compiled.automaton;
        let tries_stack =
            start == automaton.start && self.thresholds.suit_the_stack(&self.grammar, lattice);
        self.sets.restart(start, budget.clone());
        self.sets.span_table = self.grammar.compiled.span_table(lattice);
        keeper.clear(automaton.slots());
        self.sets
            .fill(automaton, lattice, keeper, tries_stack)
            .inspect_err(|_| self.sets.release(automaton))
    }

    pub(super) fn trim(&mut self) -> Result<Derivations, LimitError> {
        let budget = self.sets.budget.clone();
        let span_table = self.sets.span_table.clone();
        let trimmed = self.sets.trim(&self.grammar.compiled.automaton)?;
        Derivations::new(self.grammar.clone(), trimmed, budget).scored_by(span_table)
    }
}
