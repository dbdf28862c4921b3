//! The definitions of an EBNF text to rules.

use hashbrown::HashSet;
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use super::definitions::Definition;
use super::dialect::Dialect;
use super::lexer::{Token, TokenKind};
use super::sets;
use crate::syntax::diagnostic::{Problem, Span};
use crate::syntax::notation::draft::DraftResult;
use crate::syntax::notation::nesting::{MOST_NESTING, Nesting};
use crate::syntax::notation::sheet::Sheet;
use crate::syntax::rules::{RightSide, pattern};

struct EbnfReader<'a> {
    sheet: Sheet,
    /// In a grammar that quotes no word, the names that are not words.
    phrases: Option<HashSet<&'a str>>,
    /// With `@terminals`, the names that are not those of tokens.
    above_tokens: HashSet<&'a str>,
}

pub(super) fn all_tokens(definitions: &[Definition]) -> impl Iterator<Item = &Token> {
    definitions.iter().flat_map(|definition| &definition.body)
}

pub(super) fn is_of_characters(token: &Token) -> bool {
    match &token.kind {
        TokenKind::Class(_) | TokenKind::Sign('.') => true,
        TokenKind::Word(word) => {
            (!word.is_empty() && word.trim().is_empty()) || word.contains(char::is_control)
        }
        _ => false,
    }
}

pub(super) fn is_quoted(token: &Token) -> bool {
    matches!(&token.kind, TokenKind::Word(word) if !word.is_empty())
}

pub(super) fn rules(
    mut definitions: Vec<Definition>,
    dialect: Dialect,
    start: Option<&str>,
) -> DraftResult {
    let mut notes = Vec::new();
    for definition in &mut definitions {
        sets::fill_dots(&mut definition.body, &mut notes)?;
    }
    let mut sheet =
        Sheet::new(dialect == Dialect::Gbnf || all_tokens(&definitions).any(is_of_characters));
    let has_bare_words = dialect == Dialect::Blend
        && !sheet.rules.is_of_characters
        && !all_tokens(&definitions).any(is_quoted);
    sets::carry_out_exceptions(&mut definitions)?;

    let names = || {
        definitions
            .iter()
            .map(|definition| definition.name.as_str())
    };
    let mut above_tokens = HashSet::new();
    if let Some(first) = definitions
        .iter()
        .position(|definition| definition.is_of_a_token)
        && sheet.rules.is_of_characters
    {
        above_tokens.extend(names().take(first));
        let message =
            "white space may follow each token, and a token need not be as long as it can be";
        notes.push(Problem::note("notation", definitions[first].span, message));
    }
    sheet.notes = notes;
    let mut reader = EbnfReader {
        sheet,
        phrases: has_bare_words.then(|| names().collect()),
        above_tokens,
    };
    for definition in &definitions {
        reader.rule(definition)?;
    }
    // The grammars that steer language models start from root, wherever it stands.
    let root = names()
        .find(|&name| name == "root")
        .filter(|_| !dialect.closes_rules());
    reader.sheet.finish(start.or(root))
}

impl EbnfReader<'_> {
    fn rule(&mut self, definition: &Definition) -> Result<(), Problem> {
        let lhs = self.sheet.name(&definition.name, definition.span);
        let skips_space = self.above_tokens.contains(definition.name.as_str());
        let mut nesting: Nesting<usize> = Nesting::new();
        let mut times = 1;
        let mut stacked = 0;
        let mut tokens = definition.body.iter().peekable();
        while let Some(token @ &Token { ref kind, span, .. }) = tokens.next() {
            stacked = if kind.is_postfix() { stacked + 1 } else { 0 };
            if stacked > MOST_NESTING {
                let message =
                    format!("operators are stacked deeper than the limit of {MOST_NESTING}");
                return Err(Problem::error("too-large", span, message));
            }
            let (operand, span) = match *kind {
                TokenKind::Sign(',') => continue,
                TokenKind::Times(count) => {
                    match tokens.peek().map(|next| &next.kind) {
                        // In ISO's EBNF an operand may be empty, and any number of those is empty too.
                        None | Some(TokenKind::Sign(',' | '|' | ')' | ']' | '}')) => {}
                        Some(next) if next.is_postfix() || matches!(next, TokenKind::Times(_)) => {
                            let message = "a name, a word or a bracket must follow this count";
                            return Err(Problem::syntax(span, message));
                        }
                        Some(_) => times = count,
                    }
                    continue;
                }
                TokenKind::Sign('|') => {
                    nesting.end_alternative(span);
                    continue;
                }
                TokenKind::Sign(open @ ('(' | '[' | '{')) => {
                    nesting.open(open, std::mem::replace(&mut times, 1), span)?;
                    continue;
                }
                TokenKind::Sign(close @ (')' | ']' | '}')) => {
                    let (inner, before, span) = nesting.close(close, span)?;
                    times = before;
                    match close {
                        ')' | ']' => (inner, span),
                        _ if tokens
                            .next_if(|next| matches!(next.kind, TokenKind::Sign('+' | '-')))
                            .is_some() =>
                        {
                            (inner.one_or_more(), span)
                        }
                        _ => (inner.zero_or_more(), span),
                    }
                }
                TokenKind::Sign('?') => (nesting.pop(span)?.optional(), span),
                TokenKind::Sign('*') => (nesting.pop(span)?.zero_or_more(), span),
                TokenKind::Sign('+') => (nesting.pop(span)?.one_or_more(), span),
                TokenKind::Counted(least, most) => (
                    self.sheet.repeated(nesting.pop(span)?, least, most, span)?,
                    span,
                ),
                _ => (self.operand(token, skips_space)?, span),
            };
            let times = std::mem::replace(&mut times, 1);
            nesting.push(
                self.sheet.repeated(operand, times, Some(times), span)?,
                span,
            );
        }
        for (alternative, span) in nesting.finish(definition.span)? {
            self.sheet.rule(lhs, alternative, None, span);
        }
        Ok(())
    }

    fn operand(&mut self, token: &Token, skips_space: bool) -> Result<RightSide, Problem> {
        let operand = match &token.kind {
            TokenKind::Name(name)
                if self
                    .phrases
                    .as_ref()
                    .is_some_and(|phrases| !phrases.contains(name.as_str())) =>
            {
                self.sheet.word(name)
            }
            TokenKind::Name(name) | TokenKind::Bracketed(name)
                if self.above_tokens.contains(name.as_str()) =>
            {
                return Ok(self.sheet.name(name, token.span).into());
            }
            TokenKind::Name(name) | TokenKind::Bracketed(name) => {
                self.sheet.name(name, token.span).into()
            }
            TokenKind::Word(word) => self.sheet.word(word),
            TokenKind::Class(class) => self.sheet.class(class.clone(), token.span)?,
            TokenKind::Sign('.') => self
                .sheet
                .class(pattern::range('\0', char::MAX), token.span)?,
            TokenKind::Set(class, words) => self.set(class, words, token.span)?,
            _ => {
                return Err(Problem::syntax(
                    token.span,
                    "this cannot stand here; if it is a word, put it in quotes",
                ));
            }
        };
        if !skips_space {
            return Ok(operand);
        }
        let white_space = ClassUnicode::new(
            [' ', '\t', '\r', '\n'].map(|space| ClassUnicodeRange::new(space, space)),
        );
        Ok(RightSide::sequence([
            operand,
            self.sheet.class(white_space, token.span)?.zero_or_more(),
        ]))
    }

    fn set(
        &mut self,
        class: &ClassUnicode,
        words: &[String],
        span: Span,
    ) -> Result<RightSide, Problem> {
        let mut choices: Vec<RightSide> = words.iter().map(|word| self.sheet.word(word)).collect();
        if self.sheet.rules.is_of_characters && !class.ranges().is_empty() {
            choices.push(self.sheet.class(class.clone(), span)?);
        } else {
            choices.extend(
                class
                    .iter()
                    .flat_map(|range| range.start()..=range.end())
                    .map(|character| self.sheet.word(&character.to_string())),
            );
        }
        if choices.is_empty() {
            return Err(Problem::syntax(span, "this exception leaves nothing"));
        }
        Ok(RightSide::choice(choices))
    }
}
