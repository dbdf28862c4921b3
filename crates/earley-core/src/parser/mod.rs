//! The public handles on the chart: they put a grammar's parts together, and run them on a sentence.

mod derivations;
mod failure;
mod recognizer;

pub use derivations::{Derivations, Role};
pub use failure::Failure;
pub use recognizer::Recognizer;

use std::sync::Arc;

use crate::automaton::{Automaton, Lookahead};
use crate::chart::deferred::Deferred;
use crate::chart::leo;
use crate::chart::predict::Predictions;
use crate::chart::sets::Sets;
use crate::features::{Clash, Unifier};
use crate::grammar::Grammar;
use crate::graph::{Trimmer, check_ids};
use crate::lattice::{Edge, Lattice};
use crate::limits::{Budget, LimitError, Limits};
use crate::support::bits;

/// Arenas larger than this are given back when their sentence is done, instead of kept for the next.
const MOST_BYTES_KEPT: usize = 16 << 20;

/// Parses lattices with one grammar. It keeps its arenas from sentence to sentence, so use one for each thread.
pub struct Parser {
    grammar: Grammar,
    limits: Limits,
    first_shortcut: u32,
    sets: Sets,
    /// The lookahead of a position that has several edges.
    merged: Lookahead,
    trimmer: Trimmer,
    unifier: Option<Unifier>,
}

crate::support::opaque_debug!(Parser);

/// The chart of one sentence, with source pointers. `earley-forest` makes a forest from it.
pub struct Chart<'p> {
    parser: &'p mut Parser,
    tokens: usize,
    work: (usize, usize),
    outcome: Outcome,
}

crate::support::opaque_debug!(Chart<'_>);

enum Outcome {
    Accepted,
    /// Only best sources were kept, so the input is kept for whoever asks for more.
    Pruned(Arc<Lattice>),
    Unified(Box<Derivations>),
    Stopped,
    Clashed(Box<Clash>),
}

impl Parser {
    /// A parser with the default limits.
    pub fn new(grammar: &Grammar) -> Self {
        Self {
            grammar: grammar.clone(),
            limits: Limits::default(),
            first_shortcut: leo::FIRST_POSITION,
            sets: Sets::new(&grammar.0.automaton),
            merged: Lookahead::default(),
            trimmer: Trimmer::default(),
            unifier: None,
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
    pub fn shortcut_from(self, position: u32) -> Self {
        Self {
            first_shortcut: position,
            ..self
        }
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
        self.run::<false>(lattice, budget)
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
        let automaton = &self.grammar.0.automaton;
        // A weight above 1 may make a cycle that gains, which takes the whole forest to see.
        if automaton.is_weighted && automaton.weights.iter().all(|&weight| weight <= 1.0) {
            self.run::<true>(lattice, budget)
        } else {
            self.run::<false>(lattice, budget)
        }
    }

    fn run<const BEST: bool>(
        &mut self,
        lattice: &Lattice,
        budget: Budget,
    ) -> Result<Chart<'_>, LimitError> {
        check_ids(lattice.len(), 0)?;
        self.sets.restart(budget);
        let is_accepted = self.fill::<BEST>(lattice).inspect_err(|_| self.release())?;
        let work = (self.sets.graph.nodes.len() - 1, self.sets.graph.links.len());
        let outcome = match is_accepted {
            false => Outcome::Stopped,
            true if let Some(features) = &self.grammar.clone().0.features => {
                let backbone = self.trim()?;
                match self
                    .unifier
                    .get_or_insert_default()
                    .refine(&backbone, features)?
                {
                    Ok(unified) => Outcome::Unified(Box::new(unified)),
                    Err(clash) => Outcome::Clashed(Box::new(clash)),
                }
            }
            true if BEST => Outcome::Pruned(Arc::new(lattice.clone())),
            true => Outcome::Accepted,
        };
        Ok(Chart {
            parser: self,
            tokens: lattice.len(),
            work,
            outcome,
        })
    }

    /// Earley's loop. Says whether the start symbol spans the input.
    fn fill<const BEST: bool>(&mut self, lattice: &Lattice) -> Result<bool, LimitError> {
        let (automaton, sets) = (&self.grammar.0.automaton, &mut self.sets);

        sets.reserve(lattice.edges().len());
        sets.chains.first_position = self.first_shortcut;
        sets.chains.input_has_tags =
            automaton.has_empty_rules && lattice.edges().iter().any(|edge| edge.is_tag);
        let (end, mut later) = (lattice.len() as u32, lattice.edges());
        for position in 0..=end {
            let edges;
            (edges, later) = later.split_at(
                later
                    .iter()
                    .take_while(|edge| edge.start == position)
                    .count(),
            );
            if position > 0 && !sets.arrive(position) {
                if sets.scans.is_empty() {
                    return Ok(false);
                }
                continue;
            }
            let lookahead = if position == end {
                automaton.lookahead_at_end()
            } else {
                lookahead(automaton, edges, &mut self.merged)
            };
            sets.complete_set::<BEST>(automaton, &lookahead.viable)?;
            if position < end {
                sets.predict(automaton, position, &lookahead.begins);
                edges
                    .iter()
                    .filter(|edge| automaton.knows(edge.symbol))
                    .for_each(|&edge| sets.scan(automaton, edge));
            }
            if sets.pace.is_due(sets.items.len() + lookahead.begins.len()) {
                sets.check()?;
            }
        }
        sets.check()?;
        Ok(sets.reached == end && sets.root.is_some())
    }

    fn trim(&mut self) -> Result<Derivations, LimitError> {
        let (automaton, sets) = (&self.grammar.0.automaton, &mut self.sets);
        let is_large = sets.graph.bytes() + sets.index_bytes() > MOST_BYTES_KEPT;
        if is_large {
            sets.predictions = Predictions::new(automaton);
            sets.best = Default::default();
            sets.agenda = Default::default();
        }
        let root = sets.root.unwrap_or_default();
        let trimmed = if is_large && let Some(trimmed) = sets.graph.take_if_ordered(root) {
            Ok(trimmed)
        } else {
            let mut deferred = Deferred::new(automaton, &sets.chains);
            let root = deferred.real(&mut sets.graph, root, 0);
            self.trimmer.trim(
                &mut sets.graph,
                root,
                &mut deferred,
                &sets.budget.holding(sets.chains.bytes()),
            )
        };
        let budget = sets.budget.clone();
        if is_large {
            self.release();
        }
        Ok(Derivations::new(self.grammar.clone(), trimmed?, budget))
    }

    fn release(&mut self) {
        self.sets = Sets::new(&self.grammar.0.automaton);
        self.trimmer = Trimmer::default();
    }
}

#[inline]
fn lookahead<'a>(
    automaton: &'a Automaton,
    edges: &[Edge],
    merged: &'a mut Lookahead,
) -> &'a Lookahead {
    if let [only] = edges
        && automaton.knows(only.symbol)
    {
        return automaton.lookahead(only.symbol.into());
    }
    merged.clone_from(automaton.lookahead_of_anything());
    merged.begins.fill(0);
    merged.viable.fill(0);
    for edge in edges.iter().filter(|edge| automaton.knows(edge.symbol)) {
        let row = automaton.lookahead(edge.symbol.into());
        bits::union(&mut merged.begins, &row.begins);
        bits::union(&mut merged.viable, &row.viable);
    }
    merged
}

impl Chart<'_> {
    /// Whether the sentence has a parse.
    pub fn is_accepted(&self) -> bool {
        matches!(
            self.outcome,
            Outcome::Accepted | Outcome::Pruned(_) | Outcome::Unified(_)
        )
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
        let Parser { grammar, sets, .. } = &mut *self.parser;
        let mut failure = Failure {
            grammar: grammar.clone(),
            position: 0,
            tokens: self.tokens,
            expected: Vec::new(),
            could_end: false,
            clash: None,
        };
        match &self.outcome {
            Outcome::Accepted | Outcome::Pruned(_) | Outcome::Unified(_) => return None,
            Outcome::Clashed(clash) => {
                (failure.position, failure.clash) = (clash.position(), Some(clash.clone()))
            }
            Outcome::Stopped => {
                // Lookahead kept out the very items that tell what else could have come, so build the set again.
                let automaton = &grammar.0.automaton;
                failure.position = sets.reached as usize;
                if sets
                    .complete_set::<false>(automaton, &automaton.lookahead_of_anything().viable)
                    .is_ok()
                {
                    failure.expected =
                        sets.expected(grammar, |symbol| grammar.0.is_part_of_speech(symbol));
                    failure.could_end = sets.root.is_some() && !grammar.has_features();
                } else {
                    // The set was left half built.
                    *sets = Sets::new(automaton);
                }
            }
        }
        Some(failure)
    }

    /// The part of the chart that the root reaches, or why there is none. For `earley-forest`.
    #[doc(hidden)]
    pub fn into_derivations(mut self) -> Result<Result<Derivations, Failure>, LimitError> {
        match (self.failure(), self.outcome) {
            (Some(failure), _) => Ok(Err(failure)),
            (None, Outcome::Unified(derivations)) => Ok(Ok(*derivations)),
            (None, Outcome::Pruned(lattice)) => {
                let mut derivations = self.parser.trim()?;
                derivations.pruned_from = Some(lattice);
                Ok(Ok(derivations))
            }
            (None, _) => self.parser.trim().map(Ok),
        }
    }
}
