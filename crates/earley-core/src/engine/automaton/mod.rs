//! A grammar compiled for the chart.
//!
//! Everything built up front is linear in the grammar. The rows that are not, left corners and lookahead, are
//! filled on first use and shared between threads.

mod alphabet;
mod determinize;
mod finish;
mod labels;
mod left_corners;
mod lookahead;
pub(crate) mod nfa;
mod nullable;
mod right_recursion;
mod same_span;
mod slot;
mod sum_tables;
mod weights;

pub(crate) use alphabet::Alphabet;
pub(crate) use finish::Finish;
pub(crate) use labels::Labels;
pub use weights::score;
pub(crate) use weights::{Factors, LogWeights, Weights};

use std::sync::OnceLock;

use crate::support::Groups;
use crate::syntax::rules::{Nonterminal, RuleSet, Symbol};
use determinize::Determinizer;
use finish::Finishes;
use lookahead::LookaheadCache;

pub(crate) use lookahead::Lookahead;
pub(crate) use right_recursion::RightRecursion;
pub(crate) use slot::Slot;
pub(crate) use sum_tables::SumTables;

/// The rules of a non-terminal need too many states.
pub(crate) struct TooLarge {
    pub(crate) lhs: Nonterminal,
    /// The number of the rule that is most to blame.
    pub(crate) rule: Option<u32>,
}

/// A move over one child. A `target` that is a non-terminal finishes some rules, and `finish` says which.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Transition {
    pub(crate) symbol: Slot,
    pub(crate) target: Slot,
    pub(crate) finish: Finish,
}

/// A state's range of transitions, sorted by symbol, so that those on terminals come last.
#[derive(Clone, Copy, Debug, Default)]
struct Outgoing {
    first: u32,
    on_terminals: u32,
    end: u32,
}

/// A transition seen from its target or its symbol.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SourcedTransition {
    pub(crate) source: Slot,
    pub(crate) transition: Transition,
}

/// A transition that can read the first non-empty child of a rule.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LeftCornerStep {
    pub(crate) lhs: Slot,
    pub(crate) target: Slot,
    pub(crate) finish: Finish,
    pub(crate) prefix: Prefix,
}

/// What stands in a rule before the child that a [`LeftCornerStep`] reads.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Prefix {
    /// Nothing, and the item needs no node of its own. No other transition leads to the target and no empty child
    /// leaves it, so the child's node can stand for the item.
    ChildIsItem,
    /// Nothing.
    None,
    /// Empty children, which lead to this state.
    Empty(Slot),
}

pub(crate) struct Automaton {
    pub(crate) nonterminals: usize,
    /// Terminals, with those that stand for several spellings.
    pub(crate) terminals: usize,
    pub(crate) start: Slot,
    pub(crate) fallback: Option<Slot>,
    pub(crate) finishes: Finishes,
    pub(crate) empty_rules: Vec<Option<Finish>>,
    /// For a non-terminal, whether it can be empty. For a state, whether empty children reach it.
    pub(crate) can_be_empty: Vec<bool>,
    pub(crate) has_empty_rules: bool,
    /// The non-terminal whose automaton holds each slot.
    pub(crate) owners: Vec<Slot>,
    transitions: Vec<Transition>,
    outgoing: Vec<Outgoing>,
    incoming: OnceLock<Groups<SourcedTransition>>,
    /// For each slot, those that can end where it does: its last children, and the states before an empty one.
    ends_with: Groups<Slot>,
    /// The states with a transition on each symbol.
    readers: Groups<Slot>,
    left_corner_steps: Groups<LeftCornerStep>,
    /// For each state, its transitions on symbols that can be empty.
    nullable_transitions: Groups<Transition>,
    left_corners: left_corners::LeftCorners,
    lookahead: LookaheadCache,
    right_recursion: OnceLock<RightRecursion>,
    same_span: OnceLock<same_span::SameSpan>,
}

impl Automaton {
    pub(crate) fn new(
        rules: &RuleSet,
        by_lhs: &Groups<u32>,
        alphabet: &Alphabet,
        start: Nonterminal,
    ) -> Result<Self, Vec<TooLarge>> {
        let nonterminals = rules.nonterminals.len();
        let terminals = alphabet.terminals;
        let mut built = Determinizer::new(rules, alphabet);
        let mut owners: Vec<Slot> = rules.all_nonterminals().map(Slot::from).collect();
        for lhs in rules.all_nonterminals() {
            built.add(lhs, by_lhs.of(lhs.index()));
            owners.resize(built.outgoing.len(), lhs.into());
        }
        let Determinizer {
            transitions,
            outgoing,
            empty_rules,
            finishes,
            errors,
            ..
        } = built;
        if !errors.is_empty() {
            return Err(errors);
        }
        let slots = outgoing.len();
        let symbols = nonterminals + terminals;
        let all = all_transitions(&outgoing, &transitions);
        let key = |sourced: &SourcedTransition| symbol_key(nonterminals, sourced.transition.symbol);
        let mut ways_in = vec![0u8; slots];
        for transition in &transitions {
            let ways = &mut ways_in[transition.target.index()];
            *ways = ways.saturating_add(1);
        }
        let can_be_empty = nullable::find(&empty_rules, slots, all.clone());
        let is_over_nullable = |step: &SourcedTransition| {
            !step.transition.symbol.is_terminal() && can_be_empty[step.transition.symbol.index()]
        };
        let nullable_transitions = Groups::new(
            slots,
            all.clone()
                .filter(is_over_nullable)
                .map(|step| (step.source.index(), step.transition)),
        );
        let is_first = |step: &SourcedTransition| {
            step.source.index() < nonterminals || can_be_empty[step.source.index()]
        };
        let first_transitions: Vec<SourcedTransition> = all.clone().filter(is_first).collect();
        let corner_step = |SourcedTransition { source, transition }: SourcedTransition| {
            let target = transition.target.index();
            let is_only_way_in = target >= nonterminals && ways_in[target] == 1;
            let prefix = if source.index() >= nonterminals {
                Prefix::Empty(source)
            } else if is_only_way_in && nullable_transitions.of(target).is_empty() {
                Prefix::ChildIsItem
            } else {
                Prefix::None
            };
            LeftCornerStep {
                lhs: owners[source.index()],
                target: transition.target,
                finish: transition.finish,
                prefix,
            }
        };
        let readers = Groups::new(symbols, all.clone().map(|step| (key(&step), step.source)));
        let ends_with = lookahead::ends_with(nonterminals, &can_be_empty, all);
        let corners = first_transitions
            .iter()
            .filter(|step| !step.transition.symbol.is_terminal());
        Ok(Self {
            nonterminals,
            terminals,
            start: start.into(),
            fallback: rules.directives.fallback.map(Slot::from),

            has_empty_rules: empty_rules.iter().any(Option::is_some),
            readers,
            left_corner_steps: Groups::new(
                symbols,
                first_transitions
                    .iter()
                    .map(|step| (key(step), corner_step(*step))),
            ),
            left_corners: left_corners::LeftCorners::new(
                nonterminals,
                corners.map(|step| (owners[step.source.index()].index(), step.transition.symbol)),
            ),
            ends_with,
            lookahead: LookaheadCache::new(symbols),
            right_recursion: OnceLock::new(),
            same_span: OnceLock::new(),
            finishes,
            empty_rules,
            can_be_empty,
            owners,
            transitions,
            outgoing,
            incoming: OnceLock::new(),
            nullable_transitions,
        })
    }

    /// The number of non-terminals and states.
    pub(crate) fn slots(&self) -> usize {
        self.outgoing.len()
    }

    #[inline]
    pub(crate) fn is_nonterminal(&self, slot: Slot) -> bool {
        slot.index() < self.nonterminals
    }

    #[inline]
    pub(crate) fn is_state(&self, slot: Slot) -> bool {
        !slot.is_terminal() && !self.is_nonterminal(slot)
    }

    pub(crate) fn is_nullable(&self, symbol: Slot) -> bool {
        !symbol.is_terminal() && self.can_be_empty[symbol.index()]
    }

    /// Whether a symbol from a caller's lattice is one of this grammar's.
    #[inline]
    pub(crate) fn knows(&self, symbol: Symbol) -> bool {
        match symbol {
            Symbol::Nonterminal(symbol) => symbol.index() < self.nonterminals,
            Symbol::Terminal(symbol) => symbol.index() < self.terminals,
        }
    }

    pub(crate) fn transitions(&self, source: Slot) -> &[Transition] {
        let range = self.outgoing[source.index()];
        &self.transitions[range.first as usize..range.end as usize]
    }

    #[inline]
    pub(crate) fn transitions_on_nonterminals(&self, source: Slot) -> &[Transition] {
        let range = self.outgoing[source.index()];
        &self.transitions[range.first as usize..range.on_terminals as usize]
    }

    #[inline]
    pub(crate) fn transitions_on_terminal(
        &self,
        source: Slot,
        terminal: Slot,
    ) -> impl Iterator<Item = &Transition> {
        let range = self.outgoing[source.index()];
        let transitions = &self.transitions[range.on_terminals as usize..range.end as usize];
        with_symbol(transitions, terminal)
    }

    /// At most two: one that finishes a rule, and one that goes on.
    pub(crate) fn transitions_on(
        &self,
        source: Slot,
        symbol: Slot,
    ) -> impl Iterator<Item = &Transition> {
        with_symbol(self.transitions(source), symbol)
    }

    pub(crate) fn incoming(&self, target: Slot) -> &[SourcedTransition] {
        let by_target = |step: SourcedTransition| (step.transition.target.index(), step);
        let all = || all_transitions(&self.outgoing, &self.transitions);
        self.incoming
            .get_or_init(|| Groups::new(self.slots(), all().map(by_target)))
            .of(target.index())
    }

    #[inline]
    pub(crate) fn left_corner_steps(&self, symbol: Slot) -> &[LeftCornerStep] {
        self.left_corner_steps
            .of(symbol_key(self.nonterminals, symbol))
    }

    #[inline]
    pub(crate) fn nullable_transitions(&self, state: Slot) -> &[Transition] {
        self.nullable_transitions.of(state.index())
    }
}

fn all_transitions<'a>(
    outgoing: &'a [Outgoing],
    transitions: &'a [Transition],
) -> impl Iterator<Item = SourcedTransition> + Clone + 'a {
    outgoing.iter().enumerate().flat_map(|(source, range)| {
        transitions[range.first as usize..range.end as usize]
            .iter()
            .map(move |&transition| SourcedTransition {
                source: Slot::at(source),
                transition,
            })
    })
}

/// The place in tables of non-terminals and terminals.
#[inline]
fn symbol_key(nonterminals: usize, symbol: Slot) -> usize {
    match symbol.symbol() {
        Symbol::Nonterminal(symbol) => symbol.index(),
        Symbol::Terminal(symbol) => nonterminals + symbol.index(),
    }
}

/// Those of some sorted transitions that read `symbol`.
#[inline]
fn with_symbol(transitions: &[Transition], symbol: Slot) -> impl Iterator<Item = &Transition> {
    let first = transitions.partition_point(|transition| transition.symbol < symbol);
    transitions[first..]
        .iter()
        .take_while(move |transition| transition.symbol == symbol)
}
