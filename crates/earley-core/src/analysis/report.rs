use serde::Serialize;

use super::relations::Relation;
use crate::diagnostic::{Diagnostic, Problem, Severity};
use crate::grammar::Grammar;
use crate::rules::{Nonterminal, Symbol};

/// A grammar's faults and figures. With features, the figures and recursion are those of the categories' names.
#[derive(Clone, Debug, Serialize)]
pub struct Report {
    start: String,
    rules: usize,
    nonterminals: usize,
    words: usize,
    left_recursive: Vec<String>,
    nullable: Vec<String>,
    diagnostics: Vec<Diagnostic>,
}

impl Report {
    /// The number of rules as written, each alternative counting as one.
    pub fn rules(&self) -> usize {
        self.rules
    }

    /// The number of non-terminals.
    pub fn nonterminals(&self) -> usize {
        self.nonterminals
    }

    /// The number of terminals.
    pub fn words(&self) -> usize {
        self.words
    }

    /// The symbols that can begin with themselves.
    pub fn left_recursive(&self) -> &[String] {
        &self.left_recursive
    }

    /// The symbols that can be empty.
    pub fn nullable(&self) -> &[String] {
        &self.nullable
    }

    /// Faults, then warnings, then notes, each in the order of the text.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Whether some symbol is undefined or derives nothing.
    pub fn has_faults(&self) -> bool {
        self.diagnostics
            .iter()
            .any(|it| it.severity() == Severity::Fault)
    }
}

impl Grammar {
    fn located(&self, mut problems: Vec<Problem>) -> Vec<Diagnostic> {
        problems.sort_by_key(|problem| (problem.severity, problem.span));
        problems
            .into_iter()
            .map(|problem| self.0.source.locate(problem))
            .collect()
    }

    /// What anyone who loads the grammar should hear: guesses that the reader made, symbols with no rule, and
    /// weights that do not sum to one.
    pub fn notes(&self) -> Vec<Diagnostic> {
        let mut notes = self.located(self.0.notes.clone());
        notes.extend(self.located([self.0.undefined(), self.0.unnormalised()].concat()));
        notes
    }

    /// Looks for everything that can be wrong with the grammar.
    pub fn check(&self) -> Report {
        let frozen = &self.0;
        let mut problems = [
            frozen.notes.clone(),
            frozen.undefined(),
            frozen.cycles(),
            frozen.unnormalised(),
            frozen.lone_features(),
        ]
        .concat();
        problems.extend(
            frozen
                .unproductive()
                .chain(frozen.unreachable())
                .chain(frozen.repeated()),
        );
        let name = |symbol: usize| frozen.rules.nonterminals.name(symbol as u32).to_owned();
        let mut left_recursive = Relation::left_corners(&frozen.automaton).cycles().concat();
        left_recursive.sort_unstable();
        Report {
            start: name(frozen.start.index()),
            rules: frozen.rules.rules.len(),
            nonterminals: frozen.rules.nonterminals.len(),
            words: frozen.rules.terminals.len(),
            left_recursive: left_recursive.into_iter().map(name).collect(),
            nullable: (0..frozen.automaton.nonterminals)
                .filter(|&symbol| frozen.automaton.can_be_empty[symbol])
                .map(name)
                .collect(),
            diagnostics: self.located(problems),
        }
    }

    /// For each phrase, the parts of speech and the words outside them that can begin it.
    pub fn left_corners(&self) -> Vec<(Nonterminal, Vec<Symbol>)> {
        let (frozen, automaton) = (&self.0, &self.0.automaton);
        let relation = Relation::left_corners(automaton);
        let is_tag: Vec<bool> = frozen
            .rules
            .all_nonterminals()
            .map(|symbol| frozen.is_part_of_speech(symbol))
            .collect();
        let mut first_words: Vec<Vec<Symbol>> = vec![Vec::new(); is_tag.len()];
        for word in (0..frozen.rules.terminals.len() as u32).map(crate::rules::Terminal::new) {
            automaton
                .openings(word.into())
                .iter()
                .for_each(|opening| first_words[opening.lhs.index()].push(word.into()));
        }
        let corners = |phrase: Nonterminal| {
            let own = |symbol: Nonterminal| {
                if is_tag[symbol.index()] {
                    vec![symbol.into()]
                } else {
                    first_words[symbol.index()].clone()
                }
            };
            let mut corners: Vec<Symbol> = relation.reached(phrase).flat_map(own).collect();
            corners.sort_unstable();
            corners.dedup();
            let corners = corners
                .into_iter()
                .map(|corner| frozen.rules.for_users(corner))
                .collect();
            (phrase.named(frozen.rules.name(phrase)), corners)
        };
        let is_phrase = |symbol: &Nonterminal| {
            !is_tag[symbol.index()] && frozen.rules_of(*symbol).next().is_some()
        };
        frozen
            .rules
            .all_nonterminals()
            .filter(is_phrase)
            .map(corners)
            .collect()
    }
}
