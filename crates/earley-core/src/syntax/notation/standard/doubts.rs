//! Unquoted words that were probably meant as something else.

/// What to say of `word`, if anything. `has_rule` tells whether a name is a non-terminal.
pub(super) fn about(word: &str, has_rule: impl Fn(&str) -> bool) -> Option<String> {
    let is_symbol =
        |letter: char| letter.is_uppercase() && has_rule(letter.encode_utf8(&mut [0; 4]));
    let advice = match word.as_bytes() {
        _ if matches!(
            word,
            "epsilon" | "EPSILON" | "eps" | "λ" | "Λ" | "∅" | "Ø" | "∈" | "Є"
        ) =>
        {
            "for the empty string, write ε"
        }
        [first, b'-', last] if first.is_ascii_alphanumeric() && first < last => {
            "there are no ranges, so list the alternatives with |, or write a pattern such as /[0-9]/"
        }
        _ if word.strip_suffix('.').is_some_and(&has_rule) => "a rule does not end in a full stop",
        _ if is_run_together(word, is_symbol) => {
            "if it is several symbols, put spaces between them"
        }
        _ => return None,
    };
    Some(format!("{word} was read as one word; {advice}"))
}

/// Like `aSb` or `AB`, and unlike the name `Sam`.
fn is_run_together(word: &str, is_symbol: impl Fn(char) -> bool) -> bool {
    let is_short = word.chars().count() <= 2;
    word.chars()
        .all(|letter| !letter.is_uppercase() || is_symbol(letter))
        && word.chars().skip(usize::from(!is_short)).any(is_symbol)
}
