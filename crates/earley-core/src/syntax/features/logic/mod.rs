//! Logic terms in NLTK's syntax: reading, reducing and printing them.

mod parse;
mod print;
mod reduce;
mod token;

pub(super) use parse::parse;
pub(super) use print::{PrintedPiece, pieces};
pub(super) use reduce::reduce;
pub(super) use token::TermToken;
