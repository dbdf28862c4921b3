//! The subset construction: one deterministic automaton for each non-terminal.
//!
//! One sequence of children has one path, so each tree is found once however the rules overlap. For plain
//! rules the result is a prefix trie. Acceptance sits on the transitions, so a finished rule needs no state.

use std::ops::Range;

use hashbrown::HashMap;

use super::nfa::{Nfa, NfaStep};
use super::{Alphabet, Finish, Finishes, Outgoing, Slot, TooLarge, Transition};
use crate::syntax::rules::{Nonterminal, RuleSet, StoredRule};

/// Steps of work that one non-terminal may take beyond a multiple of its written size.
const MOST_WORK: usize = 2_000_000;
/// The same for the whole grammar.
const MOST_WORK_IN_ALL: usize = 50_000_000;

pub(super) struct Determinizer<'a> {
    rules: &'a RuleSet,
    alphabet: &'a Alphabet,
    pub(super) transitions: Vec<Transition>,
    pub(super) outgoing: Vec<Outgoing>,
    /// For each non-terminal that has an empty rule, which rules those are.
    pub(super) empty_rules: Vec<Option<Finish>>,
    pub(super) finishes: Finishes,
    pub(super) errors: Vec<TooLarge>,
    spare_work: usize,
    nfa: Nfa,
    /// The states of the current non-terminal, each with its range of `reads`.
    states: Vec<(Slot, Range<usize>)>,
    reads: Vec<u32>,
    /// Used only where two paths can meet: a trie needs no look-up.
    known_states: Option<HashMap<Vec<u32>, Slot>>,
    pending: Vec<u32>,
    accepted: Vec<u32>,
    moves: Vec<(Slot, u32)>,
}

impl<'a> Determinizer<'a> {
    pub(super) fn new(rules: &'a RuleSet, alphabet: &'a Alphabet) -> Self {
        let nonterminals = rules.nonterminals.len();
        Self {
            rules,
            alphabet,
            transitions: Vec::with_capacity(rules.rules.len() * 2),
            outgoing: vec![Outgoing::default(); nonterminals],
            empty_rules: vec![None; nonterminals],
            finishes: Finishes::new(
                rules
                    .rules
                    .iter()
                    .map(|rule| rule.number as usize + 1)
                    .max()
                    .unwrap_or(0),
            ),
            errors: Vec::new(),

            spare_work: MOST_WORK_IN_ALL,
            nfa: Nfa::default(),
            states: Vec::new(),
            reads: Vec::new(),
            known_states: None,
            pending: Vec::new(),
            accepted: Vec::new(),
            moves: Vec::new(),
        }
    }

    pub(super) fn add(&mut self, lhs: Nonterminal, places: &[u32]) {
        let rules = self.rules;
        self.nfa.steps.clear();
        self.reads.clear();
        self.states.clear();
        self.known_states = None;
        let mut intricate: Option<&StoredRule> = None;
        for &place in places {
            let rule = &rules.rules[place as usize];
            let body = rules.body(rule);
            self.pending
                .push(self.nfa.add_rule(rule.number, body, rule.is_plain));
            if !rule.is_plain || (body.len() > 1 && self.alphabet.has_stand_in(rules, rule)) {
                self.known_states.get_or_insert_default();
                intricate = intricate
                    .filter(|longest| rules.body(longest).len() >= body.len())
                    .or(Some(rule));
            }
        }
        self.empty_rules[lhs.index()] = self.close();
        self.states.push((lhs.into(), 0..self.reads.len()));
        let free = 4 * self.nfa.steps.len();
        let mut work = 0;
        let mut next = 0;
        while let Some((state, reads)) = self.states.get(next).cloned() {
            let allowed = free + MOST_WORK.min(self.spare_work);
            if !self.expand(lhs, state, reads, &mut work, allowed) {
                self.errors.push(TooLarge {
                    lhs,
                    rule: intricate.map(|rule| rule.number),
                });
                break;
            }
            next += 1;
        }
        self.spare_work = self.spare_work.saturating_sub(work.saturating_sub(free));
    }

    /// Adds the transitions that leave `state`, unless that takes `work` past `allowed`.
    fn expand(
        &mut self,
        lhs: Nonterminal,
        state: Slot,
        reads: Range<usize>,
        work: &mut usize,
        allowed: usize,
    ) -> bool {
        let mut moves = std::mem::take(&mut self.moves);
        moves.clear();
        for &read in &self.reads[reads] {
            if let NfaStep::Read(symbol, next) = self.nfa.steps[read as usize] {
                moves.push((symbol.into(), next));
                for &stand_in in self.alphabet.stand_ins(symbol) {
                    moves.push((stand_in.into(), next));
                }
            }
        }
        moves.sort_unstable();
        let first = self.transitions.len();
        for group in moves.chunk_by(|a, b| a.0 == b.0) {
            let symbol = group[0].0;
            let before = self.reads.len();
            self.pending.extend(group.iter().map(|step| step.1));
            if let Some(finish) = self.close() {
                self.transitions.push(Transition {
                    symbol,
                    target: lhs.into(),
                    finish,
                });
            }
            *work += group.len() + self.reads.len() - before;
            if *work > allowed {
                return false;
            }
            if self.reads.len() > before {
                let target = self.state_for(before);
                self.transitions.push(Transition {
                    symbol,
                    target,
                    finish: Finish::NONE,
                });
            }
        }
        let on_terminals = first
            + self.transitions[first..]
                .partition_point(|transition| !transition.symbol.is_terminal());
        self.outgoing[state.index()] = Outgoing {
            first: first as u32,
            on_terminals: on_terminals as u32,
            end: self.transitions.len() as u32,
        };
        self.moves = moves;
        true
    }

    /// The state for the steps in `reads` from `first` on.
    fn state_for(&mut self, first: usize) -> Slot {
        let new = Slot::at(self.outgoing.len());
        if let Some(known) = &mut self.known_states {
            self.reads[first..].sort_unstable();
            if let Some(&state) = known.get(&self.reads[first..]) {
                self.reads.truncate(first);
                return state;
            }
            known.insert(self.reads[first..].to_vec(), new);
        }
        self.outgoing.push(Outgoing::default());
        self.states.push((new, first..self.reads.len()));
        new
    }

    /// Closes `pending` into `reads`. Gives the rules that end here, if any do.
    fn close(&mut self) -> Option<Finish> {
        self.accepted.clear();
        self.nfa
            .close(&mut self.pending, &mut self.reads, &mut self.accepted);
        // Precedence can make several rules out of one, and they keep its number.
        self.accepted.dedup();
        self.finishes.intern(&self.accepted)
    }
}
