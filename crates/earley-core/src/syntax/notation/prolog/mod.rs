//! Prolog's grammar rules. A symbol's arguments become the features `ARG1`, `ARG2` and so on.

mod lexer;
mod terms;

use hashbrown::HashMap;

use super::draft::Reading;
use super::expansion::expansions;
use super::nesting::Nesting;
use super::sheet::Sheet;
use super::{lines, write};
use crate::syntax::diagnostic::{Problem, Span};
use crate::syntax::features::{FeatureRules, Written};
use crate::syntax::rules::{Nonterminal, Part, RightSide, Symbol};
use lexer::{Kind, Token};
use terms::Cursor;

const GOALS: &str =
    "a goal in braces is a program, which is not run; write out the rules that it stands for";

/// One use of a non-terminal.
struct Call {
    symbol: Nonterminal,
    arguments: Vec<String>,
}

/// Until the features are made, a non-terminal in these rules is the number of a [`Call`].
struct Reader {
    sheet: Sheet,
    calls: Vec<Call>,
    rules: Vec<(Nonterminal, RightSide, Span)>,
}

/// Whether some line ends as a clause does, and some rule has a list, a string or a comma.
pub(super) fn has_clauses(text: &str) -> bool {
    let code = || {
        lines::content(text)
            .filter_map(|line| line.split('%').next())
            .map(str::trim_end)
    };
    let rules = code().filter(|line| line.contains("-->")).count();
    2 * code().filter(|line| line.ends_with('.')).count() > rules
        && code().any(|line| line.contains(['[', ',', '"']))
}

pub(super) fn read(text: &str, start: Option<&str>) -> Reading {
    let tokens = lexer::tokens(text)?;
    let clauses = tokens.split_inclusive(|token| token.kind == Kind::End);
    let is_rule = |clause: &&[Token]| clause.iter().any(|token| token.sign() == "-->");
    let has_strings = clauses
        .clone()
        .filter(is_rule)
        .flat_map(|clause| clause.windows(2))
        .any(|pair| {
            matches!(pair[1].kind, Kind::Text(_)) && matches!(pair[0].sign(), "-->" | ";" | "|")
        });
    let mut reader = Reader {
        sheet: Sheet::new(has_strings),
        calls: Vec::new(),
        rules: Vec::new(),
    };
    for clause in clauses.clone().filter(is_rule) {
        match clause {
            [
                tokens @ ..,
                Token {
                    kind: Kind::End,
                    span,
                },
            ] => reader.rule(&mut Cursor {
                tokens,
                end: *span,
                depth: 0,
            })?,
            _ => {
                return Err(Problem::syntax(
                    clause[0].span,
                    "this rule does not end in a full stop",
                ));
            }
        }
    }
    if let Some(other) = clauses
        .into_iter()
        .find(|clause| !is_rule(clause) && clause[0].sign() != ":-")
    {
        reader.sheet.notes.push(Problem::note(
            "notation",
            other[0].span,
            "clauses without -->, such as this one, were left out",
        ));
    }
    reader.finish(start)
}

impl Reader {
    fn call(
        &mut self,
        name: &str,
        span: Span,
        cursor: &mut Cursor<'_>,
    ) -> Result<Nonterminal, Problem> {
        if name.is_empty() || name.contains('\n') {
            return Err(Problem::syntax(
                span,
                "a name cannot be empty or hold a line break",
            ));
        }
        self.calls.push(Call {
            symbol: self.sheet.name(name, span),
            arguments: cursor.arguments(span)?,
        });
        Ok(Nonterminal::new(self.calls.len() as u32 - 1))
    }

    fn rule(&mut self, cursor: &mut Cursor<'_>) -> Result<(), Problem> {
        let head = cursor.next()?;
        let Kind::Atom(name) = &head.kind else {
            return Err(Problem::syntax(
                head.span,
                "a rule starts with a name in lower case",
            ));
        };
        let lhs = self.call(name, head.span, cursor)?;
        if cursor.eat(",") {
            return Err(Problem::unsupported(
                head.span,
                "words that are pushed back before --> are not context-free; rewrite the rule without them",
            ));
        }
        cursor.expect("-->")?;

        let mut nesting = Nesting::new();
        let mut needs_operand = true;
        while let Ok(token) = cursor.next() {
            let refuse = |what: &str| Err(Problem::unsupported(token.span, what));
            let first_span = token.span;
            let operand = match (&token.kind, token.sign()) {
                (_, "{") => return refuse(GOALS),
                (_, "!") => return refuse("a cut throws parses away, and is not read; delete it"),
                (_, "\\+" | "->") => {
                    return refuse(
                        "negation and if-then are not context-free; rewrite the rule without them",
                    );
                }
                (Kind::Variable(_), _) => {
                    return refuse(
                        "a variable cannot be called; write out the rules that it stands for",
                    );
                }
                (_, "," | ";" | "|") if !needs_operand => {
                    if token.sign() != "," {
                        nesting.end_alternative(token.span);
                    }
                    needs_operand = true;
                    continue;
                }
                (_, ")") if !needs_operand => nesting.close(token.span, |()| true)?.0,
                _ if !needs_operand => {
                    return Err(Problem::syntax(
                        token.span,
                        "expected a comma or a full stop before this",
                    ));
                }
                (_, "(") => {
                    nesting.open((), token.span)?;
                    continue;
                }
                (_, "[") => self.words(cursor)?,
                (Kind::Text(text), _) => self.sheet.word(text),
                (Kind::Atom(name), _) => self.call(name, token.span, cursor)?.into(),
                _ => {
                    return Err(Problem::syntax(
                        token.span,
                        "expected a name, or words in square brackets",
                    ));
                }
            };
            let next_start = cursor
                .tokens
                .first()
                .map_or(cursor.end, |next| next.span)
                .start;
            nesting.push(
                operand,
                Span {
                    start: first_span.start,
                    end: next_start,
                },
            );
            needs_operand = false;
        }
        if needs_operand {
            return Err(Problem::syntax(
                cursor.end,
                "this rule ends too soon; nothing is written []",
            ));
        }
        self.rules.extend(
            nesting
                .finish(head.span)?
                .into_iter()
                .map(|(body, span)| (lhs, body, span)),
        );
        Ok(())
    }

    /// The rest of a list of words.
    fn words(&mut self, cursor: &mut Cursor<'_>) -> Result<RightSide, Problem> {
        let mut words = Vec::new();
        while !cursor.eat("]") {
            if !words.is_empty() {
                cursor.expect(",")?;
            }
            let token = cursor.next()?;
            match &token.kind {
                Kind::Atom(word) | Kind::Text(word) | Kind::Sign(word)
                    if self.sheet.rules.is_of_characters || !word.contains('\n') =>
                {
                    words.push(self.sheet.word(word))
                }
                _ if cursor.tokens.iter().any(|later| later.sign() == "{") => {
                    return Err(Problem::unsupported(token.span, GOALS));
                }
                _ => {
                    return Err(Problem::unsupported(
                        token.span,
                        "a word must be written out: a variable would match any word",
                    ));
                }
            }
        }
        Ok(RightSide::sequence(words))
    }

    fn resolved(&self, symbol: Symbol) -> Symbol {
        symbol
            .nonterminal()
            .map_or(symbol, |call| self.calls[call.index()].symbol.into())
    }

    fn finish(mut self, start: Option<&str>) -> Reading {
        if self.calls.iter().any(|call| !call.arguments.is_empty()) {
            return self.with_features(start);
        }
        for (lhs, body, span) in std::mem::take(&mut self.rules) {
            let parts: Vec<Part> = body
                .parts
                .iter()
                .map(|part| part.map(|symbol| self.resolved(symbol)))
                .collect();
            self.sheet
                .rules
                .push(self.calls[lhs.index()].symbol, parts, None, span);
        }
        self.sheet.finish(start)
    }

    /// Each call as the standard notation writes it, and the start category.
    fn categories(&self) -> (Vec<String>, String) {
        // To Prolog, s and s(X) are two symbols.
        let mut arities: HashMap<Nonterminal, Option<usize>> = HashMap::new();
        for call in &self.calls {
            let only = arities
                .entry(call.symbol)
                .or_insert(Some(call.arguments.len()));
            *only = only.filter(|&arity| arity == call.arguments.len());
        }
        let category = |call: &Call, arguments: &[String]| {
            let mut features: Vec<String> = (1..)
                .zip(arguments)
                .map(|(place, value)| format!("ARG{place}={value}"))
                .collect();
            if arities[&call.symbol].is_none() {
                features.push(format!("ARITY={}", call.arguments.len()));
            }
            let name = write::name(self.sheet.rules.name(call.symbol));
            if features.is_empty() && !name.contains(['<', '/']) {
                name
            } else {
                format!("{name}[{}]", features.join(","))
            }
        };
        (
            self.calls
                .iter()
                .map(|call| category(call, &call.arguments))
                .collect(),
            category(&self.calls[0], &[]),
        )
    }

    fn with_features(mut self, start: Option<&str>) -> Reading {
        let (categories, first) = self.categories();
        let written = |text| Written {
            text,
            span: Span::NOWHERE,
        };
        let mut features = FeatureRules::default();
        for (lhs, body, span) in std::mem::take(&mut self.rules) {
            for symbols in
                expansions(&body.parts).map_err(|message| Problem::syntax(span, message))?
            {
                let text_of = |&symbol: &Symbol| {
                    symbol.nonterminal().map_or_else(
                        || write::symbol(&self.sheet.rules, symbol),
                        |call| categories[call.index()].clone(),
                    )
                };
                let texts: Vec<String> = symbols.iter().map(text_of).collect();
                let children = symbols.iter().zip(&texts).map(|(&symbol, text)| {
                    (
                        symbol,
                        Written {
                            text,
                            span: Span::NOWHERE,
                        },
                    )
                });
                features
                    .push(
                        Written {
                            text: &categories[lhs.index()],
                            span: Span::NOWHERE,
                        },
                        children,
                    )
                    .map_err(|problem| Problem { span, ..problem })?;
                let parts: Vec<Part> = symbols
                    .iter()
                    .map(|&symbol| Part::Symbol(self.resolved(symbol)))
                    .collect();
                self.sheet
                    .rules
                    .push(self.calls[lhs.index()].symbol, parts, None, span);
            }
        }
        features.finish(written(start.unwrap_or(&first)))?;
        let mut draft = self
            .sheet
            .finish(start.map(crate::syntax::features::backbone_name))?;
        draft.features = Some(features);
        Ok(draft)
    }
}
