//! A chart that has been filled: whether it has a parse, and why not.

use super::derivations::Derivations;
use super::failure::Failure;
use super::path::Path;
use super::state::Parser;
use crate::engine::lattice::Lattice;
use crate::grammar::Grammar;
use crate::limits::LimitError;
use crate::unify::Clash;

/// The chart of one sentence, with source pointers. `earley-forest` makes a forest from it.
pub struct Chart<'p> {
    parser: &'p mut Parser,
    tokens: usize,
    work: (usize, usize),
    filled: Filled,
}

crate::support::opaque_debug!(Chart<'_>);

/// How filling a chart ended.
pub(super) enum Filled {
    Accepted,
    /// Only best sources were kept, so the input is kept for whoever asks for more.
    BestOnly(Lattice),
    /// The backbone was accepted, and these of its derivations unify.
    Unified(Box<Derivations>),
    /// No rule could go on. The input is kept if precedence may be to blame.
    Stopped(Option<Box<Lattice>>),
    /// The backbone was accepted, but none of its derivations unifies.
    Clashed(Box<Clash>),
}

impl Parser {
    /// The chart that has just been filled. `is_accepted` says whether the start symbol spans the lattice.
    pub(super) fn chart(
        &mut self,
        lattice: &Lattice,
        is_accepted: bool,
    ) -> Result<Chart<'_>, LimitError> {
        let work = self.sets.size();
        let filled = if !is_accepted {
            let has_precedence = self.grammar.has_precedence();
            Filled::Stopped(has_precedence.then(|| Box::new(lattice.clone())))
        } else if self.path == Path::BestLinks {
            Filled::BestOnly(lattice.clone())
        } else {
            self.unify()?
        };
        Ok(Chart {
            parser: self,
            tokens: lattice.len(),
            work,
            filled,
        })
    }

    /// Checks the features, if there are any, on the derivations of an accepted backbone.
    pub(super) fn unify(&mut self) -> Result<Filled, LimitError> {
        let compiled = &self.grammar.compiled;
        let Some(grammar) = compiled.feature_grammar() else {
            return Ok(Filled::Accepted);
        };
        let budget = self.sets.budget.clone();
        let source = self.sets.trim(&compiled.automaton)?;
        let unifier = self.unifier.get_or_insert_default();
        Ok(match unifier.refine(grammar, &source, &budget)? {
            Ok(unified) => {
                let mut derivations =
                    Derivations::new(self.grammar.clone(), unified.trimmed, budget);
                derivations.categories = unified.categories;
                Filled::Unified(Box::new(derivations))
            }
            Err(clash) => Filled::Clashed(Box::new(clash)),
        })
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
                .span_table
                .as_ref()
                .is_some_and(|span_table| span_table.has_mask()),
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
            if compiled.rules.relabels() {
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

    /// The part of the chart that the root reaches, or else the [`failure`](Self::failure). For `earley-forest`.
    #[doc(hidden)]
    pub fn into_derivations(mut self) -> Result<Reached, LimitError> {
        Ok(match (self.failure(), self.filled) {
            (Some(failure), _) => Reached::Nothing(failure),
            (None, Filled::Unified(derivations)) => Reached::AllTrees(*derivations),
            (None, Filled::BestOnly(lattice)) => Reached::BestTree(self.parser.trim()?, lattice),
            (None, _) => Reached::AllTrees(self.parser.trim()?),
        })
    }
}

/// What the root of a chart reaches.
#[derive(Debug)]
pub enum Reached {
    /// Every tree of the sentence.
    AllTrees(Derivations),
    /// One best tree. For the others, the lattice must be parsed again.
    BestTree(Derivations, Lattice),
    /// The sentence has no parse.
    Nothing(Failure),
}
