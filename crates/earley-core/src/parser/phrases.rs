//! Every phrase of a sentence, for when it has no parse.

use super::chart::Filled;
use super::path::{Path, Want};
use super::{Derivations, Parser};
use crate::engine::chart::{AllLinks, BestLinks};
use crate::engine::graph::check_ids;
use crate::engine::lattice::Lattice;
use crate::grammar::Grammar;
use crate::limits::{Budget, LimitError};

impl Derivations {
    /// Derivations whose root has a link to each token, and to each phrase that the grammar can build anywhere.
    /// With weights, they may hold only the best tree of each phrase.
    pub fn of_all_phrases(
        grammar: &Grammar,
        lattice: &Lattice,
        budget: Budget,
    ) -> Result<Self, LimitError> {
        check_ids(lattice.len(), 0)?;
        let automaton = &grammar.compiled.automaton;
        let rules = &grammar.compiled.rules;
        let is_wanted = |symbol: usize| rules.is_written(symbol) && !rules.is_helper(symbol);
        let mut parser = Parser::new(grammar);
        parser.sets.restart(automaton.start, budget);
        parser.sets.span_table = grammar.compiled.span_table(lattice);
        let path = Path::choose(grammar, lattice, Want::Best);
        match grammar.weights.logarithms(automaton) {
            Some(log_weights) if path == Path::BestLinks => parser.sets.fill_anywhere(
                automaton,
                lattice,
                &mut BestLinks::new(log_weights),
                is_wanted,
            )?,
            _ => parser
                .sets
                .fill_anywhere(automaton, lattice, &mut AllLinks, is_wanted)?,
        }
        match parser.unify()? {
            Filled::Unified(derivations) => Ok(*derivations),
            _ => parser.trim(),
        }
    }
}
