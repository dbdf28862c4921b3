//! What `%left`, `%right`, `%nonassoc` and `%prec` declare.

use hashbrown::HashMap;

use super::Symbol;
use crate::syntax::diagnostic::Span;

/// How the operators of one level group among themselves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Associativity {
    Left,
    Right,
    /// One may not follow another.
    Forbidden,
    /// Both groupings stay.
    Open,
}

impl Associativity {
    pub(crate) const ALL: [Self; 4] = [Self::Left, Self::Right, Self::Forbidden, Self::Open];

    /// The name of its directive.
    pub(crate) fn keyword(self) -> &'static str {
        match self {
            Self::Left => "left",
            Self::Right => "right",
            Self::Forbidden => "nonassoc",
            Self::Open => "precedence",
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Operator {
    /// Usually one. A grammar of characters may need several, and a name that is only for `%prec` has none.
    pub(crate) symbols: Vec<Symbol>,
    /// As it reads back.
    pub(crate) written: String,
    pub(crate) span: Span,
    /// Its place in [`Precedence::levels`].
    pub(crate) level: usize,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Precedence {
    /// One for each line, the loosest first.
    pub(crate) levels: Vec<Associativity>,
    pub(crate) operators: Vec<Operator>,
    /// For the number of each rule with `%prec`, a place in `operators`.
    pub(crate) of_rules: HashMap<u32, usize>,
}

impl Precedence {
    pub(crate) fn is_empty(&self) -> bool {
        self.levels.is_empty()
    }
}
