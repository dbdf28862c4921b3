//! What the network sees of a word. The recipe in `training/` calls these same functions, through the Python package.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

/// No word has these features, so they mark the two ends of a sentence.
pub(crate) const START: &str = "<";
pub(crate) const END: &str = ">";

/// The one spelling of a word that a network reads. A ligature is its letters, an accent is one character with its letter,
/// and what cannot be seen is left out. Treebanks have few signs of currency but the dollar, so it stands for them all.
pub(crate) fn normal(word: &str) -> Cow<'_, str> {
    // A grave accent in a word is meant as an apostrophe. By itself it opens a quotation.
    let has_letters = word.contains(char::is_alphabetic);
    if word.is_ascii() && !(has_letters && word.contains('`')) {
        return Cow::Borrowed(word);
    }
    let mut respelled = String::new();
    for character in word.nfc() {
        match character {
            // These are the soft hyphen, the word joiner, spaces of no width, and the marks of direction.
            '\u{ad}' | '\u{2060}' | '\u{200b}' | '\u{feff}' | '\u{200e}' | '\u{200f}' => {}
            '£' | '¥' | '฿' | '\u{20a0}'..='\u{20c0}' | '￡' | '￥' => respelled.push('$'),
            '\u{2010}' | '\u{2011}' => respelled.push('-'),
            'ʼ' | '´' => respelled.push('’'),
            '`' if has_letters => respelled.push('’'),
            // These are the Latin ligatures, and the wide forms of ASCII.
            'ﬀ'..='ﬆ' | 'Ĳ' | 'ĳ' | '！'..='～' => respelled.extend(character.nfkc()),
            _ => respelled.push(character),
        }
    }
    if respelled.is_empty() {
        return Cow::Borrowed(word);
    }
    // Leaving a character out may have brought a letter and its accent together.
    Cow::Owned(respelled.nfc().collect())
}

/// The word as it would be typed on a typewriter, whatever a treebank or a typesetter made of it.
pub(crate) fn plain(word: &str) -> String {
    let respelled = match word {
        "-LRB-" => "(",
        "-RRB-" => ")",
        "-LSB-" => "[",
        "-RSB-" => "]",
        "-LCB-" => "{",
        "-RCB-" => "}",
        "``" | "''" | "“" | "”" | "„" | "«" | "»" => "\"",
        "`" | "‘" => "'",
        "—" | "–" => "--",
        "…" => "...",
        other => other,
    };
    respelled.replace('’', "'").replace("\\/", "/")
}

fn kind_of(character: char) -> char {
    match character {
        _ if character.is_numeric() => 'd',
        _ if character.is_uppercase() => 'X',
        _ if character.is_alphabetic() => 'x',
        sign => sign,
    }
}

/// For "Well-made": the word, its first 3 letters, its last 1 to 4, its two parts, and its shape `Xx-x`.
/// A quotation mark may also show whether it opens or closes.
pub(crate) fn features(word: &str) -> Vec<String> {
    let direction = match word {
        "``" | "“" | "`" | "‘" => Some("q:opens"),
        "''" | "”" | "’" => Some("q:closes"),
        _ => None,
    };
    let word = plain(word);
    let lower = word
        .to_lowercase()
        .replace(|character: char| character.is_ascii_digit(), "0");
    let offsets = || lower.char_indices().map(|(offset, _)| offset);
    let beginning = &lower[..offsets().nth(3).unwrap_or(lower.len())];
    let mut features = vec![["w:", &lower].concat(), ["p:", beginning].concat()];
    for (place, kind) in ["1:", "2:", "3:", "4:"].into_iter().enumerate() {
        features.push([kind, &lower[offsets().nth_back(place).unwrap_or(0)..]].concat());
    }
    if let (Some((first, _)), Some((_, last))) = (lower.split_once('-'), lower.rsplit_once('-')) {
        features.extend([["h:", first].concat(), ["w:", last].concat()]);
    }
    let mut shape: Vec<char> = word.chars().map(kind_of).collect();
    shape.dedup();
    features.push("s:".chars().chain(shape.into_iter().take(6)).collect());
    features.extend(direction.map(str::to_owned));
    features
}
