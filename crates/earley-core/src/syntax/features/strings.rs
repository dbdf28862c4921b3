//! Values in quotes, which NLTK reads as Python does.

/// The text between the quotes, with its escapes carried out. An unknown escape stays as it is.
pub(super) fn unescaped(inside: &str) -> String {
    let mut text = String::new();
    let mut rest = inside;
    while let Some((before, after)) = rest.split_once('\\') {
        text.push_str(before);
        let (character, length) = escape(after).unwrap_or(('\\', 0));
        text.push(character);
        rest = &after[length..];
    }
    text + rest
}

/// The character that the text after a backslash stands for, and how much of that text it takes.
fn escape(text: &str) -> Option<(char, usize)> {
    let number = |digits: std::ops::Range<usize>, base: u32| {
        let code = u32::from_str_radix(text.get(digits.clone())?, base).ok()?;
        Some((char::from_u32(code)?, digits.end))
    };
    let character = match text.chars().next()? {
        'x' => return number(1..3, 16),
        'u' => return number(1..5, 16),
        'U' => return number(1..9, 16),
        '0'..='7' => {
            return number(
                0..text
                    .bytes()
                    .take(3)
                    .take_while(|digit| (b'0'..=b'7').contains(digit))
                    .count(),
                8,
            );
        }
        'a' => '\x07',
        'b' => '\x08',
        'f' => '\x0c',
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'v' => '\x0b',
        same @ ('\\' | '\'' | '"') => same,
        _ => return None,
    };
    Some((character, 1))
}

/// A string as NLTK reads it back: bare if it is a plain name, and else in quotes.
pub(super) fn written(text: &str) -> String {
    let is_name = text.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
        && text
            .bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    if is_name && !matches!(text, "True" | "False" | "None") {
        return text.to_owned();
    }
    let escaped = |character: char| match character {
        '\\' | '\'' | '\n' | '\r' | '\t' => character.escape_default().to_string(),
        _ if character.is_control() => format!("\\x{:02x}", u32::from(character)),
        _ => character.to_string(),
    };
    format!("'{}'", text.chars().map(escaped).collect::<String>())
}
