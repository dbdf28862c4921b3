//! The public handles on the chart: they put a grammar's parts together, and run them on a sentence.
//!
//! They may use all of the crate but `tools`.

mod densely;
mod derivations;
mod failure;
mod phrases;
mod posterior;
mod recognizer;
mod resolved;
mod totals;
mod uses;

pub use derivations::{Derivations, NodeKind};
pub use failure::Failure;
pub use posterior::{Thinned, Weighed};
pub use recognizer::Recognizer;
pub use resolved::TreeNode;
pub use totals::{Summed, Totals};
pub use uses::FinishUses;

use std::sync::Arc;

use crate::engine::automaton::Slot;
use crate::engine::chart::{AllLinks, BestLinks, Keeper, Sets};
use crate::engine::graph::check_ids;
use crate::engine::lattice::Lattice;
use crate::grammar::Grammar;
use crate::limits::{Budget, LimitError, Limits};
use crate::unify::{Clash, Unifier};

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
    grammar: Grammar,
    limits: Limits,
    sets: Sets,
    unifier: Option<Unifier>,
    summers: Option<Box<totals::Summers>>,
    dense: Box<densely::DenseTables>,
    fast_paths: FastPaths,
    /// It is `None` in the tests that thin every forest.
    most_links_unthinned: Option<usize>,
}

crate::support::opaque_debug!(Parser);

/// When the stack and the dense table are used in place of the chart.
#[derive(Clone, Copy, PartialEq, Eq)]
enum FastPaths {
    Never,
    WhereTheyPay,
    /// Wherever they can be.
    Always,
}

/// A shorter sentence does not repay the stack for working out its moves.
const FEWEST_TOKENS_FOR_THE_STACK: usize = 100;

/// The chart of one sentence, with source pointers. `earley-forest` makes a forest from it.
pub struct Chart<'p> {
    parser: &'p mut Parser,
    tokens: usize,
    work: (usize, usize),
    filled: Filled,
}

crate::support::opaque_debug!(Chart<'_>);

/// How filling a chart ended.
enum Filled {
    Accepted,
    /// Only best sources were kept, so the input is kept for whoever asks for more.
    BestOnly(Arc<Lattice>),
    /// The backbone was accepted, and these of its derivations unify.
    Unified(Box<Derivations>),
    /// No rule could go on. The input is kept if precedence may be to blame.
    Stopped(Option<Box<Lattice>>),
    /// The backbone was accepted, but none of its derivations unifies.
    Clashed(Box<Clash>),
}

impl Parser {
    /// A parser with the default limits.
    pub fn new(grammar: &Grammar) -> Self {
        Self {
            grammar: grammar.clone(),
            limits: Limits::default(),
            sets: Sets::new(&grammar.compiled.automaton, grammar.is_weighted()),
            unifier: None,
            summers: None,
            dense: Box::default(),
            fast_paths: FastPaths::WhereTheyPay,
            most_links_unthinned: Some(posterior::LINKS_IN_A_SMALL_FOREST),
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

    /// For tests that compare the fast paths with the chart: uses them wherever it can, or nowhere.
    #[doc(hidden)]
    #[must_use]
    pub fn fast_paths(self, always: bool) -> Self {
        let fast_paths = if always {
            FastPaths::Always
        } else {
            FastPaths::Never
        };
        Self { fast_paths, ..self }
    }

    /// Fills the chart with every parse.
    ///
    /// # Errors
    ///
    /// If a limit is passed. A sentence with no parse is no error: see [`Chart::is_accepted`].
    pub fn parse(&mut self, lattice: &Lattice) -> Result<Chart<'_>, LimitError> {
        self.parse_within(lattice, Budget::new(self.limits))
    }

    /// The same, under what is left of a sentence's limits.
    #[doc(hidden)]
    pub fn parse_within(
        &mut self,
        lattice: &Lattice,
        budget: Budget,
    ) -> Result<Chart<'_>, LimitError> {
        let is_accepted = self.fill(lattice, &budget, &mut AllLinks)?;
        self.chart(lattice, is_accepted)
    }

    /// The chart that has just been filled.
    fn chart(&mut self, lattice: &Lattice, is_accepted: bool) -> Result<Chart<'_>, LimitError> {
        let work = self.sets.size();
        let filled = if is_accepted {
            self.unify()?
        } else {
            self.stopped(lattice)
        };
        Ok(Chart {
            parser: self,
            tokens: lattice.len(),
            work,
            filled,
        })
    }

    /// Fills a chart that holds a best parse and may lack the others, in far less time and memory. A forest made
    /// from it has that tree at hand, and parses the sentence again in full if it is asked about any other.
    ///
    /// # Errors
    ///
    /// If a limit is passed.
    pub fn parse_best(&mut self, lattice: &Lattice) -> Result<Chart<'_>, LimitError> {
        self.parse_best_within(lattice, Budget::new(self.limits))
    }

    /// The same, under what is left of a sentence's limits.
    #[doc(hidden)]
    pub fn parse_best_within(
        &mut self,
        lattice: &Lattice,
        budget: Budget,
    ) -> Result<Chart<'_>, LimitError> {
        let weights = Arc::clone(&self.grammar.weights);
        // A weight above 1 may make a cycle that gains, which takes the whole forest to see.
        let scores = weights.scores(&self.grammar.compiled.automaton);
        let Some(scores) = scores.filter(|_| !self.needs_forest_for(lattice)) else {
            return self.parse_within(lattice, budget);
        };
        let is_accepted = self.find_best_densely(lattice, scores, &budget)?
            || self.fill(lattice, &budget, &mut BestLinks::new(scores))?;
        let filled = if is_accepted {
            Filled::BestOnly(Arc::new(lattice.clone()))
        } else {
            self.stopped(lattice)
        };
        Ok(Chart {
            work: self.sets.size(),
            parser: self,
            tokens: lattice.len(),
            filled,
        })
    }

    /// Whether only a forest can apply a lattice's scores. The other keepers settle a cycle once for its grammar, and
    /// take every terminal to be worth one, even where it is a tag.
    fn needs_forest_for(&self, lattice: &Lattice) -> bool {
        lattice.spans().is_some()
            && (self.grammar.compiled.automaton.same_span().has_cycles()
                || lattice.edges().iter().any(|edge| edge.is_terminal_as_tag()))
    }

    /// Fills the chart from the start symbol, or else from the fallback, and says whether either spans the lattice.
    fn fill(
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
    fn resume(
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
        let tries_stack = start == automaton.start && self.suits_stack(lattice);
        self.sets.restart(start, budget.clone());
        self.sets.steer(self.grammar.compiled.steering(lattice));
        keeper.clear(automaton.slots());
        self.sets
            .fill(automaton, lattice, keeper, tries_stack)
            .inspect_err(|_| self.sets.release(automaton))
    }

    /// The stack knows nothing of scores, and it could go round a cycle for ever.
    fn suits_stack(&self, lattice: &Lattice) -> bool {
        let is_wanted = match self.fast_paths {
            FastPaths::Never => false,
            FastPaths::WhereTheyPay => lattice.len() >= FEWEST_TOKENS_FOR_THE_STACK,
            FastPaths::Always => true,
        };
        is_wanted
            && lattice.spans().is_none()
            && !self.grammar.compiled.automaton.same_span().has_cycles()
    }

    fn stopped(&self, lattice: &Lattice) -> Filled {
        Filled::Stopped(
            self.grammar
                .has_precedence()
                .then(|| Box::new(lattice.clone())),
        )
    }

    /// Checks the features, if there are any, on the derivations of an accepted backbone.
    fn unify(&mut self) -> Result<Filled, LimitError> {
        let compiled = &self.grammar.compiled;
        let Some(features) = &compiled.features else {
            return Ok(Filled::Accepted);
        };
        let budget = self.sets.budget.clone();
        let source = self.sets.trim(&compiled.automaton)?;
        let unifier = self.unifier.get_or_insert_default();
        Ok(
            match unifier.refine(compiled.backbone(), features, &source, &budget)? {
                Ok(unified) => {
                    let mut derivations =
                        Derivations::new(self.grammar.clone(), unified.trimmed, budget);
                    derivations.categories = unified.categories;
                    Filled::Unified(Box::new(derivations))
                }
                Err(clash) => Filled::Clashed(Box::new(clash)),
            },
        )
    }

    fn trim(&mut self) -> Result<Derivations, LimitError> {
        let budget = self.sets.budget.clone();
        let steering = self.sets.steering.clone();
        let trimmed = self.sets.trim(&self.grammar.compiled.automaton)?;
        Derivations::new(self.grammar.clone(), trimmed, budget).scored_by(steering)
    }
}

impl Chart<'_> {
    /// Whether the sentence has a parse.
    pub fn is_accepted(&self) -> bool {
        matches!(
            self.filled,
            Filled::Accepted | Filled::BestOnly(_) | Filled::Unified(_)
        )
    }

    /// Whether the start symbol found no parse, so that the grammar's `%fallback` was tried.
    #[doc(hidden)]
    pub fn is_fallback(&self) -> bool {
        self.parser.sets.start != self.parser.grammar.compiled.automaton.start
    }

    /// The number of words, constituents and items that the chart stores: a measure of the work done.
    pub fn items(&self) -> usize {
        self.work.0
    }

    /// The number of source pointers that the chart stores.
    pub fn links(&self) -> usize {
        self.work.1
    }

    /// Why the sentence has no parse, or `None` if it has one.
    pub fn failure(&mut self) -> Option<Failure> {
        if self.is_accepted() {
            return None;
        }
        let Parser { grammar, sets, .. } = &mut *self.parser;
        let mut failure = Failure {
            grammar: grammar.clone(),
            position: sets.reached(),
            tokens: self.tokens,
            expected: Vec::new(),
            for_users: Default::default(),
            could_end: false,
            clash: None,
            chains_operators: false,
            lost_to_precedence: false,
            is_masked: sets
                .steering
                .as_ref()
                .is_some_and(|steering| steering.has_mask()),
            description: None,
        };
        if let Filled::Clashed(clash) = &self.filled {
            failure.position = clash.position();
            failure.clash = Some(clash.clone());
            return Some(failure);
        }
        if let Filled::Stopped(Some(lattice)) = &self.filled {
            /// Without precedence, the work grows with the cube of the length.
            const MOST_TOKENS_RETRIED: usize = 200;
            let accepts = |lenient: &Grammar| {
                let mut parser = Parser::new(lenient);
                parser
                    .parse_within(lattice, sets.budget.clone())
                    .is_ok_and(|chart| chart.is_accepted())
            };
            failure.chains_operators = grammar.with_chains_allowed().is_some_and(accepts);
            failure.lost_to_precedence =
                lattice.len() <= MOST_TOKENS_RETRIED && grammar.as_written().is_some_and(accepts);
        }

        // What a masked chart expected would mislead: the next word may well be such a thing, but ruled out.
        if failure.is_masked {
            return Some(failure);
        }
        // Lookahead kept out the very items that tell what else could have come, so build the set again.
        let compiled = &grammar.compiled;
        if sets.complete_without_lookahead(&compiled.automaton).is_ok() {
            let mut expected = sets.expected(&compiled.automaton, compiled.beginnings());
            // The stand-ins come last.
            expected.truncate(expected.partition_point(|&symbol| compiled.rules.has(symbol)));
            if compiled.rules.hides_names() {
                expected = expected
                    .into_iter()
                    .filter_map(|symbol| compiled.rules.shown(symbol))
                    .collect();
                expected.sort_unstable();
                expected.dedup();
            }
            failure.expected = expected;
            failure.could_end = sets.has_root() && !grammar.has_features();
        } else {
            // The set was left half built.
            sets.release(&compiled.automaton);
        }
        Some(failure)
    }

    /// The part of the chart that the root reaches, or why there is none. For `earley-forest`.
    #[doc(hidden)]
    pub fn into_derivations(mut self) -> Result<Result<Derivations, Failure>, LimitError> {
        match (self.failure(), self.filled) {
            (Some(failure), _) => Ok(Err(failure)),
            (None, Filled::Unified(derivations)) => Ok(Ok(*derivations)),
            (None, Filled::BestOnly(lattice)) => {
                let mut derivations = self.parser.trim()?;
                derivations.best_only_of = Some(lattice);
                Ok(Ok(derivations))
            }
            (None, _) => self.parser.trim().map(Ok),
        }
    }
}
