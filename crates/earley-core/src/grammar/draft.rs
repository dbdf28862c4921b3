//! Validation, the step between rules as written and a frozen grammar.

use std::sync::Arc;

use super::{Frozen, Grammar};
use crate::automaton::Automaton;
use crate::diagnostic::{GrammarError, Problem, Source, Span};
use crate::features::FeatureRules;
use crate::rules::{Nonterminal, RuleSet};
use crate::support::NearNames;
use crate::text::Lexicon;

pub(crate) struct Draft {
    pub(crate) rules: RuleSet,
    pub(crate) start: Nonterminal,
    pub(crate) features: Option<FeatureRules>,
    pub(crate) source: Source,
    pub(crate) errors: Vec<Problem>,
    pub(crate) notes: Vec<Problem>,
}

impl Draft {
    pub(crate) fn new(rules: RuleSet, start: Nonterminal) -> Self {
        Self {
            rules,
            start,
            features: None,
            source: Source::default(),
            errors: Vec::new(),
            notes: Vec::new(),
        }
    }

    pub(crate) fn freeze(mut self) -> Result<Grammar, GrammarError> {
        self.check_weights();
        if self.errors.is_empty() {
            self.check_start();
        }
        let Self {
            rules,
            start,
            features,
            source,
            mut errors,
            notes,
        } = self;
        let lexicon = Lexicon::new(&rules);
        let by_lhs = rules.by_lhs();
        match Automaton::new(&rules, &by_lhs, &lexicon, start) {
            Ok(automaton) if errors.is_empty() => Ok(Grammar(Arc::new(Frozen {
                rules,
                by_lhs,
                start,
                lexicon,
                automaton,
                features,
                source,
                notes,
            }))),
            outcome => {
                errors.extend(outcome.err().into_iter().flatten());
                Err(source.reject(errors))
            }
        }
    }

    fn check_start(&mut self) {
        let rules = &self.rules;
        if rules.rules.iter().any(|rule| rule.lhs == self.start) {
            return;
        }
        let name = rules.name(self.start);
        let defined = NearNames::new(
            rules
                .rules
                .iter()
                .map(|rule| (rule.lhs.0, rules.name(rule.lhs))),
        );
        let hint = defined
            .nearest(name)
            .first()
            .map(|&near| format!("; did you mean {}?", rules.nonterminals.name(near)));
        let message = format!(
            "the start symbol {name} has no rule{}",
            hint.unwrap_or_default()
        );
        self.errors.push(Problem::error(
            "start",
            rules.mentions[self.start.index()],
            message,
        ));
    }

    fn check_weights(&mut self) {
        let rules = &self.rules.rules;
        let weighted = rules.iter().filter(|rule| rule.weight.is_some()).count();
        let mut report =
            |span: Span, message: String| self.errors.push(Problem::error("weight", span, message));
        // In a grammar weighted in part, the rarer kind of rule is the likelier slip.
        let blame_weighted = weighted * 2 < rules.len();
        for rule in rules {
            match rule.weight {
                Some(weight) if !weight.is_finite() || weight < 0.0 => {
                    report(
                        rule.span,
                        format!(
                            "a weight must be finite and not negative, but this one is {weight}"
                        ),
                    );
                }
                Some(_) if blame_weighted => {
                    report(
                        rule.span,
                        "this rule has a weight, but others have none: weight all or none".into(),
                    );
                }
                None if !blame_weighted => {
                    report(
                        rule.span,
                        "this rule has no weight, but others have one: weight all or none".into(),
                    );
                }
                _ => {}
            }
        }
    }
}
