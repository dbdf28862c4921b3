//! Parsing one token at a time.
use crate::engine::chart::{Beginnings, Sets};
use crate::grammar::Grammar;
use crate::limits::{Budget, LimitError, Limits};
use crate::syntax::diagnostic::GrammarError;
use crate::syntax::rules::{Symbol, Terminal};

/// Takes tokens one at a time, and says after each what may come next.
///
/// It assumes that every non-terminal derives some words; [`Grammar::check`] finds those that do not.
///
/// ```
/// use earley_study::{Grammar, Limits, Recognizer};
///
/// let grammar: Grammar = "S -> 'go' | 'go' 'on'".parse()?;
/// let [go, on] = ["go", "on"].map(|word| grammar.terminal(word).unwrap());
/// let mut recognizer = Recognizer::new(&grammar, Limits::default())?;
/// assert!(recognizer.feed(go)?);
/// assert!(recognizer.is_sentence());
/// assert_eq!(recognizer.expected(), [on]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Recognizer {
    grammar: Grammar,
    sets: Sets,
    beginnings: Beginnings,
    stopped: Option<LimitError>,
}

crate::support::opaque_debug!(Recognizer);

impl Recognizer {
    /// A recognizer that has read nothing. Time spent between calls does not count against the limits.
    ///
    /// # Errors
    ///
    /// If the grammar has features, which only a [`Parser`](crate::Parser) checks.
    pub fn new(grammar: &Grammar, limits: Limits) -> Result<Self, GrammarError> {
        grammar.require_no_features("reading one token at a time")?;
        let automaton = &grammar.compiled.automaton;
        let mut sets = Sets::new(automaton, false);
        sets.restart(automaton.start, Budget::new(limits));
        let stopped = sets.complete_without_lookahead(automaton).err();
        sets.budget.pause();
        Ok(Self {
            grammar: grammar.clone(),
            sets,
            beginnings: Beginnings::new(automaton, |_| false),
            stopped,
        })
    }

    /// Reads one token. If it cannot come next, returns `false` and changes nothing.
    ///
    /// # Errors
    ///
    /// If a limit has been passed, by this call or an earlier one.
    pub fn feed(&mut self, terminal: Terminal) -> Result<bool, LimitError> {
        if let Some(limit) = self.stopped {
            return Err(limit);
        }
        let automaton = &self.grammar.compiled.automaton;
        if !automaton.knows(terminal.into()) {
            return Ok(false);
        }
        self.sets.budget.resume();
        let fed = self.sets.feed(automaton, terminal);
        self.sets.budget.pause();
        self.stopped = fed.err();
        fed
    }

    /// The terminals that may come next, in the grammar's order.
    pub fn expected(&self) -> Vec<Terminal> {
        let compiled = &self.grammar.compiled;
        let expected = self.sets.expected(&compiled.automaton, &self.beginnings);
        let terminal = |symbol| match symbol {
            Symbol::Terminal(terminal) => Some(terminal),
            Symbol::Nonterminal(_) => None,
        };
        compiled
            .rules
            .own_for_users(expected)
            .filter_map(terminal)
            .collect()
    }

    /// Whether the tokens so far are a whole sentence.
    pub fn is_sentence(&self) -> bool {
        self.sets.has_root()
    }
}
