//! The dialects of EBNF, and what each of them allows.
//!
//! | | ISO | Wirth | W3C | GBNF |
//! |---|---|---|---|---|
//! | A rule | `a = b, c;` | `a = b c .` | `a ::= b c` | `a ::= b c`, to the end of its line |
//! | `[ab]` | Optional | Optional | A class | A class |
//! | Repeats | `{a}`, `3 * a` | `{a}` | `a*`, `a+` | `a*`, `a+`, `a{2,5}` |
//! | A quote in a word | `'"'` | `""""` | `'"'` | `"\""` |
//! | Comments | `(* … *)` | `(* … *)` | `/* … */` | `# …` |

use crate::syntax::notation::Notation;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::syntax::notation) enum Dialect {
    Iso,
    Wirth,
    W3c,
    Gbnf,
    /// Whatever any of them has, as most people write EBNF.
    Blend,
}

impl Dialect {
    pub(super) const STRICT: [Self; 4] = [Self::Gbnf, Self::Iso, Self::Wirth, Self::W3c];

    pub(super) fn notation(self) -> Notation {
        match self {
            Self::Iso => Notation::Iso,
            Self::Wirth => Notation::Wirth,
            Self::W3c => Notation::W3c,
            Self::Gbnf => Notation::Gbnf,
            Self::Blend => Notation::Ebnf,
        }
    }

    /// Whether a text in this dialect may have what only `owners` define.
    pub(super) fn has_all_of(self, owners: &[Self]) -> bool {
        self == Self::Blend || owners.contains(&self)
    }

    /// Whether each rule has `=` after its name, and a closing sign.
    pub(super) fn closes_rules(self) -> bool {
        matches!(self, Self::Iso | Self::Wirth)
    }

    /// The operators and brackets of a right side.
    pub(super) fn signs(self) -> &'static str {
        match self {
            Self::Iso => "|(),[]{}-",
            Self::Wirth => "|()[]{}",
            Self::W3c => "|()?*+-",
            Self::Gbnf => "|()?*+.",
            Self::Blend => "|(),[]{}?*+-.",
        }
    }
}
