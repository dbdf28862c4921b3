//! Bytes as people save them, to lines of UTF-8.

use std::io::{self, BufRead, BufReader, Cursor, ErrorKind, Read};
use std::str::FromStr;

use chardetng::EncodingDetector;
use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;

use super::spelling;
use crate::grammar::Grammar;

const MOST_LINE_BYTES: usize = 64 << 20;

/// A character encoding, from a label such as `latin1`, `windows-1251`, `shift_jis` or `utf-16le`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(&'static encoding_rs::Encoding);

/// A label that names no [`Encoding`].
#[derive(Clone, Debug, thiserror::Error)]
#[error("no encoding is called {0}; try utf-8, utf-16le, windows-1252, macintosh or shift_jis")]
pub struct UnknownEncoding(String);

impl FromStr for Encoding {
    type Err = UnknownEncoding;

    fn from_str(label: &str) -> Result<Self, UnknownEncoding> {
        let find = |label: &str| encoding_rs::Encoding::for_label_no_replacement(label.as_bytes());
        let found = find(label)
            .or_else(|| find(&label.replace(['-', '_'], "")))
            .or_else(|| find(&label.replace('_', "-")));
        found.map(Self).ok_or_else(|| UnknownEncoding(label.to_owned()))
    }
}

type Bytes<'a> = Box<dyn Read + Send + 'a>;

/// Streams lines from gzip, UTF-8, UTF-16 or a legacy code page, with any line ending. It never waits for more
/// input than the next line needs.
pub struct Lines<'a> {
    input: BufReader<Bytes<'a>>,
    given: Option<&'static encoding_rs::Encoding>,
    guessed: Option<&'static encoding_rs::Encoding>,
    /// Its words are evidence for the guess.
    grammar: Option<Grammar>,
    line: Vec<u8>,
    number: usize,
    after_return: bool,
}

crate::support::opaque_debug!(Lines<'_>);

/// Reads the first bytes without losing them. One read is enough unless it could have cut a signature short.
fn peek(mut input: Bytes<'_>) -> io::Result<(Vec<u8>, Bytes<'_>)> {
    let mut head = Vec::new();
    let mut buffer = [0; 1024];
    while head.len() < 4 && !head.ends_with(b"\n") {
        match input.read(&mut buffer) {
            Ok(0) => return Ok((head.clone(), Box::new(Cursor::new(head)))),
            Ok(read) => head.extend(&buffer[..read]),
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    Ok((head.clone(), Box::new(Cursor::new(head).chain(input))))
}

fn invalid(message: impl Into<String>) -> io::Error {
    io::Error::new(ErrorKind::InvalidData, message.into())
}

/// UTF-16 without a byte-order mark shows as a zero in every other byte.
fn unmarked_utf16(head: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let zeros = |first: usize| head.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (0, odd) if odd > 1 && odd * 8 > head.len() => Some(UTF_16LE),
        (even, 0) if even > 1 && even * 8 > head.len() => Some(UTF_16BE),
        _ => None,
    }
}

fn binary_kind(head: &[u8]) -> Option<&'static str> {
    match head {
        [b'P', b'K', 3, 4, ..] => {
            Some("a zip archive, such as a Word or Excel file; save it as plain text or CSV")
        }
        [0xd0, 0xcf, 0x11, 0xe0, ..] => Some("a Word or Excel file; save it as plain text or CSV"),
        [b'%', b'P', b'D', b'F', b'-', ..] => Some("a PDF file, not plain text"),
        [b'{', b'\\', b'r', b't', b'f', ..] => Some("a rich-text file; save it as plain text"),
        [0x89, b'P', b'N', b'G', ..] | [0xff, 0xd8, 0xff, ..] => Some("a binary file (a picture), not text"),
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => Some("UTF-32; save it as UTF-8"),
        _ => None,
    }
}

impl<'a> Lines<'a> {
    /// A byte-order mark wins over `encoding`, and `encoding` over detection.
    pub fn new(input: impl Read + Send + 'a, encoding: Option<Encoding>) -> io::Result<Self> {
        let (mut head, mut input) = peek(Box::new(input))?;
        if head.starts_with(&[0x1f, 0x8b]) {
            (head, input) = peek(Box::new(Gzip(MultiGzDecoder::new(input))))?;
        }
        if let Some(kind) = binary_kind(&head) {
            return Err(invalid(format!("this is {kind}")));
        }
        let marked = encoding_rs::Encoding::for_bom(&head).map(|found| found.0);
        let mut given = marked.or(encoding.map(|it| it.0)).or_else(|| unmarked_utf16(&head));
        if given.is_some_and(|given| !given.is_ascii_compatible()) {
            input = Box::new(DecodeReaderBytesBuilder::new().encoding(given).build(input));
            given = Some(UTF_8);
        } else if marked.is_none() && head.contains(&0) {
            return Err(invalid("this is a binary file, not text"));
        }
        let input = BufReader::with_capacity(64 << 10, input);
        Ok(Self {
            input,
            given,
            guessed: None,
            grammar: None,
            line: Vec::new(),
            number: 0,
            after_return: false,
        })
    }

    /// Prefers the code page that gives the most words of `grammar`.
    #[must_use]
    pub fn for_grammar(self, grammar: &Grammar) -> Self {
        Self { grammar: Some(grammar.clone()), ..self }
    }

    /// The code page that was guessed, once a line has not been UTF-8.
    pub fn guessed_encoding(&self) -> Option<&'static str> {
        self.guessed.map(encoding_rs::Encoding::name)
    }

    /// The number of the last line read, from 1.
    pub fn number(&self) -> usize {
        self.number
    }

    /// Whether the next line may have to be waited for.
    pub fn is_drained(&self) -> bool {
        self.input.buffer().len() <= usize::from(self.after_return)
    }

    /// Appends the next line without its ending, and says whether there was one.
    pub fn read_line(&mut self, out: &mut String) -> io::Result<bool> {
        if !self.read_bytes()? {
            return Ok(false);
        }
        self.number += 1;
        if memchr::memchr(0, &self.line).is_some() {
            return Err(invalid(format!(
                "line {} holds a zero byte, so this is a binary file, not text",
                self.number
            )));
        }
        let line = self.line.strip_prefix(b"\xef\xbb\xbf").unwrap_or(&self.line);
        let encoding = match (self.given, std::str::from_utf8(line)) {
            (Some(given), _) if given != UTF_8 => given,
            (_, Ok(text)) => {
                out.push_str(text);
                return Ok(true);
            }
            (Some(given), Err(_)) => given,
            (None, Err(_)) => self.guessed.unwrap_or_else(|| self.guess()),
        };
        let decoded = encoding.decode_without_bom_handling_and_without_replacement(line);
        out.push_str(&decoded.ok_or_else(|| {
            invalid(format!("line {} is not valid {}; name the right encoding", self.number, encoding.name()))
        })?);
        self.guessed = self.given.is_none().then_some(encoding);
        Ok(true)
    }

    fn read_bytes(&mut self) -> io::Result<bool> {
        self.line.clear();
        loop {
            let buffer = match self.input.fill_buf() {
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                Ok([]) => return Ok(!self.line.is_empty()),
                other => other?,
            };
            let start = usize::from(std::mem::take(&mut self.after_return) && buffer[0] == b'\n');
            let ending = memchr::memchr2(b'\n', b'\r', &buffer[start..]).map(|at| start + at);
            self.line.extend_from_slice(&buffer[start..ending.unwrap_or(buffer.len())]);
            self.after_return = ending.is_some_and(|at| buffer[at] == b'\r');
            let used = ending.map_or(buffer.len(), |at| at + 1);
            self.input.consume(used);
            if self.line.len() > MOST_LINE_BYTES {
                return Err(invalid(format!("line {} is longer than the limit of 64M", self.number + 1)));
            }
            if ending.is_some() {
                return Ok(true);
            }
        }
    }

    /// Guesses from this line and the buffered ones after it that are not UTF-8 either.
    fn guess(&self) -> &'static encoding_rs::Encoding {
        let later = self
            .input
            .buffer()
            .split(|byte| b"\r\n".contains(byte))
            .filter(|line| std::str::from_utf8(line).is_err());
        let sample = [&self.line[..self.line.len().min(64 << 10)]]
            .into_iter()
            .chain(later)
            .collect::<Vec<_>>()
            .join(&b'\n');
        let mut detector = EncodingDetector::new();
        detector.feed(&sample, false);
        let detected = detector.guess(None, false);
        let Some(grammar) = &self.grammar else { return detected };
        let known_words = |encoding: &&'static encoding_rs::Encoding| {
            let (text, _) = encoding.decode_without_bom_handling(&sample);
            let words =
                spelling::pieces(&text).map(|piece| piece.trim_matches(|it: char| it.is_ascii_punctuation()));
            words
                .filter(|word| {
                    grammar.0.lexicon.find(&grammar.0.rules, &spelling::normal(word), false).is_some()
                })
                .count()
        };
        let others =
            [encoding_rs::MACINTOSH, encoding_rs::WINDOWS_1251, encoding_rs::WINDOWS_1250, WINDOWS_1252];
        // Of equals, the last wins.
        others.into_iter().chain([detected]).max_by_key(known_words).unwrap_or(detected)
    }
}

/// Names the cause when a compressed stream is bad.
struct Gzip<R>(MultiGzDecoder<R>);

impl<R: Read> Read for Gzip<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).map_err(|error| match error.kind() {
            ErrorKind::UnexpectedEof | ErrorKind::InvalidInput => {
                invalid(format!("the gzip data is truncated or damaged ({error})"))
            }
            _ => error,
        })
    }
}
