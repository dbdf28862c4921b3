//! EBNF in its many kinds. The dialect is decided once, for the whole text.
//!
//! Take `root ::= [0-9] {2,3}`. As a blend of the dialects, that is a digit and then a repeat of two symbols named `2`
//! and `3`, which have no rules. As strict GBNF it is two or three digits, and nothing is left undefined. So it is GBNF.
//!
//! The text is read in each strict dialect, and as a blend. The blend is taken unless a strict dialect makes more sense.
//! If another dialect makes as much sense as the one taken, and gives other rules, a note says so.

mod class;
mod definitions;
mod dialect;
mod lexer;
mod reader;
mod sets;
mod strict;

use hashbrown::HashSet;

use super::draft::{Draft, DraftResult};
use crate::syntax::diagnostic::Problem;
use definitions::Definition;
use lexer::{Token, TokenKind};
use reader::{all_tokens, is_of_characters, is_quoted};

pub(super) use dialect::Dialect;

/// The text in one dialect.
struct Candidate {
    dialect: Dialect,
    definitions: Vec<Definition>,
    draft: Draft,
    /// Whether it has something that the dialect allows but nobody would write.
    is_odd: bool,
}

impl Candidate {
    fn new(text: &str, dialect: Dialect, start: Option<&str>) -> Result<Self, Problem> {
        let definitions = definitions::read(text, dialect)?;
        if dialect != Dialect::Blend {
            for definition in &definitions {
                strict::check(text, definition, dialect)?;
            }
        }
        let mut draft = reader::rules(definitions.clone(), dialect, start)?;
        draft.notation = dialect.notation();
        Ok(Self {
            dialect,
            draft,
            is_odd: is_odd(text, &definitions),
            definitions,
        })
    }

    /// GBNF must have a rule for `root`, and a text that has one is not the W3C's.
    fn is_plausible(&self) -> bool {
        let has_root = self
            .definitions
            .iter()
            .any(|definition| definition.name == "root");
        match self.dialect {
            Dialect::Gbnf => has_root,
            Dialect::W3c => !has_root && !self.is_odd,
            _ => !self.is_odd,
        }
    }

    /// Whether this strict dialect is to be taken in place of the blend.
    fn beats(&self, blend: &Self) -> bool {
        let (own, others) = (self.draft.undefined(), blend.draft.undefined());
        let is_plainly_gbnf = self.dialect == Dialect::Gbnf && blend.draft.rules.is_of_characters;
        !self.is_odd
            && ((own == 0 && others > 0) || (own <= others && (blend.is_odd || is_plainly_gbnf)))
    }
}

/// Whether a class looks like an optional part, or an empty word like half of a doubled quote.
fn is_odd(text: &str, definitions: &[Definition]) -> bool {
    let defined: HashSet<&str> = definitions
        .iter()
        .map(|definition| definition.name.as_str())
        .collect();
    let is_odd_class = |token: &Token| {
        let inside = token
            .span
            .of(text)
            .strip_prefix('[')
            .and_then(|rest| rest.strip_suffix(']'));
        matches!(token.kind, TokenKind::Class(_))
            && inside
                .is_some_and(|inside| class::looks_optional(inside, |name| defined.contains(name)))
    };
    let is_doubled_quote = |pair: &[Token]| match (&pair[0].kind, &pair[1].kind) {
        (TokenKind::Word(first), TokenKind::Word(second)) => {
            pair[0].span.end == pair[1].span.start && (first.is_empty() || second.is_empty())
        }
        _ => false,
    };
    all_tokens(definitions).any(is_odd_class)
        || definitions
            .iter()
            .any(|definition| definition.body.windows(2).any(is_doubled_quote))
}

/// The dialect that is taken, and the other strict ones that are plausible.
fn choose(text: &str, start: Option<&str>) -> Result<(Candidate, Vec<Candidate>), Problem> {
    let strict = Dialect::STRICT
        .into_iter()
        .filter_map(|dialect| Candidate::new(text, dialect, start).ok());
    let mut rivals: Vec<Candidate> = strict.filter(Candidate::is_plausible).collect();
    let taken = match Candidate::new(text, Dialect::Blend, start) {
        Ok(blend) => match rivals.iter().position(|rival| rival.beats(&blend)) {
            Some(place) => rivals.remove(place),
            None => blend,
        },
        Err(_) if !rivals.is_empty() => rivals.remove(0),
        Err(problem) => return Err(problem),
    };
    Ok((taken, rivals))
}

/// The text in one dialect.
pub(super) fn read_as(dialect: Dialect, text: &str, start: Option<&str>) -> DraftResult {
    Ok(Candidate::new(text, dialect, start)?.draft)
}

/// The text in the dialect that makes the most sense of it.
pub(super) fn read(text: &str, start: Option<&str>) -> DraftResult {
    let (taken, rivals) = choose(text, start)?;
    let (mut draft, definitions) = (taken.draft, taken.definitions);
    let note = rivals
        .iter()
        .filter(|rival| !rival.is_odd && rival.draft.undefined() <= draft.undefined())
        .find_map(|rival| draft.note_on_rival(&rival.draft));
    draft.notes.extend(note);

    let is_class = |token: &Token| {
        matches!(token.kind, TokenKind::Class(_)) && token.span.of(text).starts_with('[')
    };
    if let Some(optional) =
        all_tokens(&definitions).find(|token| token.kind == TokenKind::Sign('['))
        && all_tokens(&definitions).any(is_class)
    {
        let message = "square brackets were read as an optional part here, and as a class of characters elsewhere; (…)? leaves no doubt";
        draft
            .notes
            .push(Problem::note("notation", optional.span, message));
    }
    Ok(draft)
}

/// The text as GBNF, if it makes sense as that.
pub(super) fn as_gbnf(text: &str, start: Option<&str>) -> Option<Draft> {
    let gbnf = Candidate::new(text, Dialect::Gbnf, start).ok()?;
    (gbnf.is_plausible() && !gbnf.is_odd && gbnf.draft.undefined() == 0).then_some(gbnf.draft)
}

/// The definitions that are read, or else those of a blend whose rules have a fault.
fn likeliest_definitions(text: &str) -> Result<Vec<Definition>, Problem> {
    match choose(text, None) {
        Ok((taken, _)) => Ok(taken.definitions),
        Err(_) => definitions::read(text, Dialect::Blend),
    }
}

/// Whether a text has what only EBNF reads: a class, a word of spaces, an escaped quote, or a full stop after each rule.
pub(super) fn shows_itself(text: &str) -> bool {
    let Ok(definitions) = likeliest_definitions(text) else {
        return false;
    };
    let has_words_in_quotes = all_tokens(&definitions).any(is_quoted);
    let shows = |token: &Token| {
        let written = token.span.of(text);
        match &token.kind {
            // A comment such as #xface is no code point.
            TokenKind::Class(_)
                if written.starts_with("#x") && written.contains(char::is_numeric) =>
            {
                true
            }
            // Among bare words, [,] and [-] are optional words.
            TokenKind::Class(class) => {
                has_words_in_quotes || class.iter().any(|range| range.len() > 2)
            }
            TokenKind::Word(word) if word.contains(['"', '\'']) => {
                written[1..].contains(&format!("\\{}", &written[..written.ceil_char_boundary(1)]))
            }
            _ => is_quoted(token) && is_of_characters(token) && !written.contains('\\'),
        }
    };
    let has_stops = definitions.len() > 1
        && definitions.iter().all(|definition| definition.is_closed)
        && text.trim_end().ends_with('.');
    has_stops || all_tokens(&definitions).any(shows)
}

pub(super) fn quotes_words(text: &str) -> bool {
    super::lines::content(text)
        .any(|line| line.matches('"').count() > 1 || line.matches('\'').count() > 1)
}

pub(super) fn closes_its_rules(text: &str) -> bool {
    likeliest_definitions(text)
        .is_ok_and(|definitions| definitions.iter().all(|definition| definition.is_closed))
}
