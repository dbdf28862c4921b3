//! A fast path for large grammars that a program wrote, which use little of the notation.
//!
//! ```text
//! # A comment has a line of its own.
//! %start S
//! S -> NP VP [1.0]
//! NP -> "dogs" [0.5] | 'cats' [0.5]
//! ```
//!
//! If every line is like one of those, each piece between spaces says what it is. The rules can then be built straight
//! from the text, with no tokens and no syntax tree. At anything else this reader gives up, and the full one starts afresh.
//! So it never reports an error, and what it does accept it must read exactly as the full reader does.

use crate::syntax::diagnostic::Span;
use crate::syntax::notation::Draft;
use crate::syntax::rules::{Nonterminal, Part, RuleSet};

use super::lexer::{plain_length, weight_value};

/// A low guess at the text that one symbol of a rule takes. Room that is not used takes no memory.
const BYTES_FOR_A_SYMBOL: usize = 16;

/// A line that has an arrow.
struct RuleLine {
    lhs: Nonterminal,
    line: Span,
}

pub(super) fn read(text: &str) -> Option<Draft> {
    let mut rules = RuleSet::default();
    let mut lines: Vec<RuleLine> = Vec::new();
    let mut start = None;
    // Left sides come first, so that symbols get the numbers that the full reader gives them.
    let mut previous = "";
    let mut line_start = 0;
    for line_end in memchr::memchr_iter(b'\n', text.as_bytes()).chain([text.len()]) {
        let line = &text[std::mem::replace(&mut line_start, line_end + 1)..line_end];
        if line.is_empty() || line.starts_with('#') {
            continue;
        }
        if let Some(rest) = line.strip_prefix("%start ") {
            let name =
                name(rest).filter(|&name| name == rest.trim_end_matches(' ') && start.is_none());
            start = Some(name?);
            continue;
        }
        let name = name(line).filter(|name| line[name.len()..].starts_with(" -> "))?;
        let lhs = match lines.last() {
            Some(last) if name == previous => last.lhs,
            _ => rules.nonterminal(name, Span::within(text, name)),
        };
        previous = name;
        lines.push(RuleLine {
            lhs,
            line: Span::within(text, line),
        });
    }

    let mut body = Vec::new();
    rules.reserve(lines.len(), text.len() / BYTES_FOR_A_SYMBOL);
    for line in &lines {
        read_alternatives(text, line, &mut body, &mut rules)?;
    }
    // Where no word is quoted, a name that has no rule is a word.
    if rules.terminals.len() == 0 {
        return None;
    }
    let start = match start {
        Some(name) => rules.nonterminal(name, Span::within(text, name)),
        None => lines.first()?.lhs,
    };
    Some(Draft::new(rules, start))
}

/// The letters, digits and underscores that `text` starts with, if there are any.
fn name(text: &str) -> Option<&str> {
    Some(&text[..plain_length(text.as_bytes())]).filter(|name| !name.is_empty())
}

/// The length of the piece that runs from the first character of `text` to `close`, if that is ASCII and has no space.
fn enclosed_length(text: &str, close: u8) -> Option<usize> {
    let inside = text
        .bytes()
        .skip(1)
        .take_while(|&byte| byte != close && byte.is_ascii_graphic())
        .count();
    (inside > 0 && text.as_bytes().get(1 + inside) == Some(&close)).then_some(inside + 2)
}

/// Adds a rule for each alternative of a line. `body` is working space.
fn read_alternatives(
    text: &str,
    line: &RuleLine,
    body: &mut Vec<Part>,
    rules: &mut RuleSet,
) -> Option<()> {
    let mut rest = &line.line.of(text)[rules.name(line.lhs).len() + " ->".len()..];
    // The span of the first alternative includes the left side.
    let mut span = Some(line.line);
    let mut weight = None;
    loop {
        let after_spaces = rest.trim_start_matches(' ');
        if after_spaces.len() == rest.len() && !rest.is_empty() {
            return None;
        }
        rest = after_spaces;
        let piece = match rest.bytes().next() {
            None | Some(b'|') => {
                if body.is_empty() {
                    return None;
                }
                rules.push(line.lhs, body.drain(..), weight.take(), span.take()?);
                match rest.strip_prefix('|') {
                    Some(after) => rest = after,
                    None => return Some(()),
                }
                continue;
            }
            _ if weight.is_some() => return None,
            Some(b'[') => {
                let piece = &rest[..enclosed_length(rest, b']')?];
                let is_decimal = piece.len() < 40
                    && piece[1..].starts_with(|first: char| first.is_ascii_digit());
                weight = Some(weight_value(piece).filter(|_| is_decimal)?);
                piece
            }
            Some(quote @ (b'"' | b'\'')) => {
                let piece = &rest[..enclosed_length(rest, quote)?];
                body.push(Part::Symbol(
                    rules.terminal(&piece[1..piece.len() - 1]).into(),
                ));
                piece
            }
            Some(_) => {
                let piece = name(rest)?;
                body.push(Part::Symbol(
                    rules.nonterminal(piece, Span::within(text, piece)).into(),
                ));
                piece
            }
        };
        let own = Span::within(text, piece);
        span = Some(span.unwrap_or(own).to(own));
        rest = &rest[piece.len()..];
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::super::{resolve, syntax};
    use super::*;

    /// Mostly simple lines, with a few pieces that mean something else to the full reader.
    fn text() -> impl Strategy<Value = String> {
        let name = || "[AB_1e]{1,2}";
        let piece = prop_oneof![
            30 => name(),
            20 => r##""[ab'#|/?\\]{1,3}"|'[aA"\[%]{1,2}'"##,
            3 => r"\[(0\.5|1|1e-3|1e|2\.|-1|inf|\.5|1=2)\]",
            6 => r"\|",
            1 => r#"[ab'"|#;*+?(),/<>%\\ é-]{0,3}"#,
        ];
        let gap = prop_oneof![30 => " ", 2 => "  ", 1 => "", 1 => "\t"];
        let rule = (name(), prop::collection::vec((gap, piece), 1..5), " ?").prop_map(
            |(lhs, pieces, end)| {
                let body: String = pieces
                    .into_iter()
                    .map(|(gap, piece)| gap + &piece)
                    .collect();
                format!("{lhs} ->{body}{end}")
            },
        );
        let line = prop_oneof![12 => rule, 2 => "(#[a' /?é\\\\]{0,5})?", 2 => "%start [AB1]{1,2} ?", 1 => "[A|% ]{1,3}"];
        (prop::collection::vec(line, 1..4), "\n?").prop_map(|(lines, end)| lines.join("\n") + &end)
    }

    fn content(draft: &Draft) -> String {
        let rules = &draft.rules;
        let bodies: Vec<_> = rules
            .rules
            .iter()
            .map(|rule| (rule, rules.body(rule)))
            .collect();
        let names: Vec<_> = rules
            .nonterminals
            .iter()
            .chain(rules.terminals.iter())
            .collect();
        let remarks = (
            draft.errors.len(),
            draft.notes.len(),
            draft.features.is_some(),
        );
        format!(
            "{:?}",
            (
                bodies,
                names,
                &rules.mentions,
                &rules.weights,
                &rules.spellings,
                draft.start,
                remarks
            )
        )
    }

    #[test]
    fn what_it_accepts_it_reads_as_the_full_reader_does() {
        let config = ProptestConfig {
            cases: 20_000,
            rng_seed: RngSeed::Fixed(1970),
            failure_persistence: None,
            ..ProptestConfig::default()
        };
        let accepted = std::cell::Cell::new(0);
        proptest!(config, |(text in text())| {
            if let Some(simple) = read(&text) {
                accepted.set(accepted.get() + 1);
                prop_assert_eq!(content(&simple), content(&resolve::resolve(&text, syntax::parse(&text), None)));
            }
        });
        assert!(accepted.get() > 2_000, "{}", accepted.get());
    }
}
