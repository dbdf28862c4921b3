//! The sums over all that has not been read yet. They are worked out once for a grammar.

use std::ops::Range;
use std::sync::Arc;
use std::time::Duration;

use super::long_words::LongWords;
use crate::engine::automaton::{Finish, LeftCornerStep, Prefix, Slot, SumTables};
use crate::engine::lattice::Lattice;
use crate::engine::numbers::{Eliminated, Scaled, Term, least_solution, sum_cycle};
use crate::grammar::Grammar;
use crate::limits::{Budget, LimitError, Limits, Meter};
use crate::support::{Component, components, graph_of};
use crate::syntax::diagnostic::GrammarError;
use crate::tokenizer::Tokenizer;

/// A grammar from a treebank needs a few megabytes. Far more would take minutes to solve.
const MOST_BYTES_FOR_EQUATIONS: u64 = 32 << 20;
/// A timeout that is meant for single sentences must not refuse an ordinary grammar.
const LEAST_TIME_FOR_EQUATIONS: Duration = Duration::from_secs(1);

/// What prefix probabilities need to know of a grammar, and of how its sentences are cut.
pub struct PrefixModel {
    pub(super) grammar: Grammar,
    pub(super) tables: Arc<SumTables<Scaled>>,
    /// For a non-terminal, the weight of all its trees. For a state, that of all the ways to finish from there.
    totals: Vec<Scaled>,
    /// The equations that take a forward weight from each non-terminal down to its left corners.
    left_corners: Eliminated<Scaled>,
    /// For each non-terminal, its unknown in those.
    unknowns: Vec<usize>,
    /// For each non-terminal, whether it has a rule and is no part of speech.
    has_phrases: Vec<bool>,
    pub(super) long_words: LongWords,
}

crate::support::opaque_debug!(PrefixModel);

impl PrefixModel {
    /// Works out the sums, within the time that `limits` allow. It fails if the grammar has no weights, or those of its
    /// sentences sum to zero or diverge.
    pub fn new(
        grammar: &Grammar,
        tokenizer: &Tokenizer,
        limits: Limits,
    ) -> Result<Self, GrammarError> {
        grammar.require_no_features("surprisal")?;
        if !grammar.is_weighted() {
            return Err(GrammarError::whole(
                "weight",
                "surprisal needs a grammar with weights, such as VP -> V NP [0.6]",
            ));
        }
        let too_large = |limit| {
            let message = match limit {
                LimitError::Time(timeout) => format!(
                    "the grammar's equations were not solved within {} s; a longer timeout allows more",
                    timeout.as_secs_f64()
                ),
                _ => "the grammar's equations are too large to solve: they need more than 32 MiB"
                    .to_owned(),
            };
            GrammarError::whole("too-large", message)
        };
        let limits = limits
            .max_memory(MOST_BYTES_FOR_EQUATIONS)
            .with_timeout_of_at_least(LEAST_TIME_FOR_EQUATIONS);
        let mut meter = Meter::new(Budget::new(limits));
        let automaton = &grammar.compiled.automaton;
        let mut terms = equations(grammar);
        let totals =
            least_solution(automaton.slots(), &terms, &mut meter, sum_cycle).map_err(too_large)?;
        require_distribution(grammar, &totals)?;
        if !is_well_conditioned(&mut terms, &totals, automaton.start, &mut meter)
            .map_err(too_large)?
        {
            let message = "the weights of all sentences are too close to summing to infinity for their sum to be worked out";
            return Err(GrammarError::whole("weight", message));
        }
        let tables = SumTables::new(automaton, &grammar.weights, &mut meter)
            .map_err(too_large)?
            .ok_or_else(|| too_large(LimitError::Ids))?;
        let compiled = &grammar.compiled;
        let has_phrases = |symbol| {
            let original = compiled
                .rules
                .label(symbol)
                .filter(|_| grammar.has_precedence())
                .unwrap_or(symbol);
            compiled.rules_of(original).next().is_some() && !compiled.is_part_of_speech(original)
        };
        let mut model = Self {
            grammar: grammar.clone(),
            tables: Arc::new(tables),
            totals,
            left_corners: Eliminated::new(0, std::iter::empty(), &mut meter).map_err(too_large)?,
            unknowns: Vec::new(),
            has_phrases: compiled.rules.all_nonterminals().map(has_phrases).collect(),
            long_words: LongWords::new(grammar, tokenizer),
        };
        model
            .eliminate_left_corners(&mut meter)
            .map_err(too_large)?;
        Ok(model)
    }

    /// The first tag of a lattice that is the label of phrases, and so may stand for any number of words.
    pub fn phrase_among_tags(&self, lattice: &Lattice, places: Range<usize>) -> Option<&str> {
        let compiled = &self.grammar.compiled;
        let edges = places.flat_map(|place| lattice.edges_from(place));
        let mut tags = edges.filter_map(|edge| edge.symbol().nonterminal());
        let phrase = tags.find(|&tag| {
            compiled.automaton.is_nonterminal(tag.into()) && self.has_phrases[tag.index()]
        })?;
        Some(
            compiled
                .rules
                .name(compiled.rules.label(phrase).unwrap_or(phrase)),
        )
    }

    /// The weight of all sentences.
    pub(super) fn total(&self) -> Scaled {
        self.totals[self.grammar.compiled.automaton.start.index()]
    }

    /// The weight of all the ways to finish a rule after a transition.
    #[inline]
    pub(super) fn after(&self, target: Slot, finish: Finish) -> Scaled {
        if self.grammar.compiled.automaton.is_state(target) {
            self.totals[target.index()]
        } else {
            self.tables.factors.finishes[finish.index()]
        }
    }

    /// The weight of all the siblings of the child that a left-corner step reads, and of its rule.
    pub(super) fn around(&self, corner_step: &LeftCornerStep) -> Scaled {
        let after = self.after(corner_step.target, corner_step.finish);
        match corner_step.prefix {
            Prefix::Empty(state) => after.times(self.tables.factors.empties[state.index()]),
            Prefix::ChildIsItem | Prefix::None => after,
        }
    }

    /// The forward weight of each non-terminal, from the part of it that comes from being awaited by an item.
    pub(super) fn with_left_corners(
        &self,
        awaited: &[Scaled],
        meter: &mut Meter,
    ) -> Result<Vec<Scaled>, LimitError> {
        let mut values = vec![Scaled::ZERO; awaited.len()];
        for (&unknown, &weight) in self.unknowns.iter().zip(awaited) {
            values[unknown] = weight;
        }
        let solved = self.left_corners.solve(values, meter)?;
        Ok(self
            .unknowns
            .iter()
            .map(|&unknown| solved[unknown])
            .collect())
    }

    fn eliminate_left_corners(&mut self, meter: &mut Meter) -> Result<(), LimitError> {
        let automaton = &self.grammar.compiled.automaton;
        let mut entries = Vec::new();
        let mut degrees = vec![(0usize, 0usize); automaton.nonterminals];
        for corner in 0..automaton.nonterminals {
            for corner_step in automaton.left_corner_steps(Slot::at(corner)) {
                entries.push((corner, corner_step.lhs.index(), self.around(corner_step)));
                degrees[corner].0 += 1;
                degrees[corner_step.lhs.index()].1 += 1;
            }
        }

        // Eliminating an unknown joins all that it needs to all that need it. So the order is from the top down, where
        // nothing is needed any more, and within a cycle from the least connected.
        let mut order = Vec::new();
        let edges = entries.iter().map(|&(corner, lhs, _)| (corner, lhs));
        for Component { mut members, .. } in components(&graph_of(automaton.nonterminals, edges)) {
            members.sort_by_key(|&member| degrees[member].0 * degrees[member].1);
            order.extend(members);
        }
        self.unknowns = vec![0; order.len()];
        for (unknown, &symbol) in order.iter().enumerate() {
            self.unknowns[symbol] = unknown;
        }
        let entries = entries
            .into_iter()
            .map(|(corner, lhs, weight)| (self.unknowns[corner], self.unknowns[lhs], weight));
        self.left_corners = Eliminated::new(order.len(), entries, meter)?;
        Ok(())
    }
}

/// Whether the start symbol's total stays the same when the weights change by about a rounding error.
fn is_well_conditioned(
    terms: &mut [Term<Scaled>],
    totals: &[Scaled],
    start: Slot,
    meter: &mut Meter,
) -> Result<bool, LimitError> {
    const ROUNDING: f64 = 1e-15;
    const MOST_CHANGE: f64 = 1e-6;
    for term in terms.iter_mut() {
        term.coefficient = term.coefficient.times(Scaled::new(1.0 - ROUNDING));
    }
    let changed = least_solution(totals.len(), terms, meter, sum_cycle)?;
    Ok(changed[start.index()].over(totals[start.index()]) > 1.0 - MOST_CHANGE)
}

/// An equation for each slot: its total is the sum, over its transitions, of the child's total times the target's.
fn equations(grammar: &Grammar) -> Vec<Term<Scaled>> {
    let automaton = &grammar.compiled.automaton;
    let weight = |finish: Finish| Scaled::new(grammar.weights.of(finish));
    let mut terms = Vec::new();
    for target in 0..automaton.slots() {
        if let Some(&Some(finish)) = automaton.empty_rules.get(target) {
            terms.push(Term::constant(target, weight(finish)));
        }
        // A stand-in is another way to read words that are counted already.
        for transition in automaton
            .transitions(Slot::at(target))
            .iter()
            .filter(|transition| grammar.compiled.rules.has(transition.symbol.symbol()))
        {
            let child = (!transition.symbol.is_terminal()).then(|| transition.symbol.index());
            let rest = automaton
                .is_state(transition.target)
                .then(|| transition.target.index());
            terms.push(Term::new(target, weight(transition.finish), [child, rest]));
        }
    }
    terms
}

fn require_distribution(grammar: &Grammar, totals: &[Scaled]) -> Result<(), GrammarError> {
    let automaton = &grammar.compiled.automaton;
    let total = totals[automaton.start.index()];
    if total.is_zero() {
        return Err(GrammarError::whole(
            "weight",
            "no sentence of the grammar has a weight above zero",
        ));
    }
    if !total.is_infinite() {
        return Ok(());
    }
    // Follow the infinite totals down from the start symbol, until one is met again.
    let mut is_met = vec![false; totals.len()];
    let mut slot = automaton.start;
    while !std::mem::replace(&mut is_met[slot.index()], true) {
        let parts = automaton.transitions(slot).iter().flat_map(|step| {
            [
                Some(step.symbol),
                Some(step.target).filter(|&target| automaton.is_state(target)),
            ]
        });
        let infinite = || {
            parts
                .clone()
                .flatten()
                .filter(|part| !part.is_terminal() && totals[part.index()].is_infinite())
        };
        slot = infinite()
            .find(|part| !is_met[part.index()])
            .or(infinite().next())
            .unwrap_or(slot);
    }
    let rules = &grammar.compiled.rules;
    let owner = automaton.owners[slot.index()].symbol();
    let name = rules.name(rules.shown(owner).unwrap_or(owner));
    let cause = if automaton.is_state(slot)
        && automaton
            .transitions(slot)
            .iter()
            .any(|step| step.target == slot)
    {
        format!("a * or + in the rules for {name} can repeat for ever at no cost")
    } else {
        format!("the longer and longer phrases of {name} do not lose weight fast enough")
    };
    Err(GrammarError::whole(
        "weight",
        format!(
            "the weights of all sentences sum to infinity, so they give no probabilities: {cause}"
        ),
    ))
}
