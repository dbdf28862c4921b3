//! The shapes of words, by which a grammar with `%shapes` reads those that it lacks.

/// The shape that every word has.
pub(crate) const ANY: &str = "<any>";
const LONGEST_ENDING: usize = 3;
/// The kinds of word. A capital says little at the start of a sentence, so such a word is of a kind of its own.
const KINDS: [&str; 9] = [
    "any", "lower", "capital", "first", "upper", "caseless", "number", "mixed", "sign",
];
const JOINED: &str = "+hyphen";

fn kind(word: &str, is_first: bool) -> &'static str {
    let has = |test: fn(char) -> bool| word.chars().any(test);
    match (has(char::is_alphabetic), has(char::is_numeric)) {
        (false, false) => "sign",
        (false, true) => "number",
        (true, true) => "mixed",
        _ if !has(char::is_uppercase) && !has(char::is_lowercase) => "caseless",
        _ if !has(char::is_lowercase) => "upper",
        _ if !word.starts_with(char::is_uppercase) => "lower",
        _ if is_first => "first",
        _ => "capital",
    }
}

/// A word's shapes, from the widest to the narrowest: for `walking`, `<any>`, `<lower>`, `<lower-g>`, `<lower-ng>` and `<lower-ing>`.
pub(crate) fn shapes(word: &str, is_first: bool) -> Vec<String> {
    let mut kind = kind(word, is_first).to_owned();
    let mut shapes = vec![ANY.to_owned(), format!("<{kind}>")];
    if word.trim_matches('-').contains('-') {
        kind += JOINED;
        shapes.push(format!("<{kind}>"));
    }
    // An ending leaves at least one character before it.
    for (start, letter) in word.char_indices().rev().take(LONGEST_ENDING) {
        if start == 0
            || !(letter.is_alphabetic() || unicode_normalization::char::is_combining_mark(letter))
        {
            break;
        }
        shapes.push(format!("<{kind}-{}>", word[start..].to_lowercase()));
    }
    shapes
}

pub(crate) fn is_shape(word: &str) -> bool {
    let Some(inside) = word
        .strip_prefix('<')
        .and_then(|rest| rest.strip_suffix('>'))
    else {
        return false;
    };
    inside
        .split(['-', '+'])
        .next()
        .is_some_and(|kind| KINDS.contains(&kind))
}

/// The shape of `well-known`. A grammar that has it comes from a treebank that keeps such words whole.
pub(crate) fn of_joined_words() -> String {
    format!("<lower{JOINED}>")
}
