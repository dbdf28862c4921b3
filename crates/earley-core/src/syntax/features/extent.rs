//! Where a category with features starts and ends in grammar text.

fn is_name_character(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '-' | '*' | '\'' | '$' | '.')
}

/// The length of a name in a category. It stops before `->`.
pub(super) fn name_length(text: &str) -> usize {
    let ends = |&(at, next): &(usize, char)| {
        !is_name_character(next) || text[at..].starts_with("->") || text[at..].starts_with("-->")
    };
    text.char_indices()
        .find(ends)
        .map_or(text.len(), |(at, _)| at)
}

/// The length of a feature's name, which may hold nearly any sign.
pub(super) fn feature_length(text: &str) -> usize {
    let ends = |&(at, next): &(usize, char)| {
        next.is_whitespace()
            || "()<>\"=[],\\".contains(next)
            || text[at..].starts_with("->")
            || text[at..].starts_with("-->")
    };
    text.char_indices()
        .find(ends)
        .map_or(text.len(), |(at, _)| at)
}

/// The length of the `u`, `r` or `ur` before a quote, if `text` starts with a string.
pub(super) fn string_prefix_length(text: &str) -> Option<usize> {
    let rest = text.strip_prefix(['u', 'U']).unwrap_or(text);
    let rest = rest.strip_prefix(['r', 'R']).unwrap_or(rest);
    rest.starts_with(['\'', '"'])
        .then_some(text.len() - rest.len())
}

/// The length of the string that starts at `at`, with its prefix, if one does. The apostrophe of `N'` starts none.
fn string_length(text: &str, at: usize) -> Option<usize> {
    let prefix = string_prefix_length(text.get(at..)?)
        .filter(|_| !text[..at].ends_with(char::is_alphanumeric))?;
    Some(prefix + quoted_length(&text[at + prefix..])?)
}

/// The logic terms of a category, without their angle brackets.
pub(super) fn logic_terms(category: &str) -> Vec<&str> {
    let mut terms = Vec::new();
    let mut at = backbone_name(category).len();
    while at < category.len() {
        if category.as_bytes()[at] == b'<'
            && let Some(length) = logic_length(&category[at..])
        {
            terms.push(&category[at + 1..at + length - 1]);
            at += length;
        } else {
            at += string_length(category, at).unwrap_or(1);
        }
    }
    terms
}

/// Whether the text `after` a name makes it a category: `[NUM=sg]` and `[+WH]` do, and a weight does not.
pub(crate) fn continues_category(name: &str, after: &str) -> bool {
    let Some(inside) = after.trim_start_matches([' ', '\t']).strip_prefix('[') else {
        return name.ends_with('/')
            && after
                .strip_prefix('?')
                .is_some_and(|variable| variable.starts_with(char::is_alphabetic));
    };
    let inside = inside.trim_start_matches([' ', '\t']);
    match inside.strip_prefix(['+', '-']) {
        Some(feature) => feature.starts_with(char::is_alphabetic),
        None => {
            let (feature, rest) = inside.split_at(if inside.starts_with('\'') {
                0
            } else {
                feature_length(inside)
            });
            let rest = rest.trim_start_matches([' ', '\t']);
            after.starts_with("[]")
                || (!feature.is_empty() && (rest.starts_with('=') || rest.starts_with("->")))
        }
    }
}

/// The length of the category that `text` starts with, unless a bracket or quote is left open.
pub(crate) fn category_length(text: &str) -> Option<usize> {
    let mut at = if text.starts_with('<')
        && let Some(end) = text.find(">[")
    {
        end + 1
    } else {
        text.find(['[', '?'])?
    };
    loop {
        let rest = &text[at..];
        at += match rest.as_bytes().first() {
            Some(b'[') => brackets_length(rest)?,
            Some(b'/') => 1 + name_length(&rest[1..]),
            Some(b'?') if text[..at].ends_with('/') => 1 + name_length(&rest[1..]),
            _ => return Some(at),
        };
    }
}

fn brackets_length(text: &str) -> Option<usize> {
    let mut at = 0;
    let mut depth = 0usize;
    loop {
        at += match text.as_bytes().get(at)? {
            b'\n' if !text[..at].trim_end_matches([' ', '\t']).ends_with('\\') => return None,
            b'[' => {
                depth += 1;
                1
            }
            b']' if depth == 1 => return Some(at + 1),
            b']' => {
                depth -= 1;
                1
            }
            b'<' => logic_length(&text[at..])?,
            b'u' | b'U' | b'r' | b'R' => string_length(text, at).unwrap_or(1),
            b'\'' | b'"' if !text[..at].ends_with(char::is_alphanumeric) => {
                quoted_length(&text[at..])?
            }
            _ => 1,
        };
    }
}

/// The length of `<…>`, which may hold `->` and `<->`.
pub(super) fn logic_length(text: &str) -> Option<usize> {
    let mut pairs = text
        .as_bytes()
        .windows(2)
        .take_while(|pair| pair[1] != b'\n');
    pairs
        .position(|pair| pair[1] == b'>' && pair[0] != b'-')
        .map(|at| at + 2)
}

/// The length of a value in straight quotes, in which a backslash escapes.
pub(super) fn quoted_length(text: &str) -> Option<usize> {
    let mut bytes = text
        .bytes()
        .enumerate()
        .take_while(|&(_, byte)| byte != b'\n');
    let (_, quote) = bytes.next()?;
    loop {
        match bytes.next()? {
            (at, byte) if byte == quote => return Some(at + 1),
            (_, b'\\') => drop(bytes.next()),
            _ => {}
        }
    }
}

/// A category's name, without its features and its slash.
pub(crate) fn backbone_name(category: &str) -> &str {
    if category.starts_with('<')
        && let Some(end) = category.find(">[")
    {
        return &category[..=end];
    }
    category
        .find(['[', '/'])
        .filter(|&end| end > 0)
        .map_or(category, |end| category[..end].trim_end())
}
