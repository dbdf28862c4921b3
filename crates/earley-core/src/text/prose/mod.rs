//! Cuts prose into sentences.
//!
//! Words are moved one at a time from the line at hand to the sentence that is being made. `ends` says whether the
//! sentence ends before the next word, and `layout` whether it ends with its line. No word is read more than a few
//! times, so the time is linear however long a paragraph is.

mod ends;
mod layout;
#[cfg(test)]
mod tests;

use std::collections::VecDeque;

use crate::support::spelling::is_space;
use ends::Ending;

/// Cuts paragraphs into sentences. A paragraph may be wrapped, and a blank line ends it.
///
/// ```
/// use earley_study::Prose;
///
/// let sentences = Prose::sentences("Dr. Vole left at 9 a.m. on\nMonday. Why?");
/// assert_eq!(sentences, ["Dr. Vole left at 9 a.m. on Monday.", "Why?"]);
/// ```
///
/// To stream, push each line and take the sentences that it completes:
///
/// ```
/// let mut prose = earley_study::Prose::new();
/// prose.push(1, "It rained. We");
/// assert_eq!(prose.next_sentence().unwrap().text(), "It rained.");
/// assert!(prose.next_sentence().is_none());
/// prose.push(2, "stayed in.");
/// prose.end_paragraph();
/// let last = prose.next_sentence().unwrap();
/// assert_eq!((last.line(), last.text()), (1, "We stayed in."));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Prose {
    is_tagged: bool,
    /// The lines that are not used up. An empty one ends a paragraph.
    lines: VecDeque<Line>,
    draft: Draft,
}

/// A sentence that [`Prose`] has cut out.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ProseSentence {
    line: usize,
    text: String,
}

impl ProseSentence {
    /// The number of the line on which it starts.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The sentence as it was typed, but on one line.
    pub fn text(&self) -> &str {
        &self.text
    }
}

/// A line without the spaces round it.
#[derive(Clone, Debug, Default)]
struct Line {
    number: usize,
    text: String,
    /// So many of its bytes have gone into sentences.
    used: usize,
}

/// The sentence that is being made.
#[derive(Clone, Debug, Default)]
struct Draft {
    sentence: ProseSentence,
    /// What its last word says about an end.
    ending: Ending,
    /// Whether its first letter or digit is anything but a small letter. `None` until it has one.
    has_capital: Option<bool>,
    is_in_quotes: bool,
    is_item: bool,
    /// Whether it began at the start of a line, and has not gone on to another.
    is_whole_line: bool,
}

impl Prose {
    /// The sentences of a whole text.
    pub fn sentences(text: &str) -> Vec<String> {
        let mut prose = Self::new();
        prose.push(1, text);
        prose.end_paragraph();
        std::iter::from_fn(|| prose.next_sentence())
            .map(|sentence| sentence.text)
            .collect()
    }

    /// One that has been given no text yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether words are written `word/TAG`. The tags stay in the sentences, but do not affect where those end.
    #[must_use]
    pub fn tagged(self, is_tagged: bool) -> Self {
        Self { is_tagged, ..self }
    }

    /// Adds one or more whole lines, of which the first has the number `line`.
    pub fn push(&mut self, line: usize, text: &str) {
        let text = text.strip_suffix('\n').unwrap_or(text);
        let lines = text
            .split('\n')
            .flat_map(|line| line.strip_suffix('\r').unwrap_or(line).split('\r'));
        for (offset, text) in lines.enumerate() {
            let text = text.trim_matches(is_space);
            let stands_alone = layout::stands_alone(text);
            if stands_alone {
                self.end_paragraph();
            }
            self.lines.push_back(Line {
                number: line.saturating_add(offset),
                text: text.to_owned(),
                used: 0,
            });
            if stands_alone {
                self.end_paragraph();
            }
        }
    }

    /// Ends the last sentence, as a blank line would. Call it at the end of the text.
    pub fn end_paragraph(&mut self) {
        self.lines.push_back(Line::default());
    }

    /// The next sentence, or `None` if it takes more text to tell where that ends.
    pub fn next_sentence(&mut self) -> Option<ProseSentence> {
        loop {
            let line = self.lines.front_mut()?;
            let draft = &mut self.draft;
            if !draft.sentence.text.is_empty() && draft.ends_before(line, self.is_tagged) {
                return Some(std::mem::take(draft).sentence);
            }
            draft.take_word(line, self.is_tagged);
            if line.used == line.text.len() {
                self.lines.pop_front();
            }
        }
    }

    /// The length in bytes of the sentence that has not ended yet, for a caller that must bound its memory.
    pub fn unfinished_bytes(&self) -> usize {
        self.draft.sentence.text.len()
    }
}

impl Draft {
    /// Whether the sentence ends before what is left of `line`.
    fn ends_before(&self, line: &Line, is_tagged: bool) -> bool {
        if line.text.is_empty() || line.used == 0 && self.ends_with_its_line(&line.text) {
            return true;
        }
        if self.ending == Ending::None {
            return false;
        }
        let rest = &line.text[line.used..];
        let next = untagged(first_word(rest), is_tagged);
        let goes_on = next.starts_with([',', ';', ':', '?', '!'])
            || next.bytes().all(|byte| byte == b'.')
            || ends::is_trailer(next, self.is_in_quotes);
        let uses_capitals = self.has_capital != Some(false);
        !goes_on
            && self
                .ending
                .is_end_before(telling_word(rest, is_tagged), uses_capitals)
    }

    fn ends_with_its_line(&self, next_line: &str) -> bool {
        let text = &self.sentence.text;
        // A wrapped line may start with a dash or a number by chance, so an item must be expected.
        let expects_item = self.is_item || text.ends_with(':') || next_line.starts_with('•');
        expects_item && layout::is_item(next_line)
            || self.is_whole_line && layout::is_heading(text, next_line)
    }

    /// Moves the next word of `line` to the sentence, with the spaces before it.
    fn take_word(&mut self, line: &mut Line, is_tagged: bool) {
        let rest = &line.text[line.used..];
        let spaces = &rest[..rest.len() - rest.trim_start_matches(is_space).len()];
        let typed = first_word(rest);
        let text = &mut self.sentence.text;
        let is_first = text.is_empty();
        if is_first {
            self.sentence.line = line.number;
            self.is_whole_line = line.used == 0;
            self.is_item = line.used == 0 && layout::is_item(rest);
        } else if line.used == 0 {
            self.is_whole_line = false;
            if !layout::breaks_a_word(text, rest) {
                text.push(' ');
            }
        } else {
            text.push_str(spaces);
        }
        text.push_str(typed);
        line.used += spaces.len() + typed.len();
        self.note_word(untagged(typed, is_tagged), is_first);
    }

    fn note_word(&mut self, word: &str, is_first: bool) {
        if self.has_capital.is_none() && !is_label(word) {
            let first = word.chars().find(|letter| letter.is_alphanumeric());
            self.has_capital = first.map(|letter| !letter.is_lowercase());
        }
        self.ending = if ends::is_trailer(word, self.is_in_quotes) {
            self.ending.enclosed()
        } else if self.has_capital.is_none() || is_first && ends::is_numbering(word) {
            Ending::None
        } else if word == "." && self.sentence.text.ends_with(" . .") {
            // This is an ellipsis with spaces in it.
            Ending::Doubtful
        } else {
            Ending::of(word)
        };
        for sign in word.chars() {
            match sign {
                '"' => self.is_in_quotes = !self.is_in_quotes,
                '«' => self.is_in_quotes = true,
                '»' => self.is_in_quotes = false,
                _ => {}
            }
        }
    }
}

/// The text up to the first space after a word, or up to the end of a sentence in a script that has no spaces.
fn first_word(text: &str) -> &str {
    let text = text.trim_start_matches(is_space);
    let is_wide_stop = |sign| ends::WIDE_STOPS.contains(&sign);
    let rest = text
        .trim_start_matches(|sign| !is_space(sign) && !is_wide_stop(sign))
        .trim_start_matches(|sign| is_wide_stop(sign) || ends::is_closer(sign));
    &text[..text.len() - rest.len()]
}

/// The first word of `text` whose letter case can tell whether a sentence starts, without its opening signs.
fn telling_word(mut text: &str, is_tagged: bool) -> &str {
    const MOST_WORDS_SKIPPED: usize = 4;
    for _ in 0..=MOST_WORDS_SKIPPED {
        text = text.trim_start_matches(is_space);
        let typed = first_word(text);
        let word = untagged(typed, is_tagged);
        match word.find(char::is_alphanumeric) {
            Some(start) if !is_label(word) => return &word[start..],
            _ => text = &text[typed.len()..],
        }
    }
    ""
}

/// Whether a word opens a bracket mark, as `[NP` does.
fn is_label(word: &str) -> bool {
    word.starts_with('[') && word.len() > 2 && !word.contains(char::is_lowercase)
}

fn untagged(word: &str, is_tagged: bool) -> &str {
    match word.rsplit_once('/') {
        Some((untagged, _)) if is_tagged && !untagged.is_empty() => untagged,
        _ => word,
    }
}
