//! What is wrong with a grammar or a treebank, and where.

use std::ops::Range;
use std::panic::AssertUnwindSafe;
use std::sync::{Arc, OnceLock};
use std::{fmt, io};

use serde::Serialize;

/// How much a [`Diagnostic`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// The text cannot be used.
    Error,
    /// The grammar loads, but a part of it can never take part in a parse.
    Fault,
    /// The grammar works, though perhaps not as meant.
    Warning,
    /// How something was read.
    Note,
}

/// A place in a text.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Place {
    line: usize,
    column: usize,
    #[serde(skip)]
    excerpt: String,
    #[serde(skip)]
    marked: Range<usize>,
}

impl Place {
    /// The line, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column in characters, from 1.
    pub fn column(&self) -> usize {
        self.column
    }

    /// The line's text, cut down to the surroundings of the place when it is long.
    pub fn excerpt(&self) -> &str {
        &self.excerpt
    }

    /// The bytes of [`excerpt`](Self::excerpt) that are meant.
    pub fn marked(&self) -> Range<usize> {
        self.marked.clone()
    }
}

/// One message about a grammar or a treebank.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Diagnostic {
    severity: Severity,
    code: &'static str,
    message: String,
    #[serde(flatten)]
    place: Option<Place>,
}

impl Diagnostic {
    /// A note on a whole text.
    pub(crate) fn note(code: &'static str, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Note,
            code,
            message: message.into(),
            place: None,
        }
    }

    /// Whether two say the same, apart from an example in quotes.
    #[doc(hidden)]
    pub fn is_of_same_kind(&self, other: &Self) -> bool {
        self.code == other.code
            && self.message.rsplit('"').next() == other.message.rsplit('"').next()
    }

    /// How much it matters.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// A fixed name for the kind of problem, such as `"undefined"`.
    pub fn code(&self) -> &str {
        self.code
    }

    /// The problem in words.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Where it is, unless it concerns the whole text or a grammar built in code.
    pub fn place(&self) -> Option<&Place> {
        self.place.as_ref()
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(place) = &self.place {
            write!(f, "{}:{}: ", place.line, place.column)?;
        }
        f.write_str(&self.message)
    }
}

/// What kind of thing kept a grammar from being made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GrammarErrorKind {
    /// The bytes could not be read, or are not text. The error's `source` is the [`io::Error`].
    Unreadable,
    /// The text is not in a notation for grammars or trees.
    Syntax,
    /// There are no rules, no trees or no sentences.
    Empty,
    /// A symbol is wrong: the start symbol has no rule, a name is blank, or it comes from another grammar.
    Symbol,
    /// A weight is wrong or missing.
    Weight,
    /// Something passes a fixed limit on size.
    TooLarge,
    /// What was asked cannot be done with this kind of grammar.
    Unsupported,
}

/// Every reason why a grammar could not be made.
///
/// ```
/// use earley_study::{Grammar, GrammarErrorKind};
///
/// let error = "S -> 'a".parse::<Grammar>().unwrap_err();
/// assert_eq!(error.kind(), GrammarErrorKind::Syntax);
/// assert_eq!(error.to_string(), "1:6: this quote is never closed");
/// ```
#[derive(Clone, Debug)]
pub struct GrammarError {
    diagnostics: Vec<Diagnostic>,
    /// It is never changed, so a panic cannot leave it half written.
    source: Option<Arc<AssertUnwindSafe<io::Error>>>,
}

impl fmt::Display for GrammarError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<String> = self.diagnostics.iter().map(Diagnostic::to_string).collect();
        f.write_str(&lines.join("\n"))
    }
}

impl std::error::Error for GrammarError {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(&self.source.as_ref()?.0)
    }
}

impl GrammarError {
    /// The errors in the order of the text: at least one, and at most 100.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The kind of the first error. Its [`code`](Diagnostic::code) tells more.
    pub fn kind(&self) -> GrammarErrorKind {
        match self.diagnostics.first().map(Diagnostic::code) {
            Some("unreadable") => GrammarErrorKind::Unreadable,
            Some("empty" | "no-sentences") => GrammarErrorKind::Empty,
            Some("start" | "name" | "foreign-symbol") => GrammarErrorKind::Symbol,
            Some("weight") => GrammarErrorKind::Weight,
            Some("too-large") => GrammarErrorKind::TooLarge,
            Some("features" | "directives" | "unsupported") => GrammarErrorKind::Unsupported,
            _ => GrammarErrorKind::Syntax,
        }
    }

    /// The error for bytes that are no text, or cannot be read.
    #[doc(hidden)]
    pub fn unreadable(error: io::Error) -> Self {
        let described = Self::whole("unreadable", error.to_string());
        Self {
            source: Some(Arc::new(AssertUnwindSafe(error))),
            ..described
        }
    }

    /// An error in a text that is read line by line, at the bytes `marked` of line `number`.
    #[doc(hidden)]
    pub fn in_line(
        code: &'static str,
        message: String,
        number: usize,
        line: &str,
        marked: Range<usize>,
    ) -> Self {
        let problem = Problem::error(code, Span::new(marked.start, marked.end), message);
        let mut error = Source::new(line.to_owned()).reject(vec![problem]);
        for place in error
            .diagnostics
            .iter_mut()
            .flat_map(|diagnostic| &mut diagnostic.place)
        {
            place.line = number;
        }
        error
    }

    /// An error about the grammar as a whole.
    #[doc(hidden)]
    pub fn whole(code: &'static str, message: impl Into<String>) -> Self {
        Source::default().reject(vec![Problem::error(code, Span::NOWHERE, message)])
    }
}

/// Byte offsets into a [`Source`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Span {
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Span {
    pub(crate) const NOWHERE: Self = Self {
        start: u32::MAX,
        end: u32::MAX,
    };

    pub(crate) fn new(start: usize, end: usize) -> Self {
        Self {
            start: start as u32,
            end: end as u32,
        }
    }

    /// The span of `part`, which is a slice of `text`.
    pub(crate) fn within(text: &str, part: &str) -> Self {
        let start = part.as_ptr().addr() - text.as_ptr().addr();
        Self::new(start, start + part.len())
    }

    pub(crate) fn to(self, last: Self) -> Self {
        Self {
            start: self.start,
            end: last.end,
        }
    }

    pub(crate) fn of(self, text: &str) -> &str {
        text.get(self.start as usize..self.end as usize)
            .unwrap_or("")
    }
}

/// A diagnostic whose line and column have not been worked out yet.
#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub(crate) severity: Severity,
    pub(crate) code: &'static str,
    pub(crate) span: Span,
    pub(crate) message: String,
}

impl Problem {
    pub(crate) fn new(
        severity: Severity,
        code: &'static str,
        span: Span,
        message: impl Into<String>,
    ) -> Self {
        Self {
            severity,
            code,
            span,
            message: message.into(),
        }
    }

    pub(crate) fn error(code: &'static str, span: Span, message: impl Into<String>) -> Self {
        Self::new(Severity::Error, code, span, message)
    }

    pub(crate) fn syntax(span: Span, message: impl Into<String>) -> Self {
        Self::error("syntax", span, message)
    }

    pub(crate) fn warning(code: &'static str, span: Span, message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, code, span, message)
    }

    /// A note on how something was read.
    pub(crate) fn note(code: &'static str, span: Span, message: impl Into<String>) -> Self {
        Self::new(Severity::Note, code, span, message)
    }

    /// An error about something that is well formed, but is not read.
    pub(crate) fn unsupported(span: Span, message: impl Into<String>) -> Self {
        Self::error("unsupported", span, message)
    }
}

/// A text whose lines end in `\n` alone.
#[derive(Clone, Debug, Default)]
pub(crate) struct Source {
    pub(crate) text: String,
    line_ends: OnceLock<Vec<usize>>,
}

impl Source {
    pub(crate) const MOST_ERRORS: usize = 100;

    pub(crate) fn new(text: String) -> Self {
        Self {
            text,
            line_ends: OnceLock::new(),
        }
    }

    pub(crate) fn reject(&self, mut errors: Vec<Problem>) -> GrammarError {
        errors.sort_by_key(|problem| problem.span);
        // A left side is read once for each of its alternatives, and a `%prec` once for each rule that it stands in.
        errors.dedup_by(|later, earlier| {
            later.span == earlier.span && later.message == earlier.message
        });
        errors.truncate(Self::MOST_ERRORS);
        GrammarError {
            source: None,
            diagnostics: errors
                .into_iter()
                .map(|problem| self.locate(problem))
                .collect(),
        }
    }

    pub(crate) fn locate(&self, problem: Problem) -> Diagnostic {
        let Problem {
            severity,
            code,
            span,
            message,
        } = problem;
        Diagnostic {
            severity,
            code,
            message,
            place: self.place(span),
        }
    }

    pub(crate) fn place(&self, span: Span) -> Option<Place> {
        const CONTEXT: usize = 100;
        let text = &self.text;
        let start = span.start as usize;
        text.get(..start)?;
        let ends = self
            .line_ends
            .get_or_init(|| memchr::memchr_iter(b'\n', text.as_bytes()).collect());
        let line = ends.partition_point(|&end| end < start);
        let line_start = line.checked_sub(1).map_or(0, |previous| ends[previous] + 1);
        let line_end = ends.get(line).copied().unwrap_or(text.len());
        let from = text
            .ceil_char_boundary(start.saturating_sub(CONTEXT))
            .max(line_start);
        let to = text.ceil_char_boundary(start + CONTEXT).min(line_end);
        Some(Place {
            line: line + 1,
            column: text[line_start..start].chars().count() + 1,
            excerpt: text[from..to].to_owned(),
            marked: start - from
                ..text.ceil_char_boundary(span.end as usize).clamp(start, to) - from,
        })
    }
}

/// `a, b or c`, cut short after `most` names.
pub(crate) fn listed(names: &[String], joiner: &str, most: usize) -> String {
    match names {
        [] => String::new(),
        [only] => only.clone(),
        _ if names.len() > most + 1 => {
            format!(
                "{} {joiner} {} more",
                names[..most].join(", "),
                names.len() - most
            )
        }
        [first @ .., last] => format!("{} {joiner} {last}", first.join(", ")),
    }
}

/// The most characters of the user's text that a message quotes.
pub(crate) const MOST_QUOTED: usize = 80;

/// A piece of the user's text, short enough to quote in a message.
pub(crate) fn shortened(text: &str) -> String {
    match text.char_indices().nth(MOST_QUOTED) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text.to_owned(),
    }
}
