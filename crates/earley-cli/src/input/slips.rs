//! Recognises the slips that newcomers make when they give sentences.

use std::path::Path;

/// Whether a missing file's name has spaces, and neither a folder nor an extension.
pub(super) fn seems_a_sentence(path: &Path) -> bool {
    let name = path.to_string_lossy();
    let last_word = name
        .rsplit(' ')
        .next()
        .unwrap_or_default()
        .trim_end_matches('.');
    name.contains(' ') && !name.contains(['/', '\\']) && !last_word.contains('.') && !path.exists()
}

/// Whether a name is no file, but a word that the shell split from an unquoted sentence.
pub(super) fn seems_a_word(path: &Path) -> bool {
    let name = path.to_string_lossy();
    let word = name.trim_end_matches(['.', '”']);
    word.chars().all(char::is_alphabetic) && !path.exists()
}

/// Whether a sentence has a mark such as `[NP the dog ]`. A remark such as `[sic]` or `[NASA]` is none.
pub(super) fn seems_marked(text: &str) -> bool {
    text.contains(" ]")
        && text.split_whitespace().any(|word| {
            word.strip_prefix('[').is_some_and(|label| {
                label.starts_with('!')
                    || (label.len() > 1 && label.bytes().all(|byte| byte.is_ascii_uppercase()))
            })
        })
}
