//! Bytes as people save them, to lines of UTF-8.

use std::io::{self, BufRead, BufReader, Cursor, ErrorKind, Read};

use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::Encoding;
use super::guess::{Sample, is_surely_utf8};
use super::gzip::Gzip;
use crate::support::spelling;

const MOST_LINE_BYTES: usize = 64 << 20;
const BUFFER_BYTES: usize = 64 << 10;
/// How far ahead to look for lines that need no decoding.
const MOST_BYTES_SEARCHED: usize = 2048;
/// So many bytes tell text from other files.
const SIGNATURE_BYTES: usize = 1024;

type Bytes<'a> = Box<dyn Read + Send + 'a>;

type WordTest = dyn Fn(&str) -> bool + Send;

/// Streams lines from gzip, UTF-8, UTF-16 or a legacy code page, with any line ending. It never waits for more
/// input than the next line needs.
pub struct Lines<'a> {
    input: BufReader<Bytes<'a>>,
    /// The encoding that the user named. One flag serves several files, so this one may be UTF-8 all the same.
    named: Option<Encoding>,
    /// The encoding of the lines that are not UTF-8, once there is any reason to think of one.
    code_page: Option<CodePage>,
    /// So many bytes from here on have been sampled, and are UTF-8.
    known_as_utf8: usize,
    /// The most bytes to wait for before deciding on a code page.
    patience: u64,
    /// Known words are evidence for the guess.
    is_known_word: Option<Box<WordTest>>,
    line: Vec<u8>,
    number: usize,
    /// The characters before the last line, and those before the next.
    offset: usize,
    next_offset: usize,
    after_return: bool,
}

#[derive(Clone, Copy)]
struct CodePage {
    encoding: Encoding,
    /// Whether the lines that are valid UTF-8 are meant as UTF-8.
    is_mixed: bool,
}

crate::support::opaque_debug!(Lines<'_>);

/// Reads the first bytes without losing them. One read is enough unless it could have cut a signature short.
fn peek(mut input: Bytes<'_>) -> io::Result<(Vec<u8>, Bytes<'_>)> {
    let mut head = Vec::new();
    let mut buffer = vec![0; BUFFER_BYTES];
    while head.len() < 4 && !head.ends_with(b"\n") {
        match input.read(&mut buffer) {
            Ok(0) => return Ok((head.clone(), Box::new(Cursor::new(head)))),
            Ok(read) => head.extend(&buffer[..read]),
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    Ok((
        head[..head.len().min(SIGNATURE_BYTES)].to_vec(),
        Box::new(Cursor::new(head).chain(input)),
    ))
}

fn invalid(message: impl Into<String>) -> io::Error {
    io::Error::new(ErrorKind::InvalidData, message.into())
}

/// UTF-16 without a byte-order mark shows as a zero in every other byte.
fn unmarked_utf16(head: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let zeros = |first: usize| {
        head.iter()
            .skip(first)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    match (zeros(0), zeros(1)) {
        (0, odd) if odd > 1 && odd * 8 > head.len() => Some(UTF_16LE),
        (even, 0) if even > 1 && even * 8 > head.len() => Some(UTF_16BE),
        _ => None,
    }
}

/// Whether a text can be in an encoding whose line breaks are not ASCII's. A space or a line break in UTF-16 has a
/// zero byte, and ISO-2022-JP has no byte past ASCII.
fn may_be_wide(encoding: &'static encoding_rs::Encoding, head: &[u8]) -> bool {
    let is_utf8 =
        std::str::from_utf8(head).map_or_else(|error| error.error_len().is_none(), |_| true);
    if encoding == encoding_rs::ISO_2022_JP {
        return head.is_ascii() || !is_utf8;
    }
    head.contains(&0) || !is_utf8 || !head.iter().any(|byte| b" \n".contains(byte))
}

fn binary_kind(head: &[u8]) -> Option<&'static str> {
    match head {
        [b'P', b'K', 3, 4, ..] => {
            Some("a zip archive, such as a Word or Excel file; save it as plain text or CSV")
        }
        [0xd0, 0xcf, 0x11, 0xe0, ..] => Some("a Word or Excel file; save it as plain text or CSV"),
        [b'%', b'P', b'D', b'F', b'-', ..] => Some("a PDF file, not plain text"),
        [b'{', b'\\', b'r', b't', b'f', ..] => Some("a rich-text file; save it as plain text"),
        [0x89, b'P', b'N', b'G', ..] | [0xff, 0xd8, 0xff, ..] => {
            Some("a binary file (a picture), not text")
        }
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => Some("UTF-32; save it as UTF-8"),
        _ => None,
    }
}

impl<'a> Lines<'a> {
    /// A byte-order mark wins over `encoding`. So does text that is plainly UTF-8.
    ///
    /// # Errors
    ///
    /// If the input cannot be read, or is not text.
    pub fn new(input: impl Read + Send + 'a, encoding: Option<Encoding>) -> io::Result<Self> {
        let (mut head, mut input) = peek(Box::new(input))?;
        if head.starts_with(&[0x1f, 0x8b]) {
            (head, input) = peek(Box::new(Gzip::new(BufReader::new(input))))?;
        }
        if let Some(kind) = binary_kind(&head) {
            return Err(invalid(format!("this is {kind}")));
        }
        let marked =
            encoding_rs::Encoding::for_bom(&head).map(|(encoding, _)| Encoding::web(encoding));
        let encoding = encoding.filter(|encoding| {
            encoding
                .as_wide()
                .is_none_or(|wide| may_be_wide(wide, &head))
        });
        let wide_by_zeros = || unmarked_utf16(&head).map(Encoding::web);
        let mut named = marked
            .or(encoding.filter(|encoding| encoding.as_wide().is_some()))
            .or_else(wide_by_zeros)
            .or(encoding);
        if let Some(wide) = named.and_then(Encoding::as_wide) {
            input = Box::new(
                DecodeReaderBytesBuilder::new()
                    .encoding(Some(wide))
                    .build(input),
            );
            named = Some(Encoding::UTF_8);
        } else if marked.is_none() && head.contains(&0) {
            return Err(invalid("this is a binary file, not text"));
        }
        Ok(Self {
            input: BufReader::with_capacity(BUFFER_BYTES, input),
            named,
            code_page: None,
            known_as_utf8: 0,
            patience: 0,
            is_known_word: None,
            line: Vec::new(),
            number: 0,
            offset: 0,
            next_offset: 0,
            after_return: false,
        })
    }

    /// Lets up to so many bytes be read ahead to decide on the encoding, for a text that is needed whole anyway.
    pub(crate) fn reading_ahead(self, bytes: u64) -> Self {
        Self {
            patience: bytes,
            ..self
        }
    }

    /// Prefers the code page that gives the most known words.
    pub(crate) fn knowing(self, is_known_word: impl Fn(&str) -> bool + Send + 'static) -> Self {
        Self {
            is_known_word: Some(Box::new(is_known_word)),
            ..self
        }
    }

    /// The code page that was guessed, once a line has not been UTF-8.
    pub fn guessed_encoding(&self) -> Option<String> {
        let guessed = self.code_page.filter(|_| self.named.is_none())?;
        Some(guessed.encoding.name().into_owned())
    }

    /// The number of the last line read, from 1.
    pub fn number(&self) -> usize {
        self.number
    }

    /// Where the last line read starts, in characters from 0. CR LF counts as two, and a file's byte-order mark as none.
    pub fn offset(&self) -> usize {
        self.offset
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
        if self.line.starts_with(b"\xef\xbb\xbf") {
            self.line.drain(..3);
            self.next_offset += usize::from(self.number > 1);
        }
        let start = out.len();
        if self.code_page.is_none() && !self.line.is_ascii() {
            self.look_for_code_page()?;
        }
        let text = std::str::from_utf8(&self.line).ok();
        let code_page = self.code_page.filter(|code_page| match text {
            Some(text) => !code_page.is_mixed && (self.named.is_some() || !is_surely_utf8(text)),
            None => true,
        });
        match (
            code_page.and_then(|code_page| code_page.encoding.decode(&self.line)),
            text,
        ) {
            (Some(decoded), _) => out.push_str(&decoded),
            // A long line is moved, so that it is not held twice.
            (None, Some(text)) if out.is_empty() && text.len() > BUFFER_BYTES => {
                *out = String::from_utf8(std::mem::take(&mut self.line)).unwrap_or_default();
            }
            (None, Some(text)) => out.push_str(text),
            (None, None) => {
                let name = code_page
                    .map_or(Encoding::UTF_8, |code_page| code_page.encoding)
                    .name();
                return Err(invalid(format!(
                    "line {} is not valid {name}; name the right encoding",
                    self.number
                )));
            }
        }
        self.offset = self.next_offset;
        self.next_offset += out[start..].chars().count() + 1;
        Ok(true)
    }

    /// Appends one or more lines, each with a line feed after it, and says whether there were any.
    pub(crate) fn read_lines(&mut self, out: &mut String) -> io::Result<bool> {
        // Lines of ASCII with plain endings need no decoding, so all those that are at hand are copied at once.
        let buffer = if self.after_return {
            &[]
        } else {
            self.input.buffer()
        };
        // A text with few such lines would have its whole buffer searched for each of the others.
        let near = &buffer[..buffer.len().min(MOST_BYTES_SEARCHED)];
        let plain = &near[..encoding_rs::Encoding::ascii_valid_up_to(near)];
        let plain = &plain[..memchr::memchr2(0, b'\r', plain).unwrap_or(plain.len())];
        let length = memchr::memrchr(b'\n', plain).map_or(0, |last| last + 1);
        if length > 0
            && let Ok(lines) = std::str::from_utf8(&plain[..length])
        {
            out.push_str(lines);
            self.number += memchr::memchr_iter(b'\n', lines.as_bytes()).count();
            self.next_offset += length;
            self.input.consume(length);
            self.known_as_utf8 = self.known_as_utf8.saturating_sub(length);
            return Ok(true);
        }
        let has_line = self.read_line(out)?;
        if has_line {
            out.push('\n');
        }
        Ok(has_line)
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
            self.next_offset += start;
            let ending = memchr::memchr2(b'\n', b'\r', &buffer[start..]).map(|at| start + at);
            self.line
                .extend_from_slice(&buffer[start..ending.unwrap_or(buffer.len())]);
            self.after_return = ending.is_some_and(|at| buffer[at] == b'\r');
            let used = ending.map_or(buffer.len(), |at| at + 1);
            self.input.consume(used);
            self.known_as_utf8 = self.known_as_utf8.saturating_sub(used);
            if self.line.len() > MOST_LINE_BYTES {
                return Err(invalid(format!(
                    "line {} is longer than the limit of 64M",
                    self.number + 1
                )));
            }
            if ending.is_some() {
                return Ok(true);
            }
        }
    }

    /// Decides, from this line and those at hand after it, whether the file is in a code page, and in which.
    fn look_for_code_page(&mut self) -> io::Result<()> {
        if self.known_as_utf8 > 0 || self.named == Some(Encoding::UTF_8) {
            return Ok(());
        }
        let ahead = self.read_ahead()?;
        let at_hand = ahead.as_deref().unwrap_or(self.input.buffer());
        // The last line at hand may be cut in the middle of a character.
        let whole_lines = memchr::memrchr2(b'\n', b'\r', at_hand).map_or(0, |last| last + 1);
        let mut sample = Sample::default();
        sample.add(&self.line);
        sample.add_lines(&at_hand[..whole_lines]);
        let known_words = |text: &str| self.known_words(text);
        self.code_page = match self.named {
            named
                if sample.is_all_utf8()
                    && named.is_none_or(|named| sample.means_utf8(named, &known_words)) =>
            {
                None
            }
            Some(encoding) => Some(CodePage {
                encoding,
                is_mixed: false,
            }),
            None => {
                let encoding = sample.code_page(&known_words);
                Some(CodePage {
                    encoding,
                    is_mixed: sample.means_utf8(encoding, &known_words),
                })
            }
        };
        self.known_as_utf8 = whole_lines;
        if let Some(ahead) = ahead {
            self.put_back(ahead);
        }
        Ok(())
    }

    /// Takes as much of the input as `patience` allows, the first time that it is called.
    fn read_ahead(&mut self) -> io::Result<Option<Vec<u8>>> {
        let patience = std::mem::take(&mut self.patience);
        if patience == 0 {
            return Ok(None);
        }
        let mut ahead = Vec::new();
        self.input.by_ref().take(patience).read_to_end(&mut ahead)?;
        if ahead.last().is_some_and(|&last| last != b'\n') && self.input.fill_buf()?.is_empty() {
            ahead.push(b'\n');
        }
        Ok(Some(ahead))
    }

    fn put_back(&mut self, ahead: Vec<u8>) {
        let nothing = BufReader::with_capacity(0, Box::new(io::empty()) as Bytes<'a>);
        let rest = std::mem::replace(&mut self.input, nothing);
        self.input =
            BufReader::with_capacity(BUFFER_BYTES, Box::new(Cursor::new(ahead).chain(rest)));
    }

    fn known_words(&self, text: &str) -> usize {
        let Some(is_known_word) = &self.is_known_word else {
            return 0;
        };
        let words = spelling::pieces(text)
            .map(|piece| piece.trim_matches(|sign: char| sign.is_ascii_punctuation()));
        words.filter(|word| is_known_word(word)).count()
    }
}
