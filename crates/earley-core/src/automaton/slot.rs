use crate::rules::{Nonterminal, Symbol, Terminal};

/// What a node of the chart stands for: a non-terminal, a state inside a rule, or a terminal.
///
/// Non-terminals keep their own numbers and states follow them, so one bit row covers both. As the source of
/// an arc, a non-terminal means the start state of its automaton. Terminals have the top bit set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Slot(u32);

impl Slot {
    const TERMINAL: u32 = 1 << 31;
    /// The node that joins several roots.
    pub(crate) const TOP: Self = Self(Self::TERMINAL - 1);
    /// A token that stands under a tag, and need not be a word of the grammar.
    pub(crate) const WORD: Self = Self(u32::MAX);

    #[inline]
    pub(crate) fn at(index: usize) -> Self {
        Self(index as u32)
    }

    /// The place in tables of non-terminals and states.
    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub(crate) fn is_terminal(self) -> bool {
        self.0 & Self::TERMINAL != 0
    }

    /// The slot as a symbol; it must not be a state.
    #[inline]
    pub(crate) fn symbol(self) -> Symbol {
        if self.is_terminal() {
            Terminal::new(self.0 & !Self::TERMINAL).into()
        } else {
            Nonterminal::new(self.0).into()
        }
    }
}

impl<S: Into<Symbol>> From<S> for Slot {
    #[inline]
    fn from(symbol: S) -> Self {
        match symbol.into() {
            Symbol::Nonterminal(symbol) => Self(symbol.0),
            Symbol::Terminal(symbol) => Self(symbol.0 | Self::TERMINAL),
        }
    }
}

/// A place in the grammar's table of distinct weights.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct WeightId(pub(crate) u32);

impl WeightId {
    /// The weight 1.
    pub const ONE: Self = Self(0);

    /// The place in the table.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}
