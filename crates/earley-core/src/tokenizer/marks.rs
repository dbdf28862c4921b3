//! Bracket marks in a sentence: `John saw [NP the burglar with the telescope ]`.

use std::ops::Range;

use super::SentenceError;
use crate::diagnostic::shortened;
use crate::grammar::Grammar;
use crate::limits::{LimitError, Meter};
use crate::rules::Nonterminal;
use crate::support::NearNames;
use crate::support::spelling::is_space;

/// A demand that a tree have a constituent over exactly one span, perhaps with a given label.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mark {
    span: Range<usize>,
    label: Option<Nonterminal>,
}

impl Mark {
    /// A mark over these tokens.
    pub fn new(span: Range<usize>, label: Option<Nonterminal>) -> Self {
        Self { span, label }
    }

    /// The tokens.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The label, if one is demanded.
    pub fn label(&self) -> Option<Nonterminal> {
        self.label
    }
}

pub(super) enum Piece {
    Text(String),
    /// With the text that touches it.
    Open(String),
    Close(String),
}

/// Cuts a sentence at its brackets. `\[` and `\]` are the characters themselves.
pub(super) fn pieces(text: &str, meter: &mut Meter) -> Result<Vec<Piece>, LimitError> {
    // A bracket starts up to two pieces, and becomes half of a mark.
    const BYTES_FOR_A_BRACKET: usize = 2 * size_of::<Piece>() + size_of::<Mark>();
    let mut pieces = vec![Piece::Text(String::new())];
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        meter.take(if matches!(character, '[' | ']') {
            BYTES_FOR_A_BRACKET
        } else {
            character.len_utf8()
        })?;
        let escaped = characters.next_if(|next| character == '\\' && matches!(next, '[' | ']'));
        match (character, pieces.last_mut()) {
            ('[', _) => pieces.push(Piece::Open(String::new())),
            (']', _) => pieces.push(Piece::Close(String::new())),
            (_, Some(Piece::Open(_) | Piece::Close(_))) if is_space(character) => {
                pieces.push(Piece::Text(String::new()))
            }
            (_, Some(Piece::Text(text) | Piece::Open(text) | Piece::Close(text))) => {
                text.push(escaped.unwrap_or(character))
            }
            (_, None) => {}
        }
    }
    Ok(pieces)
}

/// Pairs the brackets of one sentence.
#[derive(Default)]
pub(super) struct Brackets {
    open: Vec<(usize, Option<Nonterminal>)>,
    marks: Vec<Mark>,
}

impl Brackets {
    pub(super) fn open(&mut self, position: usize, label: Option<Nonterminal>) {
        self.open.push((position, label));
    }

    /// `label` is the one after the bracket, as in `[NP the man ]NP`.
    pub(super) fn close(
        &mut self,
        grammar: &Grammar,
        position: usize,
        label: Option<Nonterminal>,
    ) -> Result<(), SentenceError> {
        let fail = |message: String| Err(SentenceError { message, position });
        match (self.open.pop(), label) {
            (None, _) => fail(format!("the ] at position {position} closes nothing")),
            (Some((start, _)), _) if start == position => {
                fail(format!("the brackets at position {position} hold no word"))
            }
            (Some((start, Some(opened))), Some(closed)) if opened != closed => fail(format!(
                "marks cross: [{} at position {start} is still open where ]{} comes; marks must nest",
                grammar.name(opened),
                grammar.name(closed)
            )),
            (Some((start, opened)), closed) => {
                self.marks
                    .push(Mark::new(start..position, opened.or(closed)));
                Ok(())
            }
        }
    }

    pub(super) fn finish(self) -> Result<Vec<Mark>, SentenceError> {
        match self.open.last() {
            Some(&(position, _)) => Err(SentenceError {
                message: format!("the [ at position {position} is never closed"),
                position,
            }),
            None => Ok(self.marks),
        }
    }
}

pub(super) fn unknown_label(grammar: &Grammar, label: &str, position: usize) -> SentenceError {
    let names = &grammar.compiled.rules.nonterminals;
    let labels = (0..)
        .zip(names.iter())
        .filter(|(_, name)| grammar.label(name).is_some());
    let near = NearNames::new(labels).nearest(label);
    let hint = near
        .first()
        .map(|&near| format!("; did you mean {}?", names.name(near)))
        .unwrap_or_default();
    SentenceError {
        message: format!("the grammar has no label {}{hint}", shortened(label)),
        position,
    }
}
