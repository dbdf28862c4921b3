//! Cuts a piece of text as treebanks do.
//!
//! ```text
//! "Vole's—or     "  Vole  's  —  or
//! a.m.,          a.m.  ,
//! l'ours.        l'  ours  .
//! ```
//!
//! The cuts are made from the spelling alone, so a new word is cut like a known one. The grammar is asked only about
//! its conventions: whether it has `'s` or `l'`, and whether `-` and `/` are words. Afterwards, tokens that together
//! spell one of its words, such as `C++`, are joined again.

use unicode_normalization::char::is_combining_mark;

use super::Tokenizer;
use super::split::{PiecePosition, is_apostrophe, is_punctuation};
use super::typeset::{self, ACCENTS};
use crate::limits::{LimitError, Meter};
use crate::support::spelling;
use crate::text::Abbreviation;
use crate::text::typesetting::lacks_a_space;

const ENGLISH_CLITICS: [&str; 7] = ["n't", "'s", "'m", "'d", "'re", "'ve", "'ll"];
/// English treebanks cut each of these after its third letter.
const FUSED_WORDS: [&str; 4] = ["cannot", "gonna", "gotta", "wanna"];
#[rustfmt::skip]
const FRENCH_ELISIONS: [&str; 13] = [
    "c'", "d'", "j'", "l'", "m'", "n'", "s'", "t'", "qu'", "jusqu'", "lorsqu'", "puisqu'", "quoiqu'",
];
/// The signs that are never part of a word, whether or not the grammar has them.
const SEPARATORS: &str = ",;!?…—–―()[]{}\"“”„«»$€£%。，、；：？！";
/// A word has no more clitics than `shouldn't've`.
const MOST_CLITICS: usize = 2;

fn is_among(list: &[&str], word: &str) -> bool {
    let word = spelling::normal(word);
    list.iter().any(|entry| entry.eq_ignore_ascii_case(&word))
}

/// The end of a word, which may be very long.
fn last_bytes(word: &str) -> &str {
    &word[word.ceil_char_boundary(word.len().saturating_sub(40))..]
}

fn is_letter_or_digit(character: char) -> bool {
    !is_punctuation(character)
}

impl Tokenizer {
    /// The tokens of `piece`. At the end of the sentence, closing punctuation that the grammar lacks is dropped.
    pub(super) fn split_by_convention<'t>(
        &self,
        piece: &'t str,
        place: PiecePosition,
        meter: &mut Meter,
    ) -> Result<Vec<&'t str>, LimitError> {
        let scratch = piece
            .len()
            .saturating_mul(size_of::<usize>() + size_of::<&str>());
        meter.take(scratch)?;
        let last_word_end = piece.trim_end_matches(is_punctuation).len();
        // Nothing but signs may follow the full stop that ends the sentence.
        let place_at = |offset: usize| {
            if offset >= last_word_end {
                place
            } else {
                PiecePosition::Inside
            }
        };
        let address = address_in(piece);
        let mut cuts = vec![0];
        let mut start = 0;
        while start < piece.len() {
            meter.step(1)?;
            let rest = &piece[start..];
            if let Some(address) = address.as_ref().filter(|address| address.start == start) {
                start = address.end;
            } else if rest.starts_with(is_letter_or_digit) {
                let word = &rest[..self.word_length(rest)];
                cuts.extend(self.clitic_cuts(word).into_iter().map(|cut| start + cut));
                start += word.len();
                if self.owns_full_stop(word, &piece[start..], place_at(start)) {
                    start += 1;
                }
            } else if self.reads_real_text
                && let Some(length) = typeset::word_of_signs(&piece[..start], rest)
            {
                start += length;
            } else {
                start += self.sign_length(rest, start == 0);
            }
            cuts.push(start);
        }

        let mut tokens = Vec::new();
        let mut first = 0;
        while first + 1 < cuts.len() {
            let longest = self.grammar.compiled.lexicon.longest;
            meter.step(longest)?;
            let spells_a_word = |&last: &usize| {
                let joined = &piece[cuts[first]..cuts[last]];
                joined.len() <= 8 * longest && self.stays_whole(joined, place_at(cuts[last]))
            };
            let furthest = (first + longest.min(256)).min(cuts.len() - 1);
            let last = (first + 2..=furthest)
                .rfind(spells_a_word)
                .unwrap_or(first + 1);
            tokens.push(&piece[cuts[first]..cuts[last]]);
            first = last;
        }
        while place == PiecePosition::Last
            && let [_, .., last] = tokens[..]
            && self.is_unknown_close(last)
        {
            tokens.pop();
        }
        meter.release(scratch);
        Ok(tokens)
    }

    /// Whether `token` is a word of the grammar, and not another word with a full stop after it. A treebank has `No.`
    /// and `I.`, but they are not what ends "He said no." or "So do I."
    #[inline]
    pub(super) fn stays_whole(&self, token: &str, place: PiecePosition) -> bool {
        self.is_known(token)
            && !token
                .strip_suffix('.')
                .is_some_and(|stem| self.is_word_before_full_stop(stem, token, place))
    }

    #[cold]
    fn is_word_before_full_stop(&self, stem: &str, token: &str, place: PiecePosition) -> bool {
        let can_be_two = stem.ends_with(char::is_alphabetic)
            && self.find_word(token).is_some()
            && self.is_known(".")
            && (self.reads_any_word() || self.is_known(stem));
        can_be_two
            && !self.owns_full_stop(stem, ".", place)
            && (self.find_exactly(&spelling::normal(token)).is_none()
                || place == PiecePosition::Last && Abbreviation::of(stem).is_some())
    }

    /// The length of the word that `text` starts with, with its clitics and without a full stop after it.
    fn word_length(&self, text: &str) -> usize {
        let mut rest = text;
        loop {
            rest = rest.trim_start_matches(is_letter_or_digit);
            let word = &text[..text.len() - rest.len()];
            // Treebanks write `1\/2` and `U.S.-based`, so two signs may stand together in a word.
            let (sign, after) = if let Some(after) = rest.strip_prefix("\\/") {
                ('\\', after)
            } else if let Some(after) = rest.strip_prefix(".-") {
                ('-', after)
            } else if let Some(after) = rest.strip_prefix('.')
                && after.starts_with(is_apostrophe)
                && Abbreviation::of(word).is_some()
            {
                ('\'', &after[after.ceil_char_boundary(1)..])
            } else if let Some(sign) = rest.chars().next() {
                (sign, &rest[sign.len_utf8()..])
            } else {
                return word.len();
            };
            if !after.starts_with(is_letter_or_digit) || !self.joins(word, sign, after) {
                return word.len();
            }
            rest = after;
        }
    }

    /// Whether a sign with letters or digits on both sides is part of a word.
    fn joins(&self, before: &str, sign: char, after: &str) -> bool {
        let is_in_number =
            before.ends_with(char::is_numeric) && after.starts_with(char::is_numeric);
        match sign {
            '.' | ',' if is_in_number => true,
            _ if self.reads_real_text && typeset::is_emoji(sign) => false,
            '.' if self.reads_real_text
                && lacks_a_space(&format!("{}.", last_bytes(before)), after) =>
            {
                false
            }
            ':' | '/' if is_in_number && self.reads_any_word() => true,
            '.' | '&' if self.reads_any_word() => true,
            '.' if is_inside_abbreviation(before, after) => true,
            '-' if self.keeps_joined_words() => true,
            _ if is_apostrophe(sign) => true,
            _ => !SEPARATORS.contains(sign) && !self.is_known(sign.encode_utf8(&mut [0; 4])),
        }
    }

    /// The length of the token that starts with a sign.
    fn sign_length(&self, text: &str, starts_piece: bool) -> usize {
        let sign = &text[..text.ceil_char_boundary(1)];
        let after = &text[sign.len()..];
        if sign.starts_with(is_apostrophe) {
            let letters = after.len() - after.trim_start_matches(is_letter_or_digit).len();
            let word = &text[..sign.len() + letters];
            let is_year = matches!(
                after.as_bytes()[..letters],
                [b'0'..=b'9', b'0'..=b'9'] | [b'0'..=b'9', b'0', b's']
            );
            if is_year && starts_piece || is_among(&ENGLISH_CLITICS, word) && self.is_english() {
                return word.len();
            }
        }
        if matches!(sign, "." | "-" | "`" | "'") {
            // Such a run is one sign in prose, but a formal language may mean each by itself.
            let run = text.len() - text.trim_start_matches(sign).len();
            if self.reads_any_word() || !self.is_known(sign) {
                return run;
            }
        }
        text.len() - after.trim_start_matches(is_combining_mark).len()
    }

    /// The offsets in a word at which a clitic is cut off, in order.
    fn clitic_cuts(&self, word: &str) -> Vec<usize> {
        if is_among(&FUSED_WORDS, word) && self.is_english() {
            return vec![3];
        }
        let mut cuts = Vec::new();
        let mut stem = word;
        while cuts.len() < MOST_CLITICS
            && let Some(cut) = self.last_clitic(stem)
        {
            cuts.insert(0, cut);
            stem = &stem[..cut];
        }
        let mut start = 0;
        for (at, apostrophe) in stem.match_indices(is_apostrophe).take(MOST_CLITICS) {
            let end = at + apostrophe.len();
            let elided = &stem[start..end];
            let is_french = is_among(&FRENCH_ELISIONS, elided) && self.is_known("l'");
            if end == stem.len() || !(is_french || self.is_known(elided)) {
                break;
            }
            cuts.push(end);
            start = end;
        }
        cuts.sort_unstable();
        cuts
    }

    /// Where the clitic at the end of a word starts.
    fn last_clitic(&self, word: &str) -> Option<usize> {
        let apostrophe = word
            .rfind(|sign| is_apostrophe(sign) || self.reads_real_text && ACCENTS.contains(&sign))?;
        let negation = word[..apostrophe].strip_suffix(['n', 'N']).map(str::len);
        negation.into_iter().chain([apostrophe]).find(|&cut| {
            let typed = &word[cut..];
            let clitic = &if self.reads_real_text {
                typed.replace(ACCENTS, "'")
            } else {
                typed.to_owned()
            };
            cut > 0
                && (self.is_known(clitic)
                    || is_among(&ENGLISH_CLITICS, clitic) && self.is_english())
        })
    }

    /// Whether the grammar cuts off clitics as English treebanks do. One that has `n't` would also cut off `'ll`.
    fn is_english(&self) -> bool {
        self.is_known("n't")
    }

    /// Whether `after` starts with a full stop that is part of `word`.
    fn owns_full_stop(&self, word: &str, after: &str, place: PiecePosition) -> bool {
        let Some(after) = after.strip_prefix('.') else {
            return false;
        };
        if after.starts_with("..") && !after.starts_with("...") {
            return false;
        }
        let last_part = word.rsplit(['-', '/']).next().unwrap_or(word);
        let kind = if self.reads_real_text {
            Abbreviation::in_real_text(last_part)
        } else {
            Abbreviation::of(last_part)
        };
        match kind {
            Some(Abbreviation::Leading | Abbreviation::Other) => true,
            Some(Abbreviation::Initial | Abbreviation::OrWord) if place != PiecePosition::Last => {
                true
            }
            Some(Abbreviation::BeforeNumber) if place == PiecePosition::BeforeNumber => true,
            // No sentence ends before a comma.
            _ => after.starts_with(',') && word.ends_with(char::is_alphabetic),
        }
    }
}

/// Whether the full stop between two texts is an inner one of an abbreviation such as `a.m.` or `U.S.A.`.
fn is_inside_abbreviation(before: &str, after: &str) -> bool {
    let letters = after.len() - after.trim_start_matches(is_letter_or_digit).len();
    before.len() + letters < 16
        && after[letters..].starts_with('.')
        && Abbreviation::of(&format!("{before}.{}", &after[..letters])).is_some()
}

/// Where a piece has a web or mail address, with nothing but signs round it.
fn address_in(piece: &str) -> Option<std::ops::Range<usize>> {
    let start = piece.find(is_letter_or_digit)?;
    let text = piece[start..].trim_end_matches(|sign| is_punctuation(sign) && sign != '/');
    let is_web = ["http://", "https://", "ftp://", "www."]
        .iter()
        .any(|scheme| text.starts_with(scheme));
    let is_plain = |part: &str| {
        part.chars()
            .all(|sign| sign.is_alphanumeric() || ".-_+".contains(sign))
    };
    let is_mail = text
        .split_once('@')
        .is_some_and(|(name, host)| host.contains('.') && is_plain(name) && is_plain(host));
    (is_web || is_mail).then_some(start..start + text.len())
}
