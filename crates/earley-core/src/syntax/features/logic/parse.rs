//! Reads a term by precedence climbing, with the levels that NLTK gives its operators.

use super::token::{Binder, Connective, TermToken};
use crate::limits::MOST_CELLS;

/// The reader recurses on brackets and operators, and this bounds it.
const MOST_NESTING: usize = 200;

/// Longer signs come before those that they start with.
const SIGNS: [&str; 17] = [
    "<->", "<=>", "->", "=>", "==", "!=", "=", "!", "-", "&", "^", "|", "\\", ".", "(", ")", ",",
];

/// How loosely each kind of operator binds. An operand takes in only what binds more tightly than its operator.
const LAMBDA: u8 = 1;
const NOT: u8 = 2;
const APPLICATION: u8 = 3;
const QUANTIFIER: u8 = 5;
const ANYTHING: u8 = 10;

/// Why a term cannot be read.
pub(crate) struct Fault<'a> {
    /// The part of the text that is to blame.
    pub(crate) at: &'a str,
    pub(crate) message: String,
    /// Whether it is no slip, but a notation of another kind.
    pub(crate) is_foreign: bool,
}

/// `leaf` gives the token for a name, a `?variable` or an `@x`.
pub(crate) fn parse<'a>(
    text: &'a str,
    leaf: &mut dyn FnMut(&'a str) -> TermToken,
) -> Result<Vec<TermToken>, Fault<'a>> {
    if let Some(at) = text.find('[') {
        return Err(Fault {
            at: &text[at..=at],
            message: "the boxes of discourse representation theory".to_owned(),
            is_foreign: true,
        });
    }
    let mut parser = TermParser {
        rest: text,
        leaf,
        bound: Vec::new(),
        depth: 0,
    };
    let term = match parser.application_by_app()? {
        Some(term) => term,
        None => parser.term(ANYTHING)?,
    };
    match parser.peek() {
        "" => Ok(term),
        ")" => parser.fail("this bracket closes nothing"),
        _ => parser.fail("expected an operator or the end of the term"),
    }
}

fn connective(word: &str) -> Option<(Connective, u8)> {
    Some(match word {
        "=" | "==" | "!=" => (Connective::Equals, 4),
        "&" | "^" | "and" => (Connective::And, 6),
        "|" | "or" => (Connective::Or, 7),
        "->" | "=>" | "implies" => (Connective::Implies, 8),
        "<->" | "<=>" | "iff" => (Connective::Iff, 9),
        _ => return None,
    })
}

fn binder(word: &str) -> Option<Binder> {
    Some(match word {
        "\\" => Binder::Lambda,
        "exists" | "exist" | "some" => Binder::Exists,
        "all" | "forall" => Binder::All,
        "iota" => Binder::Iota,
        _ => return None,
    })
}

fn is_name(word: &str) -> bool {
    !word.is_empty()
        && word != "not"
        && !SIGNS.contains(&word)
        && connective(word).is_none()
        && binder(word).is_none()
}

fn is_variable(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name[1..].bytes().all(|byte| byte.is_ascii_digit())
}

struct TermParser<'a, 'l> {
    rest: &'a str,
    leaf: &'l mut dyn FnMut(&'a str) -> TermToken,
    /// The variables of the binders that are open, the innermost last.
    bound: Vec<&'a str>,
    depth: usize,
}

type TermResult<'a> = Result<Vec<TermToken>, Fault<'a>>;

impl<'a> TermParser<'a, '_> {
    /// The next sign or name, which is empty at the end.
    fn peek(&mut self) -> &'a str {
        self.rest = self.rest.trim_start();
        let rest = self.rest;
        let sign_at = |at: usize| SIGNS.iter().find(|sign| rest[at..].starts_with(**sign));
        let name_end = || {
            rest.char_indices()
                .find(|&(at, next)| next.is_whitespace() || sign_at(at).is_some())
        };
        &rest[..sign_at(0).map_or_else(
            || name_end().map_or(rest.len(), |(at, _)| at),
            |sign| sign.len(),
        )]
    }

    fn next(&mut self) -> &'a str {
        let word = self.peek();
        self.rest = &self.rest[word.len()..];
        word
    }

    fn eat(&mut self, sign: &str) -> bool {
        self.peek() == sign && !self.next().is_empty()
    }

    fn fail<T>(&mut self, message: &str) -> Result<T, Fault<'a>> {
        Err(Fault {
            at: self.peek(),
            message: format!("in this logic term, {message}"),
            is_foreign: false,
        })
    }

    /// A whole term of the form `app(?f, x)` means `?f(x)`. Anywhere else, `app` is a name like any other.
    fn application_by_app(&mut self) -> Result<Option<Vec<TermToken>>, Fault<'a>> {
        let whole = self.rest;
        if self.eat("app") && self.eat("(") && self.peek().starts_with(['?', '\\']) {
            let function = self.term(ANYTHING)?;
            if self.eat(",") {
                let argument = self.term(ANYTHING)?;
                if self.eat(")") && self.peek().is_empty() {
                    return Ok(Some([vec![TermToken::Apply], function, argument].concat()));
                }
            }
        }
        self.rest = whole;
        Ok(None)
    }

    /// A term, with all the operators after it that bind more tightly than `level`.
    fn term(&mut self, level: u8) -> TermResult<'a> {
        if self.depth == MOST_NESTING {
            return self.fail(&format!(
                "parts nest deeper than the limit of {MOST_NESTING}"
            ));
        }
        self.depth += 1;
        let mut term = self.operand()?;
        loop {
            let word = self.peek();
            if term.len() > MOST_CELLS {
                return self.fail(&format!(
                    "there are more symbols than the limit of {MOST_CELLS}"
                ));
            } else if word == "(" && level >= APPLICATION {
                term = self.applied(term)?;
            } else if let Some((connective, own)) = connective(word).filter(|&(_, own)| own < level)
            {
                self.next();
                let negation = if word == "!=" {
                    vec![TermToken::Not]
                } else {
                    Vec::new()
                };
                term = [
                    negation,
                    vec![TermToken::Connective(connective)],
                    term,
                    self.term(own)?,
                ]
                .concat();
            } else {
                self.depth -= 1;
                return Ok(term);
            }
        }
    }

    fn operand(&mut self) -> TermResult<'a> {
        let word = self.peek();
        if let Some(binder) = binder(word) {
            self.next();
            return self.binding(binder);
        }
        if self.eat("-") || self.eat("!") || self.eat("not") {
            return Ok([vec![TermToken::Not], self.term(NOT)?].concat());
        }
        if self.eat("(") {
            return self.bracketed();
        }
        if !is_name(word) {
            return self.fail("expected a name, a quantifier, \\, - or (");
        }
        self.next();
        let token = match self.bound.iter().rev().position(|&name| name == word) {
            Some(binders) => TermToken::Bound(binders as u32),
            None => (self.leaf)(word),
        };
        if self.peek() == "(" {
            self.applied(vec![token])
        } else {
            Ok(vec![token])
        }
    }

    fn bracketed(&mut self) -> TermResult<'a> {
        let term = self.term(ANYTHING)?;
        let word = self.peek();
        if word == "\\" || is_name(word) {
            return Err(Fault {
                at: word,
                message: "applications written as (f x)".to_owned(),
                is_foreign: true,
            });
        }
        if self.eat(")") {
            Ok(term)
        } else {
            self.fail("expected )")
        }
    }

    /// `function`, applied to each of the arguments in the brackets that come next.
    fn applied(&mut self, function: Vec<TermToken>) -> TermResult<'a> {
        if !matches!(
            function[0],
            TermToken::Apply | TermToken::Binder(Binder::Lambda, _)
        ) && function.len() > 1
        {
            return self.fail("only a name, a lambda or an application can take arguments");
        }
        self.next();
        let mut arguments = vec![self.term(ANYTHING)?];
        while self.eat(",") {
            arguments.push(self.term(ANYTHING)?);
        }
        if !self.eat(")") {
            return self.fail("expected a comma or )");
        }
        Ok([
            vec![TermToken::Apply; arguments.len()],
            function,
            arguments.concat(),
        ]
        .concat())
    }

    /// The variables after a lambda or a quantifier, and its body.
    fn binding(&mut self, binder: Binder) -> TermResult<'a> {
        let outside = self.bound.len();
        let mut term = Vec::new();
        while term.is_empty() || is_name(self.peek()) {
            if !is_variable(self.peek()) {
                return self.fail("expected a variable, which is one letter and any digits, or the dot after the variables");
            }
            let name = self.next();
            if let TermToken::Name(atom) = (self.leaf)(name) {
                term.push(TermToken::Binder(binder, atom));
            }
            self.bound.push(name);
        }
        self.eat(".");
        term.extend(self.term(if binder == Binder::Lambda {
            LAMBDA
        } else {
            QUANTIFIER
        })?);
        self.bound.truncate(outside);
        Ok(term)
    }
}
