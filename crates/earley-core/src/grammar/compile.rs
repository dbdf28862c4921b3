//! Validates rules as written, and compiles them to a [`Grammar`].

use std::collections::BTreeSet;
use std::sync::Arc;

use super::precedence::AsDeclared;
use super::{Compiled, Grammar, helpers, weights};
use crate::engine::automaton::{Automaton, TooLarge, Weights};
use crate::support::Hints;
use crate::syntax::diagnostic::{GrammarError, Problem, Span};
use crate::syntax::notation::Draft;
use crate::syntax::precedence;
use crate::syntax::rules::{Nonterminal, RuleSet};
use crate::text::Lexicon;

impl Grammar {
    pub(super) fn compile(draft: Draft) -> Result<Self, GrammarError> {
        let as_declared = AsDeclared::of(&draft);
        let Draft {
            mut rules,
            start,
            features,
            source,
            mut errors,
            mut notes,
            notation,
        } = draft;
        let written_weights = std::mem::take(&mut rules.weights);
        errors.extend(weights::invalid(&rules, &written_weights));
        // After an error, the start symbol's rule may be the one that could not be read.
        if errors.is_empty() {
            errors.extend(undefined_start(&rules, start));
            errors.extend(
                rules
                    .directives
                    .fallback
                    .and_then(|fallback| undefined_start(&rules, fallback)),
            );
        }
        if features.is_some() && !rules.directives.is_empty() {
            errors.push(Problem::error(
                "features",
                Span::NOWHERE,
                "a grammar with features takes no %annotation, %helper, %shapes or %fallback",
            ));
        }
        rules.add_labels();
        errors.extend(helpers::misused(&rules, start));

        let lexicon = Lexicon::new(&rules).map_err(|problem| source.reject(vec![problem]))?;
        let alphabet = lexicon.alphabet();
        let narrowed =
            (!rules.precedence.is_empty()).then(|| precedence::narrow(&mut rules, &mut notes));
        let narrowed = narrowed
            .transpose()
            .map_err(|problem| source.reject(vec![problem]))?;
        let by_lhs = rules.by_lhs();
        let automaton = match &narrowed {
            Some(narrowed) => Automaton::new(narrowed, &narrowed.by_lhs(), &alphabet, start),
            None => Automaton::new(&rules, &by_lhs, &alphabet, start),
        };
        let automaton = match automaton {
            Ok(automaton) => automaton,
            Err(refused) => {
                errors.extend(refused.iter().map(|too_large| describe(&rules, too_large)));
                return Err(source.reject(errors));
            }
        };
        errors.extend(weights::conflicts(
            &rules,
            &automaton,
            &alphabet,
            &written_weights,
        ));
        if !errors.is_empty() {
            return Err(source.reject(errors));
        }

        let weights = match written_weights.into_iter().collect::<Option<Vec<f64>>>() {
            Some(of_rules) => Weights::new(&automaton, &of_rules),
            None => Weights::default(),
        };
        let compiled = Compiled {
            rules,
            by_lhs,
            start,
            lexicon,
            automaton,
            features,
            source,
            notes,
            notation,
            by_label: Default::default(),
            beginnings: Default::default(),
            labels: Default::default(),
            heads: Default::default(),
            as_declared,
        };
        Ok(Self {
            compiled: Arc::new(compiled),
            weights: Arc::new(weights),
        })
    }
}

fn describe(rules: &RuleSet, too_large: &TooLarge) -> Problem {
    let span = match too_large.rule {
        Some(number) => rules.rules[number as usize].span,
        None => rules.mentions[too_large.lhs.index()],
    };
    let message = format!(
        "the rules for {} need too large an automaton; give a part of this one a name of its own",
        rules.name(rules.label(too_large.lhs).unwrap_or(too_large.lhs))
    );
    Problem::error("too-large", span, message)
}

fn undefined_start(rules: &RuleSet, start: Nonterminal) -> Option<Problem> {
    if rules.rules.iter().any(|rule| rule.lhs == start) {
        return None;
    }
    let name = rules.name(start);
    let defined: BTreeSet<u32> = rules.rules.iter().map(|rule| rule.lhs.0).collect();
    let hints = Hints::new(defined.into_iter().map(|id| rules.nonterminals.name(id)));
    let hint = hints.did_you_mean(name).unwrap_or_default();
    let message = format!("the start symbol {name} has no rule{hint}");
    Some(Problem::error(
        "start",
        rules.mentions[start.index()],
        message,
    ))
}
