//! The right side of a rule, for a grammar that is built in code.

use super::{Nonterminal, Part, Symbol, Terminal};

/// The children of a rule, with any groups, choices and `? * +`. A symbol converts to one.
///
/// ```
/// use earley_study::{GrammarBuilder, RightSide};
///
/// let mut builder = GrammarBuilder::new();
/// let phrase = builder.nonterminal("NP");
/// let [the, old, big, dog] = ["the", "old", "big", "dog"].map(|word| builder.terminal(word));
/// let children = [
///     RightSide::from(the).optional(),
///     RightSide::choice([old, big]).zero_or_more(),
///     dog.into(),
/// ];
/// builder.grouped_rule(phrase, &RightSide::sequence(children), None);
/// let grammar = builder.build(phrase)?;
/// assert_eq!(grammar.rule(0).unwrap().to_string(), "NP -> ('the') {'old' | 'big'}* 'dog'");
/// # Ok::<(), earley_study::GrammarError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct RightSide {
    /// In postfix order. What they leave on the stack stands in sequence.
    pub(crate) parts: Vec<Part>,
    /// How many operands that is.
    operands: u32,
    /// Whether it holds a choice between no alternatives, which the builder refuses.
    pub(crate) has_empty_choice: bool,
}

impl RightSide {
    /// One after another. An empty sequence matches no words, and is the default.
    pub fn sequence(members: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        let mut sequence = Self::default();
        for member in members {
            sequence.append(member.into());
        }
        sequence
    }

    /// Any one of them. There must be at least one.
    pub fn choice(alternatives: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        let mut choice = Self::default();
        let mut may_be_empty = false;
        for alternative in alternatives {
            let alternative = alternative.into().grouped();
            may_be_empty |= alternative.operands == 0;
            choice.append(alternative);
        }
        choice.has_empty_choice |= choice.operands == 0 && !may_be_empty;
        if choice.operands > 1 {
            choice.parts.push(Part::Choice(choice.operands));
            choice.operands = 1;
        }
        if may_be_empty {
            choice.optional()
        } else {
            choice
        }
    }

    /// This or nothing: `?`.
    #[must_use]
    pub fn optional(self) -> Self {
        self.with_operator(Part::Optional)
    }

    /// This any number of times: `*`.
    #[must_use]
    pub fn zero_or_more(self) -> Self {
        self.with_operator(Part::Star)
    }

    /// This at least once: `+`.
    #[must_use]
    pub fn one_or_more(self) -> Self {
        self.with_operator(Part::Plus)
    }

    /// This from `least` to `most` times, or with no upper bound.
    pub(crate) fn repeated(self, least: usize, most: Option<usize>) -> Self {
        let mut copies = vec![self.clone(); least];
        match most {
            Some(most) => copies.resize(most, self.optional()),
            None if copies.pop().is_some() => copies.push(self.one_or_more()),
            None => copies.push(self.zero_or_more()),
        }
        Self::sequence(copies)
    }

    fn append(&mut self, other: Self) {
        self.parts.extend(other.parts);
        self.operands += other.operands;
        self.has_empty_choice |= other.has_empty_choice;
    }

    /// The same as at most one operand.
    fn grouped(mut self) -> Self {
        if self.operands > 1 {
            self.parts.push(Part::Sequence(self.operands));
            self.operands = 1;
        }
        self
    }

    fn with_operator(self, operator: Part) -> Self {
        let mut group = self.grouped();
        // Repeating nothing gives nothing.
        if group.operands == 1 {
            group.parts.push(operator);
        }
        group
    }
}

impl From<Symbol> for RightSide {
    fn from(symbol: Symbol) -> Self {
        Self {
            parts: vec![Part::Symbol(symbol)],
            operands: 1,
            has_empty_choice: false,
        }
    }
}

impl From<Nonterminal> for RightSide {
    fn from(symbol: Nonterminal) -> Self {
        Symbol::from(symbol).into()
    }
}

impl From<Terminal> for RightSide {
    fn from(symbol: Terminal) -> Self {
        Symbol::from(symbol).into()
    }
}
