//! Prolog's terms, written as the values of features.
//!
//! `f(a, X)` becomes the list `[f,a,?X]`, which unifies with just what the term does.

use super::lexer::{Kind, Token};
use crate::syntax::diagnostic::{Problem, Span};
use crate::syntax::notation::nesting::MOST_NESTING;

/// The tokens of a clause that are still to be read.
pub(super) struct Cursor<'a> {
    pub(super) tokens: &'a [Token],
    /// The clause's full stop.
    pub(super) end: Span,
    /// The reader recurses on brackets and operators, and this bounds it.
    pub(super) depth: usize,
}

/// How loosely an infix operator binds, and whether it groups to the right. Those that a file declares are alike.
fn binding(sign: &str) -> Option<(u32, bool)> {
    match sign {
        "" | "," | "|" | ";" | "(" | ")" | "[" | "]" | "{" | "}" | "-->" => None,
        "^" | ":" => Some((200, true)),
        "*" | "/" | "\\" => Some((400, false)),
        "+" | "-" => Some((500, false)),
        _ => Some((700, true)),
    }
}

fn atom(name: &str) -> String {
    let is_plain = name.starts_with(|first: char| first.is_lowercase() || first.is_ascii_digit())
        && name
            .chars()
            .all(|next| next.is_alphanumeric() || next == '_');
    if is_plain {
        name.to_owned()
    } else {
        format!(
            "'{}'",
            name.replace('\\', "\\\\")
                .replace('\'', "\\'")
                .replace('\n', "\\n")
        )
    }
}

impl<'a> Cursor<'a> {
    pub(super) fn next(&mut self) -> Result<&'a Token, Problem> {
        self.tokens
            .split_off_first()
            .ok_or_else(|| Problem::syntax(self.end, "this clause ends too soon"))
    }

    pub(super) fn eat(&mut self, sign: &str) -> bool {
        let is_next = self.tokens.first().is_some_and(|next| next.sign() == sign);
        self.tokens = &self.tokens[usize::from(is_next)..];
        is_next
    }

    pub(super) fn expect(&mut self, sign: &str) -> Result<(), Problem> {
        let span = self.tokens.first().map_or(self.end, |next| next.span);
        if self.eat(sign) {
            Ok(())
        } else {
            Err(Problem::syntax(span, format!("expected {sign}")))
        }
    }

    /// The arguments of the name that ends at `name`, if it has any.
    pub(super) fn arguments(&mut self, name: Span) -> Result<Vec<String>, Problem> {
        if self
            .tokens
            .first()
            .is_none_or(|next| next.span.start != name.end)
            || !self.eat("(")
        {
            return Ok(Vec::new());
        }
        let arguments = self.terms()?;
        self.expect(")")?;
        Ok(arguments)
    }

    fn terms(&mut self) -> Result<Vec<String>, Problem> {
        let mut terms = vec![self.term(u32::MAX)?];
        while self.eat(",") {
            terms.push(self.term(u32::MAX)?);
        }
        Ok(terms)
    }

    fn deeper(&mut self) -> Result<(), Problem> {
        self.depth += 1;
        if self.depth > MOST_NESTING {
            return Err(Problem::syntax(
                self.end,
                format!("terms nest deeper than the limit of {MOST_NESTING}"),
            ));
        }
        Ok(())
    }

    /// A term whose operators bind no more loosely than `loosest`.
    fn term(&mut self, loosest: u32) -> Result<String, Problem> {
        let depth = self.depth;
        self.deeper()?;
        let mut left = self.operand()?;
        while let Some((level, is_right)) = self
            .tokens
            .first()
            .and_then(|next| binding(next.sign()))
            .filter(|&(level, _)| level <= loosest)
        {
            self.deeper()?;
            let sign = atom(self.next()?.sign());
            left = format!(
                "[{sign},{left},{}]",
                self.term(if is_right { level } else { level - 1 })?
            );
        }
        self.depth = depth;
        Ok(left)
    }

    fn operand(&mut self) -> Result<String, Problem> {
        let token = self.next()?;
        match (&token.kind, token.sign()) {
            // Each anonymous variable is a new one.
            (Kind::Variable(name), _) if name == "_" => Ok(format!("?any{}", token.span.start)),
            (Kind::Variable(name), _) => Ok(format!("?{name}")),
            (Kind::Text(text), _) => Ok(format!("['\"',{}]", atom(text))),
            (Kind::Atom(name), _) => {
                let arguments = self.arguments(token.span)?;
                Ok(if arguments.is_empty() {
                    atom(name)
                } else {
                    format!("[{},{}]", atom(name), arguments.join(","))
                })
            }
            (_, "(") => {
                let inner = self.terms()?;
                self.expect(")")?;
                Ok(inner
                    .into_iter()
                    .rev()
                    .reduce(|right, left| format!("[',',{left},{right}]"))
                    .unwrap_or_default())
            }
            (_, "[") => self.list(),
            (_, sign) if binding(sign).is_none() => {
                Err(Problem::syntax(token.span, "expected a term"))
            }
            (_, sign)
                if self
                    .tokens
                    .first()
                    .is_none_or(|next| matches!(next.sign(), "," | ")" | "]" | "|")) =>
            {
                Ok(atom(sign))
            }
            (_, sign) => Ok(format!("[{},{}]", atom(sign), self.term(200)?)),
        }
    }

    /// The rest of a list, as nested pairs.
    fn list(&mut self) -> Result<String, Problem> {
        if self.eat("]") {
            return Ok(atom("[]"));
        }
        let members = self.terms()?;
        let tail = if self.eat("|") {
            self.term(u32::MAX)?
        } else {
            atom("[]")
        };
        self.expect("]")?;
        let heads: String = members
            .iter()
            .flat_map(|member| ["['.',", member, ","])
            .collect();
        Ok(heads + &tail + &"]".repeat(members.len()))
    }
}
