//! A grammar compiled for the chart.
//!
//! Everything built up front is linear in the grammar. The rows that are not, left corners and lookahead, are
//! filled on first use and shared between threads.

mod determinize;
mod left_corners;
mod lookahead;
pub(crate) mod nfa;
mod nullable;
mod right_recursion;
mod slot;

use std::sync::OnceLock;

use crate::diagnostic::Problem;
use crate::rules::{Nonterminal, RuleSet, Symbol};
use crate::support::Groups;
use crate::text::Lexicon;
use determinize::Determinizer;
use lookahead::LookaheadCache;

pub(crate) use lookahead::Lookahead;
pub(crate) use nullable::Scores;
pub(crate) use right_recursion::RightRecursion;
pub(crate) use slot::Slot;
pub use slot::WeightId;

/// A move over one child. A `target` that is a non-terminal finishes a rule, and only then is there a weight.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Arc {
    pub(crate) symbol: Slot,
    pub(crate) target: Slot,
    pub(crate) weight: WeightId,
}

/// A state's range of arcs, sorted by symbol, so that those on terminals come last.
#[derive(Clone, Copy, Debug, Default)]
struct Outgoing {
    first: u32,
    on_terminals: u32,
    end: u32,
}

/// An arc seen from its target or its symbol.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SourcedArc {
    pub(crate) source: Slot,
    pub(crate) arc: Arc,
}

/// An arc that can read the first non-empty child of a rule.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Opening {
    pub(crate) lhs: Slot,
    pub(crate) target: Slot,
    pub(crate) weight: WeightId,
    pub(crate) prefix: Prefix,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Prefix {
    /// No other arc leads to the target and no empty child leaves it, so the child's node can stand for the item.
    Sole,
    None,
    /// Empty children lead to this state.
    Empty(Slot),
}

pub(crate) struct Automaton {
    pub(crate) nonterminals: usize,
    /// Terminals, with those that stand for several spellings.
    pub(crate) terminals: usize,
    pub(crate) start: Slot,
    pub(crate) is_weighted: bool,
    pub(crate) weights: Vec<f64>,
    pub(crate) empty_rules: Vec<Option<WeightId>>,
    /// For a non-terminal, whether it can be empty. For a state, whether empty children reach it.
    pub(crate) can_be_empty: Vec<bool>,
    pub(crate) has_empty_rules: bool,
    /// The non-terminal whose automaton holds each slot.
    pub(crate) owners: Vec<Slot>,
    arcs: Vec<Arc>,
    outgoing: Vec<Outgoing>,
    incoming: Groups<SourcedArc>,
    /// The states with an arc on each symbol.
    readers: Groups<Slot>,
    openings: Groups<Opening>,
    /// For each state, its arcs on symbols that can be empty.
    skips: Groups<Arc>,
    left_corners: left_corners::LeftCorners,
    lookahead: LookaheadCache,
    right_recursion: OnceLock<RightRecursion>,
    scores: OnceLock<Scores>,
}

impl Automaton {
    pub(crate) fn new(
        rules: &RuleSet,
        by_lhs: &Groups<u32>,
        lexicon: &Lexicon,
        start: Nonterminal,
    ) -> Result<Self, Vec<Problem>> {
        let (nonterminals, terminals) = (rules.nonterminals.len(), lexicon.terminals());
        let mut built = Determinizer::new(rules, lexicon);
        let mut owners: Vec<Slot> = rules.all_nonterminals().map(Slot::from).collect();
        for lhs in rules.all_nonterminals() {
            built.add(lhs, by_lhs.of(lhs.index()));
            owners.resize(built.outgoing.len(), lhs.into());
        }
        let Determinizer {
            arcs,
            outgoing,
            empty_rules,
            weights,
            errors,
            ..
        } = built;
        if !errors.is_empty() {
            return Err(errors);
        }
        let (slots, symbols) = (outgoing.len(), nonterminals + terminals);
        let all = outgoing.iter().enumerate().flat_map(|(source, range)| {
            arcs[range.first as usize..range.end as usize]
                .iter()
                .map(move |&arc| SourcedArc {
                    source: Slot::at(source),
                    arc,
                })
        });
        let key = |sourced: &SourcedArc| symbol_key(nonterminals, sourced.arc.symbol);
        let incoming = Groups::new(slots, all.clone().map(|it| (it.arc.target.index(), it)));
        let can_be_empty = nullable::find(&empty_rules, slots, all.clone());
        let is_skip =
            |it: &SourcedArc| !it.arc.symbol.is_terminal() && can_be_empty[it.arc.symbol.index()];
        let skips = Groups::new(
            slots,
            all.clone()
                .filter(is_skip)
                .map(|it| (it.source.index(), it.arc)),
        );
        let first_arcs = all
            .clone()
            .filter(|it| it.source.index() < nonterminals || can_be_empty[it.source.index()]);
        let opening = |SourcedArc { source, arc }: SourcedArc| {
            let target = arc.target.index();
            let prefix = match () {
                () if source.index() >= nonterminals => Prefix::Empty(source),
                () if target >= nonterminals
                    && incoming.of(target).len() == 1
                    && skips.of(target).is_empty() =>
                {
                    Prefix::Sole
                }
                () => Prefix::None,
            };
            Opening {
                lhs: owners[source.index()],
                target: arc.target,
                weight: arc.weight,
                prefix,
            }
        };
        let corners = first_arcs.clone().filter(|it| !it.arc.symbol.is_terminal());
        Ok(Self {
            nonterminals,
            terminals,
            start: start.into(),
            is_weighted: rules
                .rules
                .first()
                .is_some_and(|rule| rule.weight.is_some()),
            has_empty_rules: empty_rules.iter().any(Option::is_some),
            readers: Groups::new(symbols, all.clone().map(|it| (key(&it), it.source))),
            openings: Groups::new(
                symbols,
                first_arcs.clone().map(|it| (key(&it), opening(it))),
            ),
            left_corners: left_corners::LeftCorners::new(
                nonterminals,
                corners.map(|it| (owners[it.source.index()].index(), it.arc.symbol)),
            ),
            lookahead: LookaheadCache::new(symbols),
            right_recursion: OnceLock::new(),
            scores: OnceLock::new(),
            weights,
            empty_rules,
            can_be_empty,
            owners,
            arcs,
            outgoing,
            incoming,
            skips,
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

    pub(crate) fn arcs(&self, source: Slot) -> &[Arc] {
        let range = self.outgoing[source.index()];
        &self.arcs[range.first as usize..range.end as usize]
    }

    #[inline]
    pub(crate) fn arcs_on_nonterminals(&self, source: Slot) -> &[Arc] {
        let range = self.outgoing[source.index()];
        &self.arcs[range.first as usize..range.on_terminals as usize]
    }

    #[inline]
    pub(crate) fn arcs_on_terminal(
        &self,
        source: Slot,
        terminal: Slot,
    ) -> impl Iterator<Item = &Arc> {
        let range = self.outgoing[source.index()];
        let arcs = &self.arcs[range.on_terminals as usize..range.end as usize];
        arcs[arcs.partition_point(|arc| arc.symbol < terminal)..]
            .iter()
            .take_while(move |arc| arc.symbol == terminal)
    }

    pub(crate) fn incoming(&self, target: Slot) -> &[SourcedArc] {
        self.incoming.of(target.index())
    }

    #[inline]
    pub(crate) fn openings(&self, symbol: Slot) -> &[Opening] {
        self.openings.of(symbol_key(self.nonterminals, symbol))
    }

    #[inline]
    pub(crate) fn skips(&self, state: Slot) -> &[Arc] {
        self.skips.of(state.index())
    }
}

/// The place in tables of non-terminals and terminals.
#[inline]
fn symbol_key(nonterminals: usize, symbol: Slot) -> usize {
    match symbol.symbol() {
        Symbol::Nonterminal(symbol) => symbol.index(),
        Symbol::Terminal(symbol) => nonterminals + symbol.index(),
    }
}
