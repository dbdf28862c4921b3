//! The names that have rules, found before the text is cut into tokens.
//!
//! NLTK ends a name at a quote and lets it hold `<`, `>` and `//`. Here `N'` is a name, `a<b>` is two symbols,
//! and `//` starts a comment. Where the two notations differ, the one that gives a name with rules is meant.

use hashbrown::HashSet;

use super::patterns;
use crate::support::spelling::is_space;
use crate::syntax::notation::lines;

/// The length of the name that NLTK reads at the start of `text`.
pub(crate) fn nltk_name_length(text: &str) -> usize {
    let can_start =
        |character: char| regex_syntax::is_word_character(character) || character == '/';
    if !text.starts_with(can_start) {
        return 0;
    }
    text.find(|character| !can_start(character) && !"^<>-".contains(character))
        .unwrap_or(text.len())
}

pub(super) struct DefinedNames<'a>(HashSet<&'a str>);

impl<'a> DefinedNames<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        let mut names = HashSet::new();
        // After `//`, a rule has most likely been commented out, unless another line uses its name.
        let mut commented = HashSet::new();
        for line in text.lines() {
            let line = line.trim_start_matches(is_space);
            if line.starts_with("//") {
                let (name, after) = line.split_at(nltk_name_length(line));
                if after.starts_with('[') || after.trim_start().starts_with("->") {
                    commented.insert(name);
                }
            } else if !line.starts_with('#') {
                names.extend(statements(line).filter_map(left_side));
            }
        }
        for line in text.lines().filter(|_| !commented.is_empty()) {
            let line = line.trim_start_matches(is_space);
            if !line.starts_with('#')
                && (!line.starts_with("//") || names.contains(&line[..nltk_name_length(line)]))
            {
                let pieces =
                    line.split(|character| is_space(character) || "|'\"[".contains(character));
                names.extend(pieces.filter(|piece| commented.contains(piece)));
            }
        }
        Self(names)
    }

    pub(super) fn contains(&self, name: &str) -> bool {
        self.0.contains(name)
    }
}

/// A line's parts between semicolons. One in a quoted word or a pattern ends nothing, and an arrow after it defines nothing.
fn statements(line: &str) -> impl Iterator<Item = &str> {
    let mut rest = Some(line);
    std::iter::from_fn(move || {
        let text = rest?;
        let end = text.contains(';').then(|| end_of_statement(text)).flatten();
        rest = end.map(|end| &text[end + 1..]);
        Some(&text[..end.unwrap_or(text.len())])
    })
}

fn end_of_statement(text: &str) -> Option<usize> {
    let mut at = 0;
    loop {
        at += text[at..].find([';', '\'', '"', '/'])?;
        let rest = &text[at..];
        // In `N'` and `S/NP`, these signs are parts of names.
        let starts_symbol =
            text[..at].ends_with(|before| is_space(before) || "|({[>".contains(before));
        let length = match rest.as_bytes()[0] {
            b';' => return Some(at),
            _ if !starts_symbol => None,
            b'/' => patterns::length(rest),
            quote => rest[1..].find(char::from(quote)).map(|inside| inside + 2),
        };
        at += length.unwrap_or(1);
    }
}

/// The name before a rule's arrow, or the name that stands alone on a line, as BNF may have it.
fn left_side(rule: &str) -> Option<&str> {
    let before_arrow = lines::at_arrow(rule).map(|(left, _)| left);
    let before_features = before_arrow
        .unwrap_or(rule)
        .split('[')
        .find(|part| !part.is_empty())?;
    let name = before_features
        .split(is_space)
        .rfind(|piece| !piece.is_empty())?;
    // `VP*` is a name only if it stands so, bare, before an arrow.
    let has_operator = |name: &str| name.ends_with(['*', '+', '?']);
    let is_alone = || rule.trim_matches(is_space) == name && !has_operator(name);
    let inside = name
        .strip_prefix('<')
        .and_then(|name| name.strip_suffix('>'))
        .filter(|inside| !has_operator(inside));
    (before_arrow.is_some() || is_alone()).then_some(inside.unwrap_or(name))
}
