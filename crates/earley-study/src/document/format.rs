//! Tells a file's format from its name and its first lines. The lines count for more, since a name is easily wrong.

use std::io;
use std::path::Path;
use std::str::FromStr;

use super::conllu::{SENTENCE_ID, is_word_line};
use super::source::invalid;
use super::subtitles::{TIME, Timing};

/// A format of text that earley reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TextFormat {
    /// Plain text.
    Text,
    /// CommonMark, with tables and footnotes.
    Markdown,
    /// A web page, or a part of one.
    Html,
    /// SRT or WebVTT.
    Subtitles,
    /// The format of Universal Dependencies.
    Conllu,
}

/// A name that is not that of a [`TextFormat`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("there is no format {0}; the formats are text, markdown, html, subtitles and conllu")]
pub struct UnknownTextFormat(String);

impl FromStr for TextFormat {
    type Err = UnknownTextFormat;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        Ok(match name {
            "text" => Self::Text,
            "markdown" => Self::Markdown,
            "html" => Self::Html,
            "subtitles" => Self::Subtitles,
            "conllu" => Self::Conllu,
            _ => return Err(UnknownTextFormat(name.to_owned())),
        })
    }
}

impl TextFormat {
    /// The format that a file's extension stands for, with or without a further `.gz`.
    #[doc(hidden)]
    pub fn of_extension(path: &Path) -> Option<Self> {
        Some(match extension(path).as_str() {
            "txt" | "text" => Self::Text,
            "md" | "markdown" | "rmd" | "qmd" => Self::Markdown,
            "html" | "htm" | "xhtml" => Self::Html,
            "srt" | "vtt" => Self::Subtitles,
            "conllu" => Self::Conllu,
            _ => return None,
        })
    }

    /// The name of the column that its sentences have.
    #[doc(hidden)]
    pub fn column(self) -> Option<&'static str> {
        match self {
            Self::Subtitles => Some(TIME),
            Self::Conllu => Some(SENTENCE_ID),
            _ => None,
        }
    }

    /// What to tell a user who has not named the format.
    pub(super) fn note(self) -> Option<&'static str> {
        Some(match self {
            Self::Text => return None,
            Self::Markdown => "it is read as Markdown, without its markup and its blocks of code",
            Self::Html => {
                "it is read as HTML, without its markup, scripts, menus and blocks of code"
            }
            Self::Subtitles => {
                "it is read as subtitles, without the speakers' names and the sounds in brackets"
            }
            Self::Conllu => "it is read as CoNLL-U, and its words are parsed as they are cut",
        })
    }
}

/// A file's extension in small letters, without a further `.gz`.
#[doc(hidden)]
pub fn extension(path: &Path) -> String {
    let name = path
        .file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase();
    let name = name.strip_suffix(".gz").unwrap_or(&name);
    name.rsplit_once('.').unwrap_or_default().1.to_owned()
}

/// `lines` are the first that are not blank.
pub(super) fn guess(path: &Path, lines: &[&str], is_prose: bool) -> io::Result<TextFormat> {
    let named = TextFormat::of_extension(path);
    let extension = extension(path);
    let first = lines.first().map_or("", |line| line.trim());
    if first.starts_with("WEBVTT") || lines.iter().take(2).any(|line| Timing::of(line).is_some()) {
        return Ok(TextFormat::Subtitles);
    }
    if lines
        .iter()
        .find(|line| !line.starts_with('#'))
        .is_some_and(|line| is_word_line(line))
    {
        return Ok(TextFormat::Conllu);
    }
    if let Some(format) = named.filter(|&format| format != TextFormat::Text) {
        return Ok(format);
    }
    if is_html(first, lines, &extension) {
        return Ok(TextFormat::Html);
    }
    if let Some((what, remedy)) = unread(first, lines, &extension) {
        return Err(invalid(format!(
            "this looks like {what}; {remedy}. To parse it as it stands, give text as its format"
        )));
    }
    let is_markdown =
        |line: &&str| line.starts_with("```") && !line.contains(' ') || line.contains("](http");
    Ok(if is_prose && lines.iter().any(is_markdown) {
        TextFormat::Markdown
    } else {
        TextFormat::Text
    })
}

/// The name of the tag that a line starts with, in small letters.
fn first_tag(line: &str) -> Option<String> {
    let inside = line.strip_prefix('<')?;
    let name = inside.split(['>', ' ', '/']).next()?;
    let is_name =
        name.starts_with(|first: char| first.is_ascii_alphabetic() || "?!".contains(first));
    is_name.then(|| name.to_ascii_lowercase())
}

fn is_html(first: &str, lines: &[&str], extension: &str) -> bool {
    #[rustfmt::skip]
    const COMMON_TAGS: [&str; 18] = [
        "article", "blockquote", "body", "div", "h1", "h2", "h3", "head", "header", "main", "meta", "ol", "p", "section",
        "span", "table", "title", "ul",
    ];
    let Some(tag) = first_tag(first) else {
        return false;
    };
    let declares_html = |line: &&str| {
        let start = line[..line.floor_char_boundary(1000)].to_ascii_lowercase();
        start.contains("<html") || start.contains("<!doctype html")
    };
    lines.iter().any(declares_html) || COMMON_TAGS.contains(&tag.as_str()) && extension != "xml"
}

/// What a file is that earley does not read, and what to do about it.
fn unread(first: &str, lines: &[&str], extension: &str) -> Option<(&'static str, &'static str)> {
    let tag = first_tag(first).unwrap_or_default();
    let is_only_a_tag = !tag.is_empty() && first.find('>') == Some(first.len() - 1) && tag != "s";
    let squeezed: String = first
        .chars()
        .filter(|sign| !sign.is_whitespace())
        .take(2)
        .collect();
    let is_speaker = first.starts_with('*')
        && first
            .split_once(":\t")
            .is_some_and(|(code, _)| code.len() <= 8);
    Some(
        if ["?xml", "!doctype", "tei", "tei.2", "teicorpus"].contains(&tag.as_str())
            || is_only_a_tag
            || ["xml", "tei", "eaf"].contains(&extension)
        {
            (
                "TEI or other XML, which earley does not read",
                "save the text of its paragraphs as plain text",
            )
        } else if ["@UTF8", "@Begin"].contains(&first) || is_speaker || extension == "cha" {
            (
                "a CHAT transcript, which earley does not read",
                "save its utterances one to a line, as CLAN's flo does",
            )
        } else if ["{", "[", "{\"", "[{", "[\""].contains(&squeezed.as_str())
            && (squeezed != "[\"" || first.ends_with([']', ',']))
        {
            (
                "JSON, which earley does not read as text",
                "save its sentences as plain text or CSV",
            )
        } else if is_tree(first) {
            (
                "a treebank",
                "`earley search --trees`, `earley evaluate` and `earley induce` read those",
            )
        } else if first.starts_with("\\documentclass") || extension == "tex" {
            (
                "LaTeX, which earley does not read",
                "convert it to Markdown or plain text, as pandoc does",
            )
        } else if lines.iter().any(|line| is_mail_encoding(line)) {
            (
                "encoded mail, which earley does not read",
                "save its text from a mail program",
            )
        } else if first == "[Script Info]" || extension == "sbv" {
            (
                "subtitles in the SSA or SBV format, which earley does not read",
                "save them as SRT",
            )
        } else if is_table(lines, extension) {
            (
                "a table",
                "name the column of its sentences, as with --column NAME",
            )
        } else {
            return None;
        },
    )
}

fn is_mail_encoding(line: &str) -> bool {
    let encoding = line
        .strip_prefix("Content-Transfer-Encoding:")
        .map(str::trim);
    matches!(encoding, Some("quoted-printable" | "base64"))
}

/// Whether a line starts as `(S (NP` or `( (S` does.
fn is_tree(line: &str) -> bool {
    let mut parts = line.split('(').map(str::trim);
    let is_label = |part: &str| {
        part.chars()
            .all(|sign| sign.is_ascii_uppercase() || "-=1".contains(sign))
    };
    let starts_with_label = |part: &str| {
        part.split(' ')
            .next()
            .is_some_and(|label| !label.is_empty() && is_label(label))
    };
    parts.next() == Some("")
        && parts.next().is_some_and(is_label)
        && parts.next().is_some_and(starts_with_label)
}

/// Prose has commas too, but with a space after each, and its first line is no row of short names.
fn is_table(lines: &[&str], extension: &str) -> bool {
    let Some((header, rows)) = lines.split_first() else {
        return false;
    };
    let is_named_so = ["csv", "tsv"].contains(&extension);
    let is_name = |cell: &str| {
        cell.len() <= 40
            && !cell.ends_with(['.', '?', '!'])
            && (is_named_so || !cell.starts_with(' '))
    };
    let is_cut_by = |separator: char| {
        // The comma of "1,000" is no separator.
        let cuts_a_number = header
            .split(separator)
            .skip(1)
            .any(|cell| cell.starts_with(char::is_numeric));
        let has_header = header.contains(separator)
            && header.split(separator).all(is_name)
            && (is_named_so || !cuts_a_number);
        let cells = |line: &str| line.trim().split(separator).count();
        let is_item = |line: &str| {
            line.split(separator).next().is_some_and(|cell| {
                cell.ends_with(['.', ')']) || !cell.contains(char::is_alphanumeric)
            })
        };
        let is_even = |least| {
            rows.len() >= least
                && cells(header) > 1
                && !is_item(header)
                && rows.iter().take(4).all(|row| cells(row) == cells(header))
        };
        let starts_like_a_row = rows
            .first()
            .is_some_and(|row| cells(row) >= cells(header) || row.contains('"'));
        match separator {
            '\t' => is_even(2) || has_header && is_even(1) || is_named_so && is_even(0),
            _ => {
                has_header
                    && (is_named_so
                        || starts_like_a_row
                            && header.split(separator).all(|cell| {
                                cell.split(' ').count() <= 3 && cell.contains(char::is_alphabetic)
                                    || cell.len() <= 2
                            }))
            }
        }
    };
    ['\t', ',', ';'].into_iter().any(is_cut_by)
}
