//! A grammar with its precedence dropped, relaxed or spelled out, for the questions that need one.

use std::sync::OnceLock;

use super::Grammar;
use crate::syntax::diagnostic::GrammarError;
use crate::syntax::notation::Draft;
use crate::syntax::precedence;
use crate::syntax::rules::{Associativity, Precedence, StoredRule};

/// A grammar with precedence, before its rules were narrowed.
pub(super) struct AsDeclared {
    draft: Draft,
    with_chains: OnceLock<Option<Grammar>>,
    as_written: OnceLock<Option<Grammar>>,
}

impl AsDeclared {
    pub(super) fn of(draft: &Draft) -> Option<Self> {
        (!draft.rules.precedence.is_empty()).then(|| Self {
            draft: draft.clone(),
            with_chains: OnceLock::new(),
            as_written: OnceLock::new(),
        })
    }
}

impl Grammar {
    /// Whether it declares precedence.
    #[doc(hidden)]
    pub fn has_precedence(&self) -> bool {
        self.compiled.as_declared.is_some()
    }

    /// The rules as they are written, if the grammar has precedence.
    pub(crate) fn without_precedence(&self) -> Option<Self> {
        let mut draft = self.compiled.as_declared.as_ref()?.draft.clone();
        draft.rules.precedence = Precedence::default();
        draft.notes.clone_from(&self.compiled.notes);
        let compiled = Self::compile(draft).ok()?.compiled;
        Some(Self {
            compiled,
            weights: self.weights.clone(),
        })
    }

    /// The same, compiled only once, for parsing many sentences. It keeps the weights of the grammar that asked first.
    pub(crate) fn as_written(&self) -> Option<&Self> {
        let declared = self.compiled.as_declared.as_ref()?;
        declared
            .as_written
            .get_or_init(|| self.without_precedence())
            .as_ref()
    }

    /// The rules that precedence makes, as a grammar of their own. This grammar's lattices fit it.
    pub(super) fn with_precedence_spelled_out(&self) -> Result<Self, GrammarError> {
        let Some(declared) = &self.compiled.as_declared else {
            return Ok(self.clone());
        };
        let mut draft = declared.draft.clone();
        let mut rules = precedence::narrow(&mut draft.rules, &mut Vec::new())
            .map_err(|problem| draft.source.reject(vec![problem]))?;
        let weight = |rule: &StoredRule| self.weights.of_rule(rule.number);
        rules.weights = rules.rules.iter().map(weight).collect();
        rules.show_copies();
        Self::compile(Draft { rules, ..draft })
    }

    /// The grammar with `%left` for each `%nonassoc`, if it has one.
    pub(crate) fn with_chains_allowed(&self) -> Option<&Self> {
        let declared = self.compiled.as_declared.as_ref()?;
        if !declared
            .draft
            .rules
            .precedence
            .levels
            .contains(&Associativity::Forbidden)
        {
            return None;
        }
        let compile = || {
            let mut draft = declared.draft.clone();
            for level in &mut draft.rules.precedence.levels {
                if *level == Associativity::Forbidden {
                    *level = Associativity::Left;
                }
            }
            Self::compile(draft).ok()
        };
        declared.with_chains.get_or_init(compile).as_ref()
    }
}
