//! The text of a web page. Only its tags are read, and no tree is built, so the depth of their nesting costs nothing.

use std::ops::Range;

use html5gum::{DefaultEmitter, StartTag, Token, Tokenizer};

use super::flow::{Chunk, Flow, Markup};
use super::piece::Piece;

/// These end a paragraph. Any other tag can stand inside a sentence.
#[rustfmt::skip]
const BLOCKS: &[&str] = &[
    "address", "article", "aside", "blockquote", "body", "caption", "center", "dd", "details", "dialog", "dir", "div", "dl",
    "dt", "fieldset", "figcaption", "figure", "footer", "form", "h1", "h2", "h3", "h4", "h5", "h6", "head", "header",
    "hgroup", "hr", "html", "legend", "li", "main", "menu", "nav", "ol", "option", "p", "pre", "section", "summary",
    "table", "td", "th", "tr", "ul",
];
/// These have no end tag.
const EMPTY: &[&str] = &[
    "area", "br", "col", "embed", "hr", "img", "input", "link", "meta", "source", "track", "wbr",
];
/// The classes of Wikipedia's links for editing, Project Gutenberg's page numbers, and text that only a screen reader shows.
const HIDDEN_CLASSES: &[&str] = &["mw-editsection", "pagenum", "sr-only", "visually-hidden"];
/// What these hold is not HTML, and no part of the page's text.
const RAW: &[&str] = &["iframe", "noscript", "script", "style", "textarea", "title"];
const SKIPPED: &[&str] = &[
    "button", "del", "math", "nav", "rp", "rt", "select", "svg", "template",
];

#[derive(Default)]
pub(super) struct Html {
    /// The element whose text is being left out, and how many of its name are open.
    skipped: Option<(String, usize)>,
    is_in_pre: bool,
    /// Whether the next text is the first of a `<sup>`.
    is_raised: bool,
    /// Where the last link ended.
    end_of_link: Option<usize>,
}

struct Tag {
    name: String,
    place: Range<usize>,
    opens: bool,
    closes: bool,
    /// Whether its attributes show that it holds no text for reading.
    is_hidden: bool,
}

impl Markup for Html {
    fn read(&mut self, chunk: &Chunk, is_last: bool, flow: &mut Flow) -> usize {
        let done = self.read_part(chunk, 0..chunk.text().len(), is_last, flow);
        if is_last && let Some((name, _)) = &self.skipped {
            flow.pieces.push(Piece::Note(format!(
                "a <{name}> is never closed, so all the text after it is left out"
            )));
        }
        done
    }
}

impl Html {
    /// Gives the place up to which it has read. Unless the part `is_whole`, that is the end of its last tag.
    pub(super) fn read_part(
        &mut self,
        chunk: &Chunk,
        part: Range<usize>,
        is_whole: bool,
        flow: &mut Flow,
    ) -> usize {
        let mut done = part.start;
        loop {
            let (texts, tag) = up_to_a_tag(chunk.text(), done..part.end);
            let end = match &tag {
                Some(tag) if RAW.contains(&tag.name.as_str()) && !tag.closes => {
                    end_of_raw_text(&chunk.text()[..part.end], tag)
                }
                Some(tag) => Some(tag.place.end),
                None => None,
            };
            if end.is_none() && !is_whole {
                return done;
            }
            for text in texts {
                if self.shows(&chunk.text()[text.clone()], flow) {
                    add_with_entities(chunk, text, flow);
                }
            }
            match (tag, end) {
                (Some(tag), Some(end)) => {
                    self.add_tag(&tag, flow);
                    done = end;
                }
                (Some(never_closed), None) => {
                    self.skipped = Some((never_closed.name, 1));
                    return part.end;
                }
                (None, _) => return part.end,
            }
        }
    }

    /// Whether this text, which comes next, is part of the page's own.
    pub(super) fn shows(&mut self, text: &str, flow: &mut Flow) -> bool {
        if std::mem::take(&mut self.is_raised) && self.skipped.is_none() {
            if is_footnote(flow.touching_text(), text) {
                self.skipped = Some(("sup".to_owned(), 1));
            } else if !text.starts_with(char::is_alphabetic) {
                // Without this, ten to the power of 6 would be 106.
                flow.add_sign("^");
            }
        }
        self.skipped.is_none()
    }

    /// Reads a tag inside a paragraph of Markdown. The text may only be mentioning it, so it hides nothing but a footnote's mark.
    pub(super) fn read_inline(&mut self, chunk: &Chunk, part: Range<usize>, flow: &mut Flow) {
        if let (_, Some(tag)) = up_to_a_tag(chunk.text(), part)
            && matches!(tag.name.as_str(), "br" | "sup")
        {
            self.add_tag(&tag, flow);
        }
    }

    fn add_tag(&mut self, tag: &Tag, flow: &mut Flow) {
        let name = tag.name.as_str();
        let only_opens = tag.opens && !tag.closes;
        if let Some((skipped, open)) = &mut self.skipped {
            // Some end tags may be left out. The next tag of the same name then ends the element, or the end of its parent does.
            let may_be_unclosed =
                matches!(skipped.as_str(), "p" | "li" | "td" | "tr" | "rp" | "rt");
            let ends_parent =
                tag.closes && matches!(name, "ruby" | "div" | "body" | "ul" | "ol" | "table");
            if skipped == name {
                *open = *open + usize::from(tag.opens) - usize::from(tag.closes);
            }
            if *open > 0 && !(may_be_unclosed && (skipped == name || ends_parent)) {
                return;
            }
            self.skipped = None;
        }
        match name {
            "br" => flow.break_line(),
            "sup" => self.is_raised = only_opens,
            "pre" => self.is_in_pre = only_opens,
            // The links of a menu often have nothing between them.
            "a" if only_opens && self.end_of_link == Some(tag.place.start) => flow.add_space(),
            "a" => self.end_of_link = tag.closes.then_some(tag.place.end),
            _ => {}
        }
        if only_opens && (SKIPPED.contains(&name) || tag.is_hidden) {
            self.skipped = Some((name.to_owned(), 1));
        } else if self.is_in_pre && matches!(name, "code" | "span") {
            // Verse may stand in a `<pre>` too, but it is not coloured.
            self.skipped = Some(("pre".to_owned(), 1));
        }
        if BLOCKS.contains(&name) {
            flow.end_paragraph();
        }
    }
}

fn is_hidden(tag: &StartTag<usize>) -> bool {
    let attribute = |name: &str| {
        tag.attributes
            .get(name.as_bytes())
            .map(|value| String::from_utf8_lossy(&value.value))
    };
    let (class, style) = (
        attribute("class").unwrap_or_default(),
        attribute("style").unwrap_or_default(),
    );
    let is_code = *tag.name == b"pre"
        && ["code", "highlight", "lang"]
            .iter()
            .any(|part| class.contains(part));
    attribute("hidden").is_some()
        || style.replace(' ', "").contains("display:none")
        || class.split(' ').any(|name| HIDDEN_CLASSES.contains(&name))
        || is_code
}

/// The next tag in a part of a page, and the places of the text before it.
fn up_to_a_tag(page: &str, part: Range<usize>) -> (Vec<Range<usize>>, Option<Tag>) {
    let place = |start: usize, end: usize| {
        page.floor_char_boundary(part.start + start)
            ..page.floor_char_boundary((part.start + end.max(start)).min(part.end))
    };
    let mut texts = Vec::new();
    for Ok(token) in Tokenizer::new_with_emitter(
        &page[part.clone()],
        DefaultEmitter::<usize>::new_with_span(),
    ) {
        let is_hidden = matches!(&token, Token::StartTag(tag) if is_hidden(tag));
        let (name, span, opens, closes) = match token {
            Token::StartTag(tag) => (tag.name, tag.span, true, tag.self_closing),
            Token::EndTag(tag) => (tag.name, tag.span, false, true),
            Token::String(text) => {
                texts.push(place(text.span.start, text.span.end));
                continue;
            }
            _ => continue,
        };
        let name = String::from_utf8_lossy(&name).into_owned();
        let place = place(span.start, span.end);
        let closes = closes || EMPTY.contains(&name.as_str());
        return (
            texts,
            Some(Tag {
                name,
                place,
                opens,
                closes,
                is_hidden,
            }),
        );
    }
    (texts, None)
}

/// Where the end tag starts that closes a script or its like.
fn end_of_raw_text(page: &str, tag: &Tag) -> Option<usize> {
    let raw = &page[tag.place.end..];
    let closes = |&(place, _): &(usize, &str)| {
        raw[place + 2..]
            .get(..tag.name.len())
            .is_some_and(|name| name.eq_ignore_ascii_case(&tag.name))
    };
    raw.match_indices("</")
        .find(closes)
        .map(|(place, _)| tag.place.end + place)
}

/// Whether raised text is a footnote's mark. The "st" of "1st" is none, nor is the 2 of "km²".
fn is_footnote(before: &str, raised: &str) -> bool {
    let word = before.rsplit(' ').next().unwrap_or_default();
    let is_power = word.ends_with(|last: char| last.is_ascii_digit()) && word.len() < 4
        || word.ends_with(char::is_alphabetic) && word.len() <= 2;
    let is_marked = raised.trim_start().starts_with(['[', '*', '†']) || raised.starts_with("&#91;");
    is_marked || !is_power && raised.chars().filter(|sign| sign.is_alphabetic()).count() <= 1
}

/// Adds some text, with `&amp;` and its like as what they stand for.
pub(super) fn add_with_entities(chunk: &Chunk, mut part: Range<usize>, flow: &mut Flow) {
    while let Some(ampersand) = chunk.text()[part.clone()]
        .find('&')
        .map(|place| part.start + place)
    {
        let after = &chunk.text()[ampersand + 1..part.end];
        let rest = after
            .trim_start_matches('#')
            .trim_start_matches(|sign: char| sign.is_ascii_alphanumeric());
        let end = part.end - rest.strip_prefix(';').unwrap_or(rest).len();
        let typed = &chunk.text()[ampersand..end];
        let meant = match Tokenizer::new(typed).find(|token| !matches!(token, Ok(Token::Error(_))))
        {
            Some(Ok(Token::String(text))) => String::from_utf8_lossy(&text).into_owned(),
            _ => typed.to_owned(),
        };
        if meant == typed {
            flow.add(chunk, part.start..end);
        } else {
            flow.add(chunk, part.start..ampersand);
            flow.add_in_place_of(&meant, chunk, ampersand..end);
        }
        part.start = end;
    }
    flow.add(chunk, part);
}
