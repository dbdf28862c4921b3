//! Prolog's terms, written as the values of features.
//!
//! `f(a, X)` becomes the list `[f,a,?X]`, which unifies with just what the term does.

use super::lexer::{Token, TokenKind};
use super::operators::{Fixity, Operators, PrologOperator};
use crate::syntax::diagnostic::{Problem, Span};
use crate::syntax::notation::nesting::MOST_NESTING;

/// The tokens of a clause that are still to be read.
pub(super) struct ClauseTokens<'a> {
    pub(super) tokens: &'a [Token],
    /// The clause's full stop.
    pub(super) end: Span,
    /// The reader recurses on brackets and operators, and this bounds it.
    pub(super) depth: usize,
    pub(super) operators: &'a Operators,
    /// The first sign that was taken for an operator with no declaration.
    pub(super) undeclared: Option<Span>,
}

/// Prolog would refuse a sign that no `op/3` declares. Its declaration may be in another file, so it is read as most
/// such signs are declared: a backslash like a slash, and any other like `=`.
fn undeclared_infix(token: &Token) -> Option<PrologOperator> {
    match token
        .name()
        .filter(|_| matches!(token.kind, TokenKind::Sign(_)))?
    {
        "\\" => Some(PrologOperator {
            level: 400,
            last_operand: 399,
        }),
        _ => Some(PrologOperator {
            level: 700,
            last_operand: 700,
        }),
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

fn is_number(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_digit()) && name.parse::<f64>().is_ok()
}

/// One spelling for each number: `01` is `1`, and `1.50` is `1.5`. To Prolog, `1` is not `1.0`.
fn number(digits: &str) -> String {
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let whole = whole.trim_start_matches('0');
    if fraction.is_empty() {
        format!("{whole:0>1}")
    } else {
        format!("'{whole:0>1}.{:0>1}'", fraction.trim_end_matches('0'))
    }
}

impl<'a> ClauseTokens<'a> {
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

    /// The arguments of the name that was just read, if it has any.
    pub(super) fn arguments(&mut self, name: Span) -> Result<Vec<String>, Problem> {
        if !self.is_applied(name) {
            return Ok(Vec::new());
        }
        self.expect("(")?;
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
        while let Some(next) = self.tokens.first() {
            let postfix = self.operators.find(next, Fixity::Postfix);
            let infix = self.operators.find(next, Fixity::Infix);
            let (operator, is_infix) = match (infix, postfix) {
                (Some(infix), postfix) if postfix.is_none() || self.has_operand_at(1) => {
                    (infix, true)
                }
                (_, Some(postfix)) => (postfix, false),
                _ if let Some(guessed) = undeclared_infix(next) => {
                    self.undeclared.get_or_insert(next.span);
                    (guessed, true)
                }
                _ => break,
            };
            if operator.level > loosest {
                break;
            }
            self.deeper()?;
            let name = atom(self.next()?.name().unwrap_or_default());
            left = if is_infix {
                format!("[{name},{left},{}]", self.term(operator.last_operand)?)
            } else {
                format!("[{name},{left}]")
            };
        }
        self.depth = depth;
        Ok(left)
    }

    fn operand(&mut self) -> Result<String, Problem> {
        let token = self.next()?;
        match (&token.kind, token.sign()) {
            // Each anonymous variable is a new one.
            (TokenKind::Variable(name), _) if name == "_" => {
                Ok(format!("?any{}", token.span.start))
            }
            (TokenKind::Variable(name), _) => Ok(format!("?{name}")),
            (TokenKind::Text(text), _) => Ok(format!("['\"',{}]", atom(text))),
            (TokenKind::Number(digits), _) => Ok(number(digits)),
            // The atom '1' is not the number 1.
            (TokenKind::Atom(name), _) if is_number(name) && !self.is_applied(token.span) => {
                Ok(format!("['\\'',{}]", atom(name)))
            }
            (TokenKind::Atom(name) | TokenKind::Sign(name), _) if token.name().is_some() => {
                let prefix = match self.operators.find(token, Fixity::Prefix) {
                    None if matches!(token.kind, TokenKind::Sign(_)) => Some(200),
                    known => known.map(|operator| operator.last_operand),
                };
                if let Some(loosest) = prefix
                    && !self.is_applied(token.span)
                    && self.has_operand_at(0)
                {
                    return Ok(format!("[{},{}]", atom(name), self.term(loosest)?));
                }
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
            _ => Err(Problem::syntax(token.span, "expected a term")),
        }
    }

    /// Whether the name that was just read has arguments.
    fn is_applied(&self, name: Span) -> bool {
        self.tokens
            .first()
            .is_some_and(|next| next.sign() == "(" && next.span.start == name.end)
    }

    /// Whether a term starts so many tokens ahead.
    fn has_operand_at(&self, place: usize) -> bool {
        self.tokens.get(place).is_some_and(|next| {
            let is = |fixity| self.operators.find(next, fixity).is_some();
            let is_only_infix = is(Fixity::Infix) && !is(Fixity::Prefix);
            !is_only_infix && !matches!(next.sign(), "," | ")" | "]" | "|")
        })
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
