//! Prolog's grammar rules. A symbol's arguments become the features `ARG1`, `ARG2` and so on.

mod lexer;
mod operators;
mod terms;

use hashbrown::HashMap;

use super::draft::DraftResult;
use super::expansion::expansions;
use super::nesting::Nesting;
use super::sheet::Sheet;
use super::{lines, write};
use crate::syntax::diagnostic::{Problem, Span};
use crate::syntax::features::{FeatureRules, Written};
use crate::syntax::rules::{Nonterminal, Part, RightSide, Symbol};
use lexer::{Token, TokenKind};
use operators::Operators;
use terms::ClauseTokens;

const GOALS: &str =
    "a goal in braces is a program, which is not run; write out the rules that it stands for";

/// One use of a non-terminal.
struct Call {
    symbol: Nonterminal,
    arguments: Vec<String>,
}

/// Until the features are made, a non-terminal in these rules is the number of a [`Call`].
struct PrologReader {
    sheet: Sheet,
    calls: Vec<Call>,
    rules: Vec<(Nonterminal, RightSide, Span)>,
}

/// Whether most rules end as a clause does, and some rule has a list, a string or a comma.
pub(super) fn has_clauses(text: &str) -> bool {
    if memchr::memmem::find(text.as_bytes(), b"-->").is_none() {
        return false;
    }
    let code = || {
        lines::content(text)
            .filter_map(|line| line.split('%').next())
            .map(str::trim_end)
    };
    let rules = code().filter(|line| line.contains("-->")).count();
    rules > 0
        && 2 * code().filter(|line| line.ends_with('.')).count() > rules
        && code().any(|line| line.contains(['[', ',', '"', '`']))
}

/// Whether a rule matches characters: it has a string that is no argument and in no list, or a code such as `0'a`.
fn has_characters(text: &str, rule: &[Token]) -> bool {
    // For each open bracket, whether it holds arguments, and whether it is a list.
    let mut open: Vec<(bool, bool)> = Vec::new();
    for pair in rule.windows(2) {
        let (is_argument, is_listed) = open.last().copied().unwrap_or_default();
        match (&pair[1].kind, pair[1].sign()) {
            (_, "(") => open.push((
                is_argument || matches!(pair[0].kind, TokenKind::Atom(_)),
                is_listed,
            )),
            (_, "[") => open.push((is_argument, true)),
            (_, ")" | "]") => _ = open.pop(),
            (TokenKind::Text(_), _) if !is_argument && !is_listed => return true,
            (TokenKind::Number(_), _)
                if !is_argument && pair[1].span.of(text).starts_with("0'") =>
            {
                return true;
            }
            _ => {}
        }
    }
    false
}

/// Whether a directive only tells Prolog how to load or run the rules.
fn changes_no_rule(directive: &[Token]) -> bool {
    const NAMES: [&str; 8] = [
        "module",
        "use_module",
        "dynamic",
        "discontiguous",
        "table",
        "set_prolog_flag",
        "encoding",
        "style_check",
    ];
    directive
        .get(1)
        .and_then(Token::name)
        .is_some_and(|name| NAMES.contains(&name))
}

pub(super) fn read(text: &str, start: Option<&str>) -> DraftResult {
    let tokens = lexer::tokens(text)?;
    let clauses = tokens.split_inclusive(|token| token.kind == TokenKind::End);
    let is_directive = |clause: &[Token]| matches!(clause[0].sign(), ":-" | "?-");
    let is_rule = |clause: &[Token]| {
        !is_directive(clause) && clause.iter().any(|token| token.sign() == "-->")
    };
    let is_of_characters = clauses
        .clone()
        .any(|clause| is_rule(clause) && has_characters(text, clause));
    let mut reader = PrologReader {
        sheet: Sheet::new(is_of_characters),
        calls: Vec::new(),
        rules: Vec::new(),
    };
    let mut operators = Operators::standard();
    let (mut left_out, mut undeclared) = (None, None);
    for clause in clauses {
        match clause.split_last() {
            _ if is_directive(clause)
                && (operators.declare(clause)? || changes_no_rule(clause)) => {}
            _ if !is_rule(clause) => left_out = left_out.or(Some(clause[0].span)),
            Some((last, tokens)) if last.kind == TokenKind::End => {
                let mut cursor = ClauseTokens {
                    tokens,
                    end: last.span,
                    depth: 0,
                    operators: &operators,
                    undeclared,
                };
                reader.rule(&mut cursor)?;
                undeclared = cursor.undeclared;
            }
            _ => {
                return Err(Problem::syntax(
                    clause[0].span,
                    "this rule does not end in a full stop",
                ));
            }
        }
    }
    let has_string_as_argument = reader
        .calls
        .iter()
        .flat_map(|call| &call.arguments)
        .any(|argument| argument.contains("['\"',"));
    let flag = tokens
        .iter()
        .find(|token| token.name() == Some("double_quotes"));
    for (span, message) in [
        (
            flag.filter(|_| has_string_as_argument)
                .map(|flag| flag.span),
            "this flag is not followed: a string in an argument matches only the same string, and no list",
        ),
        (
            left_out,
            "clauses without -->, such as this one, were left out",
        ),
        (
            undeclared,
            "no op/3 declares this operator, so how it groups was guessed",
        ),
    ] {
        reader
            .sheet
            .notes
            .extend(span.map(|span| Problem::note("notation", span, message)));
    }
    reader.finish(start)
}

impl PrologReader {
    fn call(
        &mut self,
        name: &str,
        span: Span,
        cursor: &mut ClauseTokens<'_>,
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

    fn rule(&mut self, cursor: &mut ClauseTokens<'_>) -> Result<(), Problem> {
        let head = cursor.next()?;
        let TokenKind::Atom(name) = &head.kind else {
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
                (TokenKind::Variable(_), _) => {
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
                (_, ")") if !needs_operand => nesting.close(')', token.span)?.0,
                _ if !needs_operand => {
                    return Err(Problem::syntax(
                        token.span,
                        "expected a comma or a full stop before this",
                    ));
                }
                (_, "(") => {
                    nesting.open('(', (), token.span)?;
                    continue;
                }
                (_, "[") => self.words(cursor)?,
                (TokenKind::Text(text), _) => self.sheet.word(text),
                (TokenKind::Atom(name), _) => self.call(name, token.span, cursor)?.into(),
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
    fn words(&mut self, cursor: &mut ClauseTokens<'_>) -> Result<RightSide, Problem> {
        let mut words = Vec::new();
        while !cursor.eat("]") {
            if !words.is_empty() {
                cursor.expect(",")?;
            }
            let token = cursor.next()?;
            match &token.kind {
                TokenKind::Number(code) if self.sheet.rules.is_of_characters => {
                    let character = code.parse().ok().and_then(char::from_u32);
                    let character = character.ok_or_else(|| {
                        Problem::syntax(token.span, "this is the code of no character")
                    })?;
                    words.push(self.sheet.word(&character.to_string()));
                }
                TokenKind::Atom(word)
                | TokenKind::Number(word)
                | TokenKind::Text(word)
                | TokenKind::Sign(word)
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

    /// Adds a rule to the sheet, with each call replaced by the non-terminal that it calls.
    fn add_rule(&mut self, lhs: Nonterminal, body: impl IntoIterator<Item = Part>, span: Span) {
        let called = |call: Nonterminal| self.calls[call.index()].symbol;
        let resolved = |symbol| match symbol {
            Symbol::Nonterminal(call) => called(call).into(),
            word => word,
        };
        let parts = body.into_iter().map(|part| part.map(resolved));
        self.sheet.rules.push(called(lhs), parts, None, span);
    }

    fn finish(mut self, start: Option<&str>) -> DraftResult {
        if self.calls.iter().any(|call| !call.arguments.is_empty()) {
            return self.with_features(start);
        }
        for (lhs, body, span) in std::mem::take(&mut self.rules) {
            self.add_rule(lhs, body.parts, span);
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

    fn with_features(mut self, start: Option<&str>) -> DraftResult {
        let (categories, first) = self.categories();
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
                let written = texts.iter().map(|text| Written::nowhere(text));
                let children = symbols.iter().copied().zip(written);
                features
                    .push(Written::nowhere(&categories[lhs.index()]), children)
                    .map_err(|problem| Problem { span, ..problem })?;
                self.add_rule(lhs, symbols.into_iter().map(Part::Symbol), span);
            }
        }
        features.finish(Written::nowhere(start.unwrap_or(&first)))?;
        let mut draft = self
            .sheet
            .finish(start.map(crate::syntax::features::backbone_name))?;
        draft.features = Some(features);
        Ok(draft)
    }
}
