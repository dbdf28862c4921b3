use super::Grammar;
use crate::support::spelling;
use crate::syntax::diagnostic::{GrammarError, Span};
use crate::syntax::notation::Draft;
use crate::syntax::rules::{Nonterminal, Part, RightSide, RuleSet, Symbol, Terminal};

/// Makes a [`Grammar`] in code. The symbols that it gives out stay valid in the finished grammar.
///
/// ```
/// use earley_study::GrammarBuilder;
///
/// let mut builder = GrammarBuilder::new();
/// let list = builder.nonterminal("List");
/// let item = builder.terminal("item");
/// builder.rule(list, &[item.into()]).rule(list, &[list.into(), item.into()]);
/// assert_eq!(builder.build(list)?.to_string(), "%start List\nList -> 'item'\nList -> List 'item'\n");
/// # Ok::<(), earley_study::GrammarError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct GrammarBuilder {
    pub(crate) rules: RuleSet,
    has_empty_choice: bool,
}

impl GrammarBuilder {
    /// A builder with no symbols and no rules.
    pub fn new() -> Self {
        Self::default()
    }

    /// The non-terminal of this name, made on first use.
    pub fn nonterminal(&mut self, name: &str) -> Nonterminal {
        let symbol = self
            .rules
            .nonterminal(&spelling::composed(name), Span::NOWHERE);
        symbol.named(self.rules.name(symbol))
    }

    /// The terminal of this spelling, made on first use.
    pub fn terminal(&mut self, word: &str) -> Terminal {
        let symbol = self.rules.terminal(word);
        symbol.named(self.rules.name(symbol))
    }

    /// Does what `%annotation` does in a grammar's text.
    #[doc(hidden)]
    pub fn annotation(&mut self, sign: char) {
        self.rules.directives.annotation = Some(sign.to_string());
    }

    /// Does what `%helper` does in a grammar's text.
    #[doc(hidden)]
    pub fn helper(&mut self, sign: char) {
        self.rules.directives.helper = Some(sign.to_string());
    }

    /// Adds a rule.
    pub fn rule(&mut self, lhs: Nonterminal, rhs: &[Symbol]) -> &mut Self {
        self.add(lhs, rhs, None)
    }

    /// Adds a rule with a weight. Either every rule has one, or none has.
    pub fn weighted_rule(&mut self, lhs: Nonterminal, rhs: &[Symbol], weight: f64) -> &mut Self {
        self.add(lhs, rhs, Some(weight))
    }

    /// Adds a rule whose right side may have groups, choices and `? * +`. Either every rule has a weight, or none has.
    pub fn grouped_rule(
        &mut self,
        lhs: Nonterminal,
        rhs: &RightSide,
        weight: Option<f64>,
    ) -> &mut Self {
        self.has_empty_choice |= rhs.has_empty_choice;
        self.rules
            .push(lhs, rhs.parts.iter().copied(), weight, Span::NOWHERE);
        self
    }

    pub(crate) fn add(
        &mut self,
        lhs: Nonterminal,
        rhs: &[Symbol],
        weight: Option<f64>,
    ) -> &mut Self {
        self.rules.push(
            lhs,
            rhs.iter().copied().map(Part::Symbol),
            weight,
            Span::NOWHERE,
        );
        self
    }

    /// Validates and compiles the rules.
    ///
    /// # Errors
    ///
    /// If `start` has no rule, a weight is wrong, a name is blank, a choice is empty, or a symbol comes from another builder or
    /// grammar and does not mean the same here.
    pub fn build(self, start: Nonterminal) -> Result<Grammar, GrammarError> {
        if self.has_empty_choice {
            return Err(GrammarError::whole(
                "syntax",
                "a choice needs at least one alternative",
            ));
        }
        let rules = self.rules;
        let used = rules
            .rules
            .iter()
            .flat_map(|rule| rules.symbols(rule).chain([rule.lhs.into()]));
        if !used.chain([start.into()]).all(|symbol| rules.has(symbol)) {
            return Err(GrammarError::whole(
                "foreign-symbol",
                "a symbol comes from another grammar",
            ));
        }
        let spellings = rules.spellings.iter().map(|spelling| spelling.1.as_str());
        let mut names = rules
            .nonterminals
            .iter()
            .chain(rules.terminals.iter())
            .chain(spellings);
        if !rules.is_of_characters
            && names.any(|name| name.is_empty() || name.contains(['\n', '\r']))
        {
            return Err(GrammarError::whole(
                "name",
                "a symbol's name is empty or holds a line break",
            ));
        }
        drop(names);
        Grammar::compile(Draft::new(rules, start))
    }
}
