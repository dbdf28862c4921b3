//! One search for each thing that can be wrong with a grammar that loads.

use hashbrown::HashSet;

use super::Yields;
use super::relations::Relation;
use crate::engine::automaton::{Slot, Weights};
use crate::grammar::Compiled;
use crate::support::Hints;
use crate::syntax::diagnostic::{Problem, Severity, Span, listed, shortened};
use crate::syntax::notation::write;
use crate::syntax::rules::Nonterminal;

/// What nearley and the textbooks write for the empty string.
const NAMES_FOR_NOTHING: [&str; 7] = ["null", "nil", "empty", "epsilon", "eps", "lambda", "λ"];

/// NLTK accepts the same slack, which lets `0.33` stand for a third.
const WEIGHT_SLACK: f64 = 0.01;

pub(super) const MOST_HINTS: usize = 200;

impl Compiled {
    fn definition(&self, symbol: Nonterminal) -> Span {
        self.rules_of(symbol)
            .next()
            .map_or(self.rules.mentions[symbol.index()], |rule| rule.span)
    }

    fn defined(&self) -> impl Iterator<Item = Nonterminal> {
        self.rules
            .all_nonterminals()
            .filter(|symbol| !self.by_lhs.of(symbol.index()).is_empty())
    }

    pub(super) fn undefined(&self) -> Vec<Problem> {
        let mut hints = None;
        let undefined = self
            .rules
            .written_nonterminals()
            .filter(|symbol| self.by_lhs.of(symbol.index()).is_empty());
        let describe = |(count, symbol): (usize, Nonterminal)| {
            let name = self.rules.name(symbol);
            let defined = self.defined().map(|symbol| self.rules.name(symbol));
            let hints = hints.get_or_insert_with(|| Hints::new(defined));
            // Each search reads many names, so a grammar with thousands of slips gets hints for the first.
            let is_among_first = count < MOST_HINTS;
            let hint = if NAMES_FOR_NOTHING.contains(&name) {
                "; if it stands for no words, write ε".to_owned()
            } else if is_among_first && let Some(near) = hints.did_you_mean(name) {
                near
            } else {
                format!("; if it is a word, write {}", write::quoted(name))
            };
            Problem::new(
                Severity::Fault,
                "undefined",
                self.rules.mentions[symbol.index()],
                format!("{name} has no rule{hint}"),
            )
        };
        undefined.enumerate().map(describe).collect()
    }

    pub(super) fn unproductive(&self) -> impl Iterator<Item = Problem> {
        let yields = Yields::new(&self.automaton, |_| Some(1), &Weights::default());
        self.defined()
            .filter(move |&symbol| yields.of(symbol).is_none())
            .map(|symbol| {
                let message = format!(
                    "{} derives nothing: each of its rules needs a symbol that never ends in words",
                    self.rules.name(symbol)
                );
                Problem::new(
                    Severity::Fault,
                    "unproductive",
                    self.definition(symbol),
                    message,
                )
            })
    }

    pub(super) fn unreachable(&self) -> impl Iterator<Item = Problem> {
        let children = Relation::children(&self.automaton);
        let mut reached: HashSet<Nonterminal> = children.reached(self.start).collect();
        if let Some(fallback) = self.rules.directives.fallback {
            reached.extend(children.reached(fallback));
        }
        self.defined()
            .filter(move |symbol| !reached.contains(symbol))
            .map(|symbol| {
                let message = format!(
                    "{} is unreachable from the start symbol {}",
                    self.rules.name(symbol),
                    self.rules.name(self.start)
                );
                Problem::warning("unreachable", self.definition(symbol), message)
            })
    }

    pub(super) fn repeated(&self) -> impl Iterator<Item = Problem> {
        self.rules_and_repeats()
            .filter(|(_, earlier)| earlier.is_some())
            .map(|(rule, _)| {
                let message = format!(
                    "the rule {} is repeated; it counts once",
                    shortened(&write::rule(&self.rules, rule))
                );
                Problem::warning("repeated-rule", rule.span, message)
            })
    }

    /// The groups of non-terminals that derive each other over the same words, each sorted, in order.
    fn unit_cycles(&self) -> Vec<Vec<usize>> {
        let same_span = self.automaton.same_span();
        let mut cycles = Vec::new();
        for first in (0..self.automaton.nonterminals).map(Slot::at) {
            if let Some((_, members)) = same_span.cycle(same_span.rank(first))
                && members[0] == first
            {
                let symbols = members
                    .iter()
                    .filter(|&&member| self.automaton.is_nonterminal(member));
                cycles.push(symbols.map(|symbol| symbol.index()).collect());
            }
        }
        cycles
    }

    pub(super) fn cycles(&self) -> Vec<Problem> {
        let name = |symbol: &usize| self.rules.nonterminals.name(*symbol as u32).to_owned();
        let effect = if self.features.is_some() {
            "unless features stop it, counts can be infinite"
        } else {
            "counts can be infinite"
        };
        let warning = |symbol: usize, what: String| {
            Problem::warning(
                "cycle",
                self.definition(Nonterminal::new(symbol as u32)),
                format!("{what}, so {effect}"),
            )
        };
        let units = self.unit_cycles().into_iter().map(|cycle| {
            let names = listed(&cycle.iter().map(name).collect::<Vec<_>>(), "and", 10);
            let others = if cycle.len() == 1 {
                "itself"
            } else {
                "each other"
            };
            warning(
                cycle[0],
                format!("a cycle: {names} can derive {others} over the same words"),
            )
        });
        let loops = Relation::empty_steps(&self.automaton).cycles();
        let mut owners: Vec<usize> = loops
            .iter()
            .map(|states| self.automaton.owners[states[0]].index())
            .collect();
        owners.dedup();
        let repeats = owners.into_iter().map(|owner| {
            warning(
                owner,
                format!(
                    "a cycle: * or + in {} repeats something that can be empty",
                    name(&owner)
                ),
            )
        });
        units.chain(repeats).collect()
    }

    pub(crate) fn unnormalised(&self, weights: &Weights) -> Vec<Problem> {
        if weights.is_empty() {
            return Vec::new();
        }
        let mut sums = vec![0.0; self.rules.nonterminals.len()];
        for rule in self.distinct_rules() {
            sums[rule.lhs.index()] += weights.of_rule(rule.number).unwrap_or(0.0);
        }
        let describe = |symbol: Nonterminal| {
            let sum = format!("{:.6}", sums[symbol.index()]);
            let message = format!(
                "the weights of {} sum to {}, not 1",
                self.rules.name(symbol),
                sum.trim_end_matches('0').trim_end_matches('.')
            );
            Problem::warning("weight-sum", self.definition(symbol), message)
        };
        self.defined()
            .filter(|symbol| (sums[symbol.index()] - 1.0).abs() > WEIGHT_SLACK + 1e-9)
            .map(describe)
            .collect()
    }

    pub(super) fn lone_features(&self) -> Vec<Problem> {
        let Some(features) = &self.features else {
            return Vec::new();
        };
        let common = features.uses().filter(|&(_, _, uses)| uses > 1);
        let hints = Hints::new(common.map(|(name, ..)| name));
        let describe = |(name, span, _): (&str, Span, u32)| {
            let hint = hints.did_you_mean(name).unwrap_or_default();
            let message = format!("the feature {name} is used only once{hint}");
            Problem::warning("lone-feature", span, message)
        };
        features
            .uses()
            .filter(|&(_, _, uses)| uses == 1)
            .map(describe)
            .collect()
    }
}
