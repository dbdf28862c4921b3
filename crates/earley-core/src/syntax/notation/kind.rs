//! The notations that are read, by name.

use std::fmt;
use std::str::FromStr;

/// A way of writing grammars. It displays as its name, and is parsed from it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// NLTK's, that of slides, and BNF: `S -> NP VP`. Grammars are written back in this one.
    Standard,
    /// Arrows, with weights as courses write them: `0.5 S -> NP VP`, or `S -> NP VP ; 0.5`.
    Weighted,
    /// A weight, a left side and a right side, between tabs.
    Tabs,
    /// BNF with no operator but `|`, in which all other signs are words: `<e> ::= <e>+<e> | f(<e>)`.
    Bnf,
    /// The EBNF of ISO, of Wirth or of the W3C.
    Ebnf,
    /// The ABNF of RFC 5234 and RFC 7405.
    Abnf,
    /// Prolog's grammar rules.
    Prolog,
}

/// A name that is no [`Notation`]'s.
#[derive(Clone, Debug, thiserror::Error)]
#[error("no notation is called {0}; they are {names}", names = Notation::ALL.map(Notation::name).join(", "))]
pub struct UnknownNotation(String);

impl Notation {
    const ALL: [Self; 7] = [
        Self::Standard,
        Self::Weighted,
        Self::Tabs,
        Self::Bnf,
        Self::Ebnf,
        Self::Abnf,
        Self::Prolog,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Standard => "standard",
            Self::Weighted => "weighted",
            Self::Tabs => "tabs",
            Self::Bnf => "bnf",
            Self::Ebnf => "ebnf",
            Self::Abnf => "abnf",
            Self::Prolog => "prolog",
        }
    }
}

impl fmt::Display for Notation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Notation {
    type Err = UnknownNotation;

    fn from_str(name: &str) -> Result<Self, UnknownNotation> {
        match name.to_ascii_lowercase().as_str() {
            "nltk" => Ok(Self::Standard),
            "dcg" => Ok(Self::Prolog),
            lower => Self::ALL
                .into_iter()
                .find(|notation| notation.name() == lower)
                .ok_or_else(|| UnknownNotation(name.to_owned())),
        }
    }
}
