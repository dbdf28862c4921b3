use crate::chart::leo;
use crate::chart::sets::Sets;
use crate::diagnostic::GrammarError;
use crate::grammar::Grammar;
use crate::lattice::Edge;
use crate::limits::{Budget, LimitError, Limits};
use crate::rules::{Symbol, Terminal};

/// Takes tokens one at a time, and says after each what may come next.
///
/// It assumes that every non-terminal derives some words; [`Grammar::check`] finds those that do not.
///
/// ```
/// use earley_core::{Grammar, Limits, Recognizer};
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
        let automaton = &grammar.0.automaton;
        let mut sets = Sets::new(automaton);
        sets.restart(Budget::new(limits));
        sets.chains.first_position = leo::FIRST_POSITION;
        let stopped = sets
            .complete_set::<false>(automaton, &automaton.lookahead_of_anything().viable)
            .err();
        sets.budget.pause();
        Ok(Self {
            grammar: grammar.clone(),
            sets,
            stopped,
        })
    }

    /// Reads one token. If it cannot come next, returns `false` and changes nothing.
    ///
    /// # Errors
    ///
    /// If a limit has been passed, by this call or an earlier one.
    pub fn feed(&mut self, terminal: Terminal) -> Result<bool, LimitError> {
        let (automaton, sets) = (&self.grammar.0.automaton, &mut self.sets);
        self.stopped.map_or(Ok(()), Err)?;
        if !automaton.knows(terminal.into()) {
            return Ok(false);
        }
        let start = sets.reached;
        sets.predict(
            automaton,
            start,
            &automaton.lookahead(terminal.into()).begins,
        );
        sets.scan(
            automaton,
            Edge {
                start,
                end: start + 1,
                symbol: terminal.into(),
                is_tag: false,
            },
        );
        if !sets.arrive(start + 1) {
            return Ok(false);
        }
        sets.budget.resume();
        self.stopped = sets
            .complete_set::<false>(automaton, &automaton.lookahead_of_anything().viable)
            .err();
        sets.budget.pause();
        self.stopped.map_or(Ok(true), Err)
    }

    /// The terminals that may come next, in the grammar's order.
    pub fn expected(&self) -> Vec<Terminal> {
        let terminal = |symbol| {
            if let Symbol::Terminal(terminal) = symbol {
                Some(terminal)
            } else {
                None
            }
        };
        self.sets
            .expected(&self.grammar, |_| false)
            .into_iter()
            .filter_map(terminal)
            .collect()
    }

    /// Whether the tokens so far are a whole sentence.
    pub fn is_sentence(&self) -> bool {
        self.sets.root.is_some()
    }
}
