//! Random sentences of a grammar.

use chacha20::ChaCha8Rng;
use chacha20::rand_core::{Rng, SeedableRng};

use crate::engine::automaton::nfa::{Nfa, NfaStep};
use crate::grammar::Grammar;
use crate::limits::{Budget, Cancel, LimitError, Limits};
use crate::parser::Parser;
use crate::support::{fraction, spelling};
use crate::syntax::diagnostic::GrammarError;
use crate::syntax::rules::{Nonterminal, Symbol, Terminal};
use crate::tools::check::Yields;
use crate::tools::language::Shortest;
use crate::unify::{Deriver, Guide};

/// Draws that follow the weights alone, before one is steered to fit the length.
const FREE_TRIES: usize = 200;
const MOST_TRIES: usize = 20_000;

/// With features: the derivations that are begun for one sentence, and the rules that the first of them may try.
const MOST_DERIVATIONS: usize = 200;
const PATIENCE: usize = 2000;
const MOST_WORDS: usize = 1 << 24;
const SPARE_STEPS: u64 = 1000;
const STEPS_FOR_A_WORD: u64 = 50;

const TRIES_WITHOUT_LINE_BREAKS: usize = 20;

/// Makes random sentences that the grammar parses.
///
/// Each rule is picked by its weight, or evenly without weights; an optional or repeated part is a coin toss.
/// A draw that is empty or too long is made again, and after 200 such draws one is steered to fit.
/// With features, the rules are unified as they are picked.
pub struct Generator {
    grammar: Grammar,
    max_words: u64,
    random: ChaCha8Rng,
    yields: Yields,
    nfa: Nfa,
    /// For each non-terminal, the first step of each rule, and the sum of the weights up to it.
    rules: Vec<Vec<(u32, f64)>>,
    /// For the grammars in which a draw may not be a sentence.
    parser: Option<Parser>,
    budget: Budget,
    guide: Option<Guide>,
    /// The sentences to draw from, once guessing has failed.
    shortest: Option<Shortest>,
}

crate::support::opaque_debug!(Generator);

/// How many tokens a terminal has, unless it is never printed.
fn tokens_in(grammar: &Grammar, word: Terminal) -> Option<u64> {
    let rules = &grammar.compiled.rules;
    // A shape stands for the words that the grammar lacks, and so has nothing to print.
    if !rules.has(word.into()) || rules.is_shape(word) {
        return None;
    }
    if rules.is_of_characters || rules.pattern(word).is_some() {
        return Some(1);
    }
    Some(spelling::pieces(grammar.name(word)).count() as u64).filter(|&tokens| tokens > 0)
}

fn tokens_on_one_line(grammar: &Grammar, word: Terminal) -> Option<u64> {
    tokens_in(grammar, word).filter(|_| !matches!(grammar.name(word), "\n" | "\r"))
}

impl Generator {
    /// A generator of sentences of at most `max_words` tokens. The same seed gives the same sentences.
    pub fn new(grammar: &Grammar, seed: u64, max_words: usize) -> Self {
        let written = &grammar.compiled.rules;
        let mut nfa = Nfa::default();
        let mut rules: Vec<Vec<(u32, f64)>> = vec![Vec::new(); written.nonterminals.len()];
        let distinct = grammar.compiled.distinct_rules();
        for rule in distinct.filter(|rule| grammar.weights.of_rule(rule.number) != Some(0.0)) {
            let before = rules[rule.lhs.index()].last().map_or(0.0, |last| last.1);
            rules[rule.lhs.index()].push((
                nfa.add_rule(0, written.body(rule), rule.is_plain),
                before + grammar.weights.of_rule(rule.number).unwrap_or(1.0),
            ));
        }
        let (automaton, weights) = (&grammar.compiled.automaton, &grammar.weights);
        // A file has a sentence a line, so line breaks are left out if the grammar can do without them.
        let mut yields = Yields::new(automaton, |word| tokens_on_one_line(grammar, word), weights);
        if yields.of(grammar.start()).is_none() {
            yields = Yields::new(automaton, |word| tokens_in(grammar, word), weights);
        }
        let random = ChaCha8Rng::seed_from_u64(seed);
        let has_plain_values = grammar
            .compiled
            .features
            .as_ref()
            .is_some_and(|features| features.has_plain_values);
        let parser = (has_plain_values || grammar.has_precedence()).then(|| Parser::new(grammar));
        let guide = grammar
            .compiled
            .feature_grammar()
            .map(|grammar| Guide::new(grammar, |word| yields.of(word)));
        Self {
            grammar: grammar.clone(),
            max_words: max_words.min(MOST_WORDS) as u64,
            random,
            yields,
            nfa,
            rules,
            parser,
            budget: Budget::new(Limits::default()),
            guide,
            shortest: None,
        }
    }

    /// Lets another thread stop the search for a sentence.
    #[must_use]
    pub fn cancelled_by(self, cancel: &Cancel) -> Self {
        Self {
            budget: self.budget.cancelled_by(Some(cancel.clone())),
            ..self
        }
    }

    /// The next sentence, with a space between each two words unless they are characters.
    ///
    /// # Errors
    ///
    /// If the grammar has no sentence that is short enough, or none could be found.
    pub fn sentence(&mut self) -> Result<String, GrammarError> {
        let fail = |message: String| Err(GrammarError::whole("no-sentences", message));
        match self.yields.of(self.grammar.start()) {
            None => return fail("the grammar derives no sentence".to_owned()),
            Some(least) if least > self.max_words => {
                return fail(format!(
                    "the shortest sentence has {least} words, more than the limit of {}",
                    self.max_words
                ));
            }
            Some(_) => {}
        }
        if self.shortest.is_none() {
            let guess = self
                .guess()
                .map_err(|limit| GrammarError::whole("no-sentences", limit.to_string()))?;
            if let Some(words) = guess {
                return Ok(self.spelled(&words));
            }
            match Shortest::find(&self.grammar, self.max_words as usize, &self.budget) {
                Ok(shortest) => self.shortest = shortest,
                Err(limit) => {
                    return fail(format!(
                        "no sentence was found at random, nor by a search of all, in which {limit}"
                    ));
                }
            }
        }
        let Some(shortest) = &self.shortest else {
            return fail(format!(
                "the grammar has no sentence of 1 to {} words",
                self.max_words
            ));
        };
        let tokens = shortest.draw(|end| super::spelling::below(end, &mut self.random));
        Ok(tokens.join(self.grammar.separator()))
    }

    fn guess(&mut self) -> Result<Option<Vec<Terminal>>, LimitError> {
        let has_features = self.grammar.has_features();
        for tries in 0..if has_features {
            MOST_DERIVATIONS
        } else {
            MOST_TRIES
        } {
            self.budget.check_time()?;
            let drawn = if has_features {
                self.derive(tries)
            } else {
                self.draw(tries >= FREE_TRIES)
            };
            let Some(words) = drawn.filter(|words| !words.is_empty()) else {
                continue;
            };
            let lattice = words.iter().copied().collect();
            let parses = |parser: &mut Parser| {
                parser
                    .parse_within(&lattice, self.budget.clone())
                    .is_ok_and(|chart| chart.is_accepted())
            };
            if self.parser.as_mut().is_none_or(parses) {
                return Ok(Some(words));
            }
        }
        Ok(None)
    }

    /// A bad early choice shows only much later, so many short attempts do better than one long one.
    fn derive(&mut self, tries: usize) -> Option<Vec<Terminal>> {
        let grammar = self.grammar.compiled.feature_grammar()?;
        let deriver = Deriver::new(grammar, self.guide.as_ref()?);
        deriver.derive(self.max_words, PATIENCE * (1 + tries / 20), || {
            fraction(self.random.next_u64())
        })
    }

    fn spelled(&mut self, words: &[Terminal]) -> String {
        let rules = &self.grammar.compiled.rules;
        let text = |&word: &Terminal| match rules.pattern(word) {
            Some(pattern) => super::spelling::of_pattern(pattern, &mut self.random),
            None => rules.name(word).to_owned(),
        };
        words
            .iter()
            .map(text)
            .collect::<Vec<_>>()
            .join(self.grammar.separator())
    }

    fn least_words(&self, symbols: &[Symbol]) -> Option<u64> {
        symbols.iter().try_fold(0u64, |sum, &symbol| {
            sum.checked_add(self.yields.of(symbol)?)
        })
    }

    fn draw(&mut self, is_steered: bool) -> Option<Vec<Terminal>> {
        let mut words = Vec::new();
        let mut pending = vec![Symbol::from(self.grammar.start())];
        let mut spare = self.max_words - self.least_words(&pending)?;
        // Cycles can take any number of steps without making a word.
        let mut steps_left = SPARE_STEPS + STEPS_FOR_A_WORD * self.max_words;
        while let Some(symbol) = pending.pop() {
            let phrase = match symbol {
                Symbol::Nonterminal(phrase) => phrase,
                Symbol::Terminal(word) => {
                    words.push(word);
                    continue;
                }
            };
            steps_left = steps_left.saturating_sub(1);
            let least = self.yields.of(phrase)?;
            let children = self.printable_children(phrase).filter(|_| steps_left > 0);
            match children
                .and_then(|children| {
                    Some((self.least_words(&children)?.saturating_sub(least), children))
                })
                .filter(|drawn| drawn.0 <= spare)
            {
                Some((extra, children)) => {
                    spare -= extra;
                    pending.extend(children.into_iter().rev());
                }
                None if !is_steered => return None,
                None if least > 0 => {
                    let automaton = &self.grammar.compiled.automaton;
                    let children = self.yields.shortest_children(automaton, phrase);
                    pending.extend(children.into_iter().rev());
                }
                None => {}
            }
        }
        Some(words)
    }

    /// White space is drawn at many places of a sentence, so starting it all again at each line break would never end.
    fn printable_children(&mut self, phrase: Nonterminal) -> Option<Vec<Symbol>> {
        if !self.grammar.is_of_characters() {
            return self.random_children(phrase);
        }
        (0..TRIES_WITHOUT_LINE_BREAKS).find_map(|_| {
            self.random_children(phrase)
                .filter(|children| self.least_words(children).is_some())
        })
    }

    fn random_children(&mut self, phrase: Nonterminal) -> Option<Vec<Symbol>> {
        let rules = &self.rules[phrase.index()];
        let point = fraction(self.random.next_u64()) * rules.last()?.1;
        let mut step = rules[rules
            .partition_point(|rule| rule.1 <= point)
            .min(rules.len() - 1)]
        .0;
        let mut children = Vec::new();
        // Nested stars could toss coins for ever.
        for _ in 0..SPARE_STEPS as usize + 4 * self.nfa.steps.len() {
            step = match self.nfa.steps[step as usize] {
                NfaStep::Accept(_) => return Some(children),
                NfaStep::Jump(next) => next,
                NfaStep::Fork(first, second) => {
                    if self.random.next_u32() & 1 == 0 {
                        first
                    } else {
                        second
                    }
                }
                NfaStep::Read(symbol, next) => {
                    children.push(symbol);
                    next
                }
            };
        }
        None
    }
}
