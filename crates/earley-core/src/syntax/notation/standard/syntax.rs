//! Tokens to a syntax tree: finds where each rule starts and ends.

use super::lexer::{self, SlashMode, Token, TokenKind};
use super::tree::SyntaxTree;
use super::{heads, punctuation, right_side, silence};
use crate::syntax::diagnostic::Problem;
use crate::syntax::notation::lines;

pub(super) fn parse(text: &str) -> SyntaxTree {
    let mut tree = SyntaxTree::default();
    let mut tokens = lexer::tokens(text, SlashMode::Quoting, &mut tree.errors);
    let is_directive = |pair: &[Token]| {
        pair[0].kind == TokenKind::Percent && pair[1].span.of(text) == "characters"
    };
    // A quoted word on a `%head` line must not change how the rules are read.
    let quotes_a_word = |line: &[Token]| {
        line.iter().any(|token| token.kind == TokenKind::Quoted) && !heads::is_head_line(text, line)
    };
    tree.quotes_words = tokens
        .split(|token| token.kind == TokenKind::LineEnd)
        .any(quotes_a_word)
        || tokens.windows(2).any(is_directive);
    if !tree.quotes_words && tokens.iter().any(|token| token.kind == TokenKind::Pattern) {
        tree.errors.clear();
        tokens = lexer::tokens(text, SlashMode::Bare, &mut tree.errors);
    }
    tree.has_features = tokens.iter().any(|token| token.kind == TokenKind::Category);
    if tree.quotes_words
        && (tree.has_features || memchr::memmem::find(text.as_bytes(), b"/ ?").is_some())
        && (text.contains(" /") || text.contains("/ "))
    {
        tree.errors.clear();
        tokens = lexer::tokens(text, SlashMode::Spaced, &mut tree.errors);
        tree.has_features = tokens.iter().any(|token| token.kind == TokenKind::Category);
    }
    tree.has_arrow = tokens.iter().any(Token::is_arrow);
    if !tree.quotes_words {
        punctuation::mark_literals(text, &mut tokens, &mut tree.notes);
    }
    let mut statement: Vec<Token> = Vec::new();
    for line in tokens
        .split(|token| token.kind == TokenKind::LineEnd)
        .filter(|line| !line.is_empty())
    {
        if !continues(text, &statement, line) {
            tree.statements(text, &statement);
            statement.clear();
        }
        statement.extend(line);
    }
    tree.statements(text, &statement);
    tree.notes.extend(silence::notes(
        text,
        &tokens,
        tree.quotes_words,
        tree.directives.is_of_characters,
    ));
    tree
}

/// Whether `line` goes on with the rule that `statement` began.
fn continues(text: &str, statement: &[Token], line: &[Token]) -> bool {
    let indent = |token: &Token| {
        text[..token.span.start as usize]
            .bytes()
            .rev()
            .take_while(|b| b" \t".contains(b))
            .count()
    };
    let Some(arrow) = statement.iter().take(6).find(|token| token.is_arrow()) else {
        // BNF often puts the name on a line of its own.
        return statement.len() == 1 && line[0].kind == TokenKind::Defines;
    };
    line[0].kind == TokenKind::Bar
        || (arrow.kind == TokenKind::Defines
            && statement
                .last()
                .is_some_and(|last| last.kind != TokenKind::Mark(b';'))
            && !line
                .iter()
                .any(|token| token.is_arrow() || token.kind == TokenKind::Percent)
            && (indent(&line[0]) > indent(&statement[0])
                || matches!(line[0].kind, TokenKind::Mark(_))))
}

impl SyntaxTree {
    fn statements(&mut self, text: &str, tokens: &[Token]) {
        if tokens.iter().any(|token| token.kind == TokenKind::Broken) {
            return;
        }
        for statement in tokens
            .split(|token| token.kind == TokenKind::Mark(b';'))
            .filter(|statement| !statement.is_empty())
        {
            let outcome = if statement[0].kind == TokenKind::Percent {
                self.directives.read(text, statement)
            } else if self.names_start(text, statement) {
                self.directives.start = Some(statement[0]);
                Ok(())
            } else {
                self.rule(text, statement)
            };
            self.errors.extend(outcome.err());
        }
    }

    /// A first line may be just the start symbol.
    fn names_start(&self, text: &str, statement: &[Token]) -> bool {
        let is_first =
            self.rules.is_empty() && self.errors.is_empty() && self.directives.start.is_none();
        is_first
            && matches!(statement, [only] if only.is_name() && self.has_arrow && text.lines().filter_map(lines::at_arrow).any(|(left, _)| left.trim() == only.span.of(text)))
    }

    fn rule(&mut self, text: &str, tokens: &[Token]) -> Result<(), Problem> {
        let Some(arrow) = tokens.iter().position(Token::is_arrow) else {
            return Err(missing_arrow(text, tokens));
        };
        let lhs = match without_number(text, &tokens[..arrow]) {
            [lhs] if lhs.is_name() => *lhs,
            [] => {
                return Err(Problem::syntax(
                    tokens[arrow].span,
                    "a rule needs a symbol before its arrow",
                ));
            }
            [only] => {
                return Err(Problem::syntax(
                    only.span,
                    "the left side of a rule must be a name; any text is one in <angle brackets>",
                ));
            }
            [first, .., last] => {
                let message = "the left side of a rule must be one symbol; put a name with spaces in <angle brackets>";
                return Err(Problem::syntax(first.span.to(last.span), message));
            }
        };
        right_side::parse(self, text, lhs, tokens[arrow], &tokens[arrow + 1..])
    }
}

/// Drops `1.`, `1)`, `(1)`, `[1]` or a bullet from before a rule's name.
fn without_number<'a>(text: &str, left: &'a [Token]) -> &'a [Token] {
    let [first, .., _] = left else { return left };
    let (label, name) = left.split_at(left.len() - 1);
    let label = first.span.to(label[label.len() - 1].span).of(text);
    let digits = label
        .trim_start_matches(['(', '['])
        .trim_end_matches(['.', ')', ']', ':']);
    let digits = digits
        .strip_suffix(|character: char| character.is_ascii_lowercase())
        .unwrap_or(digits);
    let is_number = digits.starts_with(|character: char| character.is_ascii_digit())
        && digits
            .chars()
            .all(|character| character.is_ascii_digit() || character == '.');
    if is_number || matches!(label, "•" | "◦" | "▪") {
        name
    } else {
        left
    }
}

fn missing_arrow(text: &str, tokens: &[Token]) -> Problem {
    if let Some(sign) = tokens.get(1).filter(|token| {
        matches!(
            token.span.of(text),
            "=" | ":" | ":=" | "=>" | "⇒" | ">" | "-"
        )
    }) {
        return Problem::syntax(
            sign.span,
            format!("{} is not an arrow; write -> or ::=", sign.span.of(text)),
        );
    }
    let message = match tokens[0].kind {
        TokenKind::Bar => "this line starts with |, but no rule comes before it",
        _ => {
            "this line has no arrow; to go on with the rule above, start it with | or end that line with \\"
        }
    };
    Problem::syntax(tokens[0].span.to(tokens[tokens.len() - 1].span), message)
}
