//! A syntax tree to rules: decides what each token names.

use std::borrow::Cow;

use super::heads::HeadSyntax;
use super::lexer::{Token, TokenKind};
use super::tree::{RuleSyntax, SyntaxTree};
use super::{doubts, operators, patterns};
use crate::support::spelling;
use crate::syntax::diagnostic::Problem;
use crate::syntax::features::{self, FeatureRules, Written};
use crate::syntax::notation::Draft;
use crate::syntax::notation::expansion::expansions;
use crate::syntax::rules::{
    HeadLine, HeadName, Nonterminal, Part, RuleSet, Symbol, Terminal, pattern,
};

struct NameResolver<'a> {
    text: &'a str,
    quotes_words: bool,
    has_features: bool,
    rules: RuleSet,
    /// The first so many non-terminals are those with rules.
    defined: usize,
    notes: Vec<Problem>,
    errors: Vec<Problem>,
}

pub(super) fn resolve(text: &str, tree: SyntaxTree, start_override: Option<&str>) -> Draft {
    let SyntaxTree {
        rules: written,
        parts,
        directives,
        quotes_words,
        has_features,
        errors,
        notes,
        ..
    } = tree;
    let mut resolver = NameResolver {
        text,
        quotes_words,
        has_features,
        rules: RuleSet::default(),
        defined: 0,
        notes,
        errors,
    };
    resolver.rules.is_of_characters = directives.is_of_characters;
    // Left sides first, so that a symbol with no rule is known as one when it is met.
    let mut previous = ("", Nonterminal::new(0));
    let mut left_side = |rule: &RuleSyntax| {
        if rule.lhs.span.of(text) != previous.0 {
            previous = (rule.lhs.span.of(text), resolver.nonterminal(rule.lhs));
        }
        previous.1
    };
    let left_sides: Vec<Nonterminal> = written.iter().map(&mut left_side).collect();
    resolver.defined = resolver.rules.nonterminals.len();
    let mut features = has_features.then(FeatureRules::default);
    if let Some(features) = &mut features {
        let tokens = written.iter().flat_map(|rule| {
            [rule.lhs]
                .into_iter()
                .chain(parts[rule.body.clone()].iter().filter_map(Part::symbol))
        });
        let note = features.survey(
            tokens
                .filter(|token| token.kind == TokenKind::Category)
                .map(|token| resolver.written(token)),
        );
        resolver.notes.extend(note);
    }
    let mut body = Vec::new();
    let mut with_prec = Vec::new();
    for (rule, lhs) in written.iter().zip(left_sides) {
        let first_number = resolver.rules.rules.len() as u32;
        let parts = &parts[rule.body.clone()];
        if let Some(features) = &mut features {
            let outcome = resolver.feature_rule(features, lhs, rule, parts);
            resolver.errors.extend(outcome.err());
        } else {
            for part in parts {
                match *part {
                    Part::Symbol(token)
                        if directives.is_of_characters && token.kind == TokenKind::Quoted =>
                    {
                        let characters = token.unquoted(text).chars();
                        body.extend(characters.clone().map(|character| {
                            Part::Symbol(resolver.rules.character(character).into())
                        }));
                        if characters.clone().count() > 1
                            && parts.iter().any(|part| part.symbol().is_none())
                        {
                            body.push(Part::Sequence(characters.count() as u32));
                        }
                    }
                    _ => body.push(part.map(|token| resolver.symbol(token))),
                }
            }
            resolver
                .rules
                .push(lhs, body.drain(..), rule.weight, rule.span);
        }
        if let Some(operator) = rule.precedence {
            with_prec.extend(
                (first_number..resolver.rules.rules.len() as u32).map(|number| (number, operator)),
            );
        }
    }
    resolver.rules.precedence = operators::resolve(
        text,
        &resolver.rules,
        &directives.levels,
        &with_prec,
        &mut resolver.errors,
    );
    resolver.rules.heads = directives
        .heads
        .iter()
        .map(|line| resolver.head_line(line))
        .collect();
    resolver.rules.directives = directives.others;
    // The fallback stands in for the grammar's own start symbol, and not for one that the user names.
    let fallback = directives.fallback.filter(|_| start_override.is_none());
    resolver.rules.directives.fallback = fallback.map(|token| resolver.nonterminal(token));
    let start_token = directives.start.or(written.first().map(|rule| rule.lhs));
    let (start, category) = match (start_override, start_token) {
        (None, Some(token)) => (resolver.nonterminal(token), resolver.written(token)),
        (name, _) => {
            let name = name.unwrap_or_default();
            let start = resolver.rules.named_start(&resolver.without_features(name));
            (start, Written::nowhere(name))
        }
    };
    if let Some(features) = &mut features {
        resolver.errors.extend(features.finish(category).err());
        features.start_override = start_override.map(str::to_owned);
    }
    Draft {
        features,
        errors: resolver.errors,
        notes: resolver.notes,
        ..Draft::new(resolver.rules, start)
    }
}

impl<'a> NameResolver<'a> {
    fn name(&self, token: Token) -> Cow<'a, str> {
        let text = token.span.of(self.text);
        match token.kind {
            TokenKind::Bracketed => {
                Cow::Owned(spelling::composed(&unescaped(&text[1..text.len() - 1])).into_owned())
            }
            TokenKind::Category
                if let Some(inside) = features::backbone_name(text)
                    .strip_prefix('<')
                    .and_then(|name| name.strip_suffix('>')) =>
            {
                Cow::Owned(spelling::composed(&unescaped(inside)).into_owned())
            }
            _ => self.without_features(text),
        }
    }

    fn without_features<'t>(&self, text: &'t str) -> Cow<'t, str> {
        spelling::composed(if self.has_features {
            features::backbone_name(text)
        } else {
            text
        })
    }

    fn nonterminal(&mut self, token: Token) -> Nonterminal {
        self.rules.nonterminal(&self.name(token), token.span)
    }

    fn has_rule(&self, name: &str) -> bool {
        self.rules
            .nonterminals
            .find(name)
            .is_some_and(|id| (id as usize) < self.defined)
    }

    fn symbol(&mut self, token: Token) -> Symbol {
        let text = token.span.of(self.text);
        match token.kind {
            TokenKind::Quoted if self.rules.is_of_characters => {
                let only = pattern::only_character(token.unquoted(self.text));
                if only.is_none() {
                    self.errors.push(Problem::syntax(
                        token.span,
                        "with features and %characters, each character has quotes of its own",
                    ));
                }
                self.rules.character(only.unwrap_or_default()).into()
            }
            TokenKind::Quoted => self.rules.terminal(token.unquoted(self.text)).into(),
            TokenKind::Pattern => match patterns::terminal(&mut self.rules, text) {
                Ok(terminal) => terminal.into(),
                Err(message) => {
                    self.errors.push(Problem::syntax(token.span, message));
                    self.rules.terminal(text).into()
                }
            },
            TokenKind::Literal => self.rules.terminal(text).into(),
            TokenKind::Name if !self.quotes_words && !self.has_rule(&self.name(token)) => {
                self.unquoted_word(token).into()
            }
            _ => self.nonterminal(token).into(),
        }
    }

    fn unquoted_word(&mut self, token: Token) -> Terminal {
        let text = token.span.of(self.text);
        let known = self.rules.terminals.len();
        let terminal = self.rules.terminal(text);
        let has_rule = |name: &str| self.has_rule(name);
        if let Some(doubt) = (terminal.index() == known)
            .then(|| doubts::about(text, has_rule))
            .flatten()
        {
            self.notes
                .push(Problem::note("doubtful-word", token.span, doubt));
        }
        terminal
    }

    /// All rules must have been read.
    fn head_line(&self, line: &HeadSyntax) -> HeadLine {
        let label = |token: Token| HeadName {
            text: match token.kind {
                TokenKind::Bracketed => self.name(token).into_owned(),
                // With features, `name` would cut `S/NP` to `S`, and the line would apply to more than it says.
                _ => spelling::composed(token.span.of(self.text)).into_owned(),
            },
            is_word: false,
            span: token.span,
        };
        let child = |&token: &Token| {
            let mut name = label(token);
            if token.kind == TokenKind::Quoted {
                token.unquoted(self.text).clone_into(&mut name.text);
            }
            let is_bare_word = !self.quotes_words
                && self.rules.nonterminals.find(&name.text).is_none()
                && self.rules.find_word(&name.text).is_some();
            name.is_word = is_bare_word || !token.is_name();
            name
        };
        HeadLine {
            parent: label(line.parent),
            side: line.side,
            searches: line
                .searches
                .iter()
                .map(|names| names.iter().map(child).collect())
                .collect(),
        }
    }

    fn written(&self, token: Token) -> Written<'a> {
        // A name in angle brackets has no features, whatever it holds.
        Written {
            text: if token.kind == TokenKind::Bracketed {
                "_"
            } else {
                token.span.of(self.text)
            },
            span: token.span,
        }
    }

    fn feature_rule(
        &mut self,
        features: &mut FeatureRules,
        lhs: Nonterminal,
        rule: &RuleSyntax,
        parts: &[Part<Token>],
    ) -> Result<(), Problem> {
        if rule.weight.is_some() {
            return Err(Problem::error(
                "weight",
                rule.span,
                "a grammar with features cannot have weights",
            ));
        }
        for tokens in expansions(parts).map_err(|message| Problem::syntax(rule.span, message))? {
            let symbols: Vec<Symbol> = tokens.iter().map(|&token| self.symbol(token)).collect();
            let children = tokens
                .iter()
                .zip(&symbols)
                .map(|(&token, &symbol)| (symbol, self.written(token)));
            features.push(self.written(rule.lhs), children)?;
            self.rules
                .push(lhs, symbols.into_iter().map(Part::Symbol), None, rule.span);
        }
        Ok(())
    }
}

fn unescaped(name: &str) -> String {
    let mut characters = name.chars().peekable();
    let next = || {
        let character = characters.next()?;
        Some(
            characters
                .next_if(|&next| character == '\\' && matches!(next, '\\' | '>' | ' ' | '\t' | '='))
                .unwrap_or(character),
        )
    };
    std::iter::from_fn(next).collect()
}
