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

/// What a word says about the gap after it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Ending {
    /// No sentence ends here.
    #[default]
    None,
    /// `left.` or `Why?`
    Stop,
    /// `"Why?"` or `etc.`, after which the sentence often goes on.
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
    let mut word = word;
    while let Some(before) = without_footnote(word) {
        word = before;
    }
    // A bracket mark may have its label after it, as in `left.]VP`.
    let word = word.rfind(']').map_or(word, |bracket| {
        let is_label = word[bracket + 1..].chars().all(char::is_alphanumeric);
        if is_label { &word[..bracket] } else { word }
    });
    word.trim_end_matches(|sign| {
        is_closer(sign) || matches!(sign, '"' | '\'' | '“' | '‘' | '»' | '«' | '*' | '_')
    })
}

fn without_footnote(word: &str) -> Option<&str> {
    let (before, number) = word.strip_suffix(']')?.rsplit_once('[')?;
    number.parse::<u16>().is_ok().then_some(before)
}

/// Whether a word belongs to what is before it, even after a stop: a closing sign by itself, or a footnote's `[3]`.
pub(super) fn is_trailer(word: &str, is_in_quotes: bool) -> bool {
    match word {
        "\"" | "»" => is_in_quotes,
        "''" | "'" | "-RRB-" => true,
        _ => {
            (word.starts_with(is_closer) || word.starts_with('[') && word.ends_with(']'))
                && without_closers(word).is_empty()
        }
    }
}

/// Whether a word numbers a section or an item of a list: `3.`, `2.1.`, `b.` or `IV.`.
pub(super) fn is_numbering(word: &str) -> bool {
    let is_number = |part: &str| match part.as_bytes() {
        [] => false,
        [letter] => letter.is_ascii_alphanumeric(),
        digits if digits.iter().all(u8::is_ascii_digit) => digits.len() <= 3,
        numerals => numerals.iter().all(|numeral| b"IVX".contains(numeral)),
    };
    word.strip_suffix(['.', ')'])
        .is_some_and(|number| number.split('.').all(is_number))
}

/// Whether a word is one of the [`STARTERS`], perhaps with a clitic or a comma. The initial `A.` is not.
pub(super) fn is_starter(word: &str) -> bool {
    let length = word
        .find(|letter: char| !letter.is_alphanumeric())
        .unwrap_or(word.len());
    STARTERS.contains(&&word[..length]) && !word[length..].starts_with(['.', '-'])
}

impl Ending {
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
        match stem.and_then(Abbreviation::of) {
            None if !is_enclosed => Self::Stop,
            _ if is_enclosed || stem == Some("etc") => Self::WeakStop,
            Some(Abbreviation::Leading) => Self::None,
            Some(Abbreviation::BeforeNumber) => Self::StopUnlessNumber,
            _ => Self::Doubtful,
        }
    }

    /// The ending once a [trailer](is_trailer) has followed it.
    pub(super) fn enclosed(self) -> Self {
        if self == Self::Stop {
            Self::WeakStop
        } else {
            self
        }
    }

    /// Whether a sentence starts with `next`, a word without its opening signs. Where sentences do not start with
    /// capitals, a small letter is no reason to go on.
    pub(super) fn is_end_before(self, next: &str, uses_capitals: bool) -> bool {
        // A name such as `iPhone` keeps its small letter at the start of a sentence.
        let is_small = next.starts_with(char::is_lowercase) && !next.contains(char::is_uppercase);
        match self {
            Self::None => false,
            Self::Stop => !is_small || !uses_capitals,
            Self::WeakStop => !is_small,
            Self::StopUnlessNumber => !is_small && !next.starts_with(char::is_numeric),
            Self::Doubtful => is_starter(next),
        }
    }
}
