//! Whether a sentence ends between two words.
//!
//! ```text
//! Dr. Vole left at 9 a.m. Monday. "Why?" she asked the U.N. It did not say.
//!                                |                         |               |
//! ```
//!
//! The word before the gap says how likely an end is, and the word after it decides. After `Monday.` anything but a
//! small letter starts a sentence. After `a.m.` or `U.N.` a capital is not enough, because names have one too. There
//! it takes a word such as `It`, which has a capital only at the start of a sentence.

use crate::text::Abbreviation;
use crate::text::typesetting::without_footnotes;

/// What a word says about the gap after it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum WordEnding {
    /// No sentence ends here.
    #[default]
    None,
    /// `Monday.` or `Why?`
    Stop,
    /// `left.`, which is too ordinary a word to be an abbreviation.
    PlainStop,
    /// `"Why?"` or `"Go!"`, after which the speaker may be named.
    Speech,
    /// `"Go."` or `etc.`, after which the sentence often goes on.
    WeakStop,
    /// `No.`
    StopUnlessNumber,
    /// `U.N.`, `J.` or `...`
    Doubtful,
}

/// The words that often start a sentence and are seldom names.
#[rustfmt::skip]
const STARTERS: &[&str] = &[
    "A", "According", "After", "All", "Also", "Although", "An", "And", "Another", "Are", "As", "At", "Because", "Before",
    "Both", "But", "By", "Can", "Despite", "Did", "Do", "Does", "During", "Each", "Even", "Every", "Finally", "For",
    "From", "He", "Her", "Here", "His", "How", "However", "I", "If", "In", "Instead", "Is", "It", "Its", "Later", "Let",
    "Many", "Meanwhile", "Moreover", "Most", "My", "No", "Nobody", "Not", "Nothing", "Now", "Of", "On", "Once", "One",
    "Only", "Or", "Our", "She", "Since", "So", "Some", "Still", "Such", "That", "The", "Their", "Then", "There",
    "Therefore", "These", "They", "This", "Those", "Though", "Thus", "To", "Today", "Was", "We", "What", "When",
    "Where", "Which", "While", "Who", "Why", "With", "Yet", "You", "Your",
];

/// These starters go on a sentence as often, so in small letters they say nothing.
#[rustfmt::skip]
const LINKS: &[&str] = &[
    "according", "and", "are", "as", "at", "by", "can", "did", "do", "does", "during", "for", "from", "in", "is", "of",
    "on", "or", "to", "was", "which", "who", "with",
];

#[rustfmt::skip]
const VERBS_OF_SPEECH: &[&str] = &[
    "added", "adds", "answered", "answers", "asked", "asks", "barked", "begged", "bellowed", "breathed", "called", "calls",
    "continued", "cried", "cries", "demanded", "echoed", "enquired", "exclaimed", "exclaims", "gasped", "groaned",
    "growled", "hissed", "inquired", "insisted", "interrupted", "mumbled", "murmured", "muttered", "ordered", "pleaded",
    "protested", "queried", "remarked", "repeated", "replied", "replies", "retorted", "roared", "said", "says",
    "screamed", "screams", "shouted", "shouts", "shrieked", "snapped", "sobbed", "stammered", "suggested", "thought",
    "told", "urged", "wailed", "warned", "whispered", "whispers", "wondered", "wonders", "wrote", "yelled", "yells",
];

/// The stops of scripts that put no space after them.
pub(super) const WIDE_STOPS: [char; 3] = ['。', '？', '！'];

fn is_stop(sign: char) -> bool {
    matches!(sign, '.' | '?' | '!' | '।' | '॥' | '؟' | '۔' | '։' | '።')
        || WIDE_STOPS.contains(&sign)
}

/// Whether a sign only ever closes a quotation or a bracket.
pub(super) fn is_closer(sign: char) -> bool {
    matches!(sign, ')' | ']' | '}' | '”' | '’' | '」' | '』' | '）')
}

/// A word without the quotation marks, brackets, emphasis and footnote marks after it: `left."[3]` gives `left.`.
fn without_closers(word: &str) -> &str {
    let word = without_footnotes(word);
    // A bracket mark may have its label after it, as in `left.]VP`.
    let word = word.rfind(']').map_or(word, |bracket| {
        let is_label = word[bracket + 1..].chars().all(char::is_alphanumeric);
        if is_label { &word[..bracket] } else { word }
    });
    word.trim_end_matches(|sign| {
        is_closer(sign) || matches!(sign, '"' | '\'' | '“' | '‘' | '»' | '«' | '*' | '_')
    })
}

/// Whether a word is nothing but marks such as `[3]`.
fn is_footnote(word: &str) -> bool {
    let Some(marks) = word
        .strip_prefix('[')
        .and_then(|rest| rest.strip_suffix(']'))
    else {
        return false;
    };
    marks
        .split("][")
        .all(|number| number.parse::<u16>().is_ok())
}

/// Whether a word belongs to what is before it, even after a stop: a closing sign by itself, or a footnote's `[3]`.
pub(super) fn is_trailer(word: &str, is_in_quotes: bool) -> bool {
    match word {
        "\"" | "»" => is_in_quotes,
        "''" | "'" | "-RRB-" => true,
        _ => is_footnote(word) || word.starts_with(is_closer) && without_closers(word).is_empty(),
    }
}

/// Whether these words name who has just spoken, as in `Marta asked`, `Mr. Vole cried` or `I said`.
pub(super) fn names_the_speaker(words: &[&str]) -> bool {
    let is_name = |word: &&&str| {
        let is_whole = word.ends_with(char::is_alphabetic)
            || WordEnding::of(word) == WordEnding::None && word.ends_with('.');
        word.starts_with(char::is_uppercase) && is_whole && (!is_starter(word) || **word == "I")
    };
    let names = words.iter().take_while(is_name).count();
    let mut rest = words[names..]
        .iter()
        .skip_while(|word| word.ends_with("ly"));
    let is_verb = |word: &&str| {
        VERBS_OF_SPEECH.contains(&word.trim_end_matches(|sign: char| !sign.is_alphabetic()))
    };
    names > 0 && rest.next().is_some_and(is_verb)
}

/// Whether these words start with a reference in brackets, such as `(Vole 1999, p. 3)`.
pub(super) fn is_citation(words: &[&str]) -> bool {
    let last = words.iter().find(|word| word.contains(')'));
    let ends_in_a_number = |word: &&str| {
        let inside = word.trim_end_matches('.').strip_suffix(')');
        inside.is_some_and(|inside| {
            inside
                .trim_end_matches(['a', 'b'])
                .ends_with(|sign: char| sign.is_ascii_digit())
        })
    };
    // A number alone in brackets starts an example or an item.
    words.first().is_some_and(|first| !first.contains(')')) && last.is_some_and(ends_in_a_number)
}

/// Whether a word in small letters would be one of the [`STARTERS`] with a capital.
fn is_small_starter(word: &str) -> bool {
    let word = word
        .split(|letter: char| !letter.is_alphanumeric())
        .next()
        .unwrap_or_default();
    STARTERS
        .iter()
        .any(|starter| starter.eq_ignore_ascii_case(word))
        && !LINKS.contains(&word)
}

fn is_roman_numeral(word: &str) -> bool {
    let numeral = word.trim_end_matches(|sign: char| !sign.is_alphanumeric());
    !["", "I"].contains(&numeral) && numeral.bytes().all(|letter| b"IVXLC".contains(&letter))
}

/// Whether a word is one of the [`STARTERS`], perhaps with a clitic or a comma. The initial `A.` is not.
pub(super) fn is_starter(word: &str) -> bool {
    let length = word
        .find(|letter: char| !letter.is_alphanumeric())
        .unwrap_or(word.len());
    STARTERS.contains(&&word[..length]) && !word[length..].starts_with(['.', '-'])
}

impl WordEnding {
    pub(super) fn of(word: &str) -> Self {
        let bare = without_closers(word);
        let is_enclosed = bare.len() < word.len();
        if bare.ends_with('…') || bare.ends_with("..") {
            // In `[...]` something is left out of the middle of a quotation.
            let is_omission = bare.ends_with("[...") || bare.ends_with("[…");
            return if is_omission {
                Self::None
            } else {
                Self::Doubtful
            };
        }
        // `[!` opens a mark that forbids a phrase.
        if !bare.ends_with(is_stop) || word.ends_with("[!") {
            return Self::None;
        }
        let stem = bare.strip_suffix('.').and_then(|stem| {
            stem.rsplit(|sign: char| !sign.is_alphanumeric() && !".'’&".contains(sign))
                .next()
        });
        let stem = stem.map(|stem| stem.trim_start_matches(['\'', '.']));
        let is_ordinary = |stem: &str| {
            stem.chars().all(char::is_lowercase)
                && stem.len() > 1
                && stem.contains(['a', 'e', 'i', 'o', 'u', 'y'])
        };
        let is_speech =
            !bare.ends_with('.') && word[bare.len()..].contains(['"', '”', '\'', '’', '»']);
        match stem.and_then(Abbreviation::in_real_text) {
            _ if is_speech => Self::Speech,
            None if !is_enclosed && stem.is_some_and(is_ordinary) => Self::PlainStop,
            None if !is_enclosed => Self::Stop,
            Some(Abbreviation::OrWord) => Self::WeakStop,
            _ if is_enclosed || stem == Some("etc") => Self::WeakStop,
            Some(Abbreviation::Leading) => Self::None,
            Some(Abbreviation::BeforeNumber) => Self::StopUnlessNumber,
            _ => Self::Doubtful,
        }
    }

    /// The ending once a [trailer](is_trailer) has followed it.
    pub(super) fn enclosed(self) -> Self {
        if self.is_plain() {
            Self::WeakStop
        } else {
            self
        }
    }

    /// Whether it is a stop with nothing round it, after no known abbreviation.
    pub(super) fn is_plain(self) -> bool {
        matches!(self, Self::Stop | Self::PlainStop)
    }

    /// Whether a sentence starts with `next`, a word without its opening signs. Where sentences do not start with
    /// capitals, a small letter is no reason to go on.
    pub(super) fn is_end_before(self, next: &str, uses_capitals: bool) -> bool {
        // A name such as `iPhone` keeps its small letter at the start of a sentence.
        let is_small = next.starts_with(char::is_lowercase) && !next.contains(char::is_uppercase);
        match self {
            Self::None => false,
            Self::Stop => !is_small || !uses_capitals,
            Self::PlainStop => !is_small || !uses_capitals || is_small_starter(next),
            Self::WeakStop | Self::Speech => !is_small,
            Self::StopUnlessNumber => {
                !is_small && !next.starts_with(char::is_numeric) && !is_roman_numeral(next)
            }
            Self::Doubtful => is_starter(next),
        }
    }
}
