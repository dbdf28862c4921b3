/// A phrase label or part of speech. It has meaning only with the grammar that gave it out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Nonterminal(pub(crate) u32);

/// A word, or a kind of token. It has meaning only with the grammar that gave it out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Terminal(pub(crate) u32);

/// Either kind of symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Symbol {
    /// A symbol that rules define.
    Nonterminal(Nonterminal),
    /// A symbol that the input supplies.
    Terminal(Terminal),
}

impl Nonterminal {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

impl Terminal {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

impl Symbol {
    pub(crate) fn nonterminal(self) -> Option<Nonterminal> {
        match self {
            Self::Nonterminal(symbol) => Some(symbol),
            Self::Terminal(_) => None,
        }
    }
}

impl From<Nonterminal> for Symbol {
    fn from(symbol: Nonterminal) -> Self {
        Self::Nonterminal(symbol)
    }
}

impl From<Terminal> for Symbol {
    fn from(symbol: Terminal) -> Self {
        Self::Terminal(symbol)
    }
}
