//! Earley's algorithm, one state at a time.

use std::sync::Arc;

use hashbrown::HashMap;

use super::chart::{Operation, State, TextbookChart};
use super::dotted::{Dot, DottedRule, dotted_rules};
use crate::engine::lattice::Lattice;
use crate::grammar::Grammar;
use crate::limits::{Budget, LimitError, Limits};
use crate::support::IndexMap;
use crate::syntax::diagnostic::GrammarError;
use crate::syntax::notation::write;
use crate::syntax::rules::{Nonterminal, Symbol, Terminal};
use crate::tokenizer::Sentence;

/// About what each takes while the chart is built, and again in the finished chart.
const BYTES_FOR_A_STATE: usize = 400;
const BYTES_FOR_A_SOURCE: usize = 160;

/// What the scanner reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scanning {
    /// Jurafsky and Martin's style: a dummy start state, and parts of speech scanned instead of predicted.
    Tags,
    /// Earley's own: every rule is predicted, and the start symbol's rules seed the first set.
    Words,
}

/// Makes [`TextbookChart`]s for one grammar.
pub struct TextbookParser {
    grammar: Grammar,
    scanning: Scanning,
    rules: Vec<Vec<DottedRule>>,
    /// For each non-terminal, whether it is scanned.
    is_scanned: Vec<bool>,
    dummy: DottedRule,
}

crate::support::opaque_debug!(TextbookParser);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum RuleId {
    Dummy,
    Written(Nonterminal, usize),
    /// The input gives this symbol as the tag of a word.
    Tag(Symbol),
}

/// A state, apart from the set that it is in.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    rule: RuleId,
    dot: usize,
    start: usize,
}

/// A state's position, and its place in that position's set.
type StatePlace = (usize, usize);

/// What first made a state, and the states that it came from in each way that it was made.
struct History {
    operation: Operation,
    sources: Vec<Vec<StatePlace>>,
}

#[derive(Default)]
struct Set {
    /// In the order in which they were added.
    states: IndexMap<Key, History>,
    /// The states taken so far that await each symbol, with where it would put their dot.
    waiting: HashMap<Symbol, Vec<(usize, usize)>>,
    /// The states taken so far that finish each symbol over no words.
    empty: HashMap<Symbol, Vec<usize>>,
}

struct TextbookRun<'a> {
    parser: &'a TextbookParser,
    lattice: &'a Lattice,
    sets: Vec<Set>,
    bytes: usize,
}

impl TextbookParser {
    /// A parser in one of the two styles.
    ///
    /// # Errors
    ///
    /// If the grammar has features.
    pub fn new(grammar: &Grammar, scanning: Scanning) -> Result<Self, GrammarError> {
        let grammar = &grammar.as_rules_alone("the textbook chart")?;
        let is_scanned = grammar
            .compiled
            .rules
            .all_nonterminals()
            .map(|symbol| scanning == Scanning::Tags && grammar.compiled.is_part_of_speech(symbol))
            .collect();
        let dots = vec![Dot {
            next: vec![(grammar.start().into(), 1)],
            may_finish: false,
        }];
        let dummy = DottedRule {
            lhs: grammar.start(),
            pieces: [grammar.name(grammar.start()).to_owned()].into(),
            dots,
        };
        Ok(Self {
            grammar: grammar.clone(),
            scanning,
            rules: dotted_rules(grammar),
            is_scanned,
            dummy,
        })
    }

    /// The chart of one sentence.
    ///
    /// # Errors
    ///
    /// If a limit is passed.
    pub fn parse(&self, sentence: &Sentence, limits: Limits) -> Result<TextbookChart, LimitError> {
        self.parse_within(sentence, Budget::new(limits))
    }

    /// The same, under what is left of a sentence's limits.
    #[doc(hidden)]
    pub fn parse_within(
        &self,
        sentence: &Sentence,
        budget: Budget,
    ) -> Result<TextbookChart, LimitError> {
        let lattice = sentence.lattice();
        let bytes = (lattice.len() + 1) * size_of::<Set>();
        budget.check(bytes)?;
        let mut run = TextbookRun {
            parser: self,
            lattice,
            sets: (0..=lattice.len()).map(|_| Set::default()).collect(),
            bytes,
        };
        run.start();
        for position in 0..=lattice.len() {
            let mut next = 0;
            while next < run.sets[position].states.len() {
                run.take((position, next));
                budget.check(run.bytes)?;
                next += 1;
            }
        }
        let mut budget = budget.holding(run.bytes);
        let (accepted, sets) = run.finish(sentence);
        budget.check_time()?;
        budget.pause();
        Ok(TextbookChart {
            accepted,
            sets,
            budget,
        })
    }

    fn rule(&self, id: RuleId) -> Option<&DottedRule> {
        match id {
            RuleId::Dummy => Some(&self.dummy),
            RuleId::Written(lhs, number) => Some(&self.rules[lhs.index()][number]),
            RuleId::Tag(_) => None,
        }
    }

    /// The symbol that a state finishes, if it does.
    fn finished(&self, key: Key) -> Option<Symbol> {
        match (key.rule, self.rule(key.rule)) {
            (RuleId::Tag(tag), _) => Some(tag),
            (_, rule) => rule
                .filter(|rule| rule.dots[key.dot].may_finish)
                .map(|rule| rule.lhs.into()),
        }
    }
}

impl TextbookRun<'_> {
    fn add(&mut self, position: usize, key: Key, operation: Operation, source: &[StatePlace]) {
        let History { sources, .. } = self.sets[position].states.entry(key).or_insert_with(|| {
            self.bytes += BYTES_FOR_A_STATE;
            History {
                operation,
                sources: Vec::new(),
            }
        });
        if !source.is_empty() && sources.last().is_none_or(|last| last != source) {
            self.bytes += BYTES_FOR_A_SOURCE;
            sources.push(source.to_vec());
        }
    }

    fn key(&self, (position, place): StatePlace) -> Key {
        self.sets[position].states.keys()[place]
    }

    fn start(&mut self) {
        let start = self.parser.grammar.start();
        match self.parser.scanning {
            Scanning::Tags => {
                let dummy = Key {
                    rule: RuleId::Dummy,
                    dot: 0,
                    start: 0,
                };
                self.add(0, dummy, Operation::Start, &[]);
            }
            Scanning::Words => {
                self.predict(0, start, Operation::Start, &[]);
                self.scan_tag(0, start.into(), &[]);
            }
        }
    }

    fn take(&mut self, state: StatePlace) {
        let parser = self.parser;
        let key = self.key(state);
        for &(symbol, dot) in parser
            .rule(key.rule)
            .map_or(&[][..], |rule| &rule.dots[key.dot].next)
        {
            match symbol {
                Symbol::Terminal(word) => self.scan(state, word, Key { dot, ..key }),
                Symbol::Nonterminal(tag) if parser.is_scanned[tag.index()] => {
                    self.scan_part_of_speech(state, tag)
                }
                Symbol::Nonterminal(phrase) => {
                    self.predict(state.0, phrase, Operation::Predict, &[state])
                }
            }
            self.scan_tag(state.0, symbol, &[state]);
            // As in the book's table, the dummy state is never completed.
            if key.rule != RuleId::Dummy {
                self.wait(state, symbol, dot);
            }
        }
        if let Some(symbol) = parser.finished(key) {
            self.complete(state, symbol);
        }
    }

    fn predict(
        &mut self,
        position: usize,
        phrase: Nonterminal,
        operation: Operation,
        source: &[StatePlace],
    ) {
        for number in 0..self.parser.rules[phrase.index()].len() {
            let key = Key {
                rule: RuleId::Written(phrase, number),
                dot: 0,
                start: position,
            };
            self.add(position, key, operation, source);
        }
    }

    fn scan(&mut self, state: StatePlace, word: Terminal, advanced: Key) {
        for end in self
            .parser
            .grammar
            .compiled
            .lexicon
            .ends_of(self.lattice, state.0, word)
        {
            self.add(end, advanced, Operation::Scan, &[state]);
        }
    }

    fn scan_part_of_speech(&mut self, state: StatePlace, tag: Nonterminal) {
        for (number, rule) in self.parser.rules[tag.index()].iter().enumerate() {
            if let [(Symbol::Terminal(word), dot)] = rule.dots[0].next[..] {
                self.scan(
                    state,
                    word,
                    Key {
                        rule: RuleId::Written(tag, number),
                        dot,
                        start: state.0,
                    },
                );
            }
        }
    }

    fn scan_tag(&mut self, position: usize, tag: Symbol, source: &[StatePlace]) {
        for edge in self
            .lattice
            .edges_from(position)
            .iter()
            .filter(|edge| edge.is_tag() && edge.symbol() == tag)
        {
            self.add(
                edge.end as usize,
                Key {
                    rule: RuleId::Tag(tag),
                    dot: 1,
                    start: position,
                },
                Operation::Scan,
                source,
            );
        }
    }

    /// An empty constituent may have been finished before the state that awaits it was taken.
    fn wait(&mut self, state: StatePlace, symbol: Symbol, dot: usize) {
        let set = &mut self.sets[state.0];
        set.waiting.entry(symbol).or_default().push((state.1, dot));
        for empty in set.empty.get(&symbol).cloned().unwrap_or_default() {
            self.advance(state, dot, (state.0, empty));
        }
    }

    fn complete(&mut self, state: StatePlace, symbol: Symbol) {
        let start = self.key(state).start;
        if start == state.0 {
            self.sets[start]
                .empty
                .entry(symbol)
                .or_default()
                .push(state.1);
        }
        for (waiting, dot) in self.sets[start]
            .waiting
            .get(&symbol)
            .cloned()
            .unwrap_or_default()
        {
            self.advance((start, waiting), dot, state);
        }
    }

    /// Moves the dot of a state that waited to `dot`, over a constituent that is finished.
    fn advance(&mut self, waiting: StatePlace, dot: usize, finished: StatePlace) {
        let key = Key {
            dot,
            ..self.key(waiting)
        };
        self.add(finished.0, key, Operation::Complete, &[waiting, finished]);
    }

    /// Whether the sentence is accepted, and the states of each set.
    fn finish(self, sentence: &Sentence) -> (bool, Vec<Vec<State>>) {
        let parser = self.parser;
        let grammar = &self.parser.grammar;
        let firsts: Vec<usize> = self
            .sets
            .iter()
            .scan(0, |next, set| {
                Some(std::mem::replace(next, *next + set.states.len()))
            })
            .collect();
        let id = |(position, place): StatePlace| firsts[position] + place;
        let state = |place: StatePlace, (key, History { operation, sources }): (&Key, &History)| {
            let (lhs, rhs) = match (key.rule, parser.rule(key.rule)) {
                (RuleId::Dummy, Some(rule)) => ("γ", Arc::clone(&rule.pieces)),
                (_, Some(rule)) => (grammar.name(rule.lhs), Arc::clone(&rule.pieces)),
                (_, None) => {
                    let word = sentence
                        .tokens()
                        .phrase(key.start..place.0)
                        .unwrap_or_default();
                    (
                        parser.finished(*key).map_or("", |tag| grammar.name(tag)),
                        [write::quoted(word)].into(),
                    )
                }
            };
            let sources = sources
                .iter()
                .map(|source| source.iter().copied().map(id).collect())
                .collect();
            let finished = parser.finished(*key).is_some();
            State {
                id: id(place),
                lhs: lhs.to_owned(),
                rhs,
                dot: key.dot,
                start: key.start,
                end: place.0,
                operation: *operation,
                sources,
                finished,
                used: false,
            }
        };
        let set = |(position, set): (usize, &Set)| {
            set.states
                .iter()
                .enumerate()
                .map(|(place, stored)| state((position, place), stored))
                .collect()
        };
        let mut sets: Vec<Vec<State>> = self.sets.iter().enumerate().map(set).collect();

        let end = self.lattice.len();
        let is_root = |&place: &StatePlace| {
            self.key(place).start == 0
                && parser.finished(self.key(place)) == Some(grammar.start().into())
        };
        let mut pending: Vec<StatePlace> = (0..self.sets[end].states.len())
            .map(|place| (end, place))
            .filter(is_root)
            .collect();
        let accepted = !pending.is_empty();
        if accepted && parser.scanning == Scanning::Tags {
            pending.push((0, 0));
        }
        while let Some((position, place)) = pending.pop() {
            let key = self.key((position, place));
            let sources = &self.sets[position].states[place].sources;
            if !std::mem::replace(&mut sets[position][place].used, true) && key.dot > 0 {
                // A state that only asked for a part of speech is no part of it.
                pending.extend(
                    sources
                        .iter()
                        .filter(|source| self.key(source[0]).rule == key.rule)
                        .flatten(),
                );
            }
        }
        (accepted, sets)
    }
}
