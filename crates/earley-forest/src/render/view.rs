//! A forest with whole rules, as pictures and JSON show it.

use std::collections::BTreeSet;
use std::ops::Range;

use earley_core::derivations::Meter;
use hashbrown::HashMap;

use super::style;
use super::view_parts::ViewNode;
use crate::{Count, Forest, Node, Tree, escape};

/// A forest with its rules whole, ready to draw. It serialises as its `roots` and `nodes`.
///
/// Each label stands once over a span, unless [`ViewOptions::twins_apart`](crate::ViewOptions::twins_apart) says otherwise. Where that merges
/// constituents, their `count` is the sum of theirs, and the `weight` of analyses that look alike is the highest.
///
/// ```
/// use earley_study::{Forest, ViewOptions, english};
///
/// let forest = Forest::parse(&english(), "I saw the man with the telescope")?;
/// let view = forest.view(&ViewOptions::default().ambiguous_only(true))?;
/// assert!(view.try_to_svg()?.starts_with("<svg"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct View<'f> {
    pub(super) forest: &'f Forest,
    pub(super) is_merged: bool,
    pub(super) span: Range<usize>,
    /// Children before parents, except round a cycle.
    pub(super) nodes: Vec<ViewNode<'f>>,
    pub(super) roots: Vec<usize>,
    /// The text of each token of the span.
    pub(super) tokens: Vec<&'f str>,
    pub(super) count: Count,
    pub(super) highlight: Option<String>,
    /// For a picture of readings, what its caption says of their number.
    pub(super) readings: Option<String>,
    /// The gaps between its nodes, as a share of the usual.
    pub(super) spacing: f64,
    /// The memory that it takes.
    pub(super) bytes: usize,
}

impl Forest {
    /// The sentence as it was typed, or else its tokens.
    pub(super) fn sentence(&self) -> String {
        match self
            .extras
            .text
            .as_ref()
            .filter(|_| !self.tokens().are_exact())
        {
            Some(text) => self.joined(&text.split_whitespace().collect::<Vec<_>>()),
            None => self.joined(&self.token_texts(&self.top().span())),
        }
    }

    /// Some tokens as they stand in the sentence.
    pub(super) fn joined(&self, texts: &[&str]) -> String {
        texts.join(if self.tokens().are_exact() { "" } else { " " })
    }

    pub(super) fn token_texts(&self, span: &Range<usize>) -> Vec<&str> {
        let mut texts: Vec<&str> = span
            .clone()
            .map(|position| escape::token(self.tokens().get(position).unwrap_or_default()))
            .collect();
        for word in self
            .nodes()
            .filter(|node| node.is_word() && span.contains(&node.span().start))
        {
            let text = &mut texts[word.span().start - span.start];
            *text = if text.is_empty() { word.label() } else { *text };
        }
        texts
    }
}

impl<'f> View<'f> {
    /// Marks one of the forest's trees, and names it in the caption. A tree of another forest marks nothing.
    pub fn highlight(&mut self, tree: &Tree<'f>, name: &str) {
        if tree.forest.serial != self.forest.serial {
            return;
        }
        let key = |node: Node<'f>| {
            let identity = (!self.is_merged).then_some(node.at);
            (node.label(), node.span(), node.is_word(), identity)
        };
        let places: HashMap<_, usize> = self
            .nodes
            .iter()
            .map(|shown| key(shown.node))
            .zip(0..)
            .collect();
        let place_of = |index: usize| places.get(&key(tree.node(index))).copied();
        for shown in &mut self.nodes {
            shown.is_highlighted = false;
            for analysis in &mut shown.analyses {
                analysis.is_highlighted = false;
            }
        }
        for index in 0..tree.len() {
            let Some(place) = place_of(index) else {
                continue;
            };
            let children: Option<Vec<usize>> = tree.children_of(index).map(place_of).collect();
            let shown = &mut self.nodes[place];
            shown.is_highlighted = true;
            for analysis in &mut shown.analyses {
                analysis.is_highlighted |= Some(&analysis.children) == children.as_ref();
            }
        }
        self.highlight = Some(name.to_owned());
    }

    /// A meter for drawing the view.
    pub(super) fn meter(&self) -> Meter {
        Meter::new(self.forest.derivations.budget().holding(self.bytes))
    }

    /// Whether it is laid out as a picture of readings.
    pub(super) fn is_compact(&self) -> bool {
        self.readings.is_some()
    }

    /// The spans whose words are set in several lines: those under the triangles of a compact picture.
    pub(super) fn spans_set_in_lines(&self) -> impl Iterator<Item = Range<usize>> {
        self.nodes
            .iter()
            .filter(|shown| self.is_compact() && shown.is_folded())
            .map(|shown| shown.node.span())
    }

    /// The positions that have an ε on the base line.
    pub(super) fn empty_positions(&self) -> BTreeSet<usize> {
        self.nodes
            .iter()
            .filter(|shown| shown.analyses.iter().any(|one| one.children.is_empty()))
            .map(|shown| shown.node.span().start)
            .collect()
    }

    pub(super) fn has_highlight(&self) -> bool {
        self.highlight.is_some()
    }

    pub(super) fn caption(&self) -> String {
        let whole = self.forest.top().span();
        let typed = self.forest.sentence();
        let sentence = escape::isolated(&typed);
        // A colon looks odd straight after a full stop.
        let separator = if typed.ends_with(['.', '?', '!', '"', '”', ':']) {
            " –"
        } else {
            ":"
        };
        let trees = self
            .readings
            .clone()
            .unwrap_or_else(|| style::trees(&self.count));
        let part = if self.span == whole {
            String::new()
        } else {
            format!("; positions {} to {}", self.span.start, self.span.end)
        };
        format!(
            "{sentence}{separator} {trees}{part}{}",
            self.highlight
                .as_ref()
                .map(|name| format!("; {name} is marked"))
                .unwrap_or_default()
        )
    }
}
