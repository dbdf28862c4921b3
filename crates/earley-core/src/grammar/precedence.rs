//! A grammar with less precedence than it declares, for the questions that need one.

use std::sync::OnceLock;

use super::Grammar;
use crate::syntax::notation::Draft;
use crate::syntax::rules::{Associativity, Precedence};

/// A grammar with precedence, before its rules were narrowed.
pub(super) struct AsDeclared {
    draft: Draft,
    with_chains: OnceLock<Option<Grammar>>,
}

impl AsDeclared {
    pub(super) fn of(draft: &Draft) -> Option<Self> {
        (!draft.rules.precedence.is_empty()).then(|| Self {
            draft: draft.clone(),
            with_chains: OnceLock::new(),
        })
    }
}

impl Grammar {
    pub(crate) fn has_precedence(&self) -> bool {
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
