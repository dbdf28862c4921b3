//! The lines that start with `%`.

use super::heads::{self, HeadSyntax};
use super::lexer::{Token, TokenKind};
use crate::syntax::diagnostic::Problem;
use crate::syntax::rules::{Associativity, Directives};

/// A grammar's directives, with their symbols still as tokens.
#[derive(Default)]
pub(super) struct DirectiveSyntax {
    pub(super) start: Option<Token>,
    pub(super) fallback: Option<Token>,
    pub(super) others: Directives,
    pub(super) is_of_characters: bool,
    /// The lines that declare operators, the loosest first.
    pub(super) levels: Vec<(Associativity, Vec<Token>)>,
    pub(super) heads: Vec<HeadSyntax>,
}

impl DirectiveSyntax {
    /// Takes in one line, from its `%` on.
    pub(super) fn read(&mut self, text: &str, tokens: &[Token]) -> Result<(), Problem> {
        let whole = tokens[0].span.to(tokens[tokens.len() - 1].span);
        let fail = |message: &str| Err(Problem::syntax(whole, message));
        let name = tokens.get(1).map_or("", |token| token.span.of(text));
        let arguments = tokens.get(2..).unwrap_or_default();
        if let Some(&associativity) = Associativity::ALL
            .iter()
            .find(|kind| kind.keyword() == name)
        {
            if arguments.is_empty() || !arguments.iter().all(Token::can_be_operator) {
                return fail(&format!(
                    "%{name} takes operators with spaces between them, as in %{name} '+' '-'"
                ));
            }
            self.levels.push((associativity, arguments.to_vec()));
            return Ok(());
        }
        match (name, arguments) {
            ("start", [symbol]) if symbol.is_name() => self.start = Some(*symbol),
            ("fallback", [symbol]) if symbol.is_name() => self.fallback = Some(*symbol),
            ("start" | "fallback", _) => return fail(&format!("%{name} takes one symbol")),
            ("annotation", [sign]) if sign.kind == TokenKind::Quoted => {
                self.others.annotation = Some(sign.unquoted(text).to_owned())
            }
            ("helper", [sign]) if sign.kind == TokenKind::Quoted => {
                self.others.helper = Some(sign.unquoted(text).to_owned())
            }
            ("annotation" | "helper", _) => {
                return fail(&format!("%{name} takes one sign in quotes"));
            }
            ("head", _) => self.heads.push(heads::read(text, whole, arguments)?),
            ("shapes", []) => self.others.has_shapes = true,
            ("characters", []) => self.is_of_characters = true,
            ("shapes" | "characters", _) => {
                return fail(&format!("%{name} stands alone on its line"));
            }
            ("include", _) => {
                return fail(
                    "%include is not supported; paste that file's rules here, or delete this line",
                );
            }
            _ => {
                return fail(
                    "the directives are %start, %left, %right, %nonassoc, %precedence, %head, %characters, %annotation, %helper, %shapes and %fallback; a comment starts with #",
                );
            }
        }
        Ok(())
    }
}
