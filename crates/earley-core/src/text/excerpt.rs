//! Text that remembers where in its file each character stood.
//!
//! On its way to a sentence, text loses markup and line breaks, and `&amp;` becomes `&`. An excerpt keeps a list of
//! *runs* through all that. Places in the excerpt are counted in bytes, and offsets in the file in characters.

use std::ops::Range;

/// To find an offset, the characters of one run are counted. So no run is long.
const MOST_BYTES_IN_A_RUN: usize = 256;

/// Some text from a file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Excerpt {
    text: String,
    runs: Vec<SourceRun>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct SourceRun {
    /// Its place in the excerpt. It ends where the next starts.
    start: usize,
    source: Range<usize>,
    /// Whether it has the file's own characters. Otherwise all of it stands for all of `source`.
    is_verbatim: bool,
}

impl Excerpt {
    /// Text that stands just so in its file, at this offset.
    pub fn verbatim(mut text: &str, mut offset: usize) -> Self {
        let mut excerpt = Self::default();
        while !text.is_empty() {
            let (part, rest) = text.split_at(text.floor_char_boundary(MOST_BYTES_IN_A_RUN));
            let end = offset + part.chars().count();
            excerpt.push_run(part, offset..end, true);
            (text, offset) = (rest, end);
        }
        excerpt
    }

    /// Its text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Adds text that stands for these characters of the file.
    pub fn push_in_place_of(&mut self, text: &str, source: Range<usize>) {
        self.push_run(text, source, false);
    }

    /// Adds a sign that the file does not have, such as the space that joins two lines.
    pub fn push_separator(&mut self, separator: &str) {
        let end = self.runs.last().map_or(0, |run| run.source.end);
        self.push_in_place_of(separator, end..end);
    }

    /// Adds a part of another excerpt.
    pub fn push_part(&mut self, other: &Self, mut part: Range<usize>) {
        while !part.is_empty() {
            let number = other.run_at(part.start);
            let run_end = other
                .runs
                .get(number + 1)
                .map_or(other.text.len(), |next| next.start);
            let within = part.start..part.end.min(run_end);
            part.start = within.end;
            let text = &other.text[within.clone()];
            self.push_run(
                text,
                other.source_of(within),
                other.runs[number].is_verbatim,
            );
        }
    }

    /// A part of it.
    #[must_use]
    pub fn part(&self, part: Range<usize>) -> Self {
        let mut excerpt = Self::default();
        excerpt.push_part(self, part);
        excerpt
    }

    /// The part that `slice` is, which must have been cut from its [`text`](Self::text).
    #[must_use]
    pub fn slice(&self, slice: &str) -> Self {
        self.part(place_of(slice, &self.text))
    }

    /// Removes the last character.
    pub(crate) fn pop(&mut self) {
        if let (Some(_), Some(last)) = (self.text.pop(), self.runs.last_mut()) {
            last.source.end -= usize::from(last.is_verbatim);
            if last.start == self.text.len() {
                self.runs.pop();
            }
        }
    }

    /// The offset at which it starts.
    pub fn offset(&self) -> usize {
        self.runs.first().map_or(0, |run| run.source.start)
    }

    /// The characters of the file that a part of it came from.
    pub fn source_of(&self, part: Range<usize>) -> Range<usize> {
        if self.runs.is_empty() {
            return 0..0;
        }
        let first = &self.runs[self.run_at(part.start)];
        let last = &self.runs[self.run_at(part.end.saturating_sub(1).max(part.start))];
        let offset = |run: &SourceRun, place: usize| {
            run.source.start + self.text[run.start..place].chars().count()
        };
        let start = if first.is_verbatim {
            offset(first, part.start)
        } else {
            first.source.start
        };
        let end = if last.is_verbatim {
            offset(last, part.end)
        } else {
            last.source.end
        };
        start..end
    }

    fn run_at(&self, place: usize) -> usize {
        self.runs
            .partition_point(|run| run.start <= place)
            .saturating_sub(1)
    }

    fn push_run(&mut self, text: &str, source: Range<usize>, is_verbatim: bool) {
        let start = self.text.len();
        self.text.push_str(text);
        let goes_on = |last: &SourceRun| {
            let has_room = self.text.len() - last.start <= MOST_BYTES_IN_A_RUN;
            is_verbatim && last.is_verbatim && last.source.end == source.start && has_room
        };
        match self.runs.last_mut() {
            _ if text.is_empty() => {}
            Some(last) if goes_on(last) => last.source.end = source.end,
            _ => self.runs.push(SourceRun {
                start,
                source,
                is_verbatim,
            }),
        }
    }
}

/// Where in `whole` a slice of it lies.
pub fn place_of(slice: &str, whole: &str) -> Range<usize> {
    let start = slice
        .as_ptr()
        .addr()
        .saturating_sub(whole.as_ptr().addr())
        .min(whole.len());
    start..(start + slice.len()).min(whole.len())
}

#[cfg(test)]
mod tests {
    use super::Excerpt;

    #[test]
    fn offsets_are_in_characters_and_outlast_cutting_and_joining() {
        let file = format!("{}<b>Café</b> &amp; tea", "é".repeat(500));
        let whole = Excerpt::verbatim(&file, 7);
        let mut kept = whole.slice(&whole.text()[1003..1008]);
        kept.push_separator(" ");
        kept.push_in_place_of("&", 519..524);
        kept.push_part(&whole, 1018..1022);
        assert_eq!(kept.text(), "Café & tea");
        let found = [0..5, 6..7, 8..11, 0..11].map(|part| kept.source_of(part));
        assert_eq!(found, [510..514, 519..524, 525..528, 510..528]);
    }
}
