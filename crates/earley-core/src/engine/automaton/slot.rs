use crate::syntax::rules::{Nonterminal, Symbol, Terminal};

/// What a node of the chart stands for: a non-terminal, a state inside a rule, or a terminal.
///
/// | Number | Meaning |
/// |---|---|
/// | Below `Automaton::nonterminals` | That non-terminal. As the source of a transition, its start state. |
/// | From there to `Automaton::slots` | A state. So one bit row covers both states and non-terminals. |
/// | With the top bit set | The terminal that the other bits number |
///
/// [`TOP`](Self::TOP) and [`WORD`](Self::WORD) are the last numbers of the two halves, and index no table.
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
        debug_assert!(
            index < Self::TERMINAL as usize,
            "a state's number has run into the terminals' bit"
        );
        Self(index as u32)
    }

    /// The place in tables of non-terminals and states.
    #[inline]
    pub(crate) fn index(self) -> usize {
        debug_assert!(
            !self.is_terminal(),
            "a terminal has no place among non-terminals and states"
        );
        self.0 as usize
    }

    #[inline]
    pub(crate) fn is_terminal(self) -> bool {
        self.0 & Self::TERMINAL != 0
    }

    pub(crate) fn terminal(self) -> Option<Terminal> {
        self.is_terminal()
            .then(|| Terminal::new(self.0 & !Self::TERMINAL))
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
