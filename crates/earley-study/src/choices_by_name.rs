//! What the command's flags and Python's keywords call each choice of a setting.

use earley_forest::classroom::{Algorithm, Scanning};
use earley_forest::{Split, Transform};

/// Each choice, with its name.
pub type Named<T> = &'static [(&'static str, T)];

/// How a sentence is cut into tokens.
pub const SPLITS: Named<Split> = &[
    ("grammar", Split::Grammar),
    ("whitespace", Split::Whitespace),
    ("chars", Split::Characters),
    ("exact", Split::Exact),
];

/// What the textbook's chart scans.
pub const SCANNINGS: Named<Scanning> = &[("tags", Scanning::Tags), ("words", Scanning::Words)];

/// The parsers that can be traced.
pub const ALGORITHMS: Named<Algorithm> = &[
    ("top-down", Algorithm::TopDown),
    ("left-corner", Algorithm::LeftCorner),
    ("shift-reduce", Algorithm::ShiftReduce),
    ("cyk", Algorithm::Cyk),
];

/// The forms that a grammar can be given.
pub const TRANSFORMS: Named<Transform> = &[
    ("cnf", Transform::ChomskyNormalForm),
    ("no-left-recursion", Transform::NoLeftRecursion),
    ("nltk", Transform::Nltk),
];
