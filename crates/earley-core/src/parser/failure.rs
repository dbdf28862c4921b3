//! Why a sentence has no parse.

use std::fmt;

use crate::automaton::Slot;
use crate::chart::sets::Sets;
use crate::diagnostic::{listed, shortened};
use crate::features::Clash;
use crate::grammar::Grammar;
use crate::notation::write;
use crate::rules::{Nonterminal, Symbol};
use crate::text::Tokens;

/// Where a parse stopped, and what could have stood there.
#[derive(Clone, Debug)]
pub struct Failure {
    pub(crate) grammar: Grammar,
    pub(crate) position: usize,
    pub(crate) tokens: usize,
    pub(crate) expected: Vec<Symbol>,
    pub(crate) could_end: bool,
    pub(crate) clash: Option<Box<Clash>>,
}

impl Failure {
    /// The furthest position that any rule reached. For a clash of features, where the second phrase starts.
    pub fn position(&self) -> usize {
        self.position
    }

    /// The parts of speech, and the words outside them, that could have stood at the position.
    pub fn expected(&self) -> &[Symbol] {
        &self.expected
    }

    /// The reason in words, quoting the sentence's tokens.
    pub fn describe(&self, tokens: &Tokens) -> String {
        if let Some(clash) = &self.clash {
            return clash.describe(tokens);
        }
        let rules = &self.grammar.0.rules;
        let show = |&symbol: &Symbol| match symbol {
            Symbol::Terminal(_) => write::symbol(rules, symbol),
            Symbol::Nonterminal(_) => rules.name(symbol).to_owned(),
        };
        let mut names: Vec<String> = self
            .could_end
            .then(|| "the end of the sentence".to_owned())
            .into_iter()
            .collect();
        names.extend(self.expected.iter().take(12).map(show));
        names.resize(
            self.expected.len() + usize::from(self.could_end),
            String::new(),
        );
        let place = match tokens.get(self.position) {
            _ if self.position == self.tokens => "the sentence ends too soon".to_owned(),
            Some(token) => format!(
                "stopped at \"{}\" (position {})",
                shortened(token),
                self.position
            ),
            None => format!("stopped at position {}", self.position),
        };
        if names.is_empty() {
            place
        } else {
            format!("{place}; expected {}", listed(&names, "or", 8))
        }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.describe(&Tokens::default()))
    }
}

impl std::error::Error for Failure {}

impl Sets {
    /// What the newest set allows next, in the grammar's order: terminals, and in place of theirs, the
    /// non-terminals that `stands_for_words` picks. The set must have been built without lookahead.
    pub(super) fn expected(
        &self,
        grammar: &Grammar,
        stands_for_words: impl Fn(Nonterminal) -> bool,
    ) -> Vec<Symbol> {
        let automaton = &grammar.0.automaton;
        let mut pending: Vec<Slot> = self.items.iter().map(|item| item.state).collect();
        pending.extend((self.reached == 0).then_some(automaton.start));
        let mut seen = vec![false; automaton.slots()];
        let mut expected = Vec::new();
        while let Some(source) = pending.pop() {
            if std::mem::replace(&mut seen[source.index()], true) {
                continue;
            }
            if automaton.is_nonterminal(source)
                && source != automaton.start
                && source.symbol().nonterminal().is_some_and(&stands_for_words)
            {
                expected.push(source.symbol());
                continue;
            }
            for arc in automaton.arcs(source) {
                match arc.symbol.symbol() {
                    Symbol::Nonterminal(_) => pending.push(arc.symbol),
                    word => expected.extend(grammar.0.rules.has(word).then_some(word)),
                }
            }
            pending.extend(
                automaton
                    .skips(source)
                    .iter()
                    .map(|arc| arc.target)
                    .filter(|&target| automaton.is_state(target)),
            );
        }
        expected.sort_unstable();
        expected.dedup();
        expected
            .into_iter()
            .map(|symbol| grammar.0.rules.for_users(symbol))
            .collect()
    }
}
