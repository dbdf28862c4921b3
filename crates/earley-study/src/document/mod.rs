//! From a file, as people have it, to its sentences.
//!
//! ```text
//! lines ──▶ a reader ──▶ pieces ──▶ gutenberg ──▶ Prose ──▶ passages
//! ```
//!
//! A reader knows one format, and nothing of sentences. It gives lines of plain text and the ends of paragraphs, and
//! `Prose` cuts those. Each line is an `Excerpt`, so every character can be found again in the file.
//!
//! | Module | Job |
//! |---|---|
//! | `passage` | One sentence, and where it came from |
//! | `source` | The file's lines, with a look ahead |
//! | `format` | Which format a file has |
//! | `piece` | What a reader gives |
//! | `flow` | Gathering the text that lies between markup |
//! | `html`, `markdown`, `subtitles`, `conllu` | The readers |
//! | `gutenberg` | Leaving out Project Gutenberg's header and licence |

mod conllu;
mod flow;
mod format;
mod gutenberg;
mod html;
mod markdown;
mod passage;
mod piece;
mod source;
mod subtitles;
#[cfg(test)]
mod tests;

use std::collections::VecDeque;
use std::io;
use std::path::{Path, PathBuf};

use earley_forest::{Lines, Prose};

use crate::study::Study;
use flow::InChunks;
use gutenberg::Gutenberg;
use piece::{Piece, PlainLines, Reader};
use source::{MOST_BYTES_HELD, Source, invalid};

pub use format::{TextFormat, UnknownTextFormat, extension};
pub use passage::Passage;

/// How a [`Document`] is read.
#[derive(Clone, Debug, Default)]
pub struct DocumentOptions {
    format: Option<TextFormat>,
    file_name: PathBuf,
    is_prose: bool,
}

impl DocumentOptions {
    /// With these, plain text has a sentence on each line. The format is guessed only for a model, or for prose.
    pub fn new() -> Self {
        Self::default()
    }

    /// Overrules the guess.
    #[must_use]
    pub fn format(self, format: Option<TextFormat>) -> Self {
        Self { format, ..self }
    }

    /// Gives the file's name, whose extension helps the guess.
    #[must_use]
    pub fn file_name(self, name: impl AsRef<Path>) -> Self {
        let file_name = name.as_ref().to_owned();
        Self { file_name, ..self }
    }

    /// Whether plain text is in paragraphs. Markdown, HTML and subtitles always are.
    #[must_use]
    pub fn prose(self, is_prose: bool) -> Self {
        Self { is_prose, ..self }
    }
}

/// The sentences of a file of plain text, Markdown, HTML, subtitles or CoNLL-U. It reads little more than it needs.
///
/// ```
/// use earley_study::{Document, DocumentOptions, Lines, Model, Options, Study};
///
/// let study = Study::from_model(&Model::english(), &Options::new())?;
/// let page = "<p>Otters <b>swim</b>. Herons wait.</p>";
/// let mut document = Document::new(Lines::new(page.as_bytes(), None)?, &study, &DocumentOptions::new())?;
/// let first = document.next().unwrap()?;
/// assert_eq!(first.text(), "Otters swim.");
/// assert_eq!(study.offsets(&first), [3..9, 13..17, 21..22]);
/// assert_eq!(study.parse_passage(&first).count()?.to_string(), "1");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Document<'a> {
    source: Source<'a>,
    format: TextFormat,
    /// `None` once the file has ended.
    reader: Option<Box<dyn Reader>>,
    gutenberg: Option<Gutenberg>,
    pieces: VecDeque<Piece>,
    /// `None` if each line is a sentence.
    prose: Option<Prose>,
    study: Study,
    /// The first line and the time of each subtitle that a sentence may yet start in.
    cues: VecDeque<(usize, String)>,
    notes: Vec<String>,
    has_noted_comments: bool,
}

impl std::fmt::Debug for Document<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Document")
            .field("format", &self.format)
            .finish_non_exhaustive()
    }
}

impl<'a> Document<'a> {
    /// A file whose sentences `study` is to parse.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, or has a format that earley does not read. The message says what to do.
    pub fn new(lines: Lines<'a>, study: &Study, options: &DocumentOptions) -> io::Result<Self> {
        // A grammar of one's own may be meant for markup, so it must see every character.
        let is_real_text = study.scorer.is_some() || options.is_prose;
        let mut source = Source::new(lines, is_real_text);
        let format = match options.format {
            Some(format) => format,
            None if is_real_text => {
                format::guess(&options.file_name, &source.first_lines()?, options.is_prose)?
            }
            None => TextFormat::Text,
        };
        let reader: Box<dyn Reader> = match format {
            TextFormat::Text => Box::new(PlainLines),
            TextFormat::Markdown => Box::new(InChunks::<markdown::Markdown>::default()),
            TextFormat::Html => Box::new(InChunks::<html::Html>::default()),
            TextFormat::Subtitles => Box::new(subtitles::Subtitles::default()),
            TextFormat::Conllu => Box::new(conllu::Conllu),
        };
        let is_plain = format == TextFormat::Text;
        Ok(Self {
            source,
            format,
            reader: Some(reader),
            gutenberg: (is_real_text || !is_plain).then(Gutenberg::default),
            pieces: VecDeque::new(),
            prose: (options.is_prose || !is_plain).then(|| study.prose().ignores_layout(!is_plain)),
            study: study.clone(),
            cues: VecDeque::new(),
            notes: format
                .note()
                .filter(|_| options.format.is_none())
                .map(str::to_owned)
                .into_iter()
                .collect(),
            has_noted_comments: false,
        })
    }

    /// The format that it is read in.
    pub fn format(&self) -> TextFormat {
        self.format
    }

    /// What its user should be told of the part that has been read, such as what was left out. Each note is given once.
    pub fn take_notes(&mut self) -> Vec<String> {
        std::mem::take(&mut self.notes)
    }

    /// Its lines, which know whether their encoding was guessed.
    pub fn lines(&self) -> &Lines<'a> {
        self.source.lines()
    }

    fn next_passage(&mut self) -> io::Result<Option<Passage>> {
        loop {
            if let Some(sentence) = self.prose.as_mut().and_then(Prose::next_sentence) {
                return Ok(Some(self.with_its_time(sentence.into())));
            }
            if self
                .prose
                .as_ref()
                .is_some_and(|prose| prose.unfinished_bytes() > MOST_BYTES_HELD)
            {
                let line = self.lines().number();
                return Err(invalid(format!(
                    "by line {line}, the sentence has not ended within the limit of 64M; if each line is a sentence, do not read it as prose"
                )));
            }
            let Some(piece) = self.next_piece()? else {
                return Ok(None);
            };
            match (piece, &mut self.prose) {
                (Piece::Sentence(passage), _) => return Ok(Some(passage)),
                (Piece::Cue { line, time }, _) => self.cues.push_back((line, time)),
                (Piece::Note(note), _) => self.notes.push(note),
                (Piece::Line(number, line), Some(prose)) => prose.push_excerpt(number, &line),
                (Piece::EndOfParagraph, Some(prose)) => prose.end_paragraph(),
                (Piece::Line(number, line), None) => {
                    if self.is_sentence(number, line.text()) {
                        return Ok(Some(Passage::new(number, line)));
                    }
                }
                (Piece::EndOfParagraph, None) => {}
            }
        }
    }

    fn next_piece(&mut self) -> io::Result<Option<Piece>> {
        while self.pieces.is_empty()
            && let Some(reader) = &mut self.reader
        {
            let mut read = Vec::new();
            let has_more = reader.read(&mut self.source, &mut read)?;
            if !has_more {
                read.push(Piece::EndOfParagraph);
                self.reader = None;
            }
            match &mut self.gutenberg {
                Some(gutenberg) => gutenberg.pass(read, !has_more, &mut self.pieces),
                None => self.pieces.extend(read),
            }
        }
        Ok(self.pieces.pop_front())
    }

    /// Whether a line is neither blank nor a comment.
    fn is_sentence(&mut self, number: usize, line: &str) -> bool {
        let text = line.trim_start_matches(|sign: char| sign.is_whitespace() || sign == '\u{200b}');
        let has_model = self.study.scorer.is_some();
        let is_comment = text.strip_prefix('#').is_some_and(|rest| {
            let is_hashtag = has_model && rest.starts_with(char::is_alphanumeric);
            !is_hashtag && !self.study.tokenizer.is_known("#")
        });
        if is_comment && has_model && !std::mem::replace(&mut self.has_noted_comments, true) {
            self.notes.push(format!("line {number} starts with #, so it is skipped as a comment, with any others that do"));
        }
        !is_comment
            && !if self.study.keeps_spaces() {
                line
            } else {
                text
            }
            .is_empty()
    }

    fn with_its_time(&mut self, mut passage: Passage) -> Passage {
        while self
            .cues
            .get(1)
            .is_some_and(|&(line, _)| line <= passage.line())
        {
            self.cues.pop_front();
        }
        if self.format == TextFormat::Subtitles {
            passage.cell = Some((
                subtitles::TIME,
                self.cues
                    .front()
                    .map(|(_, time)| time.clone())
                    .unwrap_or_default(),
            ));
        }
        passage
    }
}

impl Iterator for Document<'_> {
    type Item = io::Result<Passage>;

    /// After an error, there is nothing more.
    fn next(&mut self) -> Option<Self::Item> {
        let next = self.next_passage();
        if next.is_err() {
            (self.reader, self.prose) = (None, None);
            self.pieces.clear();
        }
        next.transpose()
    }
}
