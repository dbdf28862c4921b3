//! EBNF text to tokens.

use hashbrown::HashSet;
use regex_syntax::hir::ClassUnicode;

use super::class;
use crate::syntax::diagnostic::{Problem, Span, shortened};
use crate::syntax::notation::lines::run_length;
use crate::syntax::rules::pattern;

/// No class, label or count in brackets is longer. The bound keeps a line of open brackets from taking quadratic time.
const LONGEST_IN_BRACKETS: usize = 2000;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Kind {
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

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub(super) kind: Kind,
    pub(super) span: Span,
    pub(super) starts_line: bool,
}

/// What differs between the kinds of EBNF, and is decided for a whole text.
#[derive(Clone, Copy)]
pub(super) struct Dialect {
    pub(super) has_escapes: bool,
    /// Whether square brackets hold a class wherever they may.
    pub(super) has_classes: bool,
}

pub(super) struct Lexed {
    pub(super) tokens: Vec<Token>,
    pub(super) has_brackets_with_a_class: bool,
}

struct Lexer<'a> {
    dialect: Dialect,
    defined: HashSet<&'a str>,
    lexed: Lexed,
}

/// A token, or `None` for a comment, and its length.
type Step = Result<(Option<Kind>, usize), String>;

fn name_length(text: &str) -> usize {
    let length = run_length(text, |next| {
        next.is_alphanumeric() || next == '_' || next == '-'
    });
    text[..length].trim_end_matches('-').len()
}

pub(super) fn tokens(text: &str, dialect: Dialect) -> Result<Lexed, Problem> {
    let before_sign = text.lines().filter_map(|line| line.split_once('='));
    let defined = before_sign
        .filter_map(|(left, _)| left.trim_end_matches(':').split_whitespace().next_back())
        .collect();
    let mut lexer = Lexer {
        dialect,
        defined,
        lexed: Lexed {
            tokens: Vec::new(),
            has_brackets_with_a_class: false,
        },
    };
    let mut rest = text;
    let mut starts_line = true;
    loop {
        let space = run_length(rest, char::is_whitespace);
        starts_line |= rest[..space].contains('\n');
        rest = &rest[space..];
        let Some(first) = rest.chars().next() else {
            return Ok(lexer.lexed);
        };
        let here = Span::within(text, &rest[..first.len_utf8()]);
        let (kind, length) =
            lexer
                .token(rest, first, starts_line, space > 0)
                .map_err(|message| {
                    if message.contains("special sequence") {
                        Problem::unsupported(here, message)
                    } else {
                        Problem::syntax(here, message)
                    }
                })?;
        if let Some(kind) = kind {
            lexer.lexed.tokens.push(Token {
                kind,
                span: Span::within(text, &rest[..length]),
                starts_line,
            });
            starts_line = false;
        }
        rest = &rest[length..];
    }
}

/// What stands after the first character of `rest` and before `close`, on the same line.
fn enclosed(rest: &str, close: char) -> Option<&str> {
    let near = &rest[1..rest.floor_char_boundary(LONGEST_IN_BRACKETS)];
    let end = near.find([close, '\n'])?;
    near[end..].starts_with(close).then(|| &near[..end])
}

fn comment(rest: &str, close: &str) -> Step {
    let end = rest[2..]
        .find(close)
        .ok_or(format!("this comment is never closed with {close}"))?;
    Ok((None, 2 + end + close.len()))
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
    (is_label && !name.is_empty() && !name.contains(char::is_whitespace)).then_some(label.len())
}

impl Lexer<'_> {
    fn token(&mut self, rest: &str, first: char, starts_line: bool, is_spaced: bool) -> Step {
        let found = |kind, length| Ok((Some(kind), length));
        match first {
            '(' if rest.starts_with("(*") => comment(rest, "*)"),
            '/' if rest.starts_with("/*") => comment(rest, "*/"),
            '#' if let Some((code, length)) = class::code_point(rest)
                && name_length(&rest[1..]) + 1 == length =>
            {
                found(
                    Kind::Class(pattern::code_points(code, code).ok_or("this is no character")?),
                    length,
                )
            }
            '#' | '/' if first == '#' || rest.starts_with("//") => {
                Ok((None, run_length(rest, |next| next != '\n')))
            }
            '[' | '(' | '0'..='9' if starts_line && let Some(length) = rule_number(rest) => {
                Ok((None, length))
            }
            '@' if rest.starts_with("@terminals") => found(Kind::Terminals, "@terminals".len()),
            ':' if rest.starts_with("::=") => found(Kind::Defines, 3),
            ':' if rest.starts_with(":=") => found(Kind::Defines, 2),
            '=' => found(Kind::Defines, 1),
            '…' => found(Kind::Dots, first.len_utf8()),
            '.' if rest.starts_with("..") => {
                found(Kind::Dots, run_length(rest, |next| next == '.'))
            }
            '"' | '\'' | '“' | '‘' | '`' => self.quoted(rest, first),
            '<' if let Some(name) =
                enclosed(rest, '>').filter(|name| name.starts_with(char::is_alphanumeric)) =>
            {
                found(Kind::Bracketed(name.to_owned()), name.len() + 2)
            }
            '[' => self.square_bracket(rest),
            '{' if !is_spaced && let Some((kind, length)) = counted(rest) => found(kind, length),
            '?' if is_spaced
                && self.needs_operand()
                && let Some(prose) = enclosed(rest, '?') =>
            {
                Err(format!(
                    "?{}? is a special sequence, which says in prose what no program can match; write a class such as [a-z] in its place",
                    shortened(prose)
                ))
            }
            '|' | ',' | ';' | '.' | '(' | ')' | ']' | '{' | '}' | '?' | '*' | '+' | '-' => {
                found(Kind::Sign(first), 1)
            }
            'ε' if name_length(rest) == first.len_utf8() => {
                found(Kind::Word(String::new()), first.len_utf8())
            }
            _ if first.is_alphanumeric() || first == '_' => {
                let (name, after) = rest.split_at(name_length(rest));
                match (
                    name.parse(),
                    after.trim_start_matches(' ').strip_prefix('*'),
                ) {
                    (Ok(times), Some(after)) => found(Kind::Times(times), rest.len() - after.len()),
                    _ => found(Kind::Name(name.to_owned()), name.len()),
                }
            }
            _ => Err(
                "this sign has no meaning in EBNF; if it is a word, put it in quotes".to_owned(),
            ),
        }
    }

    fn needs_operand(&self) -> bool {
        self.lexed.tokens.last().is_none_or(|last| {
            matches!(
                last.kind,
                Kind::Defines | Kind::Sign('|' | ',' | '(' | '[' | '{' | '-')
            )
        })
    }

    fn quoted(&self, text: &str, open: char) -> Step {
        let close = match open {
            '“' => '”',
            '‘' => '’',
            straight => straight,
        };
        let mut word = String::new();
        let mut rest = &text[open.len_utf8()..];
        while !rest.starts_with(close) {
            let (character, length) = match rest.chars().next() {
                None | Some('\n') => return Err("this quote is never closed".to_owned()),
                Some('\\') if self.dialect.has_escapes && open != '`' => {
                    class::escape(rest).ok_or("this word has an escape that is not known")?
                }
                Some(character) => (character, character.len_utf8()),
            };
            word.push(character);
            rest = &rest[length..];
        }
        Ok((
            Some(Kind::Word(word)),
            text.len() - rest.len() + close.len_utf8(),
        ))
    }

    /// Square brackets hold a class, an optional part, or one of the W3C's remarks.
    fn square_bracket(&mut self, rest: &str) -> Step {
        let Some(inside) = enclosed(rest, ']') else {
            return Ok((Some(Kind::Sign('[')), 1));
        };
        if ["VC:", "WFC:"]
            .iter()
            .any(|remark| inside.trim_start().to_ascii_uppercase().starts_with(remark))
        {
            return Ok((None, inside.len() + 2));
        }
        let has_rule = |name: &str| self.defined.contains(name);
        // In [ "]" ], the first ] is a word and closes nothing. In [ [0-9] ], it closes another bracket.
        let is_cut_short = inside.ends_with(['"', '\''])
            && rest[inside.len() + 2..].starts_with(&inside[inside.len() - 1..]);
        let is_outer = inside.starts_with(' ') && inside.contains('[');
        let is_plain = !is_cut_short && !is_outer && class::is_plainly_a_class(inside, has_rule);
        let may_be_class = !inside.contains(['"', '\'', '<', ' '])
            && (inside.len() == 1 || !inside.split(['|', ',']).all(has_rule));
        let is_class = is_plain || (self.dialect.has_classes && may_be_class);
        if !is_class {
            return Ok((Some(Kind::Sign('[')), 1));
        }
        self.lexed.has_brackets_with_a_class = true;
        let (class, length) = class::read(rest, self.dialect.has_escapes)?;
        Ok((Some(Kind::Class(class)), length))
    }
}

/// `{3}`, `{2,}` or `{2,5}`.
fn counted(rest: &str) -> Option<(Kind, usize)> {
    let inside = enclosed(rest, '}')?;
    let (least, most) = inside.split_once(',').unwrap_or((inside, inside));
    let most = if most.trim().is_empty() {
        None
    } else {
        Some(most.trim().parse().ok()?)
    };
    Some((
        Kind::Counted(least.trim().parse().ok()?, most),
        inside.len() + 2,
    ))
}
