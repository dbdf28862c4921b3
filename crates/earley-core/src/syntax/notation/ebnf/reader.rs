//! The definitions of an EBNF text to rules.

use hashbrown::HashSet;
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use super::definitions::Definition;
use super::dialect::Dialect;
use super::lexer::{Kind, Token};
use super::sets;
use crate::syntax::diagnostic::{Problem, Span};
use crate::syntax::notation::draft::Reading;
use crate::syntax::notation::nesting::{MOST_NESTING, Nesting, are_a_pair};
use crate::syntax::notation::sheet::Sheet;
use crate::syntax::rules::{RightSide, pattern};

struct Reader<'a> {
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
        Kind::Class(_) | Kind::Sign('.') => true,
        Kind::Word(word) => {
            (!word.is_empty() && word.trim().is_empty()) || word.contains(char::is_control)
        }
        _ => false,
    }
}

pub(super) fn is_quoted(token: &Token) -> bool {
    matches!(&token.kind, Kind::Word(word) if !word.is_empty())
}

pub(super) fn rules(
    mut definitions: Vec<Definition>,
    dialect: Dialect,
    start: Option<&str>,
) -> Reading {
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
    let mut reader = Reader {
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

impl Reader<'_> {
    fn rule(&mut self, definition: &Definition) -> Result<(), Problem> {
        let lhs = self.sheet.name(&definition.name, definition.span);
        let skips_space = self.above_tokens.contains(definition.name.as_str());
        let mut nesting: Nesting<(char, usize)> = Nesting::new();
        let mut times = 1;
        let mut stacked = 0;
        let mut tokens = definition.body.iter().peekable();
        while let Some(token @ &Token { ref kind, span, .. }) = tokens.next() {
            let is_postfix = matches!(kind, Kind::Sign('?' | '*' | '+') | Kind::Counted(..));
            stacked = if is_postfix { stacked + 1 } else { 0 };
            if stacked > MOST_NESTING {
                let message =
                    format!("operators are stacked deeper than the limit of {MOST_NESTING}");
                return Err(Problem::error("too-large", span, message));
            }
            let (operand, span) = match *kind {
                Kind::Sign(',') => continue,
                Kind::Times(count) => {
                    times = count;
                    continue;
                }
                Kind::Sign('|') => {
                    nesting.end_alternative(span);
                    continue;
                }
                Kind::Sign(open @ ('(' | '[' | '{')) => {
                    nesting.open((open, std::mem::replace(&mut times, 1)), span)?;
                    continue;
                }
                Kind::Sign(close @ (')' | ']' | '}')) => {
                    let (inner, (_, before), span) =
                        nesting.close(span, |&(open, _)| are_a_pair(open, close))?;
                    times = before;
                    match close {
                        ')' => (inner, span),
                        ']' => (inner.optional(), span),
                        _ if tokens
                            .next_if(|next| matches!(next.kind, Kind::Sign('+' | '-')))
                            .is_some() =>
                        {
                            (inner.one_or_more(), span)
                        }
                        _ => (inner.zero_or_more(), span),
                    }
                }
                Kind::Sign('?') => (nesting.pop(span)?.optional(), span),
                Kind::Sign('*') => (nesting.pop(span)?.zero_or_more(), span),
                Kind::Sign('+') => (nesting.pop(span)?.one_or_more(), span),
                Kind::Counted(least, most) => (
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
            Kind::Name(name)
                if self
                    .phrases
                    .as_ref()
                    .is_some_and(|phrases| !phrases.contains(name.as_str())) =>
            {
                self.sheet.word(name)
            }
            Kind::Name(name) | Kind::Bracketed(name)
                if self.above_tokens.contains(name.as_str()) =>
            {
                return Ok(self.sheet.name(name, token.span).into());
            }
            Kind::Name(name) | Kind::Bracketed(name) => self.sheet.name(name, token.span).into(),
            Kind::Word(word) => self.sheet.word(word),
            Kind::Class(class) => self.sheet.class(class.clone(), token.span)?,
            Kind::Sign('.') => self
                .sheet
                .class(pattern::range('\0', char::MAX), token.span)?,
            Kind::Set(class, words) => self.set(class, words, token.span)?,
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
