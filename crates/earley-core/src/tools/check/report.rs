use serde::Serialize;

use super::relations::Relation;
use crate::engine::chart::Beginnings;
use crate::grammar::Grammar;
use crate::syntax::diagnostic::{Diagnostic, Problem, Severity};
use crate::syntax::notation::Notation;
use crate::syntax::rules::{Nonterminal, Symbol};

/// A grammar's faults and figures. With features, the figures and recursion are those of the categories' names.
#[derive(Clone, Debug, Serialize)]
pub struct Report {
    notation: &'static str,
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
            .any(|step| step.severity() == Severity::Fault)
    }
}

impl Grammar {
    fn located(&self, mut problems: Vec<Problem>) -> Vec<Diagnostic> {
        // A misspelt name leaves other rules unusable too. Those faults may stand on earlier lines, but the slip is their cause.
        let is_slip = |problem: &Problem| matches!(problem.code, "undefined" | "doubtful-word");
        problems.sort_by_key(|problem| (!is_slip(problem), problem.severity, problem.span));
        problems
            .into_iter()
            .map(|problem| self.compiled.source.locate(problem))
            .collect()
    }

    /// What anyone who loads the grammar should hear: guesses that the reader made, symbols with no rule,
    /// unknown names on `%head` lines, and weights that do not sum to one.
    pub fn notes(&self) -> Vec<Diagnostic> {
        let mut notes = self.located(self.compiled.notes.clone());
        if self.notation() != Notation::Standard
            && 2 * self.compiled.unreachable().count() > self.nonterminals().count()
        {
            let message = format!(
                "the start symbol {} leads to under half of the rules; --start names another",
                self.name(self.start())
            );
            notes.push(Diagnostic::note("unreachable", message));
        }
        notes.extend(
            self.located(
                [
                    self.compiled.undefined(),
                    self.compiled.unknown_head_names(),
                    self.compiled.unnormalised(&self.weights),
                ]
                .concat(),
            ),
        );
        notes
    }

    /// Looks for everything that can be wrong with the grammar.
    pub fn check(&self) -> Report {
        if let Some(written) = self.without_precedence() {
            return written.check();
        }
        let compiled = &self.compiled;
        let mut problems = [
            compiled.notes.clone(),
            compiled.undefined(),
            compiled.cycles(),
            compiled.unnormalised(&self.weights),
            compiled.lone_features(),
            compiled.unknown_head_names(),
            compiled.idle_head_names(),
        ]
        .concat();
        problems.extend(
            compiled
                .unproductive()
                .chain(compiled.unreachable())
                .chain(compiled.repeated()),
        );
        let name = |symbol: usize| compiled.rules.nonterminals.name(symbol as u32).to_owned();
        let mut left_recursive = Relation::left_corners(&compiled.automaton)
            .cycles()
            .concat();
        left_recursive.sort_unstable();
        Report {
            notation: self.notation().name(),
            start: name(compiled.start.index()),
            rules: compiled.rules.rules.len(),
            nonterminals: compiled.rules.written_nonterminals().count(),
            words: compiled.rules.terminals.len(),
            left_recursive: left_recursive.into_iter().map(name).collect(),
            nullable: (0..compiled.automaton.nonterminals)
                .filter(|&symbol| compiled.automaton.can_be_empty[symbol])
                .map(name)
                .collect(),
            diagnostics: self.located(problems),
        }
    }

    /// For each phrase, the parts of speech and the words outside them that can begin it.
    pub fn left_corners(&self) -> Vec<(Nonterminal, Vec<Symbol>)> {
        if let Some(written) = self.without_precedence() {
            return written.left_corners();
        }
        let compiled = &self.compiled;
        let automaton = &compiled.automaton;
        let beginnings = Beginnings::new(automaton, |symbol| compiled.is_part_of_speech(symbol));
        let corners = |phrase: Nonterminal| {
            let corners = beginnings
                .after(automaton, vec![phrase.into()])
                .into_iter()
                // The others are stand-ins, which are no words of the grammar.
                .filter(|&corner| compiled.rules.has(corner))
                .map(|corner| compiled.rules.for_users(corner))
                .collect();
            (phrase.named(compiled.rules.name(phrase)), corners)
        };
        let is_phrase = |symbol: &Nonterminal| {
            !compiled.is_part_of_speech(*symbol) && compiled.rules_of(*symbol).next().is_some()
        };
        compiled
            .rules
            .all_nonterminals()
            .filter(is_phrase)
            .map(corners)
            .collect()
    }
}
