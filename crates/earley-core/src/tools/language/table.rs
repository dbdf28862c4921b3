//! For each slot and each length, the strings that it derives.
//!
//! With features, a slot's strings are kept apart by *variant*, as the nodes of a forest are: by category for a
//! non-terminal, and by the state of unification for a state. Without features there is one variant, 0.

use std::collections::BTreeMap;

use hashbrown::HashMap;

use super::contexts;
use super::diagram::{Diagram, Diagrams};
use super::letters::Letters;
use crate::engine::automaton::{Prefix, Slot, Weights};
use crate::grammar::Grammar;
use crate::limits::{LimitError, MOST_VARIANTS_IN_CYCLE, Meter};
use crate::tools::check::Yields;
use crate::unify::{States, Successor};

/// The strings of one length, by variant.
type StringsByVariant = BTreeMap<u32, Diagram>;

/// Strings that have been made for a slot and a variant, and are not in its cell yet.
type Found = BTreeMap<(Slot, u32), Vec<Diagram>>;

const BYTES_FOR_A_VARIANT: usize = 64;

pub(super) struct StringTable {
    grammar: Grammar,
    pub(super) letters: Letters,
    pub(super) diagrams: Diagrams,
    /// For non-terminals, states and terminals: the cells that are not empty, by length.
    cells: HashMap<Slot, BTreeMap<usize, StringsByVariant>>,
    /// For each non-terminal, the variants of its start state and of its empty rules.
    starts: Vec<Successor>,
    contexts: Vec<Option<usize>>,
    /// The slots that have each context.
    by_context: BTreeMap<usize, Vec<Slot>>,
    states: States,
    /// The length of the next sentences, unless there are no more.
    next_length: Option<usize>,
    longest_string: usize,
}

/// Without features, every move leads to the one variant.
fn without_features() -> Successor {
    Successor {
        state: Some(0),
        finished: [0].into(),
        bytes: 0,
    }
}

impl StringTable {
    pub(super) fn new(grammar: &Grammar, meter: &mut Meter) -> Result<Self, LimitError> {
        let compiled = &grammar.compiled;
        let automaton = &compiled.automaton;
        let letters = Letters::new(compiled);
        let mut diagrams = Diagrams::new();
        let mut cells: HashMap<Slot, BTreeMap<usize, StringsByVariant>> = HashMap::new();
        for (terminal, string) in &letters.strings {
            let cell = cells
                .entry(Slot::from(*terminal))
                .or_default()
                .entry(string.len())
                .or_default();
            let known = cell.entry(0).or_insert(Diagram::NONE);
            let parts = vec![*known, diagrams.string(string, meter)?];
            *known = diagrams.sum(parts, meter)?;
        }

        let tokens_in =
            |terminal| Some(*cells.get(&Slot::from(terminal))?.first_key_value()?.0 as u64);
        let yields = Yields::new(automaton, tokens_in, &Weights::default());
        let contexts = contexts::find(automaton, &yields);
        let mut by_context: BTreeMap<usize, Vec<Slot>> = BTreeMap::new();
        for (slot, context) in contexts.iter().enumerate() {
            if let Some(context) = context {
                by_context.entry(*context).or_default().push(Slot::at(slot));
            }
        }

        let mut states = States::default();
        let start = |lhs: usize| match compiled.feature_grammar() {
            Some(grammar) => states.start(grammar, Slot::at(lhs)),
            None => without_features(),
        };
        Ok(Self {
            grammar: grammar.clone(),
            longest_string: letters
                .strings
                .iter()
                .map(|(_, string)| string.len())
                .max()
                .unwrap_or(0),
            letters,
            diagrams,
            cells,
            starts: (0..automaton.nonterminals).map(start).collect(),
            contexts,
            by_context,
            states,
            next_length: yields.of(automaton.start).map(contexts::narrowed),
        })
    }

    /// The length that [`next_sentences`](Self::next_sentences) will give, unless the grammar has no longer sentence.
    pub(super) fn next_length(&self) -> Option<usize> {
        self.next_length
    }

    /// The sentences of the next length, which may be an empty set. `None` if no sentence of up to `max_words` tokens is left.
    pub(super) fn next_sentences(
        &mut self,
        max_words: usize,
        meter: &mut Meter,
    ) -> Result<Option<Diagram>, LimitError> {
        let Some(total) = self.next_length.filter(|&length| length <= max_words) else {
            return Ok(None);
        };
        // The wider a slot's context, the shorter its new strings. Short ones come first, as longer ones hold them.
        let contexts: Vec<usize> = self
            .by_context
            .range(..=total)
            .rev()
            .map(|(&context, _)| context)
            .collect();
        for context in contexts {
            self.fill_cells(context, total - context, meter)?;
        }

        // A new string is two known ones side by side, so past this bound none can come.
        let widest_context = self
            .by_context
            .last_key_value()
            .map_or(0, |(&context, _)| context);
        self.next_length =
            (total < widest_context.saturating_add(2 * self.longest_string)).then(|| total + 1);

        let compiled = &self.grammar.compiled;
        let mut roots = self.cell(compiled.automaton.start, total);
        if let Some(features) = &compiled.features {
            roots.retain(|&(category, _)| self.states.fits_start(features, category));
        }
        let parts = roots.into_iter().map(|(_, strings)| strings).collect();
        Ok(Some(self.diagrams.sum(parts, meter)?))
    }

    fn cell(&self, slot: Slot, length: usize) -> Vec<(u32, Diagram)> {
        let cell = self.cells.get(&slot).and_then(|cells| cells.get(&length));
        cell.into_iter()
            .flatten()
            .map(|(&variant, &strings)| (variant, strings))
            .collect()
    }

    /// The children before a transition from `source`. A non-terminal is a start state here, so there are none.
    fn children_before(&self, source: Slot, length: usize) -> Vec<(u32, Diagram)> {
        match self.starts.get(source.index()).map(|start| start.state) {
            Some(Some(variant)) if length == 0 => vec![(variant, Diagram::ONCE)],
            Some(_) => Vec::new(),
            None => self.cell(source, length),
        }
    }

    /// Fills the cells of one length, for all the slots that have one context.
    fn fill_cells(
        &mut self,
        context: usize,
        length: usize,
        meter: &mut Meter,
    ) -> Result<(), LimitError> {
        let mut found = Found::new();
        for slot in self.by_context[&context].clone() {
            self.make_from_full_cells(slot, length, &mut found, meter)?;
        }
        // Unit rules and empty children lead from one of these cells to another, so what is new is passed on until
        // nothing is. Without features that ends, since no string is there more than twice.
        let mut rounds = 0;
        while !found.is_empty() {
            for ((slot, variant), parts) in std::mem::take(&mut found) {
                let new = self.diagrams.sum(parts, meter)?;
                if self.add(slot, length, variant, new, meter)? {
                    self.pass_on(slot, context, (variant, new), &mut found, meter)?;
                }
            }
            rounds += 1;
            if self.grammar.has_features() && rounds > self.contexts.len() + MOST_VARIANTS_IN_CYCLE
            {
                return Err(LimitError::FeatureGrowth);
            }
        }
        Ok(())
    }

    fn make_from_full_cells(
        &mut self,
        slot: Slot,
        length: usize,
        found: &mut Found,
        meter: &mut Meter,
    ) -> Result<(), LimitError> {
        let grammar = self.grammar.clone();
        let automaton = &grammar.compiled.automaton;
        if length == 0 && matches!(automaton.empty_rules.get(slot.index()), Some(Some(_))) {
            for &variant in &self.starts[slot.index()].finished {
                found
                    .entry((slot, variant))
                    .or_default()
                    .push(Diagram::ONCE);
            }
        }
        for step in automaton.incoming(slot) {
            let child = step.transition.symbol;
            let lengths: Vec<usize> = match self.cells.get(&child) {
                None => Vec::new(),
                Some(_) if automaton.is_nonterminal(step.source) => vec![length],
                Some(cells) => cells.range(..=length).map(|(&length, _)| length).collect(),
            };
            meter.step(1 + lengths.len())?;
            for last in lengths {
                let before = self.children_before(step.source, length - last);
                if !before.is_empty() {
                    self.combine(&before, child, &self.cell(child, last), slot, found, meter)?;
                }
            }
        }
        Ok(())
    }

    /// Adds strings to a cell, and says whether that changed it.
    fn add(
        &mut self,
        slot: Slot,
        length: usize,
        variant: u32,
        new: Diagram,
        meter: &mut Meter,
    ) -> Result<bool, LimitError> {
        meter.take(BYTES_FOR_A_VARIANT)?;
        self.longest_string = self.longest_string.max(length);
        let cell = self
            .cells
            .entry(slot)
            .or_default()
            .entry(length)
            .or_default();
        let known = cell.entry(variant).or_insert(Diagram::NONE);
        let before = *known;
        *known = self.diagrams.sum(vec![before, new], meter)?;
        Ok(*known != before)
    }

    /// Gives new strings of `slot` to the slots of the same context that need nothing more than empty children.
    fn pass_on(
        &mut self,
        slot: Slot,
        context: usize,
        new: (u32, Diagram),
        found: &mut Found,
        meter: &mut Meter,
    ) -> Result<(), LimitError> {
        let grammar = self.grammar.clone();
        let automaton = &grammar.compiled.automaton;
        if automaton.is_state(slot) {
            for nullable_step in automaton.nullable_transitions(slot) {
                if self.contexts[nullable_step.target.index()] == Some(context) {
                    self.combine(
                        &[new],
                        nullable_step.symbol,
                        &self.cell(nullable_step.symbol, 0),
                        nullable_step.target,
                        found,
                        meter,
                    )?;
                }
            }
            return Ok(());
        }
        for corner_step in automaton.left_corner_steps(slot) {
            if self.contexts[corner_step.target.index()] == Some(context) {
                let source = if let Prefix::Empty(state) = corner_step.prefix {
                    state
                } else {
                    corner_step.lhs
                };
                self.combine(
                    &self.children_before(source, 0),
                    slot,
                    &[new],
                    corner_step.target,
                    found,
                    meter,
                )?;
            }
        }
        Ok(())
    }

    /// Takes a transition over `child` to `target`, for each pair of variants that unify.
    fn combine(
        &mut self,
        before: &[(u32, Diagram)],
        child: Slot,
        last: &[(u32, Diagram)],
        target: Slot,
        found: &mut Found,
        meter: &mut Meter,
    ) -> Result<(), LimitError> {
        let compiled = &self.grammar.compiled;
        for &(state, beginnings) in before {
            for &(category, ends) in last {
                let next = match compiled.feature_grammar() {
                    None => without_features(),
                    Some(grammar) => {
                        let next = self.states.advance(grammar, state, child, category)?;
                        meter.step(BYTES_FOR_A_VARIANT)?;
                        if next.state.is_some() || !next.finished.is_empty() {
                            meter.take(next.bytes)?;
                        }
                        next
                    }
                };
                let variants = if compiled.automaton.is_state(target) {
                    next.state.as_slice()
                } else {
                    &next.finished
                };
                for &variant in variants {
                    let strings = self.diagrams.product(beginnings, ends, meter)?;
                    found.entry((target, variant)).or_default().push(strings);
                }
            }
        }
        Ok(())
    }
}
