//! Leaves out what Project Gutenberg puts before and after a book, and in place of its pictures.
//!
//! Its header ends at a line such as `*** START OF THE PROJECT GUTENBERG EBOOK ***`. A text may also merely mention the
//! project, so after a mention the lines are held back, and are given after all if no such line comes.

use std::collections::VecDeque;

use super::piece::Piece;

const MOST_PIECES_BEFORE_A_MENTION: usize = 20;
const MOST_PIECES_IN_A_HEADER: usize = 800;

#[derive(Default)]
pub(super) struct Gutenberg {
    part: Section,
    held: Vec<Piece>,
    pieces_seen: usize,
    has_noted: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Section {
    #[default]
    Text,
    PerhapsHeader,
    /// The line that ends the header is wrapped, and its last stars have not come yet.
    EndOfHeader,
    Licence,
}

/// What a line says of the part that follows it.
#[derive(PartialEq, Eq)]
enum Sign {
    Mention,
    Start { is_whole: bool },
    End,
}

fn sign_in(line: &str) -> Option<Sign> {
    let start = &line[..line.floor_char_boundary(120)];
    if !start.contains("Gutenberg")
        && !start.contains("GUTENBERG")
        && !start.contains("SMALL PRINT")
    {
        return None;
    }
    let capitals = start.to_ascii_uppercase();
    let (has_stars, words) = (
        capitals.trim_start().starts_with('*'),
        capitals.trim_start_matches(['*', ' ']),
    );
    let is_about = |verb: &str| {
        words.strip_prefix(verb).is_some_and(|rest| {
            rest.trim_start_matches("THE ")
                .trim_start_matches("THIS ")
                .starts_with("PROJECT GUTENBERG")
        })
    };
    if has_stars && (is_about("START OF ") || words.starts_with("END*THE SMALL PRINT")) {
        Some(Sign::Start {
            is_whole: line.trim_end().ends_with('*'),
        })
    } else if is_about("END OF ") {
        Some(Sign::End)
    } else {
        capitals
            .contains("PROJECT GUTENBERG")
            .then_some(Sign::Mention)
    }
}

impl Gutenberg {
    /// Adds those of `pieces` that are known to be the book's own to `kept`.
    pub(super) fn pass(&mut self, pieces: Vec<Piece>, is_last: bool, kept: &mut VecDeque<Piece>) {
        for piece in pieces {
            self.pieces_seen += 1;
            let text = match &piece {
                Piece::Line(_, line) => line.text(),
                _ => "",
            };
            match (sign_in(text), self.part) {
                (Some(Sign::Start { is_whole }), _) => self.skip_to(
                    if is_whole {
                        Section::Text
                    } else {
                        Section::EndOfHeader
                    },
                    kept,
                ),
                (Some(Sign::End), _) => {
                    kept.extend(self.held.drain(..));
                    self.skip_to(Section::Licence, kept);
                }
                (_, Section::EndOfHeader)
                    if text.trim().is_empty() || text.trim_end().ends_with('*') =>
                {
                    self.part = Section::Text
                }
                (_, Section::EndOfHeader | Section::Licence) => {}
                (Some(Sign::Mention), Section::Text)
                    if self.pieces_seen <= MOST_PIECES_BEFORE_A_MENTION && !self.has_noted =>
                {
                    self.part = Section::PerhapsHeader;
                    self.held.push(piece);
                }
                (_, Section::Text)
                    if self.has_noted
                        && text.trim().starts_with("[Illustration")
                        && text.trim().ends_with(']') => {}
                (_, Section::PerhapsHeader) => self.held.push(piece),
                (_, Section::Text) => kept.push_back(piece),
            }
            if self.held.len() > MOST_PIECES_IN_A_HEADER {
                self.part = Section::Text;
                kept.extend(self.held.drain(..));
            }
        }
        if is_last {
            kept.extend(self.held.drain(..));
        }
    }

    fn skip_to(&mut self, part: Section, kept: &mut VecDeque<Piece>) {
        self.part = part;
        self.held.clear();
        kept.push_back(Piece::EndOfParagraph);
        if !std::mem::replace(&mut self.has_noted, true) {
            kept.push_back(Piece::Note(
                "Project Gutenberg's header and licence are skipped".to_owned(),
            ));
        }
    }
}
