//! The sentences of a file of CoNLL-U. Each word is a line of ten cells, and a blank line ends the sentence.

use std::io;

use earley_core::internal::{Excerpt, place_of};

use super::passage::{Passage, Word};
use super::piece::{Piece, Reader};
use super::source::{MOST_BYTES_HELD, Source, invalid};

pub(super) const SENTENCE_ID: &str = "sent_id";
const CELLS: usize = 10;

pub(super) fn is_word_line(line: &str) -> bool {
    let number = line.split('\t').next().unwrap_or_default();
    let is_number =
        !number.is_empty() && number.bytes().all(|byte| b"0123456789-.".contains(&byte));
    is_number && line.split('\t').count() == CELLS
}

pub(super) struct Conllu;

impl Reader for Conllu {
    fn read(&mut self, source: &mut Source<'_>, pieces: &mut Vec<Piece>) -> io::Result<bool> {
        let (mut words, mut first_line, mut bytes) = (Vec::new(), 0, 0);
        let (mut id, mut typed) = (String::new(), None);
        while let Some(line) = source.next_line()? {
            let text = line.excerpt.text();
            bytes += text.len();
            if text.trim().is_empty() {
                break;
            } else if bytes > MOST_BYTES_HELD {
                return Err(invalid(format!(
                    "by line {}, the sentence has not ended within the limit of 64M",
                    line.number
                )));
            } else if let Some(comment) = text.strip_prefix('#') {
                match comment
                    .split_once('=')
                    .map(|(name, value)| (name.trim(), value.trim().to_owned()))
                {
                    Some((SENTENCE_ID, value)) => id = value,
                    Some(("text", value)) => typed = Some(value).filter(|value| !value.is_empty()),
                    _ => {}
                }
                continue;
            }
            let cells: Vec<&str> = text.split('\t').collect();
            let fault = match cells[..] {
                _ if !is_word_line(text) => {
                    "it must have a number and nine more cells, with tabs between them"
                }
                [_, "", ..] => "its word is empty",
                ["1", ..] if !words.is_empty() => "a blank line must come before a new sentence",
                // A range such as 2-3 is a spelling of the words below it, and 2.1 is a word that is not said.
                [number, ..] if number.contains(['-', '.']) => continue,
                [_, word, _, _, tag, ..] => {
                    first_line = if words.is_empty() {
                        line.number
                    } else {
                        first_line
                    };
                    words.push(Word {
                        text: word.to_owned(),
                        tag: (tag != "_").then(|| tag.to_owned()),
                        source: line.excerpt.source_of(place_of(word, text)),
                    });
                    continue;
                }
                _ => continue,
            };
            return Err(invalid(format!(
                "line {} is not CoNLL-U: {fault}",
                line.number
            )));
        }
        let (Some(first), Some(last)) = (words.first(), words.last()) else {
            return Ok(source.peek()?.is_some());
        };
        let spaced = || {
            words
                .iter()
                .map(|word| word.text.as_str())
                .collect::<Vec<_>>()
                .join(" ")
        };
        let mut excerpt = Excerpt::default();
        excerpt.push_in_place_of(
            &typed.unwrap_or_else(spaced),
            first.source.start..last.source.end,
        );
        let mut passage = Passage::new(first_line, excerpt);
        (passage.words, passage.cell) = (words, Some((SENTENCE_ID, id)));
        pieces.push(Piece::Sentence(passage));
        Ok(true)
    }
}
