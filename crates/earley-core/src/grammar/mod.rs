//! The public handle on a compiled grammar, and the ways to get one.
//!
//! It may use `syntax`, `engine`, `text` and `unify`, whose parts it holds.

mod builder;
mod compile;
mod display;
mod estimate;
mod heads;
mod helpers;
mod listing;
mod precedence;
mod reader;
mod repeats;
mod weights;

use std::sync::{Arc, OnceLock};

use crate::engine::automaton::{Automaton, Labels, Weights};
use crate::engine::chart::{Beginnings, IndexedSpanTable};
use crate::engine::lattice::Lattice;
use crate::support::Groups;
use crate::syntax::diagnostic::{GrammarError, Problem, Source};
use crate::syntax::features::FeatureRules;
use crate::syntax::notation::{Notation, write};
use crate::syntax::rules::{Nonterminal, Part, RuleSet, StoredRule, Symbol, Terminal};
use crate::text::Lexicon;
use crate::unify::FeatureGrammar;

pub use builder::GrammarBuilder;
pub(crate) use heads::default_head_lines;
pub use heads::{HeadRank, default_head};
pub use listing::Rule;
pub use reader::GrammarReader;

/// A compiled grammar. It is cheap to clone and may be shared between threads.
///
/// Read one with [`str::parse`] or a [`GrammarReader`](crate::GrammarReader), or make one with a
/// [`GrammarBuilder`]. `Display` writes text that reads back as the same grammar.
///
/// ```
/// let grammar: earley_study::Grammar = "S -> NP 'left'\nNP -> 'we' | 'they'".parse()?;
/// assert_eq!(grammar.name(grammar.start()), "S");
/// assert_eq!(grammar.rules().len(), 3);
/// # Ok::<(), earley_study::GrammarError>(())
/// ```
#[derive(Clone)]
pub struct Grammar {
    pub(crate) compiled: Arc<Compiled>,
    pub(crate) weights: Arc<Weights>,
}

/// All of a grammar but its weights.
pub(crate) struct Compiled {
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
    notation: Notation,
    by_label: OnceLock<Groups<Nonterminal>>,
    as_declared: Option<precedence::AsDeclared>,
    beginnings: OnceLock<Beginnings>,
    labels: OnceLock<Arc<Labels>>,
    heads: OnceLock<Arc<heads::Heads>>,
}

impl Compiled {
    /// What unification needs, if the grammar has features.
    pub(crate) fn feature_grammar(&self) -> Option<FeatureGrammar<'_>> {
        Some(FeatureGrammar {
            features: self.features.as_ref()?,
            rules: &self.rules,
            by_lhs: &self.by_lhs,
            automaton: &self.automaton,
            lexicon: &self.lexicon,
        })
    }

    pub(crate) fn rules_of(
        &self,
        symbol: Nonterminal,
    ) -> impl Iterator<Item = &StoredRule> + Clone {
        self.by_lhs
            .of(symbol.index())
            .iter()
            .map(|&number| &self.rules.rules[number as usize])
    }

    /// Whether the symbol has rules, and each of them is a single word, or a helper for single words.
    pub(crate) fn is_part_of_speech(&self, symbol: Nonterminal) -> bool {
        let is_word = |rule: &StoredRule| self.rules.only_word(rule).is_some();
        let is_helper_for_words = |rule: &StoredRule| match *self.rules.body(rule) {
            [Part::Symbol(Symbol::Nonterminal(only))] => {
                self.rules.is_helper(only.index()) && self.rules_of(only).all(is_word)
            }
            _ => false,
        };
        let mut rules = self.rules_of(symbol).peekable();
        rules.peek().is_some() && rules.all(|rule| is_word(rule) || is_helper_for_words(rule))
    }

    /// What each phrase can begin with, down to parts of speech.
    pub(crate) fn beginnings(&self) -> &Beginnings {
        self.beginnings.get_or_init(|| {
            Beginnings::new(&self.automaton, |symbol| {
                self.automaton.start != symbol.into() && self.is_part_of_speech(symbol)
            })
        })
    }

    /// Which non-terminals have which label.
    pub(crate) fn labels(&self) -> &Arc<Labels> {
        self.labels.get_or_init(|| {
            let symbols = self.rules.all_nonterminals();
            Arc::new(Labels::new(
                symbols.map(|symbol| self.rules.label(symbol)).collect(),
            ))
        })
    }

    /// The scores and the mask of a lattice, if it has any, ready for the chart.
    pub(crate) fn span_table(&self, lattice: &Lattice) -> Option<Arc<IndexedSpanTable>> {
        IndexedSpanTable::new(lattice, || Arc::clone(self.labels()))
    }

    /// The symbols with this label that a tag in the input stands for.
    pub(crate) fn tagged_as(&self, label: Nonterminal) -> &[Nonterminal] {
        let by_label = self.by_label.get_or_init(|| {
            let labels = self.labels();
            let mut pairs = Vec::new();
            for &label in &labels.all {
                // A label may be that of phrases too, but a tag means the parts of speech.
                let mut meant = labels.members(label).to_vec();
                if meant.iter().any(|&symbol| self.is_part_of_speech(symbol)) {
                    meant.retain(|&symbol| self.is_part_of_speech(symbol));
                }
                pairs.extend(meant.into_iter().map(|symbol| (label.index(), symbol)));
            }
            Groups::new(labels.len(), pairs.iter().copied())
        });
        by_label.of(label.index())
    }
}

impl Grammar {
    /// The start symbol.
    pub fn start(&self) -> Nonterminal {
        self.compiled
            .start
            .named(self.compiled.rules.name(self.compiled.start))
    }

    /// The non-terminal of exactly this name.
    pub fn nonterminal(&self, name: &str) -> Option<Nonterminal> {
        let symbol = self.compiled.rules.find_nonterminal(name)?;
        Some(symbol.named(self.compiled.rules.name(symbol)))
    }

    /// The label of this name, as trees show it. In a grammar with `%annotation` or `%helper`, not every non-terminal is one.
    pub fn label(&self, name: &str) -> Option<Nonterminal> {
        self.nonterminal(name)
            .filter(|&symbol| self.compiled.rules.is_label(symbol))
    }

    /// The terminal of this spelling. Letter case matters; the forms of accents and apostrophes do not.
    pub fn terminal(&self, word: &str) -> Option<Terminal> {
        let symbol = self.compiled.rules.find_word(word)?;
        Some(symbol.named(self.compiled.rules.name(symbol)))
    }

    /// A symbol's name or spelling. A symbol that this grammar lacks has the empty name.
    pub fn name(&self, symbol: impl Into<Symbol>) -> &str {
        let given = symbol.into();
        let spelled = match given {
            Symbol::Terminal(terminal) => self.compiled.lexicon.spelled(terminal).into(),
            Symbol::Nonterminal(_) => given,
        };
        if !self.compiled.rules.has(spelled) {
            return "";
        }
        let name = self.compiled.rules.name(spelled);
        if given.fits_name(name) { name } else { "" }
    }

    /// A symbol as it stands in a rule: a word in quotes, and a name in angle brackets where it needs them.
    pub fn written(&self, symbol: impl Into<Symbol>) -> String {
        match symbol.into() {
            Symbol::Nonterminal(symbol) => write::name(self.name(symbol)),
            Symbol::Terminal(symbol) if self.name(symbol).is_empty() => write::quoted(""),
            Symbol::Terminal(symbol) => write::symbol(
                &self.compiled.rules,
                self.compiled.lexicon.spelled(symbol).into(),
            ),
        }
    }

    /// Whether the rules have weights.
    pub fn is_weighted(&self) -> bool {
        !self.weights.is_empty()
    }

    /// Whether the categories have features.
    pub fn has_features(&self) -> bool {
        self.compiled.features.is_some()
    }

    /// Whether its terminals are characters and classes of them, and not words.
    pub fn is_of_characters(&self) -> bool {
        self.compiled.rules.is_of_characters
    }

    /// What stands between the tokens of a sentence.
    pub(crate) fn separator(&self) -> &'static str {
        if self.is_of_characters() { "" } else { " " }
    }

    /// Whether it has a pattern for whole tokens, which may match any number of words.
    #[doc(hidden)]
    pub fn has_patterns(&self) -> bool {
        !self.is_of_characters() && !self.compiled.rules.patterns.is_empty()
    }

    /// The notation in which it was read.
    pub fn notation(&self) -> Notation {
        self.compiled.notation
    }

    /// Up to three words that `word` may be a slip for.
    pub(crate) fn suggestions(&self, word: &str) -> Vec<&str> {
        let Compiled { lexicon, rules, .. } = &*self.compiled;
        lexicon
            .nearest(rules, word)
            .into_iter()
            .map(|near| rules.name(near))
            .collect()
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

    /// The same grammar as nothing but rules, for the jobs that show rules. Precedence is spelled out.
    pub(crate) fn as_rules_alone(&self, job: &str) -> Result<Self, GrammarError> {
        self.require_no_features(job)?;
        if self.compiled.rules.directives.is_empty() {
            return self.with_precedence_spelled_out();
        }
        Err(GrammarError::whole(
            "directives",
            format!("{job} needs a grammar without %annotation, %helper, %shapes or %fallback"),
        ))
    }
}

impl std::fmt::Debug for Grammar {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Grammar")
            .field("start", &self.name(self.start()))
            .field("rules", &self.compiled.rules.rules.len())
            .finish_non_exhaustive()
    }
}
