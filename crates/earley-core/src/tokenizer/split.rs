//! Splits punctuation and clitics off a piece that is not a word of the grammar.

use unicode_normalization::char::is_combining_mark;

use crate::limits::{LimitError, Meter};

/// The working space for each byte of a piece: a character with its offset, a cut, and the best way to it.
const SCRATCH_FOR_A_BYTE: usize =
    size_of::<(usize, char)>() + size_of::<usize>() + size_of::<Option<(usize, usize)>>();

fn is_punctuation(character: char) -> bool {
    !character.is_alphanumeric() && !is_combining_mark(character)
}

fn is_apostrophe(character: char) -> bool {
    matches!(character, '\'' | '’' | 'ʼ')
}

fn is_closing(character: char) -> bool {
    matches!(character, '.' | '?' | '!' | '…' | '。' | '？' | '！')
}

pub(super) fn is_all_closing(piece: &str) -> bool {
    piece.chars().all(is_closing)
}

pub(super) struct Splitter<F> {
    pub(super) is_known: F,
    /// No known word has more characters.
    pub(super) longest: usize,
    /// Whether to leave `well-known` and `10:30` whole, even if their parts are known.
    pub(super) keeps_joined_words: bool,
}

impl<F: Fn(&str) -> bool> Splitter<F> {
    /// The tokens of `piece`. In the sentence's last piece, closing punctuation that the grammar lacks is dropped.
    pub(super) fn split<'t>(
        &self,
        piece: &'t str,
        is_last: bool,
        meter: &mut Meter,
    ) -> Result<Vec<&'t str>, LimitError> {
        let scratch = piece.len().saturating_mul(SCRATCH_FOR_A_BYTE);
        meter.take(scratch)?;
        let cuts = cuts(piece, self.keeps_joined_words);
        // For each cut, the fewest known words up to it, and the cut where the last of them starts.
        let mut best: Vec<Option<(usize, usize)>> = vec![Some((0, 0))];
        for end in 1..cuts.len() {
            let starts = (end.saturating_sub(self.longest.min(256))..end)
                .filter(|&start| cuts[end] - cuts[start] <= 8 * self.longest);
            let ways = starts.filter_map(|start| {
                let (words, _) = best[start]?;
                (self.is_known)(&piece[cuts[start]..cuts[end]]).then_some((words + 1, start))
            });
            best.push(ways.min());
            meter.step(self.longest)?;
        }
        meter.release(scratch);
        let body = if is_last {
            piece.trim_end_matches(is_closing).len()
        } else {
            piece.len()
        };
        let Some(mut end) = (1..cuts.len())
            .rev()
            .take_while(|&end| cuts[end] >= body)
            .find(|&end| best[end].is_some())
        else {
            return Ok(self.peel(piece, is_last));
        };
        let mut tokens = Vec::new();
        while let Some((1.., start)) = best[end] {
            tokens.push(&piece[cuts[start]..cuts[end]]);
            end = start;
        }
        tokens.reverse();
        Ok(tokens)
    }

    /// Some part is unknown whatever is done, so take off only the outside, for the message to name that part.
    fn peel<'t>(&self, piece: &'t str, is_last: bool) -> Vec<&'t str> {
        let Some(first) = piece.find(|character| !is_punctuation(character)) else {
            return vec![piece];
        };
        let end = piece.trim_end_matches(is_punctuation).len();
        let singly = |text: &'t str| {
            text.char_indices()
                .map(move |(at, character)| &text[at..at + character.len_utf8()])
        };
        let mut tokens: Vec<&str> = singly(&piece[..first]).collect();
        let core = &piece[first..end];
        let is_clitic = |&cut: &usize| {
            cut > 0
                && core[cut..].chars().take(2).any(is_apostrophe)
                && (self.is_known)(&core[cut..])
        };
        match cuts(core, self.keeps_joined_words)
            .into_iter()
            .rev()
            .take(4)
            .find(is_clitic)
        {
            Some(cut) => tokens.extend([&core[..cut], &core[cut..]]),
            None => tokens.push(core),
        }
        tokens.extend(singly(&piece[end..]));
        while is_last
            && tokens
                .last()
                .is_some_and(|last| is_all_closing(last) && !(self.is_known)(last))
        {
            tokens.pop();
        }
        tokens
    }
}

/// The offsets where a token may start or end: beside punctuation, except inside a number, and before `n't`.
fn cuts(piece: &str, keeps_joined_words: bool) -> Vec<usize> {
    let characters: Vec<(usize, char)> = piece.char_indices().collect();
    let at = |index: usize| characters.get(index).map_or(' ', |found| found.1);
    let separates = |index: usize| {
        let in_number = matches!(at(index), '.' | ',')
            && at(index.wrapping_sub(1)).is_ascii_digit()
            && at(index + 1).is_ascii_digit();
        let joins = keeps_joined_words
            && matches!(at(index), '-' | '/' | ':' | '&' | '.')
            && at(index.wrapping_sub(1)).is_alphanumeric()
            && at(index + 1).is_alphanumeric();
        (is_punctuation(at(index)) || is_apostrophe(at(index))) && !in_number && !joins
    };
    let starts_negation = |index: usize| {
        matches!(at(index), 'n' | 'N')
            && is_apostrophe(at(index + 1))
            && matches!(at(index + 2), 't' | 'T')
    };
    let is_cut = |&index: &usize| {
        index == 0 || separates(index - 1) || separates(index) || starts_negation(index)
    };
    (0..characters.len())
        .filter(is_cut)
        .map(|index| characters[index].0)
        .chain([piece.len()])
        .collect()
}
