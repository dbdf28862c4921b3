//! The way into the parser: [`Parser::run`], and its short forms for callers that always want a chart.

use std::sync::Arc;

use super::chart::Chart;
use super::path::{Path, Want};
use super::state::Parser;
use super::thinning::Thinned;
use super::totals::{NoAnswer, Totals};
use crate::engine::chart::{AllLinks, BestLinks, FewLinks, Keeper};
use crate::engine::lattice::Lattice;
use crate::limits::{Budget, LimitError};

/// What [`Parser::run`] gives.
#[derive(Debug)]
pub enum Parsed<'p> {
    /// A chart with links. A sentence that has no parse always gives this.
    Chart(Chart<'p>),
    /// The totals, which were all that was wanted.
    Totals(Totals),
    /// The probable part of a vast forest.
    Thinned(Box<Thinned>),
}

impl Parser {
    /// Parses a lattice under what is left of a sentence's limits, and stores no more than `want` needs.
    #[doc(hidden)]
    pub fn run(
        &mut self,
        lattice: &Lattice,
        want: Want,
        budget: Budget,
    ) -> Result<Parsed<'_>, LimitError> {
        self.path = Path::choose(&self.grammar, lattice, want);
        let answer = match self.path {
            Path::Sums => self.totals(lattice, want, &budget).map(Parsed::Totals),
            Path::ProbableLinks => {
                if let Some(most) = self.thresholds.links_in_a_small_forest(lattice) {
                    let mut keeper = FewLinks::new(most);
                    let is_accepted = self.fill(lattice, &budget, &mut keeper)?;
                    if !keeper.has_given_up() {
                        self.path = Path::AllLinks;
                        return self.chart(lattice, is_accepted).map(Parsed::Chart);
                    }
                }
                self.thinned(lattice, &budget)
                    .map(|thinned| Parsed::Thinned(Box::new(thinned)))
            }
            Path::AllLinks | Path::BestLinks => {
                return self.links(lattice, &budget).map(Parsed::Chart);
            }
        };
        match answer {
            Ok(parsed) => {
                self.sets.shrink(&self.grammar.compiled.automaton);
                Ok(parsed)
            }
            Err(NoAnswer::NoParse) => self.chart(lattice, false).map(Parsed::Chart),
            Err(NoAnswer::Limit(limit)) => Err(limit),
            Err(NoAnswer::OutOfRange | NoAnswer::NeedsAllLinks) => {
                self.parse_within(lattice, budget).map(Parsed::Chart)
            }
        }
    }

    /// The two paths that always give a chart.
    fn links(&mut self, lattice: &Lattice, budget: &Budget) -> Result<Chart<'_>, LimitError> {
        let weights = Arc::clone(&self.grammar.weights);
        let log_weights = (self.path == Path::BestLinks)
            .then(|| weights.logarithms(&self.grammar.compiled.automaton));
        let is_accepted = match log_weights.flatten() {
            Some(log_weights) => self.fill(lattice, budget, &mut BestLinks::new(log_weights))?,
            None => self.fill(lattice, budget, &mut AllLinks)?,
        };
        self.chart(lattice, is_accepted)
    }

    /// What [`run`](Self::run) does for [`Want::Forest`], which is sure to give a chart.
    #[doc(hidden)]
    pub fn parse_within(
        &mut self,
        lattice: &Lattice,
        budget: Budget,
    ) -> Result<Chart<'_>, LimitError> {
        self.path = Path::AllLinks;
        self.links(lattice, &budget)
    }

    /// Fills the chart with every parse.
    ///
    /// # Errors
    ///
    /// If a limit is passed. A sentence with no parse is no error: see [`Chart::is_accepted`].
    pub fn parse(&mut self, lattice: &Lattice) -> Result<Chart<'_>, LimitError> {
        self.parse_within(lattice, Budget::new(self.limits))
    }

    /// Fills a chart that holds a best parse and may lack the others, in far less time and memory. A forest made
    /// from it has that tree at hand, and parses the sentence again in full if it is asked about any other.
    ///
    /// # Errors
    ///
    /// If a limit is passed.
    pub fn parse_best(&mut self, lattice: &Lattice) -> Result<Chart<'_>, LimitError> {
        self.path = Path::choose(&self.grammar, lattice, Want::Best);
        self.links(lattice, &Budget::new(self.limits))
    }
}
