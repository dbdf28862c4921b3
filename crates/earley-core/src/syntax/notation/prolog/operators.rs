//! Prolog's operators: SWI-Prolog's own, and those that a file declares with `op/3`.

use hashbrown::HashMap;

use super::lexer::{Token, TokenKind};
use crate::syntax::diagnostic::Problem;

const STANDARD: [(u32, &str, &str); 11] = [
    (1100, "xfy", ";"),
    (1050, "xfy", "-> *->"),
    (900, "fy", "\\+"),
    (800, "xfx", ":="),
    (
        700,
        "xfx",
        "= \\= == \\== < > =< >= =.. =:= =\\= @< @> @=< @>= =@= \\=@= is as >:< :<",
    ),
    (600, "xfy", ":"),
    (500, "yfx", "+ - /\\ \\/"),
    (400, "yfx", "* / // << >> mod rem div rdiv xor"),
    (200, "xfx", "**"),
    (200, "xfy", "^"),
    (200, "fy", "- + \\"),
];

/// Where an operator stands.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Fixity {
    Prefix,
    Infix,
    Postfix,
}

/// A higher level binds more loosely.
#[derive(Clone, Copy)]
pub(super) struct PrologOperator {
    pub(super) level: u32,
    /// The loosest level of its last operand.
    pub(super) last_operand: u32,
}

pub(super) struct Operators(HashMap<(String, Fixity), PrologOperator>);

impl Operators {
    pub(super) fn standard() -> Self {
        let mut operators = Self(HashMap::new());
        for (level, kind, names) in STANDARD {
            for name in names.split(' ') {
                operators.set(level, kind, name);
            }
        }
        operators
    }

    /// Says whether `kind` is one of Prolog's. The level 0 removes an operator.
    fn set(&mut self, level: u32, kind: &str, name: &str) -> bool {
        let fixity = match kind {
            "fy" | "fx" => Fixity::Prefix,
            "xfx" | "xfy" | "yfx" => Fixity::Infix,
            "xf" | "yf" => Fixity::Postfix,
            _ => return false,
        };
        if level == 0 {
            self.0.remove(&(name.to_owned(), fixity));
        } else {
            let last_operand = level - u32::from(!kind.ends_with('y'));
            self.0.insert(
                (name.to_owned(), fixity),
                PrologOperator {
                    level,
                    last_operand,
                },
            );
        }
        true
    }

    pub(super) fn find(&self, token: &Token, fixity: Fixity) -> Option<PrologOperator> {
        self.0.get(&(token.name()?.to_owned(), fixity)).copied()
    }

    /// Takes in each `op(…)` of a directive, and says whether there was one.
    pub(super) fn declare(&mut self, directive: &[Token]) -> Result<bool, Problem> {
        let mut has_any = false;
        for (place, pair) in directive.windows(2).enumerate() {
            if pair[0].name() != Some("op") || pair[1].sign() != "(" {
                continue;
            }
            has_any = true;
            let unreadable = || {
                Problem::syntax(
                    pair[0].span,
                    "expected a declaration such as op(400, yfx, @)",
                )
            };
            let [level, _, kind, _, names @ ..] = &directive[place + 2..] else {
                return Err(unreadable());
            };
            let level = match &level.kind {
                TokenKind::Number(digits) => digits.parse().ok().filter(|&level| level <= 1200),
                _ => None,
            };
            let (level, kind) = level.zip(kind.name()).ok_or_else(unreadable)?;
            let names = names.iter().take_while(|token| token.sign() != ")");
            for name in names.filter_map(Token::name) {
                if !self.set(level, kind, name) {
                    return Err(unreadable());
                }
            }
        }
        Ok(has_any)
    }
}
