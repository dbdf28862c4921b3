//! Cuts prose into sentences.
//!
//! Words are moved one at a time from the line at hand to the sentence that is being made. `ends` says whether the
//! sentence ends before the next word, `layout` and `lists` whether it ends with its line, and `hyphens` how it goes on
//! to the next. No word is read more than a few times, so the time is linear however long a paragraph is.

mod ends;
mod hyphens;
mod layout;
mod lists;
#[cfg(test)]
mod tests;
mod words;

use std::collections::VecDeque;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use crate::support::spelling::{is_space, pieces};
use crate::text::{Excerpt, place_of};
use ends::WordEnding;
use hyphens::{Joint, KnownWords};
use lists::Marker;
use words::{first_word, is_label, telling_word, untagged};

/// So many words ahead can show that a sentence goes on, and so many lines that a list has begun.
const WORDS_AHEAD: usize = 6;
const LINES_AHEAD: usize = 6;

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
    ignores_layout: bool,
    vocabulary: Option<KnownWords>,
    /// The characters that have been pushed.
    offset: usize,
    /// How many `>` the last line that was pushed starts with.
    quote_marks: usize,
    /// The lines that are not used up. An empty one ends a paragraph.
    lines: VecDeque<Line>,
    paragraph: Paragraph,
    draft: SentenceSoFar,
}

/// A sentence that [`Prose`] has cut out.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ProseSentence {
    line: usize,
    excerpt: Excerpt,
}

impl ProseSentence {
    /// The number of the line on which it starts.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The sentence as it was typed, but on one line.
    pub fn text(&self) -> &str {
        self.excerpt.text()
    }

    /// Where it starts, in characters from the start of all that was pushed.
    pub fn offset(&self) -> usize {
        self.excerpt.offset()
    }

    /// Its text, with the place of each character.
    #[doc(hidden)]
    pub fn into_excerpt(self) -> Excerpt {
        self.excerpt
    }
}

/// A line without the spaces round it.
#[derive(Clone, Debug, Default)]
struct Line {
    number: usize,
    excerpt: Excerpt,
    /// So many of its bytes have gone into sentences.
    used: usize,
}

impl Line {
    fn rest(&self) -> &str {
        &self.excerpt.text()[self.used..]
    }
}

/// What the lines so far say of their paragraph.
#[derive(Clone, Debug, Default)]
struct Paragraph {
    /// The marker of the last item, if it is a list.
    marker: Option<Marker>,
    /// In characters.
    last_width: usize,
    widest: usize,
}

/// The sentence that is being made.
#[derive(Clone, Debug, Default)]
struct SentenceSoFar {
    sentence: ProseSentence,
    /// What its last word says about an end.
    ending: WordEnding,
    /// Whether its first letter or digit is anything but a small letter. `None` until it has one.
    has_capital: Option<bool>,
    is_in_quotes: bool,
    /// The marker that it starts with, if it is an item of a list.
    marker: Option<Marker>,
    /// The round brackets that were opened after its first word, and are not closed yet.
    open_brackets: usize,
    /// Whether those brackets hold a reference that follows its stop.
    is_in_citation: bool,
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
            .map(|sentence| sentence.text().to_owned())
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

    /// Whether a line break is always just a space. That suits text whose markup has shown its headings and lists.
    #[doc(hidden)]
    #[must_use]
    pub fn ignores_layout(self, ignores_layout: bool) -> Self {
        Self {
            ignores_layout,
            ..self
        }
    }

    /// Gives it a test of what is a word. It can then join `dis-` and `cussed` without the hyphen, and keep that of `well-known`.
    #[must_use]
    pub fn knowing(self, is_word: impl Fn(&str) -> bool + Send + Sync + 'static) -> Self {
        let vocabulary = Some(KnownWords(Arc::new(AssertUnwindSafe(Box::new(is_word)))));
        Self { vocabulary, ..self }
    }

    /// Adds one or more whole lines, of which the first has the number `line`.
    pub fn push(&mut self, line: usize, text: &str) {
        let text = text.strip_suffix('\n').unwrap_or(text);
        self.push_excerpt(line, &Excerpt::verbatim(text, self.offset));
        self.offset += text.chars().count() + 1;
    }

    /// The same for lines that know their own offsets.
    #[doc(hidden)]
    pub fn push_excerpt(&mut self, line: usize, excerpt: &Excerpt) {
        let lines = excerpt.text().split('\n');
        let lines = lines.flat_map(|line| line.strip_suffix('\r').unwrap_or(line).split('\r'));
        for (later, text) in lines.enumerate() {
            let text = text.trim_matches(is_space);
            let text = if self.ignores_layout {
                text
            } else {
                self.unquoted(text)
            };
            let stands_alone = !self.ignores_layout && layout::stands_alone(text);
            if stands_alone {
                self.end_paragraph();
            }
            self.lines.push_back(Line {
                number: line.saturating_add(later),
                excerpt: excerpt.part(place_of(text, excerpt.text())),
                used: 0,
            });
            if stands_alone {
                self.end_paragraph();
            }
        }
    }

    /// A line without the `>` before it. A quotation that is marked so is a paragraph of its own.
    fn unquoted<'t>(&mut self, line: &'t str) -> &'t str {
        let (text, marks) = layout::without_quote_marks(line);
        // Before a number, it means "more than".
        if marks == 1
            && self.quote_marks == 0
            && text.starts_with(|sign: char| sign.is_numeric() || sign == '=')
        {
            return line;
        }
        if std::mem::replace(&mut self.quote_marks, marks) != marks {
            self.end_paragraph();
        }
        text
    }

    /// Ends the last sentence, as a blank line would. Call it at the end of the text.
    pub fn end_paragraph(&mut self) {
        self.lines.push_back(Line::default());
    }

    /// The next sentence, or `None` if it takes more text to tell where that ends.
    pub fn next_sentence(&mut self) -> Option<ProseSentence> {
        loop {
            if !self.draft.text().is_empty() && self.ends_here()? {
                return Some(std::mem::take(&mut self.draft).sentence);
            }
            let line = self.lines.front_mut()?;
            if line.excerpt.text().is_empty() {
                self.paragraph = Paragraph::default();
            } else {
                if line.used == 0 {
                    self.paragraph.last_width = line.rest().chars().count();
                    self.paragraph.widest = self.paragraph.widest.max(self.paragraph.last_width);
                }
                self.draft
                    .take_word(line, self.is_tagged, self.vocabulary.as_ref());
                self.paragraph.marker = self.draft.marker.or(self.paragraph.marker);
            }
            if line.rest().is_empty() {
                self.lines.pop_front();
            }
        }
    }

    /// The length in bytes of the sentence that has not ended yet, for a caller that must bound its memory.
    pub fn unfinished_bytes(&self) -> usize {
        self.draft.text().len()
    }

    /// Whether the sentence ends before the next word. `None` if it takes more text to tell.
    fn ends_here(&mut self) -> Option<bool> {
        let (line, draft) = (self.lines.front()?, &self.draft);
        let rest = line.rest();
        if rest.is_empty()
            || line.used == 0 && !self.ignores_layout && self.ends_with_its_line(rest)?
        {
            return Some(true);
        }
        let starts_an_item = |marker| lists::goes_on_in_the_line(marker, draft.text(), rest);
        if draft.has_capital.is_some()
            && rest.starts_with(is_space)
            && draft.marker.is_some_and(starts_an_item)
        {
            return Some(true);
        }
        if draft.ending == WordEnding::None {
            return Some(false);
        }
        let next = untagged(first_word(rest), self.is_tagged);
        let telling = telling_word(rest, self.is_tagged);
        let goes_on = next.starts_with([',', ';', ':', '?', '!'])
            || next.bytes().all(|byte| byte == b'.')
            || ends::is_trailer(next, draft.is_in_quotes)
            || !draft
                .ending
                .is_end_before(telling, draft.has_capital != Some(false));
        if goes_on {
            return Some(false);
        }
        if draft.open_brackets > 0 {
            let closes_soon = || Some(self.words_ahead()?.iter().any(|word| word.contains(')')));
            return Some(!(telling.starts_with(char::is_numeric) || closes_soon()?));
        }
        if next.starts_with('(') && ends::is_citation(&self.words_ahead()?) {
            self.draft.is_in_citation = true;
            return Some(false);
        }
        Some(draft.ending != WordEnding::Speech || !ends::names_the_speaker(&self.words_ahead()?))
    }

    /// The next few words of the paragraph. `None` if they have not all been pushed.
    fn words_ahead(&self) -> Option<Vec<&str>> {
        /// Text with no spaces would be searched to its end for each of its sentences.
        const MOST_BYTES_SEARCHED: usize = 400;
        let mut words = Vec::new();
        for rest in self.lines.iter().map(Line::rest) {
            let near = &rest[..rest.floor_char_boundary(MOST_BYTES_SEARCHED)];
            let own = pieces(near).map(|word| untagged(word, self.is_tagged));
            words.extend(own.take(WORDS_AHEAD - words.len()));
            if rest.is_empty() || near.len() < rest.len() || words.len() == WORDS_AHEAD {
                return Some(words);
            }
        }
        None
    }

    fn ends_with_its_line(&self, next_line: &str) -> Option<bool> {
        let Paragraph {
            last_width, widest, ..
        } = self.paragraph;
        let widest = widest.max(next_line.chars().count());
        let text = self.draft.text();
        let is_mid_clause = text.ends_with([',', '-']);
        if !is_mid_clause && layout::is_ended_by_hand(last_width, widest, next_line)
            || self.draft.is_whole_line && layout::is_heading(text, next_line)
        {
            return Some(true);
        }
        Marker::at_start_of(next_line).map_or(Some(false), |marker| self.starts_an_item(marker))
    }

    /// A wrapped line may start with a dash or a number by chance, so an item must be expected, or have another after it.
    fn starts_an_item(&self, marker: Marker) -> Option<bool> {
        let draft = &self.draft;
        let is_expected = draft.marker.is_some()
            || draft.text().ends_with(':')
            || draft.ending.is_plain()
            || self
                .paragraph
                .marker
                .is_some_and(|earlier| marker.follows(earlier));
        if marker == Marker::Bullet || is_expected {
            return Some(true);
        }
        for number in 1..=LINES_AHEAD {
            let later = self.lines.get(number)?.rest();
            if later.is_empty()
                || Marker::at_start_of(later).is_some_and(|later| later.follows(marker))
            {
                return Some(!later.is_empty());
            }
        }
        Some(false)
    }
}

impl SentenceSoFar {
    fn text(&self) -> &str {
        self.sentence.text()
    }

    /// Moves the next word of `line` to the sentence, with the spaces before it.
    fn take_word(&mut self, line: &mut Line, is_tagged: bool, vocabulary: Option<&KnownWords>) {
        let rest = line.rest();
        let typed = first_word(rest);
        let mut taken = place_of(typed, line.excerpt.text());
        if self.text().is_empty() {
            self.sentence.line = line.number;
            self.is_whole_line = line.used == 0;
            // In the middle of a line, a dash is no bullet, and a capital is an initial.
            let is_sure = |marker: &Marker| {
                line.used == 0 || *marker != Marker::Dash && !typed.starts_with(char::is_uppercase)
            };
            self.marker = Marker::at_start_of(typed).filter(is_sure);
        } else if line.used == 0 {
            self.is_whole_line = false;
            match hyphens::joint(self.text(), rest, vocabulary) {
                Joint::Space => self.sentence.excerpt.push_separator(" "),
                Joint::Hyphen => {}
                Joint::Nothing => self.sentence.excerpt.pop(),
            }
        } else {
            taken.start = line.used;
        }
        self.sentence
            .excerpt
            .push_part(&line.excerpt, taken.clone());
        self.note_word(untagged(typed, is_tagged));
        line.used = taken.end;
    }

    fn note_word(&mut self, word: &str) {
        let has_begun = self.has_capital.is_some();
        if !has_begun && !is_label(word) && Marker::of_numbering(word).is_none() {
            let first = word.chars().find(|letter| letter.is_alphanumeric());
            self.has_capital = first.map(|letter| !letter.is_lowercase());
        }
        self.ending = if ends::is_trailer(word, self.is_in_quotes) {
            self.ending.enclosed()
        } else if self.is_in_citation {
            self.is_in_citation = !word.contains(')');
            if self.is_in_citation {
                WordEnding::None
            } else {
                WordEnding::WeakStop
            }
        } else if self.has_capital.is_none() {
            WordEnding::None
        } else if word == "." && self.text().ends_with(". . . .") {
            // This is an ellipsis with spaces in it, and a full stop.
            WordEnding::WeakStop
        } else if word == "." && self.text().ends_with(" . .") {
            WordEnding::Doubtful
        } else {
            WordEnding::of(word)
        };
        for sign in word.chars() {
            match sign {
                '"' => self.is_in_quotes = !self.is_in_quotes,
                '«' => self.is_in_quotes = true,
                '»' => self.is_in_quotes = false,
                '(' => self.open_brackets += usize::from(has_begun),
                ')' => self.open_brackets = self.open_brackets.saturating_sub(1),
                _ => {}
            }
        }
    }
}
