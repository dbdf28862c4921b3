//! Grammars as people write them: text in, rules out.
//!
//! | Module | Holds |
//! |---|---|
//! | `diagnostic` | Messages that point to a place in the text |
//! | `rules` | Symbols and rules, as they were written |
//! | `features` | Feature structures and logic terms: reading, unifying and printing them |
//! | `notation` | A reader for each notation, and the guess between them |
//! | `precedence` | Rewrites the rules, so that losing trees are never built |
//!
//! Each may use those above it, and `support` and `limits`. Nothing here knows how a sentence is parsed.

pub(crate) mod diagnostic;
pub(crate) mod features;
pub(crate) mod notation;
pub(crate) mod precedence;
pub(crate) mod rules;
