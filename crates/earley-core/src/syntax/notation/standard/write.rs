//! Symbols and rules back to text.

use super::is_bare_name;
use crate::support::spelling::is_space;
use crate::syntax::rules::{HeadLine, HeadName, Part, RuleSet, StoredRule, Symbol, pattern};

/// A name as the reader takes it: bare where it can be, else in angle brackets.
pub(crate) fn name(name: &str) -> String {
    if is_bare_name(name) {
        name.to_owned()
    } else {
        // `< ` and `<= ` would read as operators.
        let guard = if name.starts_with([' ', '\t']) || name.starts_with("= ") {
            "\\"
        } else {
            ""
        };
        format!(
            "<{guard}{}>",
            name.replace('\\', "\\\\").replace('>', "\\>")
        )
    }
}

/// Whether a name reads back as one even if it has no rule, in a grammar that quotes its words.
pub(crate) fn is_ordinary_name(name: &str) -> bool {
    name.starts_with(char::is_alphabetic)
        && name
            .chars()
            .all(|sign| sign.is_alphanumeric() || "_-".contains(sign))
}

/// A word in quotes that it does not hold.
pub(crate) fn quoted(word: &str) -> String {
    match (word.contains('\''), word.contains('"')) {
        (false, _) => format!("'{word}'"),
        (true, false) => format!("\"{word}\""),
        // Quotes have no escapes, but a curly apostrophe spells the same word as a straight one.
        (true, true) => format!("'{}'", word.replace('\'', "’")),
    }
}

pub(crate) fn symbol(rules: &RuleSet, symbol: Symbol) -> String {
    match symbol {
        Symbol::Nonterminal(_) => name(rules.name(symbol)),
        Symbol::Terminal(terminal) if rules.pattern(terminal).is_some() => {
            rules.name(symbol).to_owned()
        }
        // Quotes have no escapes, so a character that cannot be seen is written as a pattern.
        Symbol::Terminal(_) => match pattern::only_character(rules.name(symbol)) {
            Some(only)
                if rules.is_of_characters
                    && (only.is_control() || (is_space(only) && only != ' ')) =>
            {
                format!("/{}/", pattern::escaped(only))
            }
            _ => quoted(rules.name(symbol)),
        },
    }
}

/// A right-hand side in pieces, one for each symbol, with the brackets and operators that touch it.
pub(crate) fn pieces(body: &[Part], show: impl Fn(Symbol) -> String) -> Vec<String> {
    let mut pieces: Vec<String> = Vec::new();
    // Each operand is the pieces from its index up to the next operand, and says whether it is one unit.
    let mut operands: Vec<(usize, bool)> = Vec::new();
    let wrap = |pieces: &mut [String], open: &str, close: &str| {
        if let Some(first) = pieces.first_mut() {
            first.insert_str(0, open);
        }
        if let Some(last) = pieces.last_mut() {
            last.push_str(close);
        }
    };
    for part in body {
        let taken = operands.split_off(operands.len() - part.operands());
        let (first, is_unit) = taken.first().copied().unwrap_or((pieces.len(), false));
        match *part {
            Part::Symbol(symbol) => pieces.push(show(symbol)),
            Part::Sequence(_) => {}
            Part::Choice(_) => {
                for &(start, _) in taken[1..].iter() {
                    pieces[start].insert_str(0, "| ");
                }
                wrap(&mut pieces[first..], "{", "}");
            }
            Part::Optional => wrap(&mut pieces[first..], "(", ")"),
            Part::Star | Part::Plus => {
                if !is_unit {
                    wrap(&mut pieces[first..], "{", "}");
                }
                wrap(
                    &mut pieces[first..],
                    "",
                    if *part == Part::Star { "*" } else { "+" },
                );
            }
        }
        operands.push((first, matches!(part, Part::Symbol(_) | Part::Choice(_))));
    }
    pieces
}

/// A rule without its weight.
pub(crate) fn rule(rules: &RuleSet, rule: &StoredRule) -> String {
    let mut words = vec![name(rules.name(rule.lhs)), "->".to_owned()];
    words.extend(pieces(rules.body(rule), |part| symbol(rules, part)));
    words.join(" ")
}

pub(crate) fn head_name(written: &HeadName) -> String {
    if written.is_word {
        quoted(&written.text)
    } else {
        name(&written.text)
    }
}

pub(crate) fn head_line(line: &HeadLine) -> String {
    let mut text = format!("%head {} {}", head_name(&line.parent), line.side.keyword());
    for names in &line.searches {
        text.push(' ');
        text.push_str(&names.iter().map(head_name).collect::<Vec<_>>().join("|"));
    }
    text
}
