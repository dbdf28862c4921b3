//! Rules with a dot in them.
//!
//! The dot stands after the last symbol that was matched. In a plain rule the next symbol follows it; with
//! `? * +` or a choice, several may come next.

use std::sync::Arc;

use crate::engine::automaton::nfa::{Nfa, NfaStep};
use crate::grammar::Grammar;
use crate::syntax::notation::write;
use crate::syntax::rules::{Nonterminal, Symbol};

pub(super) struct DottedRule {
    pub(super) lhs: Nonterminal,
    /// One piece for each symbol, with the brackets and operators that touch it.
    pub(super) pieces: Arc<[String]>,
    /// By the place of the dot.
    pub(super) dots: Vec<Dot>,
}

pub(super) struct Dot {
    /// The symbols that may come next, each with where it puts the dot.
    pub(super) next: Vec<(Symbol, usize)>,
    pub(super) may_finish: bool,
}

/// The rules of each non-terminal, without repeats.
pub(super) fn dotted_rules(grammar: &Grammar) -> Vec<Vec<DottedRule>> {
    let rules = &grammar.compiled.rules;
    let mut dotted: Vec<Vec<DottedRule>> = rules.all_nonterminals().map(|_| Vec::new()).collect();
    for rule in grammar.compiled.distinct_rules() {
        let mut nfa = Nfa::default();
        let entry = nfa.add_rule(0, rules.body(rule), rule.is_plain);
        let read = |(step, at): (&NfaStep, u32)| {
            if let NfaStep::Read(symbol, after) = *step {
                Some((at, symbol, after))
            } else {
                None
            }
        };
        let reads: Vec<(u32, Symbol, u32)> = nfa.steps.iter().zip(0..).filter_map(read).collect();
        let dot = |from: u32| {
            let mut reached = Vec::new();
            let mut accepted = Vec::new();
            nfa.close(&mut vec![from], &mut reached, &mut accepted);
            let places = reached
                .iter()
                .map(|step| reads.partition_point(|read| read.0 < *step));
            Dot {
                next: places.map(|place| (reads[place].1, place + 1)).collect(),
                may_finish: !accepted.is_empty(),
            }
        };
        let dots = [entry]
            .into_iter()
            .chain(reads.iter().map(|read| read.2))
            .map(dot)
            .collect();
        let show = |symbol: Symbol| {
            if symbol.nonterminal().is_some() {
                rules.name(symbol).to_owned()
            } else {
                write::symbol(rules, symbol)
            }
        };
        dotted[rule.lhs.index()].push(DottedRule {
            lhs: rule.lhs,
            pieces: write::pieces(rules.body(rule), show).into(),
            dots,
        });
    }
    dotted
}
