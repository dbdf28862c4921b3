//! Grammars: rules as written, their validation, and the frozen result.

mod builder;
mod display;
mod draft;

use std::sync::Arc;

use crate::automaton::Automaton;
use crate::diagnostic::{GrammarError, Problem, Source};
use crate::features::FeatureRules;
use crate::notation::write;
use crate::rules::{Nonterminal, Rule, RuleSet, Symbol, Terminal};
use crate::support::{Groups, spelling};
use crate::text::Lexicon;

pub use builder::GrammarBuilder;
pub(crate) use draft::Draft;

/// A compiled grammar. It is cheap to clone and may be shared between threads.
///
/// Read one with [`str::parse`] or a [`GrammarReader`](crate::GrammarReader), or make one with a
/// [`GrammarBuilder`]. `Display` writes text that reads back as the same grammar.
#[derive(Clone)]
pub struct Grammar(pub(crate) Arc<Frozen>);

pub(crate) struct Frozen {
    pub(crate) rules: RuleSet,
    pub(crate) by_lhs: Groups<u32>,
    pub(crate) start: Nonterminal,
    pub(crate) lexicon: Lexicon,
    pub(crate) automaton: Automaton,
    /// With features, `rules` is the context-free backbone, rule for rule.
    pub(crate) features: Option<FeatureRules>,
    pub(crate) source: Source,
    /// Choices that the reader made.
    pub(crate) notes: Vec<Problem>,
}

impl Frozen {
    pub(crate) fn rules_of(&self, symbol: Nonterminal) -> impl Iterator<Item = &Rule> + Clone {
        self.by_lhs
            .of(symbol.index())
            .iter()
            .map(|&number| &self.rules.rules[number as usize])
    }

    /// The rules of `lhs`, without those whose backbone repeats an earlier one.
    pub(crate) fn distinct_rules_of(&self, lhs: Nonterminal) -> impl Iterator<Item = &Rule> {
        let mut seen = hashbrown::HashSet::new();
        self.rules_of(lhs)
            .filter(move |rule| seen.insert(self.rules.body(rule)))
    }

    /// Whether the symbol has rules, and each of them is a single word.
    pub(crate) fn is_part_of_speech(&self, symbol: Nonterminal) -> bool {
        let mut rules = self.rules_of(symbol).peekable();
        rules.peek().is_some() && rules.all(|rule| self.rules.only_word(rule).is_some())
    }
}

impl Grammar {
    /// The start symbol.
    pub fn start(&self) -> Nonterminal {
        self.0.start.named(self.0.rules.name(self.0.start))
    }

    /// The non-terminal of exactly this name.
    pub fn nonterminal(&self, name: &str) -> Option<Nonterminal> {
        let symbol = Nonterminal::new(self.0.rules.nonterminals.find(&spelling::composed(name))?);
        Some(symbol.named(self.0.rules.name(symbol)))
    }

    /// The terminal of this spelling. Letter case matters; the forms of accents and apostrophes do not.
    pub fn terminal(&self, word: &str) -> Option<Terminal> {
        let symbol = Terminal::new(
            self.0
                .rules
                .terminals
                .find(&spelling::normal_phrase(word))?,
        );
        Some(symbol.named(self.0.rules.name(symbol)))
    }

    /// A symbol's name or spelling. A symbol that this grammar lacks has the empty name.
    pub fn name(&self, symbol: impl Into<Symbol>) -> &str {
        let given = symbol.into();
        let spelled = match given {
            Symbol::Terminal(terminal) => self.0.lexicon.spelled(terminal).into(),
            Symbol::Nonterminal(_) => given,
        };
        if !self.0.rules.has(spelled) {
            return "";
        }
        let name = self.0.rules.name(spelled);
        if given.fits_name(name) { name } else { "" }
    }

    /// A symbol as it stands in a rule: a word in quotes, and a name in angle brackets where it needs them.
    pub fn written(&self, symbol: impl Into<Symbol>) -> String {
        match symbol.into() {
            Symbol::Nonterminal(symbol) => write::name(self.name(symbol)),
            Symbol::Terminal(symbol) => write::quoted(self.name(symbol)),
        }
    }

    /// Whether the rules have weights.
    pub fn is_weighted(&self) -> bool {
        self.0.automaton.is_weighted
    }

    /// Whether the categories have features.
    pub fn has_features(&self) -> bool {
        self.0.features.is_some()
    }

    pub(crate) fn require_no_features(&self, job: &str) -> Result<(), GrammarError> {
        let refusal = || {
            GrammarError::whole(
                "features",
                format!("{job} needs a grammar without features"),
            )
        };
        if self.has_features() {
            Err(refusal())
        } else {
            Ok(())
        }
    }
}

impl std::fmt::Debug for Grammar {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Grammar")
            .field("start", &self.name(self.start()))
            .field("rules", &self.0.rules.rules.len())
            .finish_non_exhaustive()
    }
}
