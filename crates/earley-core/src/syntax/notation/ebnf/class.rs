//! Classes of characters, and escapes.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use crate::syntax::notation::lines::run_length;
use crate::syntax::rules::pattern;

/// The code point of `#x20` at the start of `text`, and its length.
pub(super) fn code_point(text: &str) -> Option<(u32, usize)> {
    let digits = text.strip_prefix("#x")?;
    let length = run_length(digits, |next| next.is_ascii_hexdigit());
    Some((u32::from_str_radix(&digits[..length], 16).ok()?, 2 + length))
}

/// The character of the escape at the start of `text`, and its length. A letter that means nothing gives none.
pub(super) fn escape(text: &str) -> Option<(char, usize)> {
    let sign = text.strip_prefix('\\')?.chars().next()?;
    let digits = match sign {
        'n' => return Some(('\n', 2)),
        'r' => return Some(('\r', 2)),
        't' => return Some(('\t', 2)),
        'f' => return Some(('\x0c', 2)),
        'x' => 2,
        'u' => 4,
        'U' => 8,
        _ => return sign.is_ascii_punctuation().then_some((sign, 2)),
    };
    let code = u32::from_str_radix(text.get(2..2 + digits)?, 16).ok()?;
    Some((char::from_u32(code)?, 2 + digits))
}

fn named_class(escape: &str) -> Option<&'static [(char, char)]> {
    match escape {
        "\\d" => Some(&[('0', '9')]),
        "\\w" => Some(&[('0', '9'), ('A', 'Z'), ('_', '_'), ('a', 'z')]),
        "\\s" => Some(&[('\t', '\r'), (' ', ' ')]),
        _ => None,
    }
}

/// The class at the start of `text`, and its length. With `has_code_points`, `#x20` is a space.
pub(super) fn read(
    text: &str,
    has_escapes: bool,
    has_code_points: bool,
) -> Result<(ClassUnicode, usize), &'static str> {
    let is_negated = text[1..].starts_with('^');
    let mut rest = &text[1 + usize::from(is_negated)..];
    let next = |rest: &mut &str| {
        let (code, length) = match (
            code_point(rest).filter(|_| has_code_points),
            rest.chars().next(),
        ) {
            (Some(found), _) => found,
            (_, None | Some('\n')) => return Err("this bracket is never closed"),
            (_, Some('\\')) if has_escapes => escape(rest)
                .map(|(character, length)| (character.into(), length))
                .ok_or("this class has an escape that is not known; list its characters")?,
            (_, Some(character)) => (character.into(), character.len_utf8()),
        };
        *rest = &rest[length..];
        Ok(code)
    };
    let mut ranges = Vec::new();
    while !rest.starts_with(']') {
        if let Some(named) = rest.get(..2).and_then(named_class).filter(|_| has_escapes) {
            ranges.extend(
                named
                    .iter()
                    .map(|&(first, last)| ClassUnicodeRange::new(first, last)),
            );
            rest = &rest[2..];
            continue;
        }
        let first = next(&mut rest)?;
        let mut last = first;
        if rest.starts_with('-') && !rest.starts_with("-]") {
            rest = &rest[1..];
            last = next(&mut rest)?;
        }
        ranges.extend(
            pattern::code_points(first, last)
                .ok_or("a range of this class holds no character")?
                .iter()
                .copied(),
        );
    }
    let mut class = ClassUnicode::new(ranges);
    if is_negated {
        class.negate();
    }
    Ok((class, text.len() - rest.len() + 1))
}

/// What is left when quoted words, the dots between them and comments are taken away. There is none if a quote is open.
fn without_words(inside: &str) -> Option<String> {
    let mut bare = String::new();
    let mut rest = inside;
    while let Some(first) = rest.chars().next() {
        let after = &rest[first.len_utf8()..];
        let end_of = |close: &str| Some(after.find(close).filter(|&at| at > 0)? + close.len());
        let skipped = match first {
            '"' | '\'' => {
                let is_unescaped = |&(at, _): &(usize, &str)| {
                    !after[..at].ends_with('\\') || after[..at].ends_with("\\\\")
                };
                let closing = after
                    .match_indices(first)
                    .find(is_unescaped)
                    .map(|(at, _)| at);
                Some(closing.or(after.find(first))? + 1)
            }
            '“' => end_of("”"),
            '‘' => end_of("’"),
            '(' if after.starts_with('*') => end_of("*)"),
            _ => None,
        };
        bare.push(if skipped.is_some() { ' ' } else { first });
        rest = &after[skipped.unwrap_or(0)..];
        let after_dots = rest.trim_start_matches([' ', '.', '…']);
        if skipped.is_some() && after_dots.starts_with(['"', '\'', '“', '‘']) {
            rest = after_dots;
        }
    }
    Some(bare)
}

/// Whether a comment starts between square brackets. It may hold any sign, and may end after the first `]`.
pub(super) fn has_comment(inside: &str) -> bool {
    let is_whole = inside
        .split_once("/*")
        .and_then(|(_, rest)| rest.split_once("*/"))
        .is_some_and(|(text, _)| text.contains(char::is_alphabetic));
    let starts_with_words = |opening: &&str| {
        let rest = inside.split_once(opening).map(|(_, rest)| rest);
        rest.is_some_and(|rest| rest.contains(char::is_alphabetic))
    };
    is_whole
        || [" /* ", " (* ", " // ", " # "]
            .iter()
            .any(starts_with_words)
}

/// Whether the inside of a class names rules, or has a quote or a space twice, which no class needs.
pub(super) fn looks_optional(inside: &str, has_rule: impl Fn(&str) -> bool) -> bool {
    let mut names = inside
        .split([' ', ',', '|'])
        .filter(|name| !name.is_empty())
        .peekable();
    let names_rules = inside.len() > 1 && names.peek().is_some() && names.all(has_rule);
    names_rules
        || ['"', '\'', ' ']
            .into_iter()
            .any(|sign| inside.matches(sign).count() > 1)
}

/// Whether what stands between square brackets cannot be an optional part. `has_rule` tests a name.
pub(super) fn is_plainly_a_class(inside: &str, has_rule: impl Fn(&str) -> bool) -> bool {
    if inside.starts_with('^') || inside.starts_with("#x") || inside == " " {
        return true;
    }
    let Some(bare) = without_words(inside) else {
        return true;
    };
    if bare.contains('<') && bare.contains('>') && bare.contains(char::is_alphabetic) {
        return false;
    }
    let is_foreign = |sign: char| {
        !sign.is_alphanumeric() && !sign.is_whitespace() && !"_-|,()[{}*+?".contains(sign)
    };
    let has_only_signs = bare.len() == inside.len()
        && !inside.trim().is_empty()
        && !inside.contains(char::is_alphanumeric);
    has_only_signs
        || bare.contains(is_foreign)
        || bare
            .split(|sign: char| !sign.is_alphanumeric() && !"_-".contains(sign))
            .any(|name| has_range(name) && !has_rule(name))
}

/// Like `a-z` or `_A-Za-z0-9`, and unlike the names `opt-sign` and `e-mail`.
fn has_range(name: &str) -> bool {
    let letters: Vec<char> = name.chars().collect();
    let is_range = |first: char, last: char| {
        first < last
            && first.is_numeric() == last.is_numeric()
            && first.is_lowercase() == last.is_lowercase()
    };
    let mut rest = &letters[..];
    let mut ranges = 0;
    let mut others = 0;
    while !rest.is_empty() {
        if let [first, '-', last, after @ ..] = rest
            && is_range(*first, *last)
        {
            ranges += 1;
            rest = after;
        } else {
            others += usize::from(rest[0].is_alphanumeric());
            rest = &rest[1..];
        }
    }
    ranges > 0
        && (others == 0 || name.contains("0-9") || name.contains("A-Z") || name.starts_with("a-z"))
}
