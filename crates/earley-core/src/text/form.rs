//! How a file's text is stored, so that an edited text can be stored in the same way.

use std::io;

use super::{Encoding, Lines};

const BYTE_ORDER_MARK: char = '\u{feff}';

/// A file's encoding, byte-order mark and line ends.
#[derive(Clone, Copy, Debug)]
pub struct TextForm {
    encoding: Encoding,
    has_mark: bool,
    line_end: &'static str,
}

impl TextForm {
    /// The text of a file, with `\n` for its line ends, and its form. It has none if it could not be written back as
    /// it is, as when it is compressed or mixes encodings.
    ///
    /// # Errors
    ///
    /// If the bytes are not text.
    pub fn read(bytes: &[u8], named: Option<Encoding>) -> io::Result<(String, Option<Self>)> {
        let mut lines = Lines::new(bytes, named)?.reading_ahead(u64::MAX);
        let mut text = String::new();
        while lines.read_line(&mut text)? {
            text.push('\n');
        }
        let guessed = lines.guessed_encoding().and_then(|name| name.parse().ok());
        let unicode = [
            encoding_rs::UTF_8,
            encoding_rs::UTF_16LE,
            encoding_rs::UTF_16BE,
        ]
        .map(Encoding::web);
        for encoding in named.into_iter().chain(guessed).chain(unicode) {
            let Some(stored) = encoding.decode(bytes) else {
                continue;
            };
            let plain = stored
                .trim_start_matches(BYTE_ORDER_MARK)
                .replace("\r\n", "\n")
                .replace('\r', "\n");
            if plain != text && Some(plain.as_str()) != text.strip_suffix('\n') {
                continue;
            }
            let both = stored.matches("\r\n").count();
            let uses = [
                ("\r", stored.matches('\r').count() - both),
                ("\r\n", both),
                ("\n", stored.matches('\n').count() - both),
            ];
            let line_end = uses
                .into_iter()
                .max_by_key(|&(_, uses)| uses)
                .map_or("\n", |(end, _)| end);
            return Ok((
                plain,
                Some(Self {
                    encoding,
                    has_mark: stored.starts_with(BYTE_ORDER_MARK),
                    line_end,
                }),
            ));
        }
        Ok((text, None))
    }

    /// The bytes of a text whose lines end in `\n`.
    ///
    /// # Errors
    ///
    /// If the encoding lacks one of its characters.
    pub fn write(&self, text: &str) -> io::Result<Vec<u8>> {
        let mut stored = text.replace('\n', self.line_end);
        if self.has_mark {
            stored.insert(0, BYTE_ORDER_MARK);
        }
        self.encoding.encode(&stored).ok_or_else(|| {
            let lacking: String = text
                .chars()
                .filter(|sign| {
                    self.encoding
                        .encode(sign.encode_utf8(&mut [0; 4]))
                        .is_none()
                })
                .take(1)
                .collect();
            io::Error::new(
                io::ErrorKind::InvalidData,
                format!(
                    "the file is in {}, which has no {lacking}",
                    self.encoding.name()
                ),
            )
        })
    }
}
