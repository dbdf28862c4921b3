//! A grammar of plain rules that is easy to rewrite.

use hashbrown::HashSet;

use crate::engine::automaton::Slot;
use crate::grammar::{Grammar, GrammarBuilder};
use crate::syntax::diagnostic::GrammarError;
use crate::tools::check::relations::Relation;

use crate::support::{Groups, Names};
use crate::syntax::rules::{Nonterminal, Symbol};

const MOST_RULES: usize = 5_000_000;

/// A longer path through an automaton is cut by a helper.
const LONGEST_WRITTEN_OUT: usize = 32;

pub(crate) type Rhs = Vec<Symbol>;

/// Whether `symbol` is a non-terminal whose flag is set.
pub(crate) fn is_in(flags: &[bool], symbol: Symbol) -> bool {
    symbol
        .nonterminal()
        .is_some_and(|symbol| flags[symbol.index()])
}

/// The children that can hold a rule's first word: up to the first that cannot be empty.
pub(crate) fn leading<'r>(rhs: &'r [Symbol], nullable: &[bool]) -> &'r [Symbol] {
    rhs.iter()
        .position(|&symbol| !is_in(nullable, symbol))
        .map_or(rhs, |last| &rhs[..=last])
}

/// It keeps the terminals of its source, so the source's lattices fit it.
pub(crate) struct Plain {
    pub(crate) source: Grammar,
    pub(crate) start: Nonterminal,
    pub(crate) rules: Vec<Vec<Rhs>>,
    /// The weight of each of the first rules. Rewriting does not keep these up.
    pub(super) weights: Vec<Vec<f64>>,
    pub(super) names: Names,
    /// The numbered names below this are taken.
    next_number: usize,
}

impl Plain {
    /// The rules of `grammar` without repeats or operators.
    pub(crate) fn new(grammar: &Grammar) -> Self {
        let compiled = &grammar.compiled;
        let count = compiled.rules.nonterminals.len();
        let names = compiled.rules.nonterminals.clone();
        let mut this = Self {
            source: grammar.clone(),
            start: compiled.start,
            rules: vec![Vec::new(); count],
            weights: vec![Vec::new(); count],
            names,
            next_number: 1,
        };
        let is_repeat = grammar.repeats();
        for lhs in compiled.rules.all_nonterminals() {
            if compiled.rules_of(lhs).all(|rule| rule.is_plain) {
                for rule in compiled
                    .rules_of(lhs)
                    .filter(|rule| !is_repeat[rule.number as usize])
                {
                    this.add_weighted(
                        lhs,
                        compiled.rules.symbols(rule).collect(),
                        grammar.weights.of_rule(rule.number).unwrap_or(1.0),
                    );
                }
            } else {
                this.add_automaton(lhs);
            }
        }
        this
    }

    fn add_weighted(&mut self, lhs: Nonterminal, rhs: Rhs, weight: f64) {
        self.rules[lhs.index()].push(rhs);
        self.weights[lhs.index()].push(weight);
    }

    /// Writes out the paths of a non-terminal's automaton, with a helper for each state that many paths pass.
    /// The automaton is deterministic, so no ambiguity is added.
    fn add_automaton(&mut self, lhs: Nonterminal) {
        let grammar = self.source.clone();
        let rules = &grammar.compiled.rules;
        let automaton = &grammar.compiled.automaton;
        let transitions = |state: Slot| {
            automaton
                .transitions(state)
                .iter()
                .filter(|transition| rules.has(transition.symbol.symbol()))
        };
        let has_helpers = !has_few_paths(&grammar, lhs);
        let mut helpers = hashbrown::HashMap::new();
        let mut pending = std::collections::VecDeque::from([(lhs, Rhs::new(), Slot::from(lhs))]);
        while let Some((owner, prefix, state)) = pending.pop_front() {
            for transition in transitions(state) {
                let mut rhs = [&prefix[..], &[transition.symbol.symbol()]].concat();
                if automaton.is_nonterminal(transition.target) {
                    self.add_weighted(owner, rhs, grammar.weights.of(transition.finish));
                } else if has_helpers
                    && (rhs.len() >= LONGEST_WRITTEN_OUT
                        || automaton.incoming(transition.target).len() > 1)
                {
                    let helper = *helpers.entry(transition.target).or_insert_with(|| {
                        let helper = self.fresh(&format!("{}_rest", rules.name(lhs)));
                        pending.push_back((helper, Rhs::new(), transition.target));
                        helper
                    });
                    rhs.push(helper.into());
                    self.add_weighted(owner, rhs, 1.0);
                } else {
                    pending.push_back((owner, rhs, transition.target));
                }
            }
        }
        if let Some(finish) = automaton.empty_rules[lhs.index()] {
            self.add_weighted(lhs, Rhs::new(), grammar.weights.of(finish));
        }
    }

    pub(crate) fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Nonterminal(symbol) => self.names.name(symbol.0),
            Symbol::Terminal(_) => self.source.name(symbol),
        }
    }

    /// A symbol for people to read: a word in quotes, a name bare.
    pub(crate) fn show(&self, symbol: Symbol) -> String {
        if symbol.nonterminal().is_some() {
            self.name(symbol).to_owned()
        } else {
            self.source.written(symbol)
        }
    }

    pub(crate) fn show_rule(&self, lhs: Nonterminal, rhs: &[Symbol]) -> String {
        let children: String = rhs
            .iter()
            .map(|&symbol| format!(" {}", self.show(symbol)))
            .collect();
        format!(
            "{} ->{}",
            self.name(lhs.into()),
            if rhs.is_empty() { " ε" } else { &children }
        )
    }

    /// A new non-terminal called `name`, with a number added if that is taken.
    pub(super) fn fresh(&mut self, name: &str) -> Nonterminal {
        if self.names.find(name).is_some() {
            return self.numbered(name);
        }
        self.rules.push(Vec::new());
        self.weights.push(Vec::new());
        Nonterminal::new(self.names.intern(name))
    }

    pub(super) fn numbered(&mut self, stem: &str) -> Nonterminal {
        while self
            .names
            .find(&format!("{stem}{}", self.next_number))
            .is_some()
        {
            self.next_number += 1;
        }
        self.next_number += 1;
        self.fresh(&format!("{stem}{}", self.next_number - 1))
    }

    /// A new non-terminal with these rules.
    pub(super) fn define(&mut self, name: &str, rules: Vec<Rhs>) -> Nonterminal {
        let symbol = self.fresh(name);
        self.rules[symbol.index()] = rules;
        symbol
    }

    pub(crate) fn all_rules(&self) -> impl Iterator<Item = (Nonterminal, &Rhs)> + Clone {
        self.rules
            .iter()
            .zip(0..)
            .flat_map(|(rules, lhs)| rules.iter().map(move |rhs| (Nonterminal::new(lhs), rhs)))
    }

    /// From each left side to the children that `pick` takes from its rules.
    pub(super) fn relation(&self, pick: impl Fn(&[Symbol]) -> &[Symbol]) -> Relation {
        let pairs = self.all_rules().flat_map(|(lhs, rhs)| {
            pick(rhs)
                .iter()
                .filter_map(move |child| Some((lhs.index(), child.nonterminal()?.index())))
        });
        Relation::new(self.rules.len(), pairs)
    }

    /// For each non-terminal, whether it derives some words or (without `words`) the empty string.
    pub(crate) fn derivable(&self, words: bool) -> Vec<bool> {
        let rules: Vec<(Nonterminal, &Rhs)> = self.all_rules().collect();
        let children = rules.iter().enumerate().flat_map(|(number, rule)| {
            rule.1
                .iter()
                .filter_map(move |symbol| Some((symbol.nonterminal()?.index(), number)))
        });
        let users = Groups::new(self.rules.len(), children);
        let mut missing: Vec<usize> = rules
            .iter()
            .map(|rule| {
                rule.1
                    .iter()
                    .filter(|symbol| !words || symbol.nonterminal().is_some())
                    .count()
            })
            .collect();
        let mut ready: Vec<usize> = (0..rules.len())
            .filter(|&number| missing[number] == 0)
            .collect();
        let mut derivable = vec![false; self.rules.len()];
        while let Some(lhs) = ready.pop().map(|number| rules[number].0.index()) {
            if !derivable[lhs] {
                derivable[lhs] = true;
                for &user in users.of(lhs) {
                    missing[user] -= 1;
                    if missing[user] == 0 {
                        ready.push(user);
                    }
                }
            }
        }
        derivable
    }

    /// Drops repeated rules, and those that no sentence uses.
    pub(super) fn tidy(&mut self) {
        let productive = self.derivable(true);
        for rules in &mut self.rules {
            let mut seen = HashSet::new();
            rules.retain(|rhs| {
                rhs.iter()
                    .filter_map(|symbol| symbol.nonterminal())
                    .all(|symbol| productive[symbol.index()])
                    && seen.insert(rhs.clone())
            });
        }
        let reached: HashSet<Nonterminal> = self.relation(|rhs| rhs).reached(self.start).collect();
        for (number, rules) in (0..).zip(&mut self.rules) {
            if !reached.contains(&Nonterminal::new(number)) {
                rules.clear();
            }
        }
    }

    pub(super) fn check_size(rules: usize) -> Result<(), GrammarError> {
        let message = || format!("the result would have more than {MOST_RULES} rules");
        if rules > MOST_RULES {
            Err(GrammarError::whole("too-large", message()))
        } else {
            Ok(())
        }
    }

    pub(super) fn into_grammar(self) -> Result<Grammar, GrammarError> {
        if self.rules[self.start.index()].is_empty() {
            return Err(GrammarError::whole(
                "no-sentences",
                "the grammar derives no sentence, so no rule would be left",
            ));
        }
        let written = &self.source.compiled.rules;
        let mut builder = GrammarBuilder::new();
        builder.rules.is_of_characters = written.is_of_characters;
        let start = builder.nonterminal(self.name(self.start.into()));
        let first = self.all_rules().filter(|rule| rule.0 == self.start);
        let others = self.all_rules().filter(|rule| rule.0 != self.start);
        for (lhs, rhs) in first.chain(others) {
            let lhs = builder.nonterminal(self.name(lhs.into()));
            let copy = |&symbol: &Symbol| match symbol {
                Symbol::Nonterminal(_) => builder.nonterminal(self.name(symbol)).into(),
                Symbol::Terminal(word) => builder.rules.copy_terminal(written, word).into(),
            };
            let rhs: Rhs = rhs.iter().map(copy).collect();
            builder.rule(lhs, &rhs);
        }
        builder.build(start)
    }
}

/// Whether writing out every path is short. A loop never is.
fn has_few_paths(grammar: &Grammar, lhs: Nonterminal) -> bool {
    let automaton = &grammar.compiled.automaton;
    let written: usize = grammar
        .compiled
        .rules_of(lhs)
        .map(|rule| grammar.compiled.rules.body(rule).len())
        .sum();
    let mut pending = vec![Slot::from(lhs)];
    for _ in 0..64 + 2 * written {
        let Some(state) = pending.pop() else {
            return true;
        };
        pending.extend(
            automaton
                .transitions(state)
                .iter()
                .map(|transition| transition.target)
                .filter(|&target| automaton.is_state(target)),
        );
    }
    false
}
