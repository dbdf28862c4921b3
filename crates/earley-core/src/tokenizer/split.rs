//! Splits punctuation and clitics off a piece that is not a word of the grammar.
//!
//! A grammar that lists all its words may be of any language, so `a<=-b` is cut into the fewest of them. Where no
//! words of the grammar spell the piece, or the grammar reads any word, `conventions` cuts it as treebanks do.

use unicode_normalization::char::is_combining_mark;

use super::Tokenizer;
use crate::limits::{LimitError, Meter};

/// The working space for each byte of a piece: a character with its offset, a cut, and the best way to it.
const SCRATCH_FOR_A_BYTE: usize =
    size_of::<(usize, char)>() + size_of::<usize>() + size_of::<Option<(usize, usize)>>();

pub(super) fn is_punctuation(character: char) -> bool {
    !character.is_alphanumeric() && !is_combining_mark(character)
}

pub(super) fn is_apostrophe(character: char) -> bool {
    matches!(character, '\'' | '’' | 'ʼ')
}

fn is_closing(character: char) -> bool {
    matches!(character, '.' | '?' | '!' | '…' | '。' | '？' | '！')
}

/// Where a piece stands, as far as that tells what a full stop at its end is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum PiecePosition {
    Inside,
    BeforeNumber,
    /// It is the last of the sentence.
    Last,
}

impl Tokenizer {
    /// The tokens of `piece`. In the sentence's last piece, closing punctuation that the grammar lacks is dropped.
    pub(super) fn split_piece<'t>(
        &self,
        piece: &'t str,
        place: PiecePosition,
        meter: &mut Meter,
    ) -> Result<Vec<&'t str>, LimitError> {
        if self.reads_any_word() {
            return self.split_by_convention(piece, place, meter);
        }
        let Some(known) = self.split_into_known_words(piece, place, meter)? else {
            return self.split_by_convention(piece, place, meter);
        };
        // A large vocabulary can spell `won't` as `won ' t`, so an apostrophe by itself is a last resort.
        if known.iter().any(|token| token.chars().all(is_apostrophe)) {
            let usual = self.split_by_convention(piece, place, meter)?;
            if usual.iter().all(|token| self.is_known(token)) {
                return Ok(usual);
            }
        }
        Ok(known)
    }

    /// Whether a token is closing punctuation that the grammar lacks. One that has `.` does not lack `..`.
    pub(super) fn is_unknown_close(&self, token: &str) -> bool {
        !self.reads_real_text
            && token.chars().all(is_closing)
            && !self.is_known(token)
            && !self.is_known(&token[..token.ceil_char_boundary(1)])
    }

    /// The fewest words of the grammar that spell `piece`, if any do.
    fn split_into_known_words<'t>(
        &self,
        piece: &'t str,
        place: PiecePosition,
        meter: &mut Meter,
    ) -> Result<Option<Vec<&'t str>>, LimitError> {
        let longest = self.grammar.compiled.lexicon.longest;
        let scratch = piece.len().saturating_mul(SCRATCH_FOR_A_BYTE);
        meter.take(scratch)?;
        let cuts = cuts(piece);
        // For each cut, the fewest known words up to it, and the cut where the last of them starts.
        let mut best: Vec<Option<(usize, usize)>> = vec![Some((0, 0))];
        for end in 1..cuts.len() {
            let place = if end + 1 == cuts.len() {
                place
            } else {
                PiecePosition::Inside
            };
            let starts = (end.saturating_sub(longest.min(256))..end)
                .filter(|&start| cuts[end] - cuts[start] <= 8 * longest);
            let ways = starts.filter_map(|start| {
                let (words, _) = best[start]?;
                self.stays_whole(&piece[cuts[start]..cuts[end]], place)
                    .then_some((words + 1, start))
            });
            best.push(ways.min());
            meter.step(longest)?;
        }
        meter.release(scratch);
        let body = if place == PiecePosition::Last {
            piece.trim_end_matches(is_closing).len()
        } else {
            piece.len()
        };
        let Some(mut end) = (1..cuts.len())
            .rev()
            .take_while(|&end| cuts[end] >= body)
            .find(|&end| best[end].is_some())
        else {
            return Ok(None);
        };
        let mut tokens = Vec::new();
        while let Some((1.., start)) = best[end] {
            tokens.push(&piece[cuts[start]..cuts[end]]);
            end = start;
        }
        tokens.reverse();
        Ok(Some(tokens))
    }
}

/// The offsets where a token may start or end: beside punctuation, except inside a number, and before `n't`.
fn cuts(piece: &str) -> Vec<usize> {
    let characters: Vec<(usize, char)> = piece.char_indices().collect();
    let at = |index: usize| characters.get(index).map_or(' ', |found| found.1);
    let separates = |index: usize| {
        let in_number = matches!(at(index), '.' | ',')
            && at(index.wrapping_sub(1)).is_ascii_digit()
            && at(index + 1).is_ascii_digit();
        (is_punctuation(at(index)) || is_apostrophe(at(index))) && !in_number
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
