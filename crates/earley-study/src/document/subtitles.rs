//! The speech in a file of SRT or WebVTT. Each *cue* is a line of times and the lines that are shown then.
//!
//! A sentence often runs over several cues, so a paragraph ends only at a pause or a new speaker.

use std::io;

use earley_core::internal::place_of;

use super::flow::{Chunk, Flow};
use super::html::add_with_entities;
use super::piece::{Piece, Reader};
use super::source::{Line, Source};

pub(super) const TIME: &str = "time";
const SECONDS_IN_A_PAUSE: f64 = 2.0;

/// A line such as `00:00:01,000 --> 00:00:03,200`.
pub(super) struct Timing<'a> {
    typed_start: &'a str,
    start: f64,
    end: f64,
}

impl<'a> Timing<'a> {
    pub(super) fn of(line: &'a str) -> Option<Self> {
        let seconds = |time: &str| {
            let is_time =
                time.contains(':') && time.bytes().all(|byte| b"0123456789:,.".contains(&byte));
            let add_part = |total: f64, part: &str| {
                Some(60.0 * total + part.replace(',', ".").parse::<f64>().ok()?)
            };
            time.split(':').try_fold(0.0, add_part).filter(|_| is_time)
        };
        let (start, rest) = line.split_once("-->")?;
        Some(Self {
            typed_start: start.trim(),
            start: seconds(start.trim())?,
            end: seconds(rest.split_whitespace().next()?)?,
        })
    }
}

#[derive(Default)]
pub(super) struct Subtitles {
    flow: Flow,
    /// Whether a line has come since the last blank one, and whether those lines are a header or a comment.
    is_in_block: bool,
    is_in_comment: bool,
    last_end: f64,
    /// The last line of speech without its tags, and whether a cue has started since.
    last_speech: String,
    is_new_cue: bool,
    /// The bracket that will end a sound's description.
    awaited: Option<char>,
}

impl Reader for Subtitles {
    fn read(&mut self, source: &mut Source<'_>, pieces: &mut Vec<Piece>) -> io::Result<bool> {
        let line = source.next_line()?;
        match &line {
            Some(line) => self.add_line(line, source.peek()?.and_then(Timing::of).is_some()),
            None => self.flow.end_paragraph(),
        }
        pieces.append(&mut self.flow.pieces);
        Ok(line.is_some())
    }
}

impl Subtitles {
    fn add_line(&mut self, line: &Line, is_before_timing: bool) {
        let text = line.excerpt.text().trim();
        let starts_block = !std::mem::replace(&mut self.is_in_block, !text.is_empty());
        if starts_block {
            self.is_in_comment = matches!(
                text.split_whitespace().next(),
                Some("WEBVTT" | "NOTE" | "STYLE" | "REGION")
            );
        }
        let is_name_of_cue =
            is_before_timing && (starts_block || text.bytes().all(|byte| byte.is_ascii_digit()));
        if let Some(timing) = Timing::of(text) {
            if timing.start - std::mem::replace(&mut self.last_end, timing.end) > SECONDS_IN_A_PAUSE
            {
                self.flow.end_paragraph();
                self.last_speech.clear();
            }
            let time = timing.typed_start.to_owned();
            self.flow.pieces.push(Piece::Cue {
                line: line.number,
                time,
            });
            (self.is_in_comment, self.is_new_cue, self.awaited) = (false, true, None);
        } else if !text.is_empty() && !self.is_in_comment && !is_name_of_cue {
            self.add_speech(line);
        }
    }

    fn add_speech(&mut self, line: &Line) {
        let mut chunk = Chunk::default();
        chunk.push(line);
        let mut parts = self.spoken_parts(chunk.text());
        // Captions that roll up show each line again at the top of the next cue. They end no sentence, unlike "No. No."
        let speech = parts.concat().trim().to_owned();
        let is_repeated = speech == self.last_speech && speech.ends_with(char::is_alphanumeric);
        if std::mem::take(&mut self.is_new_cue) && is_repeated {
            return;
        }
        self.last_speech = speech;
        parts.retain(|part| !part.is_empty());
        if let Some(first) = parts.iter_mut().find(|part| !part.trim().is_empty()) {
            let words = without_the_speaker(first);
            if words.len() < first.trim_start().len()
                || chunk.text().starts_with("<v") && !words.starts_with(char::is_lowercase)
            {
                self.flow.end_paragraph();
            }
            *first = words;
        }
        for part in parts {
            add_with_entities(&chunk, place_of(part, chunk.text()), &mut self.flow);
        }
        self.flow.add_space();
        if chunk
            .text()
            .rsplit(char::is_alphabetic)
            .next()
            .is_some_and(|end| end.contains(['♪', '♫']))
            || chunk.text().contains("♪</")
        {
            self.flow.end_paragraph();
        }
    }

    /// What lies between tags such as `<i>` and `{\an8}`, notes of music, and sounds such as `[door slams]`.
    fn spoken_parts<'t>(&mut self, line: &'t str) -> Vec<&'t str> {
        let (mut parts, mut start) = (Vec::new(), 0);
        for (place, sign) in line.char_indices() {
            let after = place + sign.len_utf8();
            if let Some(awaited) = self.awaited {
                self.awaited = (sign != awaited).then_some(awaited);
                start = after;
                continue;
            }
            let rest = &line[after..line.floor_char_boundary(after + MOST_BYTES_IN_A_TAG)];
            self.awaited = match sign {
                '<' if rest.contains('>') && !rest.starts_with(' ') => Some('>'),
                '{' if rest.contains('}') => Some('}'),
                '[' => Some(']'),
                '(' if describes_a_sound(&line[start..place], rest) => Some(')'),
                '♪' | '♫' => None,
                _ => continue,
            };
            parts.push(&line[start..place]);
            start = after;
        }
        parts.push(&line[start..]);
        parts
    }
}

const MOST_BYTES_IN_A_TAG: usize = 200;

/// Round brackets hold a sound if nothing is said before them, or they hold only capitals.
fn describes_a_sound(before: &str, rest: &str) -> bool {
    rest.split_once(')').is_some_and(|(inside, _)| {
        !inside.contains(char::is_lowercase) && inside.contains(char::is_alphabetic)
            || matches!(before.trim(), "" | "-")
    })
}

/// A line without the dash, the `>>` or the `NAME:` that shows a new speaker.
fn without_the_speaker(line: &str) -> &str {
    let line = line.trim_start();
    let words = line
        .strip_prefix("&gt;&gt;")
        .unwrap_or(line)
        .trim_start_matches(['-', '–', '—', '>', ' ']);
    let Some((name, speech)) = words
        .split_once(':')
        .filter(|(_, speech)| speech.starts_with(char::is_whitespace))
    else {
        return words;
    };
    let is_in_capitals = name.starts_with(char::is_uppercase)
        && name.len() <= 24
        && !name.contains(char::is_lowercase);
    // Where all the speech is in capitals, only a single word can pass for a name, and it needs a sign or a line of its own.
    let stands_out =
        speech.contains(char::is_lowercase) && !speech.trim_start().starts_with(char::is_lowercase);
    let is_set_apart =
        !name.contains(' ') && (words.len() < line.len() || speech.trim().is_empty());
    if is_in_capitals && (stands_out || is_set_apart) {
        speech
    } else {
        words
    }
}
