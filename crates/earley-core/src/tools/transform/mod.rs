//! Other grammars for the same sentences.

mod chomsky;
mod empties;
mod left_recursion;
mod nltk;
mod plain;

pub(crate) use plain::{Plain, Rhs, is_in, leading};

use crate::grammar::Grammar;
use crate::syntax::diagnostic::GrammarError;

/// A form that a grammar can be put in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Transform {
    /// Every rule has two non-terminals or one word, and only the start symbol may be empty.
    ChomskyNormalForm,
    /// No symbol can begin with itself, directly, through others, or after empty ones.
    NoLeftRecursion,
    /// Plain rules, names and one-token words that NLTK reads.
    Nltk,
}

impl Grammar {
    /// A grammar in another form that accepts exactly the same sentences. Only [`Transform::Nltk`] keeps
    /// weights, and only where they still sum to one: see [`is_weighted`](Self::is_weighted). None keeps `%head`
    /// lines, since they name children that the new rules may not have, and NLTK cannot read them. Precedence is
    /// spelled out as further non-terminals, such as `E_1`.
    ///
    /// # Errors
    ///
    /// If the grammar has features, derives no sentence, or would grow past five million rules.
    pub fn transformed(&self, to: Transform) -> Result<Self, GrammarError> {
        let mut plain = Plain::new(&self.as_rules_alone("a transform")?);
        match to {
            Transform::ChomskyNormalForm => plain.make_chomsky()?,
            Transform::NoLeftRecursion => plain.remove_left_recursion()?,
            Transform::Nltk => return nltk::rewrite(&plain),
        }
        plain.into_grammar()
    }
}
