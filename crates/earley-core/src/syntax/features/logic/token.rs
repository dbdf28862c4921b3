//! A term is a flat list of tokens, each operator before its operands.
//!
//! `\x.love(x,ada)` is `Binder(\) Apply Apply love Bound(0) ada`. A bound variable is not a name, but the number of
//! binders between it and its own (de Bruijn, 1972). So putting one term into another can never capture a variable.

use crate::syntax::features::cell::HeapCell;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Binder {
    Lambda,
    Exists,
    All,
    Iota,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Connective {
    Equals,
    And,
    Or,
    Implies,
    Iff,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TermToken {
    /// A function and one argument follow.
    Apply,
    Not,
    Connective(Connective),
    /// With the atom of its variable's written name, which is only for printing.
    Binder(Binder, u32),
    Bound(u32),
    /// The atom of a constant or of a free variable.
    Name(u32),
    /// A node of the heap: a feature variable that is still unbound, a fresh variable, or a value that is no term.
    Hole(HeapCell),
}

const BINDERS: [Binder; 4] = [Binder::Lambda, Binder::Exists, Binder::All, Binder::Iota];
const CONNECTIVES: [Connective; 5] = [
    Connective::Equals,
    Connective::And,
    Connective::Or,
    Connective::Implies,
    Connective::Iff,
];

/// A token is stored as an atom, whose lowest bits say which kind it is. Those from 4 on are the binders.
const KIND_BITS: u32 = 3;

impl TermToken {
    pub(crate) fn cell(self) -> HeapCell {
        let (kind, number) = match self {
            Self::Hole(node) => return node,
            Self::Name(atom) => (0, atom),
            Self::Bound(binders) => (1, binders),
            Self::Connective(connective) => (2, connective as u32),
            Self::Apply => (3, 0),
            Self::Not => (3, 1),
            Self::Binder(binder, name) => (4 + binder as u32, name),
        };
        HeapCell::atom(number << KIND_BITS | kind)
    }

    pub(crate) fn of(cell: HeapCell) -> Self {
        if cell.offset().is_some() {
            return Self::Hole(cell);
        }
        match (cell.id() % (1 << KIND_BITS), cell.id() >> KIND_BITS) {
            (0, atom) => Self::Name(atom),
            (1, binders) => Self::Bound(binders),
            (2, connective) => Self::Connective(CONNECTIVES[connective as usize]),
            (3, 0) => Self::Apply,
            (3, _) => Self::Not,
            (binder, name) => Self::Binder(BINDERS[binder as usize - 4], name),
        }
    }

    /// The token as it counts when terms are compared.
    pub(crate) fn without_name(self) -> Self {
        match self {
            Self::Binder(binder, _) => Self::Binder(binder, 0),
            other => other,
        }
    }

    pub(super) fn operands(self) -> usize {
        match self {
            Self::Apply | Self::Connective(_) => 2,
            Self::Not | Self::Binder(..) => 1,
            Self::Bound(_) | Self::Name(_) | Self::Hole(_) => 0,
        }
    }
}

/// The tokens of the term that `tokens` starts with, each with the number of that term's binders that it stands under.
pub(super) fn with_depths(tokens: &[TermToken]) -> impl Iterator<Item = (TermToken, u32)> {
    // The depth of each operand that is still to come, the next on top.
    let mut operands = vec![0];
    tokens.iter().map_while(move |&token| {
        let depth = operands.pop()?;
        let inner = depth + u32::from(matches!(token, TermToken::Binder(..)));
        operands.extend(std::iter::repeat_n(inner, token.operands()));
        Some((token, depth))
    })
}
