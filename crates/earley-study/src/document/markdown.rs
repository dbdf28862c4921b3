//! The text of a file of Markdown.

use std::ops::Range;

use earley_core::internal::place_of;
use pulldown_cmark::{BrokenLink, CowStr, Event, LinkType, Options, Parser, Tag, TagEnd};

use super::flow::{Chunk, Flow, Markup};
use super::html::Html;

#[derive(Default)]
pub(super) struct Markdown {
    html: Html,
    has_begun: bool,
}

impl Markup for Markdown {
    /// Pandoc, Hugo and Jekyll have these.
    fn is_directive(line: &str) -> bool {
        [":::", "{{<", "{{%", "{%"]
            .iter()
            .any(|start| line.starts_with(start))
    }

    fn read(&mut self, chunk: &Chunk, is_last: bool, flow: &mut Flow) -> usize {
        // The older kind of footnote is known even if its text comes in a later chunk.
        let mut options = Options::ENABLE_GFM
            | Options::ENABLE_MATH
            | Options::ENABLE_TABLES
            | Options::ENABLE_OLD_FOOTNOTES
            | Options::ENABLE_STRIKETHROUGH
            | Options::ENABLE_TASKLISTS
            | Options::ENABLE_HEADING_ATTRIBUTES;
        if !self.has_begun && chunk.text().starts_with("---") {
            options |= Options::ENABLE_YAML_STYLE_METADATA_BLOCKS;
        }
        let end = if is_last {
            chunk.text().len()
        } else {
            start_of_last_block(chunk.text(), options)
        };
        self.has_begun |= end > 0;
        // So is a link, if it has two pairs of brackets.
        let take_as_link = |link: BrokenLink<'_>| {
            (link.link_type != LinkType::Shortcut)
                .then_some((CowStr::Borrowed(""), CowStr::Borrowed("")))
        };
        let parser = Parser::new_with_broken_link_callback(
            &chunk.text()[..end],
            options,
            Some(take_as_link),
        );
        let mut open_skipped = 0usize;
        for (event, place) in parser.into_offset_iter() {
            match event {
                Event::Start(Tag::CodeBlock(_) | Tag::Image { .. } | Tag::MetadataBlock(_)) => {
                    open_skipped += 1
                }
                Event::End(TagEnd::CodeBlock | TagEnd::Image | TagEnd::MetadataBlock(_)) => {
                    open_skipped = open_skipped.saturating_sub(1)
                }
                _ if open_skipped > 0 => {}
                event => self.add(&event, chunk, place, flow),
            }
        }
        end
    }
}

impl Markdown {
    fn add(&mut self, event: &Event<'_>, chunk: &Chunk, place: Range<usize>, flow: &mut Flow) {
        match event {
            // Code that is wrapped differs from its source only in its spaces, unless a quotation's marks come between.
            Event::Code(text)
                if self.html.shows(text, flow) && !chunk.text()[place.clone()].contains("\n>") =>
            {
                let code = chunk.text()[place].trim_matches('`');
                flow.add(chunk, place_of(code.trim(), chunk.text()));
            }
            Event::Text(text) | Event::Code(text) if self.html.shows(text, flow) => {
                if chunk.text()[place.clone()] == **text {
                    flow.add(chunk, place);
                } else {
                    flow.add_in_place_of(text, chunk, place);
                }
            }
            Event::SoftBreak => flow.add_space(),
            Event::HardBreak => flow.break_line(),
            Event::InlineHtml(_) => self.html.read_inline(chunk, place, flow),
            // This may as well be a range of prices, such as $5-$6.
            Event::InlineMath(_) => flow.add(chunk, place),
            Event::Start(Tag::HtmlBlock) => {
                self.html.read_part(chunk, place, true, flow);
                self.end_paragraph(flow);
            }
            Event::Start(tag) if !is_inline(tag.to_end()) => self.end_paragraph(flow),
            Event::End(tag) if !is_inline(*tag) => self.end_paragraph(flow),
            _ => {}
        }
    }

    /// A tag that is never closed must not hide the rest of the file.
    fn end_paragraph(&mut self, flow: &mut Flow) {
        self.html = Html::default();
        flow.end_paragraph();
    }
}

fn is_inline(tag: TagEnd) -> bool {
    matches!(
        tag,
        TagEnd::Emphasis | TagEnd::Strong | TagEnd::Strikethrough | TagEnd::Link
    )
}

/// Where the line starts on which the last paragraph, list or other block does. It may go on in the next chunk.
fn start_of_last_block(text: &str, options: Options) -> usize {
    let (mut depth, mut start) = (0usize, 0);
    for (event, place) in Parser::new_ext(text, options).into_offset_iter() {
        if depth == 0 {
            start = place.start;
        }
        match event {
            Event::Start(_) => depth += 1,
            Event::End(_) => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    text[..start].rfind('\n').map_or(0, |line_end| line_end + 1)
}
