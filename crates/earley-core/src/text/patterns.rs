//! Finds the patterns that a token matches, in one pass over it.
//!
//! All the patterns of a grammar are one deterministic automaton. The state in which a token ends says which of them
//! match, so every set of patterns that can match together is known before any sentence is read.

use std::collections::VecDeque;

use hashbrown::{HashMap, HashSet};
use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::nfa::thompson;
use regex_automata::util::primitives::StateID;
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};

use super::overlaps::Overlaps;
use crate::syntax::diagnostic::{Problem, Span};
use crate::syntax::rules::{Pattern, RuleSet, Terminal};

const MOST_BYTES: usize = 16 << 20;

pub(super) struct Patterns {
    automaton: dense::DFA<Vec<u32>>,
    start: StateID,
    /// The terminal of each pattern.
    terminals: Vec<Terminal>,
    /// The terminal for a token, by the word that it is, if any, and the state after its end.
    matches: HashMap<(Option<Terminal>, StateID), Terminal>,
}

impl Patterns {
    pub(super) fn new(rules: &RuleSet, overlaps: &mut Overlaps) -> Result<Self, Problem> {
        let mut terminals = Vec::new();
        let mut expressions = Vec::new();
        for (terminal, pattern) in &rules.patterns {
            if let Pattern::Token(expression) = pattern {
                terminals.push(*terminal);
                expressions.push(expression);
            }
        }
        let too_large = || {
            Problem::error(
                "too-large",
                Span::NOWHERE,
                "the patterns need too large an automaton; make their counted repeats smaller, or write [A-Za-z] for \\w",
            )
        };
        let nfa_limits = thompson::Config::new()
            .which_captures(thompson::WhichCaptures::None)
            .nfa_size_limit(Some(MOST_BYTES));
        let nfa = thompson::Compiler::new()
            .configure(nfa_limits)
            .build_many_from_hir(&expressions)
            .map_err(|_| too_large())?;
        let whole_tokens = dense::Config::new()
            .match_kind(MatchKind::All)
            .start_kind(StartKind::Anchored)
            .accelerate(false);
        let limited = whole_tokens
            .dfa_size_limit(Some(MOST_BYTES))
            .determinize_size_limit(Some(MOST_BYTES));
        let automaton = dense::Builder::new()
            .configure(limited)
            .build_from_nfa(&nfa)
            .map_err(|_| too_large())?;
        let start = automaton
            .start_state(&start::Config::new().anchored(Anchored::Yes))
            .map_err(|_| too_large())?;

        let mut patterns = Self {
            automaton,
            start,
            terminals,
            matches: HashMap::new(),
        };
        patterns.add_other_tokens(overlaps);
        Ok(patterns)
    }

    /// Visits every state, to give a terminal to the tokens that are no words.
    fn add_other_tokens(&mut self, overlaps: &mut Overlaps) {
        let mut seen = HashSet::new();
        let mut queue = VecDeque::from([self.start]);
        while let Some(state) = queue.pop_front() {
            for byte in 0..=u8::MAX {
                let next = self.automaton.next_state(state, byte);
                if seen.insert(next) {
                    self.add_match(None, next, overlaps);
                    queue.push_back(next);
                }
            }
        }
    }

    /// Gives terminals to the tokens that are read as `word`: those that spell `text` in any letter case.
    pub(super) fn add_word(&mut self, word: Terminal, text: &str, overlaps: &mut Overlaps) {
        let mut states = vec![self.start];
        for character in text.chars() {
            let forms = [
                character.to_string(),
                character.to_lowercase().collect(),
                character.to_uppercase().collect(),
            ];
            states = states
                .iter()
                .flat_map(|&state| forms.iter().map(move |form| (state, form)))
                .map(|(state, form)| self.after(state, form))
                .collect();
            states.sort_unstable();
            states.dedup();
        }
        for state in states {
            self.add_match(Some(word), state, overlaps);
        }
    }

    fn add_match(&mut self, word: Option<Terminal>, state: StateID, overlaps: &mut Overlaps) {
        let end = self.automaton.next_eoi_state(state);
        if !self.automaton.is_match_state(end) {
            return;
        }
        let mut matched: Vec<Terminal> = (0..self.automaton.match_len(end))
            .map(|place| self.terminals[self.automaton.match_pattern(end, place).as_usize()])
            .collect();
        if let Some(word) = word {
            match overlaps.members(word) {
                [] => matched.push(word),
                spellings => matched.extend(spellings),
            }
        }
        if let Some(matching) = overlaps.add(matched) {
            self.matches.insert((word, end), matching);
        }
    }

    fn after(&self, mut state: StateID, text: &str) -> StateID {
        for byte in text.bytes() {
            if self.automaton.is_dead_state(state) {
                break;
            }
            state = self.automaton.next_state(state, byte);
        }
        state
    }

    /// The terminal for a token, which is `word` or no word, and may match patterns too.
    pub(super) fn find(&self, word: Option<Terminal>, token: &str) -> Option<Terminal> {
        let end = self.automaton.next_eoi_state(self.after(self.start, token));
        self.matches.get(&(word, end)).copied().or(word)
    }

    /// A shortest token for each terminal of those that are none of `words`, which are sorted.
    pub(super) fn examples(&self, words: &[&str]) -> Vec<(Terminal, String)> {
        let bytes = (b'a'..=b'z').chain(b'0'..=b'9').chain(
            (b'!'..=u8::MAX).filter(|byte| !byte.is_ascii_lowercase() && !byte.is_ascii_digit()),
        );
        let mut examples = Vec::new();
        let mut illustrated = HashSet::new();
        let mut seen = HashSet::new();
        let mut queue = VecDeque::from([(self.start, Vec::new())]);
        while let Some((state, before)) = queue.pop_front() {
            for byte in bytes.clone() {
                let next = self.automaton.next_state(state, byte);
                // A text that has reached this state already is no longer, and can turn into no word.
                if self.automaton.is_dead_state(next) || seen.contains(&next) {
                    continue;
                }
                let text = [&before[..], &[byte]].concat();
                let word = words
                    .get(words.partition_point(|word| word.as_bytes() < &text[..]))
                    .map(|word| word.as_bytes());
                // A text that may yet turn into a word cannot stand for the others that reach its state.
                if !word.is_some_and(|word| word.starts_with(&text)) {
                    seen.insert(next);
                }
                if word != Some(&text)
                    && let Some(&matching) = self
                        .matches
                        .get(&(None, self.automaton.next_eoi_state(next)))
                    && let Ok(token) = std::str::from_utf8(&text)
                    && illustrated.insert(matching)
                {
                    examples.push((matching, token.to_owned()));
                }
                queue.push_back((next, text));
            }
        }
        examples
    }
}
