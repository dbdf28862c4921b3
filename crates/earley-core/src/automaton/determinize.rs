//! The subset construction: one deterministic automaton for each non-terminal.
//!
//! One sequence of children has one path, so each tree is found once however the rules overlap. For plain
//! rules the result is a prefix trie. Acceptance sits on the arcs, so a finished rule needs no state.

use std::ops::Range;

use hashbrown::HashMap;

use super::nfa::{Nfa, Step};
use super::{Arc, Outgoing, Slot, WeightId};
use crate::diagnostic::{Problem, shortened};
use crate::notation::write;
use crate::rules::{Nonterminal, Rule, RuleSet, Symbol};
use crate::text::Lexicon;

/// Steps of work that one non-terminal may take beyond a multiple of its written size.
const MOST_WORK: usize = 2_000_000;
/// The same for the whole grammar.
const MOST_WORK_IN_ALL: usize = 50_000_000;

pub(super) struct Determinizer<'a> {
    rules: &'a RuleSet,
    lexicon: &'a Lexicon,
    pub(super) arcs: Vec<Arc>,
    pub(super) outgoing: Vec<Outgoing>,
    /// For each non-terminal that has an empty rule, its weight.
    pub(super) empty_rules: Vec<Option<WeightId>>,
    pub(super) weights: Vec<f64>,
    pub(super) errors: Vec<Problem>,
    weight_ids: HashMap<u64, WeightId>,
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
    pub(super) fn new(rules: &'a RuleSet, lexicon: &'a Lexicon) -> Self {
        let nonterminals = rules.nonterminals.len();
        Self {
            rules,
            lexicon,
            arcs: Vec::with_capacity(rules.rules.len() * 2),
            outgoing: vec![Outgoing::default(); nonterminals],
            empty_rules: vec![None; nonterminals],
            weights: vec![1.0],
            errors: Vec::new(),
            weight_ids: HashMap::from([(1f64.to_bits(), WeightId::ONE)]),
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

    pub(super) fn add(&mut self, lhs: Nonterminal, numbers: &[u32]) {
        let rules = self.rules;
        self.nfa.steps.clear();
        self.reads.clear();
        self.states.clear();
        self.known_states = None;
        let mut intricate: Option<&Rule> = None;
        for &number in numbers {
            let rule = &rules.rules[number as usize];
            let body = rules.body(rule);
            self.pending
                .push(self.nfa.add_rule(number, body, rule.is_plain));
            if !rule.is_plain || (body.len() > 1 && self.has_caseless_twin(rule)) {
                self.known_states.get_or_insert_default();
                intricate = intricate
                    .filter(|longest| rules.body(longest).len() >= body.len())
                    .or(Some(rule));
            }
        }
        self.empty_rules[lhs.index()] = self.close();
        self.states.push((lhs.into(), 0..self.reads.len()));
        let (free, mut work, mut next) = (4 * self.nfa.steps.len(), 0, 0);
        while let Some((state, reads)) = self.states.get(next).cloned() {
            let allowed = free + MOST_WORK.min(self.spare_work);
            if !self.expand(lhs, state, reads, &mut work, allowed) {
                let (name, span) = (
                    rules.name(lhs),
                    intricate.map_or(rules.mentions[lhs.index()], |rule| rule.span),
                );
                let message = format!(
                    "the rules for {name} need too large an automaton; give a part of this one a name of its own"
                );
                self.errors.push(Problem::error("too-large", span, message));
                break;
            }
            next += 1;
        }
        self.spare_work = self.spare_work.saturating_sub(work.saturating_sub(free));
    }

    fn has_caseless_twin(&self, rule: &Rule) -> bool {
        self.rules
            .symbols(rule)
            .any(|symbol| self.caseless(symbol).is_some())
    }

    fn caseless(&self, symbol: Symbol) -> Option<Slot> {
        match symbol {
            Symbol::Terminal(terminal) => self.lexicon.caseless(terminal).map(Slot::from),
            Symbol::Nonterminal(_) => None,
        }
    }

    /// Adds the arcs that leave `state`, unless that takes `work` past `allowed`.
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
            if let Step::Read(symbol, next) = self.nfa.steps[read as usize] {
                moves.push((symbol.into(), next));
                moves.extend(self.caseless(symbol).map(|caseless| (caseless, next)));
            }
        }
        moves.sort_unstable();
        let first = self.arcs.len();
        for group in moves.chunk_by(|a, b| a.0 == b.0) {
            let (symbol, before) = (group[0].0, self.reads.len());
            self.pending.extend(group.iter().map(|step| step.1));
            if let Some(weight) = self.close() {
                self.arcs.push(Arc {
                    symbol,
                    target: lhs.into(),
                    weight,
                });
            }
            *work += group.len() + self.reads.len() - before;
            if *work > allowed {
                return false;
            }
            if self.reads.len() > before {
                let target = self.state_for(before);
                self.arcs.push(Arc {
                    symbol,
                    target,
                    weight: WeightId::ONE,
                });
            }
        }
        let on_terminals =
            first + self.arcs[first..].partition_point(|arc| !arc.symbol.is_terminal());
        self.outgoing[state.index()] = Outgoing {
            first: first as u32,
            on_terminals: on_terminals as u32,
            end: self.arcs.len() as u32,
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

    /// Closes `pending` into `reads`. Gives the weight, if a rule ends here.
    fn close(&mut self) -> Option<WeightId> {
        self.accepted.clear();
        self.nfa
            .close(&mut self.pending, &mut self.reads, &mut self.accepted);
        let rules = self.rules;
        let first = &rules.rules[*self.accepted.first()? as usize];
        let Some(mut weight) = first.weight else {
            return Some(WeightId::ONE);
        };
        for rule in self.accepted[1..]
            .iter()
            .map(|&number| &rules.rules[number as usize])
        {
            let Some(other) = rule.weight.filter(|&other| Some(other) != first.weight) else {
                continue;
            };
            // Spellings that differ in case meet here too, and then the likeliest one counts.
            weight = weight.max(other);
            let is_repeated = rules.body(rule) == rules.body(first);
            if (is_repeated || !self.has_caseless_twin(rule))
                && !self
                    .errors
                    .iter()
                    .rev()
                    .take(100)
                    .any(|error| error.span == rule.span)
            {
                let earlier = shortened(&write::rule(rules, first));
                let relation = if is_repeated {
                    "repeats"
                } else {
                    "allows the same children as"
                };
                let message =
                    format!("this rule {relation} {earlier}, but with a different weight");
                self.errors
                    .push(Problem::error("weight", rule.span, message));
            }
        }
        Some(*self.weight_ids.entry(weight.to_bits()).or_insert_with(|| {
            self.weights.push(weight);
            WeightId(self.weights.len() as u32 - 1)
        }))
    }
}
