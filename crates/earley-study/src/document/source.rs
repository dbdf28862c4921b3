//! A file's lines, with a look ahead.

use std::collections::VecDeque;
use std::io;
use std::ops::Range;

use earley_core::internal::Excerpt;
use earley_forest::Lines;

/// No reader holds more of a file than one line may have.
pub(super) const MOST_BYTES_HELD: usize = 64 << 20;

pub(super) fn invalid(message: impl Into<String>) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, message.into())
}

pub(super) struct Line {
    pub(super) number: usize,
    pub(super) excerpt: Excerpt,
}

impl Line {
    /// Replaces each part that `find` gives, in the rest of the line, with `substitute`.
    pub(super) fn replace(
        &mut self,
        find: impl Fn(&str) -> Option<Range<usize>>,
        substitute: &str,
    ) {
        let text = self.excerpt.text();
        let (mut replaced, mut done) = (Excerpt::default(), 0);
        while let Some(found) = find(&text[done..]) {
            replaced.push_part(&self.excerpt, done..done + found.start);
            replaced.push_in_place_of(
                substitute,
                self.excerpt.source_of(done + found.start..done + found.end),
            );
            done += found.end;
        }
        if done > 0 {
            replaced.push_part(&self.excerpt, done..text.len());
            self.excerpt = replaced;
        }
    }
}

/// Where a text has a code that colours a terminal, as the saved output of `grep` may.
fn colour_code(text: &str) -> Option<Range<usize>> {
    text.match_indices("\u{1b}[").find_map(|(start, opening)| {
        let rest = text[start + opening.len()..]
            .trim_start_matches(|sign: char| sign.is_ascii_digit() || sign == ';');
        Some(start..text.len() - rest.strip_prefix(['m', 'K'])?.len())
    })
}

pub(super) struct Source<'a> {
    lines: Lines<'a>,
    ahead: VecDeque<Line>,
    /// A terminal would wait for more if it were asked again.
    has_ended: bool,
    drops_colours: bool,
}

impl<'a> Source<'a> {
    pub(super) fn new(lines: Lines<'a>, drops_colours: bool) -> Self {
        Self {
            lines,
            ahead: VecDeque::new(),
            has_ended: false,
            drops_colours,
        }
    }

    pub(super) fn lines(&self) -> &Lines<'a> {
        &self.lines
    }

    /// Reads one more line ahead, and says whether there was one.
    fn read_ahead(&mut self) -> io::Result<bool> {
        let mut text = String::new();
        self.has_ended = self.has_ended || !self.lines.read_line(&mut text)?;
        if !self.has_ended {
            let excerpt = Excerpt::verbatim(&text, self.lines.offset());
            let mut line = Line {
                number: self.lines.number(),
                excerpt,
            };
            if self.drops_colours {
                line.replace(colour_code, "");
            }
            self.ahead.push_back(line);
        }
        Ok(!self.has_ended)
    }

    /// The first lines that are not blank, without using them up. It waits for only one, since someone may be typing.
    pub(super) fn first_lines(&mut self) -> io::Result<Vec<&str>> {
        const MOST_LINES: usize = 100;
        let has_text = |line: &Line| !line.excerpt.text().trim().is_empty();
        while self.ahead.len() < MOST_LINES {
            let would_wait = self.lines.is_drained() && self.ahead.iter().any(has_text);
            let is_long = self
                .ahead
                .back()
                .is_some_and(|line| line.excerpt.text().len() > MOST_BYTES_HELD / MOST_LINES);
            if would_wait || is_long || !self.read_ahead()? {
                break;
            }
        }
        Ok(self
            .ahead
            .iter()
            .filter(|line| has_text(line))
            .map(|line| line.excerpt.text())
            .collect())
    }

    pub(super) fn peek(&mut self) -> io::Result<Option<&str>> {
        if self.ahead.is_empty() {
            self.read_ahead()?;
        }
        Ok(self.ahead.front().map(|line| line.excerpt.text()))
    }

    pub(super) fn next_line(&mut self) -> io::Result<Option<Line>> {
        self.peek()?;
        Ok(self.ahead.pop_front())
    }
}
