//! A grammar's symbols and rules, for its users to read.

use std::fmt;

use super::Grammar;
use crate::support::Hints;
use crate::syntax::diagnostic::{GrammarError, Place};
use crate::syntax::notation::write;
use crate::syntax::rules::{Nonterminal, StoredRule, Symbol, Terminal};

/// One rule of a grammar. It displays as it would be written, without its weight.
///
/// Each alternative after a `|` is a rule of its own. In a grammar with features, so is each way to take or
/// leave the optional parts.
///
/// ```
/// use earley_study::Grammar;
///
/// let grammar: Grammar = "S -> NP 'left' [1]\nNP -> 'we' [0.7] | 'they' [0.3]".parse()?;
/// let rule = grammar.rules().last().unwrap();
/// assert_eq!(rule.to_string(), "NP -> 'they'");
/// assert_eq!(rule.weight(), Some(0.3));
/// assert_eq!(rule.place().unwrap().line(), 2);
/// # Ok::<(), earley_study::GrammarError>(())
/// ```
#[derive(Clone, Copy)]
pub struct Rule<'g> {
    grammar: &'g Grammar,
    stored: &'g StoredRule,
}

impl<'g> Rule<'g> {
    /// Its place in [`Grammar::rules`], from 0.
    pub fn number(self) -> usize {
        self.stored.number as usize
    }

    /// Its left side.
    pub fn lhs(self) -> Nonterminal {
        self.stored
            .lhs
            .named(self.grammar.compiled.rules.name(self.stored.lhs))
    }

    /// The symbols of its right side in written order, without any operators between them.
    pub fn symbols(self) -> impl Iterator<Item = Symbol> + 'g {
        let rules = &self.grammar.compiled.rules;
        rules
            .symbols(self.stored)
            .map(|symbol| rules.for_users(symbol))
    }

    /// Whether its right side is symbols alone, with no choice and no `? * +`.
    pub fn is_plain(self) -> bool {
        self.stored.is_plain
    }

    /// Its weight, if the grammar has weights.
    pub fn weight(self) -> Option<f64> {
        self.grammar.weights.of_rule(self.stored.number)
    }

    /// Where it is written, unless the grammar was built in code.
    pub fn place(self) -> Option<Place> {
        self.grammar.compiled.source.place(self.stored.span)
    }
}

impl fmt::Display for Rule<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let compiled = &self.grammar.compiled;
        match &compiled.features {
            Some(features) => f.pad(features.text(self.number())),
            None => f.pad(&write::rule(&compiled.rules, self.stored)),
        }
    }
}

impl fmt::Debug for Rule<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Grammar {
    /// Every rule, in written order.
    pub fn rules(&self) -> impl DoubleEndedIterator<Item = Rule<'_>> + ExactSizeIterator {
        self.compiled.rules.rules.iter().map(|stored| Rule {
            grammar: self,
            stored,
        })
    }

    /// The rule with this [`number`](Rule::number).
    pub fn rule(&self, number: usize) -> Option<Rule<'_>> {
        let stored = self.compiled.rules.rules.get(number)?;
        Some(Rule {
            grammar: self,
            stored,
        })
    }

    /// Checks that the grammar has a feature of this name, or each on a path such as `SEM.CORE`.
    ///
    /// # Errors
    ///
    /// If it has not, with a name that may have been meant.
    pub fn require_feature(&self, name: &str) -> Result<(), GrammarError> {
        let Some(features) = &self.compiled.features else {
            return Err(GrammarError::whole(
                "features",
                format!("the grammar has no features, such as S[{name}=<walk(ada)>]"),
            ));
        };
        if features.path(name).is_some() {
            return Ok(());
        }
        let hints = Hints::new(features.uses().map(|(name, ..)| name));
        let hint = hints.did_you_mean(name).unwrap_or_default();
        let message = format!("the grammar has no feature {name}{hint}");
        Err(GrammarError::whole("features", message))
    }

    /// Every non-terminal, those without rules too.
    pub fn nonterminals(&self) -> impl Iterator<Item = Nonterminal> {
        let rules = &self.compiled.rules;
        rules
            .written_nonterminals()
            .map(|symbol| symbol.named(rules.name(symbol)))
    }

    /// Every word, class and pattern, in order of first use.
    pub fn terminals(&self) -> impl ExactSizeIterator<Item = Terminal> {
        let rules = &self.compiled.rules;
        (0..rules.terminals.len() as u32)
            .map(|number| Terminal::new(number).named(rules.name(Terminal::new(number))))
    }
}
