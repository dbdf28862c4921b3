//! The symbols of a grammar.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

/// A phrase label or part of speech. It has meaning only with the grammar that gave it out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Nonterminal(pub(crate) u32, Checksum);

/// A word, or a kind of token. It has meaning only with the grammar that gave it out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Terminal(pub(crate) u32, Checksum);

/// Either kind of symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Symbol {
    /// A symbol that rules define.
    Nonterminal(Nonterminal),
    /// A symbol that the input supplies.
    Terminal(Terminal),
}

/// A hash of a symbol's name. Every symbol that a user is given has one, so that another grammar, in which its
/// number means something else, can tell. It takes no part in comparing symbols.
#[derive(Clone, Copy, Debug)]
struct Checksum(u32);

impl Checksum {
    /// For the symbols that never leave this crate.
    const NONE: Self = Self(0);

    /// The FNV-1a hash, made odd so that it is never `NONE`.
    fn of(name: &str) -> Self {
        let mut hash: u32 = 0x811c_9dc5;
        for byte in name.bytes() {
            hash = (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
        }
        Self(hash << 1 | 1)
    }
}

impl PartialEq for Checksum {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Checksum {}

impl PartialOrd for Checksum {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Checksum {
    fn cmp(&self, _: &Self) -> Ordering {
        Ordering::Equal
    }
}

impl Hash for Checksum {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

impl Nonterminal {
    pub(crate) const fn new(number: u32) -> Self {
        Self(number, Checksum::NONE)
    }

    pub(crate) fn named(self, name: &str) -> Self {
        Self(self.0, Checksum::of(name))
    }

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

impl Terminal {
    pub(crate) const fn new(number: u32) -> Self {
        Self(number, Checksum::NONE)
    }

    pub(crate) fn named(self, name: &str) -> Self {
        Self(self.0, Checksum::of(name))
    }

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

    /// Whether the symbol can be one of this name.
    pub(crate) fn fits_name(self, name: &str) -> bool {
        let (Self::Nonterminal(Nonterminal(_, checksum)) | Self::Terminal(Terminal(_, checksum))) =
            self;
        checksum.0 == Checksum::NONE.0 || checksum.0 == Checksum::of(name).0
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
