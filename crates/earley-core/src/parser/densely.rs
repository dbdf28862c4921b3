//! Decides whether a sentence goes by the dense path, and takes it there.

use super::{FastPaths, Parser};
use crate::engine::automaton::Scores;
use crate::engine::dense::{BinaryRules, Job, Table};
use crate::engine::lattice::Lattice;
use crate::engine::numbers::{Count, QuickPair, Score};
use crate::grammar::Grammar;
use crate::limits::{Budget, LimitError};

/// The tables, which are kept from sentence to sentence.
#[derive(Default)]
pub(super) struct DenseTables {
    scores: Table<Score>,
    sums: Table<f64>,
    low_bits: Table<u64>,
    /// Whether products of the grammar's weights stay within floating point, once that is known.
    weights_fit: Option<bool>,
}

fn job<'a>(
    grammar: &'a Grammar,
    fast_paths: FastPaths,
    lattice: &'a Lattice,
    budget: &'a Budget,
) -> Option<Job<'a>> {
    // A grammar without weights was not read off a treebank, and would only pay for being looked over.
    if fast_paths == FastPaths::Never || !grammar.is_weighted() || lattice.spans().is_some() {
        return None;
    }
    let automaton = &grammar.compiled.automaton;
    let rules = grammar
        .compiled
        .binary_rules
        .get_or_init(|| BinaryRules::of(automaton))
        .as_ref()?;
    (rules.is_dense || fast_paths == FastPaths::Always).then_some(Job {
        automaton,
        rules,
        lattice,
        budget,
    })
}

impl Parser {
    /// Puts a best tree in the chart, and says whether it did.
    pub(super) fn find_best_densely(
        &mut self,
        lattice: &Lattice,
        scores: &Scores,
        budget: &Budget,
    ) -> Result<bool, LimitError> {
        let Some(job) = job(&self.grammar, self.fast_paths, lattice, budget) else {
            return Ok(false);
        };
        let table = &mut self.dense.scores;
        let is_found = table.find_best(job, &scores.finishes).map(|has_tree| {
            self.sets.restart(job.automaton.start, budget.clone());
            has_tree
                && self
                    .sets
                    .hold_tree(|graph| table.add_best_tree(job, &scores.finishes, graph))
        });
        table.shrink();
        is_found
    }

    pub(super) fn count_densely(
        &mut self,
        lattice: &Lattice,
        budget: &Budget,
    ) -> Result<Option<Count>, LimitError> {
        let Some(job) = job(&self.grammar, self.fast_paths, lattice, budget) else {
            return Ok(None);
        };
        let count = self.dense.sums.count(job, &mut self.dense.low_bits);
        self.dense.sums.shrink();
        self.dense.low_bits.shrink();
        count
    }

    pub(super) fn weigh_densely(
        &mut self,
        lattice: &Lattice,
        budget: &Budget,
    ) -> Result<Option<f64>, LimitError> {
        let Some(job) = job(&self.grammar, self.fast_paths, lattice, budget) else {
            return Ok(None);
        };
        let weights = self.grammar.weights.all();
        let all_fit = || {
            weights
                .iter()
                .all(|weight| QuickPair::FACTORS.contains(weight))
        };
        if !*self.dense.weights_fit.get_or_insert_with(all_fit) {
            return Ok(None);
        }
        let log_probability = self.dense.sums.log_probability(job, weights);
        self.dense.sums.shrink();
        log_probability
    }
}
