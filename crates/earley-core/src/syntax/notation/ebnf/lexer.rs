//! EBNF text to tokens.

use hashbrown::HashSet;
use regex_syntax::hir::ClassUnicode;

use super::class;
use super::dialect::Dialect;
use crate::syntax::diagnostic::{Problem, Span, shortened};
use crate::syntax::notation::lines::run_length;
use crate::syntax::rules::pattern;

/// No class, label or count in brackets is longer. The bound keeps a line of open brackets from taking quadratic time.
const LONGEST_IN_BRACKETS: usize = 2000;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum TokenKind {
    Name(String),
    /// A name in angle brackets.
    Bracketed(String),
    Word(String),
    Class(ClassUnicode),
    /// What an exception or an ellipsis stands for: any of these characters and longer words.
    Set(ClassUnicode, Vec<String>),
    Defines,
    /// `3 *`, before its operand.
    Times(usize),
    /// `{2,5}`, after its operand.
    Counted(usize, Option<usize>),
    /// `..`, `...` or `…`.
    Dots,
    /// `@terminals`: the rules from here on are those of tokens.
    Terminals,
    Sign(char),
}

impl TokenKind {
    /// Whether this repeats the operand before it.
    pub(super) fn is_postfix(&self) -> bool {
        matches!(self, Self::Sign('?' | '*' | '+') | Self::Counted(..))
    }
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub(super) kind: TokenKind,
    pub(super) span: Span,
    pub(super) starts_line: bool,
}

struct Lexer<'a> {
    dialect: Dialect,
    has_escapes: bool,
    /// Whether square brackets hold a class wherever they may.
    has_classes: bool,
    /// Whether some square brackets of a blend were taken for a class.
    has_met_a_class: bool,
    /// It turns false at the first comment that holds an opening of another, and no closing for it.
    comments_nest: bool,
    defined: HashSet<&'a str>,
    tokens: Vec<Token>,
}

/// A token, or `None` for a comment, and its length.
type NextToken = Result<(Option<TokenKind>, usize), String>;

fn name_length(text: &str) -> usize {
    let length = run_length(text, |next| {
        next.is_alphanumeric() || next == '_' || next == '-'
    });
    text[..length].trim_end_matches('-').len()
}

/// In a blend, a backslash is an escape unless the text can be read only without escapes.
pub(super) fn tokens(text: &str, dialect: Dialect) -> Result<Vec<Token>, Problem> {
    let has_escapes = dialect.has_all_of(&[Dialect::Gbnf]);
    match read(text, dialect, has_escapes) {
        // Without escapes, [\p] would be a backslash or a p.
        Err(error) if error.message.starts_with("this class") && !text.contains("#x") => Err(error),
        Err(error) if dialect == Dialect::Blend => read(text, dialect, false).map_err(|other| {
            if other.span > error.span {
                other
            } else {
                error
            }
        }),
        outcome => outcome,
    }
}

fn read(text: &str, dialect: Dialect, has_escapes: bool) -> Result<Vec<Token>, Problem> {
    let before_sign = text
        .split('=')
        .map(|left| left.trim_end_matches(':').trim_end());
    let defined = before_sign
        .filter_map(|left| {
            left.rsplit(|sign: char| sign.is_whitespace() || sign == ';')
                .next()
        })
        .collect();
    let mut lexer = Lexer {
        dialect,
        has_escapes,
        has_classes: matches!(dialect, Dialect::W3c | Dialect::Gbnf),
        has_met_a_class: false,
        comments_nest: true,
        defined,
        tokens: Vec::new(),
    };
    lexer.scan(text)?;
    // In a blend that has one class, such as [0-9], a doubtful [ab] is a class too, even if it comes earlier.
    if lexer.has_met_a_class {
        lexer.has_classes = true;
        lexer.comments_nest = true;
        lexer.tokens.clear();
        lexer.scan(text)?;
    }
    Ok(lexer.tokens)
}

/// What stands after the first character of `rest` and before `close`, on the same line.
fn enclosed(rest: &str, close: char) -> Option<&str> {
    let near = &rest[1..rest.floor_char_boundary(LONGEST_IN_BRACKETS)];
    let end = near.find([close, '\n'])?;
    near[end..].starts_with(close).then(|| &near[..end])
}

fn comment(rest: &str, close: &str) -> NextToken {
    let end = rest[2..]
        .find(close)
        .ok_or(format!("this comment is never closed with {close}"))?;
    Ok((None, 2 + end + close.len()))
}

/// The length of a comment in `(*` and `*)` that may hold others, if all are closed.
fn nested_comment(rest: &str) -> Option<usize> {
    let (mut depth, mut length) = (0usize, 0);
    loop {
        match rest.as_bytes().get(length..length + 2)? {
            b"(*" => (depth, length) = (depth + 1, length + 2),
            b"*)" if depth == 1 => return Some(length + 2),
            b"*)" => (depth, length) = (depth - 1, length + 2),
            _ => length += 1,
        }
    }
}

/// The length of a rule's number at the start of a line, such as `[12a]` or `3.`.
fn rule_number(rest: &str) -> Option<usize> {
    let near = &rest[..rest.floor_char_boundary(LONGEST_IN_BRACKETS)];
    let (label, after) = near.split_once([' ', '\t'])?;
    let digits = label
        .trim_start_matches(['[', '('])
        .trim_end_matches([']', ')', '.']);
    let is_label = digits.starts_with(|first: char| first.is_ascii_digit())
        && digits.chars().all(char::is_alphanumeric);
    let (name, _) = after.split_once('=')?;
    let name = name
        .trim_end_matches(':')
        .trim_start_matches([' ', '\t'])
        .trim_end();
    let is_name = name.starts_with(|first: char| first.is_alphabetic() || "<_".contains(first));
    (is_label
        && is_name
        && !name.contains(|sign: char| sign.is_whitespace() || "\"'".contains(sign)))
    .then_some(label.len())
}

impl Lexer<'_> {
    fn scan(&mut self, text: &str) -> Result<(), Problem> {
        let mut rest = text;
        let mut starts_line = true;
        loop {
            let space = run_length(rest, char::is_whitespace);
            starts_line |= rest[..space].contains('\n');
            rest = &rest[space..];
            let Some(first) = rest.chars().next() else {
                return Ok(());
            };
            let here = Span::within(text, &rest[..first.len_utf8()]);
            let (kind, length) =
                self.token(rest, first, starts_line, space > 0)
                    .map_err(|message| {
                        if message.contains("special sequence") {
                            Problem::unsupported(here, message)
                        } else {
                            Problem::syntax(here, message)
                        }
                    })?;
            if let Some(kind) = kind {
                self.tokens.push(Token {
                    kind,
                    span: Span::within(text, &rest[..length]),
                    starts_line,
                });
                starts_line = false;
            }
            rest = &rest[length..];
        }
    }

    fn token(&mut self, rest: &str, first: char, starts_line: bool, is_spaced: bool) -> NextToken {
        let found = |kind, length| Ok((Some(kind), length));
        let dialect = self.dialect;
        match first {
            '(' if rest.starts_with("(*")
                && dialect.has_all_of(&[Dialect::Iso, Dialect::Wirth]) =>
            {
                let nested = if self.comments_nest {
                    nested_comment(rest)
                } else {
                    None
                };
                self.comments_nest = nested.is_some();
                nested.map_or_else(|| comment(rest, "*)"), |length| Ok((None, length)))
            }
            '/' if rest.starts_with("/*") && dialect.has_all_of(&[Dialect::W3c]) => {
                comment(rest, "*/")
            }
            _ if dialect == Dialect::Iso
                && let Some((sign, length)) = iso_substitute(rest) =>
            {
                found(TokenKind::Sign(sign), length)
            }
            '#' if dialect != Dialect::Gbnf
                && let Some((code, length)) = class::code_point(rest)
                && name_length(&rest[1..]) + 1 == length =>
            {
                found(
                    TokenKind::Class(
                        pattern::code_points(code, code).ok_or("this is no character")?,
                    ),
                    length,
                )
            }
            '#' | '/'
                if (first == '#' && dialect.has_all_of(&[Dialect::Gbnf]))
                    || (rest.starts_with("//") && dialect == Dialect::Blend) =>
            {
                Ok((None, run_length(rest, |next| next != '\n')))
            }
            '[' | '(' | '0'..='9'
                if starts_line
                    && dialect.has_all_of(&[Dialect::W3c])
                    && let Some(length) = rule_number(rest) =>
            {
                Ok((None, length))
            }
            '@' if rest.starts_with("@terminals") => {
                found(TokenKind::Terminals, "@terminals".len())
            }
            ':' if rest.starts_with("::=") => found(TokenKind::Defines, 3),
            ':' if rest.starts_with(":=") => found(TokenKind::Defines, 2),
            '=' => found(TokenKind::Defines, 1),
            '…' => found(TokenKind::Dots, first.len_utf8()),
            '.' if rest.starts_with("..") && dialect != Dialect::Gbnf => {
                found(TokenKind::Dots, run_length(rest, |next| next == '.'))
            }
            '"' | '\'' | '“' | '‘' | '`' => self.quoted(rest, first),
            '<' if let Some(name) =
                enclosed(rest, '>').filter(|name| name.starts_with(char::is_alphanumeric)) =>
            {
                found(TokenKind::Bracketed(name.to_owned()), name.len() + 2)
            }
            '[' => self.square_bracket(rest),
            '{' if (!is_spaced || self.has_classes)
                && let Some((kind, length)) = counted(rest) =>
            {
                found(kind, length)
            }
            '?' if is_spaced
                && dialect.has_all_of(&[Dialect::Iso])
                && self.needs_operand()
                && let Some(prose) = enclosed(rest, '?') =>
            {
                Err(format!(
                    "?{}? is a special sequence, which says in prose what no program can match; write a class such as [a-z] in its place",
                    shortened(prose)
                ))
            }
            '|' | ',' | ';' | '.' | '(' | ')' | ']' | '{' | '}' | '?' | '*' | '+' | '-' => {
                found(TokenKind::Sign(first), 1)
            }
            'ε' if name_length(rest) == first.len_utf8() => {
                found(TokenKind::Word(String::new()), first.len_utf8())
            }
            _ if first.is_alphanumeric() || first == '_' => {
                let (name, after) = rest.split_at(name_length(rest));
                match (
                    name.parse(),
                    after.trim_start_matches(' ').strip_prefix('*'),
                ) {
                    (Ok(times), Some(after)) => {
                        found(TokenKind::Times(times), rest.len() - after.len())
                    }
                    _ => found(TokenKind::Name(name.to_owned()), name.len()),
                }
            }
            _ => Err(
                "this sign has no meaning in EBNF; if it is a word, put it in quotes".to_owned(),
            ),
        }
    }

    fn needs_operand(&self) -> bool {
        self.tokens.last().is_none_or(|last| {
            matches!(
                last.kind,
                TokenKind::Defines | TokenKind::Sign('|' | ',' | '(' | '[' | '{' | '-')
            )
        })
    }

    fn quoted(&self, text: &str, open: char) -> NextToken {
        let close = match open {
            '“' => '”',
            '‘' => '’',
            straight => straight,
        };
        // A word of one quotation mark is written so in Wirth's notation, and means nothing else in any.
        let doubles_quotes = self.dialect == Dialect::Wirth
            || (self.dialect == Dialect::Blend && text.starts_with(r#""""""#));
        let is_doubled = |rest: &str| doubles_quotes && rest.starts_with(r#""""#);
        let mut word = String::new();
        let mut rest = &text[open.len_utf8()..];
        while !rest.starts_with(close) || is_doubled(rest) {
            let (character, length) = match rest.chars().next() {
                _ if is_doubled(rest) => ('"', 2),
                None | Some('\n') => return Err("this quote is never closed".to_owned()),
                Some('\\') if self.has_escapes && open != '`' => {
                    class::escape(rest).ok_or("this word has an escape that is not known")?
                }
                Some(character) => (character, character.len_utf8()),
            };
            word.push(character);
            rest = &rest[length..];
        }
        Ok((
            Some(TokenKind::Word(word)),
            text.len() - rest.len() + close.len_utf8(),
        ))
    }

    /// Square brackets hold a class, an optional part, or one of the W3C's remarks.
    fn square_bracket(&mut self, rest: &str) -> NextToken {
        let (dialect, has_escapes) = (self.dialect, self.has_escapes);
        let class = || {
            let (class, length) = class::read(rest, has_escapes, dialect != Dialect::Gbnf)?;
            Ok((Some(TokenKind::Class(class)), length))
        };
        if dialect == Dialect::Gbnf {
            return class();
        }
        let Some(inside) = enclosed(rest, ']').filter(|_| !dialect.closes_rules()) else {
            return Ok((Some(TokenKind::Sign('[')), 1));
        };
        if ["VC:", "WFC:"]
            .iter()
            .any(|remark| inside.trim_start().to_ascii_uppercase().starts_with(remark))
        {
            return Ok((None, inside.len() + 2));
        }
        if dialect == Dialect::W3c {
            return class();
        }
        let has_rule = |name: &str| self.defined.contains(name);
        // In [ "]" ], the first ] is a word and closes nothing. In [ [0-9] ], it closes another bracket.
        let is_cut_short = inside.ends_with(['"', '\''])
            && rest[inside.len() + 2..].starts_with(&inside[inside.len() - 1..]);
        let is_outer = inside.starts_with(' ') && inside.contains('[');
        let is_plain = !is_cut_short && !is_outer && class::is_plainly_a_class(inside, has_rule);
        let may_be_class = !inside.contains(['"', '\'', '<', ' '])
            && (inside.len() == 1 || !inside.split(['|', ',']).all(has_rule));
        let is_class = is_plain || (self.has_classes && may_be_class);
        if !is_class || class::has_comment(inside) {
            return Ok((Some(TokenKind::Sign('[')), 1));
        }
        self.has_met_a_class = true;
        class()
    }
}

/// ISO's second spelling of a sign, for keyboards that lack the first, and its length.
fn iso_substitute(rest: &str) -> Option<(char, usize)> {
    const SUBSTITUTES: [(&str, char); 6] = [
        ("(/", '['),
        ("/)", ']'),
        ("(:", '{'),
        (":)", '}'),
        ("/", '|'),
        ("!", '|'),
    ];
    let (written, sign) = SUBSTITUTES
        .into_iter()
        .find(|(written, _)| rest.starts_with(written))?;
    Some((sign, written.len()))
}

/// `{3}`, `{2,}`, `{,5}` or `{2,5}`.
fn counted(rest: &str) -> Option<(TokenKind, usize)> {
    let inside = enclosed(rest, '}')?;
    let (least, most) = inside.split_once(',').unwrap_or((inside, inside));
    let least = if least.trim().is_empty() && !most.trim().is_empty() {
        "0"
    } else {
        least
    };
    let most = if most.trim().is_empty() {
        None
    } else {
        Some(most.trim().parse().ok()?)
    };
    Some((
        TokenKind::Counted(least.trim().parse().ok()?, most),
        inside.len() + 2,
    ))
}
