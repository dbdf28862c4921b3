//! In "She works for Acme Inc.", one full stop ends both the abbreviation and the sentence.
//!
//! Treebanks write it twice, so the network takes the last token for the sentence's full stop. We therefore show it a
//! second one, and take that out of its scores again. The tokens stay as they were typed.

use crate::network::Output;

/// Where the second full stop belongs, if the sentence ends in an abbreviation and has no closing mark of its own.
pub(crate) fn place(words: &[&str]) -> Option<usize> {
    let is_word = |word: &&str| word.contains(char::is_alphanumeric) && !word.ends_with("B-");
    let last = words.iter().rposition(is_word)?;
    let has_closing_mark = words[last + 1..]
        .iter()
        .any(|sign| sign.contains(['.', '?', '!', '…']));
    (words[last].ends_with('.') && !has_closing_mark).then_some(last + 1)
}

/// Takes the token at `place` out of the scores of so many tokens. A phrase that may end before or after it gets the
/// better of its two scores. The scores only move towards the front, so no second table is needed.
pub(crate) fn remove(output: &mut Output, tokens: usize, place: usize) {
    let tags = output.tags.len() / tokens;
    output.tags.drain(place * tags..(place + 1) * tags);

    let mut pairs = (0..tokens).flat_map(|word| (0..tokens).map(move |site| (word, site)));
    output.sites.retain(|_| {
        pairs
            .next()
            .is_some_and(|(word, site)| word != place && site != place)
    });

    let labels = output.labels.len() / (tokens * (tokens + 1) / 2);
    let row = |start: usize, end: usize| (end * (end - 1) / 2 + start) * labels;
    for end in place..tokens {
        for start in 0..end {
            let old = row(start + usize::from(start >= place), end + 1);
            for label in 0..labels {
                let score = output.labels[old + label];
                let kept = &mut output.labels[row(start, end) + label];
                *kept = if end == place { kept.max(score) } else { score };
            }
        }
    }
    output.labels.truncate(row(0, tokens));
}
