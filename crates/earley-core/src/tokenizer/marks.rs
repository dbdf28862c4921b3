//! Bracket marks in a sentence: `John saw [NP the burglar with the telescope]`. `[!NP …]` forbids the constituent.

use std::ops::Range;

use hashbrown::HashMap;

use crate::grammar::Grammar;
use crate::limits::{LimitError, Meter};
use crate::support::Hints;
use crate::support::spelling::is_space;
use crate::syntax::diagnostic::shortened;
use crate::syntax::rules::Nonterminal;

/// A demand that a tree have a constituent over exactly one span, perhaps with a given label.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mark {
    span: Range<usize>,
    label: Option<Nonterminal>,
    is_negative: bool,
}

impl Mark {
    /// A mark over these tokens.
    pub fn new(span: Range<usize>, label: Option<Nonterminal>) -> Self {
        Self {
            span,
            label,
            is_negative: false,
        }
    }

    /// The opposite demand: that a tree have no such constituent.
    #[must_use]
    pub fn negated(self) -> Self {
        Self {
            is_negative: !self.is_negative,
            ..self
        }
    }

    /// Whether it forbids its constituent.
    pub fn is_negative(&self) -> bool {
        self.is_negative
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
                pieces.push(Piece::Text(character.into()))
            }
            (_, Some(Piece::Text(text) | Piece::Open(text) | Piece::Close(text))) => {
                text.push(escaped.unwrap_or(character))
            }
            (_, None) => {}
        }
    }
    Ok(pieces)
}

/// What the text that touches an opening bracket says, as in `[NP`, `[!` or `[!NP#1`.
#[derive(Default)]
pub(super) struct Heading {
    label: Option<Nonterminal>,
    is_negative: bool,
    /// A negative mark that has a number is closed by `]#1`, and so may cross others.
    number: Option<u64>,
}

impl Heading {
    /// `None` if the text is words of the sentence.
    pub(super) fn read(grammar: &Grammar, text: &str) -> Option<Self> {
        let label = label_in_mark(grammar, text);
        if label.is_some() || text.is_empty() {
            return Some(Self {
                label,
                ..Self::default()
            });
        }
        let rest = text.strip_prefix('!')?;
        let numbered = rest
            .rfind('#')
            .filter(|_| label_in_mark(grammar, rest).is_none())
            .and_then(|sign| Some((&rest[..sign], number(&rest[sign..])?)));
        let name = numbered.map_or(rest, |(name, _)| name);
        let label = if name.is_empty() {
            None
        } else {
            Some(label_in_mark(grammar, name)?)
        };
        Some(Self {
            label,
            is_negative: true,
            number: numbered.map(|(_, number)| number),
        })
    }
}

/// As in the bracketed form, `_` may stand for a space.
fn label_in_mark(grammar: &Grammar, text: &str) -> Option<Nonterminal> {
    grammar
        .label(text)
        .or_else(|| grammar.label(&text.replace('_', " ")))
}

/// The number of `#12`.
pub(super) fn number(text: &str) -> Option<u64> {
    text.strip_prefix('#')?.parse().ok()
}

/// Pairs the brackets of one sentence.
#[derive(Default)]
pub(super) struct Brackets {
    open: Vec<(usize, Heading)>,
    numbered: HashMap<u64, (usize, Heading)>,
    marks: Vec<Mark>,
}

impl Brackets {
    pub(super) fn open(&mut self, position: usize, heading: Heading) -> Result<(), SentenceError> {
        let Some(number) = heading.number else {
            self.open.push((position, heading));
            return Ok(());
        };
        match self.numbered.insert(number, (position, heading)) {
            Some((earlier, _)) => Err(never_closed(earlier)),
            None => Ok(()),
        }
    }

    /// `text` is what touches the bracket, as in `]NP` or `]#1`.
    pub(super) fn close(
        &mut self,
        grammar: &Grammar,
        position: usize,
        text: &str,
    ) -> Result<(), SentenceError> {
        let fail = |message: String| Err(SentenceError { message, position });
        let numbered = number(text).and_then(|number| self.numbered.remove(&number));
        let Some((start, heading)) = numbered.or_else(|| self.open.pop()) else {
            return fail(format!("the ] at position {position} closes nothing"));
        };
        if start == position {
            return fail(format!("the brackets at position {position} hold no word"));
        }
        let closed = label_in_mark(grammar, text);
        if let (Some(opened), Some(closed)) = (heading.label, closed)
            && opened != closed
        {
            return fail(format!(
                "marks cross: [{} at position {start} is still open where ]{} comes; marks must nest",
                grammar.name(opened),
                grammar.name(closed)
            ));
        }
        self.marks.push(Mark {
            span: start..position,
            label: heading.label.or(closed),
            is_negative: heading.is_negative,
        });
        Ok(())
    }

    pub(super) fn finish(self) -> Result<Vec<Mark>, SentenceError> {
        match self
            .open
            .iter()
            .chain(self.numbered.values())
            .map(|&(position, _)| position)
            .max()
        {
            Some(position) => Err(never_closed(position)),
            None => Ok(self.marks),
        }
    }
}

fn never_closed(position: usize) -> SentenceError {
    SentenceError {
        message: format!("the [ at position {position} is never closed"),
        position,
    }
}

pub(super) fn unknown_label(grammar: &Grammar, label: &str, position: usize) -> SentenceError {
    let label = label.strip_prefix('!').unwrap_or(label);
    let names = &grammar.compiled.rules.nonterminals;
    let labels = names.iter().filter(|name| grammar.label(name).is_some());
    let hint = Hints::new(labels).did_you_mean(label).unwrap_or_default();
    SentenceError {
        message: format!("the grammar has no label {}{hint}", shortened(label)),
        position,
    }
}

/// Bracket marks that make no sense.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct SentenceError {
    pub(super) message: String,
    pub(super) position: usize,
}

impl SentenceError {
    /// The position of the bracket, counted in tokens.
    pub fn position(&self) -> usize {
        self.position
    }
}
