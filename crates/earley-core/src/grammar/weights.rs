//! Checks weights, and gives a grammar new ones.

use std::sync::Arc;

use hashbrown::HashSet;

use super::Grammar;
use crate::engine::automaton::{Alphabet, Automaton, Weights};
use crate::syntax::diagnostic::{GrammarError, Problem, shortened};
use crate::syntax::notation::write;
use crate::syntax::rules::RuleSet;

impl Grammar {
    /// The same grammar with a new weight for each of its [`rules`](Self::rules). Nothing is compiled again, and
    /// the two grammars have the same symbols.
    ///
    /// ```
    /// use earley_study::Grammar;
    ///
    /// let grammar: Grammar = "S -> S S | 'a'".parse()?;
    /// let weighted = grammar.with_weights(&[0.25, 0.75])?;
    /// assert_eq!(weighted.to_string(), "%start S\nS -> S S [0.25]\nS -> 'a' [0.75]\n");
    /// # Ok::<(), earley_study::GrammarError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If there is not one weight for each rule, a weight is negative or not finite, two rules that allow the
    /// same children get different weights, or the grammar has features.
    pub fn with_weights(&self, weights: &[f64]) -> Result<Self, GrammarError> {
        self.require_no_features("weighting")?;
        let compiled = &self.compiled;
        let rules = &compiled.rules;
        if weights.len() != rules.rules.len() {
            let message = format!(
                "there are {} weights for {} rules",
                weights.len(),
                rules.rules.len()
            );
            return Err(GrammarError::whole("weight", message));
        }
        let given: Vec<Option<f64>> = weights.iter().copied().map(Some).collect();
        let mut errors = invalid(rules, &given);
        errors.extend(conflicts(
            rules,
            &compiled.automaton,
            &compiled.lexicon.alphabet(),
            &given,
        ));
        if !errors.is_empty() {
            return Err(compiled.source.reject(errors));
        }
        Ok(Self {
            compiled: Arc::clone(compiled),
            weights: Arc::new(Weights::new(&compiled.automaton, weights)),
        })
    }
}

/// The weights that are wrong or missing.
pub(super) fn invalid(rules: &RuleSet, weights: &[Option<f64>]) -> Vec<Problem> {
    // In a grammar weighted in part, the rarer kind of rule is the likelier slip.
    let blames_weighted = weights.iter().flatten().count() * 2 < weights.len();
    let mut errors = Vec::new();
    for (rule, weight) in rules.rules.iter().zip(weights) {
        let message = match *weight {
            Some(weight) if !weight.is_finite() || weight < 0.0 => {
                format!("a weight must be finite and not negative, but this one is {weight}")
            }
            Some(_) if blames_weighted => {
                "this rule has a weight, but others have none: weight all or none".into()
            }
            None if !blames_weighted => {
                "this rule has no weight, but others have one: weight all or none".into()
            }
            _ => continue,
        };
        errors.push(Problem::error("weight", rule.span, message));
    }
    errors
}

/// The rules that make the same tree as an earlier one, but give it another weight.
pub(super) fn conflicts(
    rules: &RuleSet,
    automaton: &Automaton,
    alphabet: &Alphabet,
    weights: &[Option<f64>],
) -> Vec<Problem> {
    let mut errors = Vec::new();
    let mut blamed = HashSet::new();
    for together in automaton.finishes.shared() {
        let first = &rules.rules[together[0] as usize];
        let Some(weight) = weights[first.number as usize] else {
            continue;
        };
        for &number in &together[1..] {
            if weights[number as usize].is_none_or(|other| other == weight) {
                continue;
            }
            let rule = &rules.rules[number as usize];
            let is_repeated = rules.body(rule) == rules.body(first);
            // Spellings that differ only in case end together too, and may have weights of their own.
            if (is_repeated || !alphabet.has_stand_in(rules, rule)) && blamed.insert(number) {
                let earlier = shortened(&write::rule(rules, first));
                let relation = if is_repeated {
                    "repeats"
                } else {
                    "allows the same children as"
                };
                let message =
                    format!("this rule {relation} {earlier}, but with a different weight");
                errors.push(Problem::error("weight", rule.span, message));
            }
        }
    }
    errors
}
