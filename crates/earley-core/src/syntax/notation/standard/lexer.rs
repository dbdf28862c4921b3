//! Grammar text to tokens.

use std::cell::OnceCell;

use super::defined::{DefinedNames, nltk_name_length};
use super::patterns;
use crate::support::spelling::is_space;
use crate::syntax::diagnostic::{Problem, Span};
use crate::syntax::features;
use crate::syntax::notation::lines::ARROWS;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum TokenKind {
    Name,
    /// A name with features or a slash variable.
    Category,
    /// A name in angle brackets.
    Bracketed,
    Quoted,
    /// A regular expression between slashes.
    Pattern,
    /// Punctuation that stands for itself, in a grammar that quotes no word.
    Literal,
    Empty,
    Weight,
    Arrow,
    /// `::=`, after which brackets mean what they do in EBNF.
    Defines,
    Bar,
    Percent,
    /// `%prec`, inside a rule.
    Prec,
    /// One of `( ) [ ] { } ? * + , ;`.
    Mark(u8),
    LineEnd,
    /// Already reported.
    Broken,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub(super) kind: TokenKind,
    pub(super) span: Span,
    /// Whether white space or the start of a line comes before it.
    pub(super) is_spaced: bool,
}

impl Token {
    pub(super) fn is_name(&self) -> bool {
        matches!(
            self.kind,
            TokenKind::Name | TokenKind::Category | TokenKind::Bracketed
        )
    }

    pub(super) fn is_arrow(&self) -> bool {
        matches!(self.kind, TokenKind::Arrow | TokenKind::Defines)
    }

    pub(super) fn can_be_operator(&self) -> bool {
        matches!(
            self.kind,
            TokenKind::Name
                | TokenKind::Bracketed
                | TokenKind::Quoted
                | TokenKind::Pattern
                | TokenKind::Literal
                | TokenKind::Mark(_)
        )
    }

    /// The text of a quoted token, without its quotes.
    pub(super) fn unquoted(self, text: &str) -> &str {
        let mut inside = self.span.of(text).chars();
        inside.next();
        inside.next_back();
        inside.as_str()
    }
}

/// What a slash can mean. That depends on the rest of the grammar, so some texts are read twice.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum SlashMode {
    /// No word is quoted, so only what is plainly a pattern is taken for one.
    Bare,
    Quoting,
    /// Words are quoted and there are features, so `S / NP` is one category.
    Spaced,
}

pub(super) fn tokens(text: &str, slash_mode: SlashMode, errors: &mut Vec<Problem>) -> Vec<Token> {
    let mut lexer = Lexer {
        text,
        at: 0,
        no_bracket_before: 0,
        slash_mode,
        defined: OnceCell::new(),
        errors,
    };
    let mut tokens = Vec::with_capacity(text.len() / 16);
    let mut is_spaced = true;
    while let Some(first) = lexer.rest().chars().next() {
        let start = lexer.at;
        match lexer.token(first) {
            Some(kind) => {
                tokens.push(Token {
                    kind,
                    span: Span::new(start, lexer.at),
                    is_spaced,
                });
                is_spaced = kind == TokenKind::LineEnd;
            }
            None => is_spaced = true,
        }
    }
    tokens.push(Token {
        kind: TokenKind::LineEnd,
        span: Span::new(text.len(), text.len()),
        is_spaced,
    });
    tokens
}

/// Whether `name` needs no angle brackets, wherever in a rule it stands.
pub(crate) fn is_bare_name(name: &str) -> bool {
    name.starts_with(|first: char| first.is_alphanumeric() || "-_$/@".contains(first))
        && !name.starts_with("//")
        && !is_empty_sign(name)
        && name.contains(char::is_alphanumeric)
        && !name.ends_with(['.', '/'])
        && name_length(name) == name.len()
}

fn is_empty_sign(name: &str) -> bool {
    matches!(name, "ε" | "ϵ" | "ɛ")
}

fn arrow_length(text: &str) -> Option<usize> {
    ARROWS
        .iter()
        .find(|arrow| text.starts_with(**arrow))
        .map(|arrow| arrow.len())
}

/// The number of ASCII letters, digits and underscores that `bytes` starts with.
pub(super) fn plain_length(bytes: &[u8]) -> usize {
    let is_plain = |byte: &u8| byte.is_ascii_alphanumeric() | (*byte == b'_');
    // Generated grammars have long names, and sixteen bytes are tested as fast as one.
    let is_all_plain =
        |chunk: &&[u8; 16]| chunk.iter().fold(true, |all, byte| all & is_plain(byte));
    let length = 16 * bytes.as_chunks().0.iter().take_while(is_all_plain).count();
    length
        + bytes[length..]
            .iter()
            .take_while(|byte| is_plain(byte))
            .count()
}

fn name_length(text: &str) -> usize {
    let mut at = 0;
    loop {
        at += plain_length(&text.as_bytes()[at..]);
        let rest = &text[at..];
        let Some(next) = rest.chars().next() else {
            return at;
        };
        let after = &rest[next.len_utf8()..];
        let ends_name = match next {
            '(' | ')' | '[' | ']' | '{' | '}' | '|' | '?' | '*' | ',' | ';' | '#' | '"' | '“'
            | '”' | '„' | '‘' => true,
            // `S+VP` is a name, and `S+ VP` a repetition.
            '+' => !after.starts_with(char::is_alphanumeric),
            ':' => rest.starts_with("::="),
            '\\' => after
                .chars()
                .take_while(|&character| character != '\n')
                .all(is_space),
            // `NP^<S>` is a name, but `a<b>` is two.
            '<' => at > 0 && !text[..at].ends_with('^'),
            '-' | '→' | '⟶' | '–' | '—' => arrow_length(rest).is_some(),
            _ => is_space(next),
        };
        if ends_name {
            return at;
        }
        at += next.len_utf8();
    }
}

struct Lexer<'a> {
    text: &'a str,
    at: usize,
    slash_mode: SlashMode,
    /// A `<` before this offset is known to have no `>`, which keeps a line of them from taking quadratic time.
    no_bracket_before: usize,
    /// Few grammars need these, so they are found on first use.
    defined: OnceCell<DefinedNames<'a>>,
    errors: &'a mut Vec<Problem>,
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn rest_of_line(&self) -> &'a str {
        let rest = self.rest();
        &rest[..memchr::memchr(b'\n', rest.as_bytes()).unwrap_or(rest.len())]
    }

    fn take(&mut self, length: usize, kind: TokenKind) -> Option<TokenKind> {
        self.at += length;
        Some(kind)
    }

    fn skip(&mut self, length: usize) -> Option<TokenKind> {
        self.at += length;
        None
    }

    fn broken(&mut self, message: &str) -> Option<TokenKind> {
        let length = self.rest_of_line().len();
        self.errors.push(Problem::syntax(
            Span::new(self.at, self.at + length),
            message,
        ));
        self.take(length, TokenKind::Broken)
    }

    /// Reads the token that starts with `first`, or skips white space or a comment.
    fn token(&mut self, first: char) -> Option<TokenKind> {
        let rest = self.rest();
        match first {
            'a'..='z' | 'A'..='Z' | '0'..='9' => self.name(),
            '\n' => self.take(1, TokenKind::LineEnd),
            ' ' => self.skip(1),
            _ if is_space(first) => self.skip(first.len_utf8()),
            '#' => self.skip(self.rest_of_line().len()),
            '/' if rest.starts_with("//") && self.has_rule(&rest[..nltk_name_length(rest)]) => {
                self.name()
            }
            '/' if rest.starts_with("//") => self.skip(self.rest_of_line().len()),
            '/' if let Some(length) = self.pattern_length() => {
                self.take(length, TokenKind::Pattern)
            }
            '(' if rest.starts_with("(* ") => match rest.find("*)") {
                Some(end) => self.skip(end + 2),
                None => {
                    self.broken("this comment is never closed with *)");
                    self.take(self.rest().len(), TokenKind::Broken)
                }
            },
            '\\' if name_length(rest) == 0 => {
                self.skip(rest.len().min(self.rest_of_line().len() + 1))
            }
            '|' => self.take(1, TokenKind::Bar),
            '%' if rest.starts_with("%prec")
                && rest["%prec".len()..].starts_with([' ', '\t', '\'', '"']) =>
            {
                self.take("%prec".len(), TokenKind::Prec)
            }
            '%' if rest[1..]
                .trim_start_matches([' ', '\t'])
                .starts_with(char::is_alphabetic)
                && self.text[..self.at]
                    .trim_end_matches([' ', '\t'])
                    .chars()
                    .next_back()
                    .is_none_or(|character| character == '\n') =>
            {
                self.take(1, TokenKind::Percent)
            }
            '\'' | '"' | '‘' | '’' | '“' | '”' | '„' => self.quoted(first),
            '[' if let Some(length) = weight_length(rest) => self.take(length, TokenKind::Weight),
            '(' | ')' | '[' | ']' | '{' | '}' | '?' | '*' | '+' | ',' | ';' => {
                self.take(1, TokenKind::Mark(first as u8))
            }
            '<' if let Some(length) = self.bracketed_length() => self.bracketed(length),
            ':' if rest.starts_with("::=") => self.take(3, TokenKind::Defines),
            _ if let Some(length) = arrow_length(rest) => self.take(length, TokenKind::Arrow),
            _ => self.name(),
        }
    }

    /// In NLTK a name may start with a slash, so one that has rules is no pattern.
    fn pattern_length(&self) -> Option<usize> {
        let rest = self.rest();
        let length = patterns::length(rest)?;
        let is_allowed =
            self.slash_mode != SlashMode::Bare || patterns::is_plainly_a_pattern(&rest[..length]);
        (is_allowed && !self.has_rule(&rest[..name_length(rest)])).then_some(length)
    }

    fn has_rule(&self, name: &str) -> bool {
        self.defined
            .get_or_init(|| DefinedNames::new(self.text))
            .contains(name)
    }

    /// The length of the next name: `usual`, unless only NLTK's notation gives a name that has rules.
    fn length_as_meant(&self, usual: usize) -> usize {
        let rest = self.rest();
        if rest[usual..].starts_with(['*', '+', '?']) && self.has_rule(&rest[..=usual]) {
            return usual + 1;
        }
        if !rest[usual..].starts_with('<')
            && memchr::memchr(b'\'', &rest.as_bytes()[..usual]).is_none()
        {
            return usual;
        }
        let (name, after) = rest.split_at(nltk_name_length(rest));
        let is_meant = match after.strip_prefix('\'') {
            Some(inside) if name.len() < usual => {
                !self.has_rule(&rest[..usual]) && starts_with_quoted_word(inside)
            }
            _ => name.len() > usual,
        };
        if is_meant && self.has_rule(name) {
            name.len()
        } else {
            usual
        }
    }

    fn name(&mut self) -> Option<TokenKind> {
        let rest = self.rest();
        let length = self.length_as_meant(name_length(rest).max(rest.ceil_char_boundary(1)));
        let (name, after) = rest.split_at(length);
        if features::continues_category(name, after) {
            return match features::category_length(rest) {
                Some(length) => self.take(self.with_spaced_slashes(length), TokenKind::Category),
                None => self.broken("a bracket or quote in these features is never closed"),
            };
        }
        if self.with_spaced_slashes(length) > length {
            return self.take(self.with_spaced_slashes(length), TokenKind::Category);
        }
        self.take(
            length,
            if is_empty_sign(name) {
                TokenKind::Empty
            } else {
                TokenKind::Name
            },
        )
    }

    /// The length of a category whose first so many bytes have been read, with what follows any slashes.
    fn with_spaced_slashes(&self, mut length: usize) -> usize {
        const SPACES: [char; 2] = [' ', '\t'];
        let text = self.rest();
        if self.slash_mode != SlashMode::Spaced {
            return length;
        }
        loop {
            let mut rest = text[length..].trim_start_matches(SPACES);
            if !text[..length].ends_with('/') {
                match rest.strip_prefix('/') {
                    Some(after)
                        if after.starts_with(SPACES)
                            || (!after.starts_with('/') && patterns::length(rest).is_none()) =>
                    {
                        rest = after
                    }
                    _ => break,
                }
            }
            let rest = rest.trim_start_matches(SPACES);
            let rest = rest.strip_prefix('?').unwrap_or(rest);
            if !rest.starts_with(|first: char| first.is_alphanumeric() || first == '_') {
                break;
            }
            let (name, after) = rest.split_at(name_length(rest));
            let with_features =
                features::continues_category(name, after).then(|| features::category_length(rest));
            length = text.len() - rest.len() + with_features.flatten().unwrap_or(name.len());
        }
        length
    }

    /// A name in angle brackets, with any features that touch it.
    fn bracketed(&mut self, length: usize) -> Option<TokenKind> {
        let (name, after) = self.rest().split_at(length);
        if after.starts_with('[')
            && features::continues_category(name, after)
            && let Some(whole) = features::category_length(self.rest())
        {
            return self.take(whole, TokenKind::Category);
        }
        self.take(length, TokenKind::Bracketed)
    }

    fn quoted(&mut self, open: char) -> Option<TokenKind> {
        let inside = &self.rest()[open.len_utf8()..];
        let closes = |at: usize, next: char| match open {
            '\'' | '"' => next == open,
            // In ‘isn’t’, the first ’ is an apostrophe.
            '‘' | '’' => {
                matches!(next, '’' | '\'')
                    && !inside[at + next.len_utf8()..].starts_with(char::is_alphanumeric)
            }
            _ => matches!(next, '”' | '“' | '"'),
        };
        match inside
            .char_indices()
            .take_while(|&(_, next)| next != '\n')
            .find(|&(at, next)| closes(at, next))
        {
            Some((at, close)) => self.take(
                open.len_utf8() + at + close.len_utf8(),
                if at == 0 {
                    TokenKind::Empty
                } else {
                    TokenKind::Quoted
                },
            ),
            None => self.broken("this quote is never closed"),
        }
    }

    /// The length of `<name>`. A `<` before a space is no bracket, so that `E < E | E > E` compares.
    fn bracketed_length(&mut self) -> Option<usize> {
        let rest = self.rest();
        if self.at < self.no_bracket_before
            || rest[1..].starts_with([' ', '\t', '>'])
            || rest.starts_with("<= ")
        {
            return None;
        }
        let mut bytes = rest
            .bytes()
            .enumerate()
            .take_while(|&(_, byte)| byte != b'\n');
        while let Some((at, byte)) = bytes.next() {
            match byte {
                b'>' => return Some(at + 1),
                b'\\' => drop(bytes.next()),
                _ => {}
            }
        }
        self.no_bracket_before = self.at + self.rest_of_line().len();
        None
    }
}

/// Whether a quote before `text` closes round something like a word. In `Det N' | N'` it does not.
fn starts_with_quoted_word(text: &str) -> bool {
    match text.find(['\'', '\n']) {
        Some(close) if close > 0 && text[close..].starts_with('\'') => {
            !text.starts_with(is_space) || text[..close].ends_with(is_space)
        }
        _ => false,
    }
}

/// The length of `[0.25]`.
fn weight_length(text: &str) -> Option<usize> {
    let close = text
        .bytes()
        .take(400)
        .skip(1)
        .position(|byte| matches!(byte, b']' | b'[' | b'\n'))?
        + 1;
    (text.as_bytes()[close] == b']' && weight_value(&text[..=close]).is_some()).then_some(close + 1)
}

pub(super) fn weight_value(token: &str) -> Option<f64> {
    token[1..token.len() - 1].trim().parse().ok()
}
