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
    /// EBNF in whichever dialect makes sense of the whole text, or in a blend of them.
    Ebnf,
    /// The ABNF of RFC 5234 and RFC 7405.
    Abnf,
    /// Prolog's grammar rules.
    Prolog,
    /// EBNF strictly as ISO 14977 defines it.
    Iso,
    /// Wirth's EBNF, strictly.
    Wirth,
    /// The EBNF of the W3C's XML recommendation, strictly.
    W3c,
    /// The GBNF of llama.cpp, strictly.
    Gbnf,
    /// The ABNF of RFC 822 and RFC 2616, which may part alternatives with `|`.
    OldAbnf,
}

/// A name that is no [`Notation`]'s.
#[derive(Clone, Debug, thiserror::Error)]
#[error("no notation is called {0}; they are {names}", names = Notation::ALL.map(Notation::name).join(", "))]
pub struct UnknownNotation(String);

impl Notation {
    const ALL: [Self; 12] = [
        Self::Standard,
        Self::Weighted,
        Self::Tabs,
        Self::Bnf,
        Self::Ebnf,
        Self::Abnf,
        Self::Prolog,
        Self::Iso,
        Self::Wirth,
        Self::W3c,
        Self::Gbnf,
        Self::OldAbnf,
    ];

    /// Its name in a sentence.
    pub(super) fn title(self) -> &'static str {
        match self {
            Self::Standard => "the standard notation",
            Self::Ebnf => "EBNF",
            Self::Iso => "ISO EBNF",
            Self::Wirth => "Wirth's EBNF",
            Self::W3c => "the W3C's EBNF",
            Self::Gbnf => "GBNF",
            Self::Abnf => "ABNF",
            Self::OldAbnf => "the ABNF of RFC 822",
            other => other.name(),
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Standard => "standard",
            Self::Weighted => "weighted",
            Self::Tabs => "tabs",
            Self::Bnf => "bnf",
            Self::Ebnf => "ebnf",
            Self::Abnf => "abnf",
            Self::Prolog => "prolog",
            Self::Iso => "iso",
            Self::Wirth => "wirth",
            Self::W3c => "w3c",
            Self::Gbnf => "gbnf",
            Self::OldAbnf => "old-abnf",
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
