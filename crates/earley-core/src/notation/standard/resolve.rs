//! A syntax tree to rules: decides what each token names.

use std::borrow::Cow;

use super::doubts;
use super::lexer::{Kind, Token};
use super::syntax::{RuleSyntax, SyntaxTree};
use crate::diagnostic::{Problem, Severity, Span};
use crate::features::{self, FeatureRules, Written};
use crate::notation::Draft;
use crate::rules::{Nonterminal, Part, RuleSet, Symbol, Terminal};
use crate::support::spelling;

/// The most plain rules that the optional parts and choices of one feature rule may stand for.
const MOST_EXPANSIONS: usize = 4096;

struct Resolver<'a> {
    text: &'a str,
    quotes_words: bool,
    has_features: bool,
    rules: RuleSet,
    notes: Vec<Problem>,
}

pub(super) fn resolve(text: &str, tree: SyntaxTree, start_override: Option<&str>) -> Draft {
    let SyntaxTree {
        rules: written,
        parts,
        directives,
        quotes_words,
        has_features,
        mut errors,
        notes,
        ..
    } = tree;
    let mut resolver = Resolver {
        text,
        quotes_words,
        has_features,
        rules: RuleSet::default(),
        notes,
    };
    // Left sides first, so that a symbol with no rule is known as one when it is met.
    let mut previous = ("", Nonterminal::new(0));
    let mut left_side = |rule: &RuleSyntax| {
        if rule.lhs.span.of(text) != previous.0 {
            previous = (rule.lhs.span.of(text), resolver.nonterminal(rule.lhs));
        }
        previous.1
    };
    let left_sides: Vec<Nonterminal> = written.iter().map(&mut left_side).collect();
    let defined = resolver.rules.nonterminals.len();
    let mut features = has_features.then(FeatureRules::default);
    let mut body = Vec::new();
    for (rule, lhs) in written.iter().zip(left_sides) {
        let parts = &parts[rule.body.clone()];
        if let Some(features) = &mut features {
            errors.extend(resolver.feature_rule(features, rule, parts, defined).err());
        } else {
            body.extend(
                parts
                    .iter()
                    .map(|part| part.map(|token| resolver.symbol(token, defined))),
            );
            resolver
                .rules
                .push(lhs, body.drain(..), rule.weight, rule.span);
        }
    }
    resolver.rules.directives = directives.others;
    // The fallback stands in for the grammar's own start symbol, and not for one that the user names.
    let fallback = directives.fallback.filter(|_| start_override.is_none());
    resolver.rules.directives.fallback = fallback.map(|token| resolver.nonterminal(token));
    let start_token = directives.start.or(written.first().map(|rule| rule.lhs));
    let start = match (start_override, start_token) {
        (None, Some(token)) => resolver.nonterminal(token),
        (name, _) => resolver.named_start(name.unwrap_or_default()),
    };
    if let Some(features) = &mut features {
        let written = match (start_override, start_token) {
            (None, Some(token)) => resolver.written(token),
            (name, _) => Written {
                text: name.unwrap_or_default(),
                span: Span::NOWHERE,
            },
        };
        errors.extend(features.finish(written).err());
        features.start_override = start_override.map(str::to_owned);
    }
    Draft {
        features,
        errors,
        notes: resolver.notes,
        ..Draft::new(resolver.rules, start)
    }
}

impl<'a> Resolver<'a> {
    fn name(&self, token: Token) -> Cow<'a, str> {
        let text = token.span.of(self.text);
        match token.kind {
            Kind::Bracketed => {
                Cow::Owned(spelling::composed(&unescaped(&text[1..text.len() - 1])).into_owned())
            }
            Kind::Category
                if let Some(inside) = features::backbone_name(text)
                    .strip_prefix('<')
                    .and_then(|name| name.strip_suffix('>')) =>
            {
                Cow::Owned(spelling::composed(&unescaped(inside)).into_owned())
            }
            _ if self.has_features => spelling::composed(features::backbone_name(text)),
            _ => spelling::composed(text),
        }
    }

    fn nonterminal(&mut self, token: Token) -> Nonterminal {
        self.rules.nonterminal(&self.name(token), token.span)
    }

    fn named_start(&mut self, name: &str) -> Nonterminal {
        let name = spelling::composed(if self.has_features {
            features::backbone_name(name)
        } else {
            name
        });
        let inside = name
            .strip_prefix('<')
            .and_then(|name| name.strip_suffix('>'));
        let name = inside
            .filter(|_| self.rules.nonterminals.find(&name).is_none())
            .unwrap_or(&name);
        self.rules.nonterminal(name, Span::NOWHERE)
    }

    /// The first `defined` non-terminals are those with rules.
    fn has_rule(&self, name: &str, defined: usize) -> bool {
        self.rules
            .nonterminals
            .find(name)
            .is_some_and(|id| (id as usize) < defined)
    }

    fn symbol(&mut self, token: Token, defined: usize) -> Symbol {
        let text = token.span.of(self.text);
        match token.kind {
            Kind::Quoted => self.rules.terminal(token.unquoted(self.text)).into(),
            Kind::Literal => self.rules.terminal(text).into(),
            Kind::Name if !self.quotes_words && !self.has_rule(&self.name(token), defined) => {
                self.unquoted_word(token, defined).into()
            }
            _ => self.nonterminal(token).into(),
        }
    }

    fn unquoted_word(&mut self, token: Token, defined: usize) -> Terminal {
        let text = token.span.of(self.text);
        let known = self.rules.terminals.len();
        let terminal = self.rules.terminal(text);
        let has_rule = |name: &str| self.has_rule(name, defined);
        if let Some(doubt) = (terminal.index() == known)
            .then(|| doubts::about(text, has_rule))
            .flatten()
        {
            self.notes.push(Problem::new(
                Severity::Note,
                "doubtful-word",
                token.span,
                doubt,
            ));
        }
        terminal
    }

    fn written(&self, token: Token) -> Written<'a> {
        // A name in angle brackets has no features, whatever it holds.
        Written {
            text: if token.kind == Kind::Bracketed {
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
        rule: &RuleSyntax,
        parts: &[Part<Token>],
        defined: usize,
    ) -> Result<(), Problem> {
        if rule.weight.is_some() {
            return Err(Problem::error(
                "weight",
                rule.span,
                "a grammar with features cannot have weights",
            ));
        }
        let lhs = self.nonterminal(rule.lhs);
        for tokens in expansions(parts).map_err(|message| Problem::syntax(rule.span, message))? {
            let symbols: Vec<Symbol> = tokens
                .iter()
                .map(|&token| self.symbol(token, defined))
                .collect();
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

/// Every plain right-hand side that optional parts and choices allow.
fn expansions(parts: &[Part<Token>]) -> Result<Vec<Vec<Token>>, String> {
    let too_many =
        || format!("the optional parts of this rule stand for more than {MOST_EXPANSIONS} rules");
    let sequence = |operands: Vec<Vec<Vec<Token>>>| {
        operands
            .into_iter()
            .try_fold(
                vec![Vec::new()],
                |mut heads: Vec<Vec<Token>>, tails| match &tails[..] {
                    [only] => {
                        for head in heads.iter_mut() {
                            head.extend(only);
                        }
                        Ok(heads)
                    }
                    _ if heads.len() * tails.len() > MOST_EXPANSIONS => Err(too_many()),
                    _ => Ok(heads
                        .iter()
                        .flat_map(|head| tails.iter().map(move |tail| [&head[..], tail].concat()))
                        .collect()),
                },
            )
    };
    let mut stack: Vec<Vec<Vec<Token>>> = Vec::new();
    for part in parts {
        let mut take = |count: u32| stack.split_off(stack.len() - count as usize);
        let operand = match *part {
            Part::Symbol(token) => vec![vec![token]],
            Part::Sequence(count) => sequence(take(count))?,
            Part::Choice(count) => take(count).concat(),
            Part::Optional => [take(1).concat(), vec![Vec::new()]].concat(),
            Part::Star | Part::Plus => {
                return Err(
                    "a grammar with features cannot have * or +; write a recursive rule".into(),
                );
            }
        };
        stack.push(operand);
    }
    sequence(stack)
}
