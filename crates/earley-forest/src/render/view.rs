//! A forest with whole rules, as pictures and JSON show it.

use std::ops::Range;

use earley_core::derivations::Meter;
use hashbrown::HashMap;

use super::view_builder::Outline;
use super::view_parts::{Unpacked, ViewNode};
use super::{ViewOptions, readings_view, style};
use crate::study::LabelledSpans;
use crate::{Count, Error, Forest, Node, Tree, escape};

/// A forest with its rules whole, ready to draw. It serialises as its `roots` and `nodes`.
///
/// Each label stands once over a span, unless [`ViewOptions::twins_apart`] says otherwise. Where that merges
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
    is_merged: bool,
    pub(super) span: Range<usize>,
    /// Children before parents, except round a cycle.
    pub(super) nodes: Vec<ViewNode<'f>>,
    pub(super) roots: Vec<usize>,
    /// The text of each token of the span.
    pub(super) tokens: Vec<&'f str>,
    count: Count,
    highlight: Option<String>,
    /// For a picture of readings, what its caption says of their number.
    pub(super) readings: Option<String>,
    /// The gaps between its nodes, as a share of the usual.
    pub(super) spacing: f64,
    /// The memory that it takes.
    bytes: usize,
}

/// Which readings a picture has.
#[derive(Clone, Copy, Debug)]
pub enum Drawn<'a> {
    /// As many of the likeliest as are easy to read, and this one too.
    Likeliest(Option<&'a Tree<'a>>),
    /// All the forest's. They are those that a threshold left of so many.
    AllOf(&'a Count),
}

/// A shorter sentence has room for all its phrases.
const FEWEST_WORDS_FOLDED: usize = 13;

impl Forest {
    /// The view of a forest of readings for a picture. It is folded where that helps, and its caption says what is left out.
    #[doc(hidden)]
    pub fn view_of_readings(
        &self,
        options: &ViewOptions,
        drawn: Drawn<'_>,
    ) -> Result<View<'_>, Error> {
        self.view_of(options, Some(drawn))
    }

    /// Unpacks the forest, or a part of it, into whole rules.
    ///
    /// # Errors
    ///
    /// If the view would be too large, its span does not fit the sentence, or a limit is passed.
    pub fn view(&self, options: &ViewOptions) -> Result<View<'_>, Error> {
        self.whole()?.view_of(options, None)
    }

    /// The tokens that a view has, and the nodes at its top.
    fn part_shown(&self, options: &ViewOptions) -> Result<(Range<usize>, Vec<Node<'_>>), Error> {
        let whole = self.top().span();
        match &options.span {
            None => Ok((whole, self.roots())),
            Some(span) if span.is_empty() || span.end > whole.end => Err(Error::BadSpan(whole.end)),
            Some(span) => Ok((span.clone(), self.roots_within(span))),
        }
    }

    /// `readings` says which to draw, if the forest is one of readings.
    fn view_of(
        &self,
        options: &ViewOptions,
        readings: Option<Drawn<'_>>,
    ) -> Result<View<'_>, Error> {
        let (span, roots) = self.part_shown(options)?;
        let meter = &mut self.meter();
        let spans = LabelledSpans::new(self, self.has_variants && !options.twins_apart, meter)?;
        let likeliest = match readings {
            Some(Drawn::Likeliest(wanted)) if options.span.is_none() => Some(
                readings_view::likeliest(&spans, wanted, options.framing.most_markers, meter)?,
            ),
            _ => None,
        };
        let only = likeliest.as_ref().map(|likeliest| &likeliest.of_spans);
        let mut outline = Outline::new(&spans, &roots, only, options.max_nodes, meter)?;
        if options.ambiguous_only
            || options.framing.longest_fold.is_some()
            || (readings.is_some() && outline.markers > 0 && span.len() >= FEWEST_WORDS_FOLDED)
        {
            outline.fold(&options.framing);
        }
        let Unpacked {
            mut nodes,
            roots,
            count,
            bytes,
        } = outline.unpack(span.len(), options, meter)?;
        for analysis in nodes.iter_mut().flat_map(|shown| &mut shown.analyses) {
            analysis.is_never_pale = likeliest.is_some();
        }
        let caption = match (readings, &likeliest) {
            (_, Some(likeliest)) => Some(likeliest.caption(self, &count)?),
            (Some(Drawn::AllOf(all)), _) => Some(readings_view::caption(all, &count, None)),
            _ => readings.map(|_| readings_view::caption(&count, &count, None)),
        };
        let mut view = View {
            forest: self,
            is_merged: spans.is_merged,
            tokens: self.token_texts(&span),
            span,
            nodes,
            roots,
            count,
            highlight: None,
            readings: caption,
            spacing: options.framing.spacing,
            bytes,
        };
        view.fold_by_hand(&options.framing);
        Ok(view)
    }

    fn roots_within(&self, span: &Range<usize>) -> Vec<Node<'_>> {
        let within = self.nodes().filter(|node| {
            node.is_constituent() && span.start <= node.span().start && node.span().end <= span.end
        });
        let (exact, smaller): (Vec<_>, Vec<_>) = within.partition(|node| node.span() == *span);
        if exact.is_empty() { smaller } else { exact }
    }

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
        for (index, children) in tree.child_places().iter().enumerate() {
            let Some(place) = place_of(index) else {
                continue;
            };
            let children: Option<Vec<usize>> =
                children.iter().map(|&child| place_of(child)).collect();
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
