//! What the network sees of a word. `training/features.py` does the same, and a test compares the two.

/// No word has these features, so they mark the two ends of a sentence.
pub(crate) const START: &str = "<";
pub(crate) const END: &str = ">";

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
pub(crate) fn features(word: &str) -> Vec<String> {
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
    features
}
