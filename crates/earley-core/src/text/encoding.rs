//! Character encodings, by the names that the web, Python and Windows give them.

use std::borrow::Cow;
use std::str::FromStr;

use oem_cp::code_table::{DECODING_TABLE_CP_MAP, ENCODING_TABLE_CP_MAP};

/// A character encoding, from a name such as `latin1`, `windows-1251`, `cp932`, `mac-roman` or `utf-16le`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(Codec);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Codec {
    Web(&'static encoding_rs::Encoding),
    /// A code page of DOS and of the Windows console, which the web never used.
    Dos(u16),
}

/// A label that names no [`Encoding`].
#[derive(Clone, Debug, thiserror::Error)]
#[error("no encoding is called {0}; try utf-8, utf-16le, windows-1252, macintosh or shift_jis")]
pub struct UnknownEncoding(String);

/// The web's name for each of Python's that it lacks. Python's are in lower case, without `-` and `_`.
const PYTHON_NAMES: [(&str, &str); 24] = [
    ("utf8sig", "utf-8"),
    ("utf8bom", "utf-8"),
    ("u8", "utf-8"),
    ("utf", "utf-8"),
    ("u16", "utf-16"),
    ("utf16", "utf-16"),
    ("utf16le", "utf-16le"),
    ("utf16be", "utf-16be"),
    ("bigendianunicode", "utf-16be"),
    ("latin", "latin1"),
    ("latin7", "iso-8859-13"),
    ("latin8", "iso-8859-14"),
    ("latin9", "iso-8859-15"),
    ("latin10", "iso-8859-16"),
    ("iso885916", "iso-8859-16"),
    ("macroman", "macintosh"),
    ("maccyrillic", "x-mac-cyrillic"),
    ("shiftjis", "shift_jis"),
    ("eucjp", "euc-jp"),
    ("ujis", "euc-jp"),
    ("euckr", "euc-kr"),
    ("uhc", "euc-kr"),
    ("euccn", "gbk"),
    ("big5hkscs", "big5"),
];

impl Encoding {
    pub(super) const UTF_8: Self = Self::web(encoding_rs::UTF_8);

    pub(super) const fn web(encoding: &'static encoding_rs::Encoding) -> Self {
        Self(Codec::Web(encoding))
    }

    /// For `cp932`, `windows-932`, `ms932`, `ibm850` or `65001`.
    fn of_code_page(name: &str) -> Option<Self> {
        let digits = ["cp", "windows", "ms", "ibm"]
            .iter()
            .find_map(|prefix| name.strip_prefix(prefix))
            .unwrap_or(name);
        let number: u16 = digits.parse().ok()?;
        match codepage::to_encoding_no_replacement(number) {
            Some(encoding) => Some(Self::web(encoding)),
            None => DECODING_TABLE_CP_MAP
                .contains_key(&number)
                .then_some(Self(Codec::Dos(number))),
        }
    }

    pub(super) fn name(self) -> Cow<'static, str> {
        match self.0 {
            Codec::Web(encoding) => encoding.name().into(),
            Codec::Dos(number) => format!("cp{number}").into(),
        }
    }

    /// Itself, if a line break is not one byte of its own there, so that decoding must come before cutting lines.
    pub(super) fn as_wide(self) -> Option<&'static encoding_rs::Encoding> {
        match self.0 {
            Codec::Web(encoding) if !encoding.is_ascii_compatible() => Some(encoding),
            _ => None,
        }
    }

    /// Whether its words are mostly ASCII letters. Such text is as good as never valid UTF-8 by chance.
    pub(super) fn is_latin(self) -> bool {
        const HIGH_LETTERS: &[u8] = b"\xa4\xe1\xe4\xe8\xe9\xf3";
        let is_single_byte = match self.0 {
            Codec::Web(encoding) => encoding.is_single_byte(),
            Codec::Dos(_) => true,
        };
        let is_other_script = |letter: char| {
            ('\u{400}'..'\u{1e00}').contains(&letter) || ('α'..='ω').contains(&letter)
        };
        is_single_byte
            && self.decode(HIGH_LETTERS).is_none_or(|text| {
                text.chars()
                    .filter(|&letter| is_other_script(letter))
                    .count()
                    < 4
            })
    }

    /// The text, unless some bytes mean nothing in this encoding.
    pub(super) fn decode(self, bytes: &[u8]) -> Option<Cow<'_, str>> {
        match self.0 {
            Codec::Web(encoding) => {
                encoding.decode_without_bom_handling_and_without_replacement(bytes)
            }
            Codec::Dos(number) => DECODING_TABLE_CP_MAP
                .get(&number)?
                .decode_string_checked(bytes)
                .map(Cow::Owned),
        }
    }

    /// The bytes, unless some character does not come back from them.
    pub(super) fn encode(self, text: &str) -> Option<Vec<u8>> {
        let bytes = match self.0 {
            Codec::Web(encoding) if encoding == encoding_rs::UTF_16LE => {
                text.encode_utf16().flat_map(u16::to_le_bytes).collect()
            }
            Codec::Web(encoding) if encoding == encoding_rs::UTF_16BE => {
                text.encode_utf16().flat_map(u16::to_be_bytes).collect()
            }
            Codec::Web(encoding) => encoding.encode(text).0.into_owned(),
            Codec::Dos(number) => {
                oem_cp::encode_string_checked(text, ENCODING_TABLE_CP_MAP.get(&number)?)?
            }
        };
        (self.decode(&bytes)? == text).then_some(bytes)
    }
}

impl FromStr for Encoding {
    type Err = UnknownEncoding;

    fn from_str(label: &str) -> Result<Self, UnknownEncoding> {
        let web = |label: &str| {
            encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()).map(Self::web)
        };
        let bare = label
            .trim()
            .to_ascii_lowercase()
            .replace(['-', '_', ' '], "");
        let python = || {
            PYTHON_NAMES
                .iter()
                .find(|(name, _)| *name == bare)
                .and_then(|(_, label)| web(label))
        };
        web(label)
            .or_else(|| web(&bare))
            .or_else(|| web(&label.replace('_', "-")))
            .or_else(python)
            .or_else(|| Self::of_code_page(&bare))
            .ok_or_else(|| UnknownEncoding(label.to_owned()))
    }
}
