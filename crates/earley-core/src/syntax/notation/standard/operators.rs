//! Decides which symbols the operators of `%left`, `%right`, `%nonassoc` and `%prec` are.

use super::lexer::{Token, TokenKind};
use super::write;
use crate::syntax::diagnostic::Problem;
use crate::syntax::rules::{Associativity, Operator, Precedence, RuleSet, Symbol};

/// `named` has the number of each rule with `%prec`, and what follows that. All rules must have been read.
pub(super) fn resolve(
    text: &str,
    rules: &RuleSet,
    levels: &[(Associativity, Vec<Token>)],
    named: &[(u32, Token)],
    errors: &mut Vec<Problem>,
) -> Precedence {
    let mut precedence = Precedence::default();
    for (level, (associativity, tokens)) in levels.iter().enumerate() {
        precedence.levels.push(*associativity);
        for &token in tokens {
            let operator = operator(text, rules, token, level);
            if place_of(&precedence, &operator).is_some() {
                errors.push(Problem::syntax(
                    token.span,
                    format!("the precedence of {} is declared twice", operator.written),
                ));
            }
            precedence.operators.push(operator);
        }
    }
    for &(rule, token) in named {
        let operator = operator(text, rules, token, 0);
        if let Some(place) = place_of(&precedence, &operator) {
            precedence.of_rules.insert(rule, place);
        } else {
            errors.push(Problem::syntax(
                token.span,
                format!(
                    "{} is on no %left, %right or %nonassoc line",
                    operator.written
                ),
            ));
        }
    }
    precedence
}

fn place_of(precedence: &Precedence, wanted: &Operator) -> Option<usize> {
    precedence
        .operators
        .iter()
        .position(|operator| operator.written == wanted.written)
}

fn operator(text: &str, rules: &RuleSet, token: Token, level: usize) -> Operator {
    let whole = token.span.of(text);
    let name = if matches!(token.kind, TokenKind::Quoted | TokenKind::Bracketed) {
        token.unquoted(text)
    } else {
        whole
    };
    let word = |word: &str| rules.find_word(word).map(Symbol::from);
    let phrase = rules.find_nonterminal(name).filter(|_| token.is_name());
    let symbols: Option<Vec<Symbol>> = match phrase {
        Some(phrase) => Some(vec![phrase.into()]),
        None if token.kind == TokenKind::Pattern => rules
            .pattern_written_as(whole)
            .map(|terminal| vec![terminal.into()]),
        None if rules.is_of_characters => name
            .chars()
            .map(|character| word(character.encode_utf8(&mut [0; 4])))
            .collect(),
        None => word(name).map(|symbol| vec![symbol]),
    };
    let written = match symbols.as_deref() {
        Some(&[only]) => write::symbol(rules, only),
        None if token.is_name() => write::name(name),
        _ => write::quoted(name),
    };
    Operator {
        symbols: symbols.unwrap_or_default(),
        written,
        span: token.span,
        level,
    }
}
