//! What a reader gives: rules that have not been validated or compiled.

use super::Notation;
use crate::syntax::diagnostic::{Problem, Source, Span};
use crate::syntax::features::FeatureRules;
use crate::syntax::rules::{Nonterminal, RuleSet, StoredRule, Symbol};

/// A draft, or the one reason why there is none.
pub(super) type DraftResult = Result<Draft, Problem>;

#[derive(Clone)]
pub(crate) struct Draft {
    pub(crate) rules: RuleSet,
    pub(crate) start: Nonterminal,
    pub(crate) features: Option<FeatureRules>,
    pub(crate) source: Source,
    pub(crate) errors: Vec<Problem>,
    pub(crate) notes: Vec<Problem>,
    pub(crate) notation: Notation,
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
            notation: Notation::Standard,
        }
    }

    /// The place of the first rule that another dialect reads differently.
    fn first_difference(&self, other: &Self) -> Option<Span> {
        let (own, others) = (&self.rules, &other.rules);
        let is_same = |rule: &StoredRule, rival: &StoredRule| {
            own.name(rule.lhs) == others.name(rival.lhs)
                && own
                    .body(rule)
                    .iter()
                    .map(|part| part.map(|symbol| spelled(own, symbol)))
                    .eq(others
                        .body(rival)
                        .iter()
                        .map(|part| part.map(|symbol| spelled(others, symbol))))
        };
        let same = own
            .rules
            .iter()
            .zip(&others.rules)
            .take_while(|(rule, rival)| is_same(rule, rival))
            .count();
        Some(own.rules.get(same).or(others.rules.get(same))?.span)
    }

    /// If the text means something else in the notation of `rival`, a note on the first rule that does.
    pub(super) fn note_on_rival(&self, rival: &Self) -> Option<Problem> {
        let span = self.first_difference(rival)?;
        let message = format!(
            "the grammar was read as {}, but makes sense as {} too, where this rule is the first to mean something else; --notation {} reads it so",
            self.notation.title(),
            rival.notation.title(),
            rival.notation
        );
        Some(Problem::note("notation", span, message))
    }

    /// How many of its non-terminals have no rule.
    pub(super) fn undefined(&self) -> usize {
        let by_lhs = self.rules.by_lhs();
        self.rules
            .all_nonterminals()
            .filter(|symbol| by_lhs.of(symbol.index()).is_empty())
            .count()
    }
}

/// What tells a symbol apart in any set of rules: whether it is a phrase, and its name.
fn spelled(rules: &RuleSet, symbol: Symbol) -> (bool, &str) {
    (symbol.nonterminal().is_some(), rules.name(symbol))
}
