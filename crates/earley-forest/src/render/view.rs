//! A forest with whole rules, as pictures and JSON show it.

use std::ops::Range;

use earley_core::derivations::{Meter, NodeRef, Number};
use hashbrown::HashMap;

use super::view_parts::{BYTES_FOR_AN_ANALYSIS, Unpacked, ViewAnalysis, ViewNode};
use super::{ViewOptions, merged_view, readings_view, style};
use crate::study::Tally;
use crate::{Count, Error, Forest, Node, Share, Tree, escape};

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
        let (span, roots) = self.part_shown(options)?;
        let (mut unpacked, caption) = match drawn {
            Drawn::Likeliest(wanted) if options.span.is_none() => {
                let (unpacked, shown) = readings_view::unpack(self, wanted)?;
                let caption =
                    readings_view::caption(&unpacked.count, &shown.count, Some(shown.probability));
                (unpacked, caption)
            }
            _ => {
                let unfolded = options.clone().ambiguous_only(false);
                let unpacked = merged_view::unpack(self, &roots, span.len(), &unfolded)?;
                let all = match drawn {
                    Drawn::AllOf(all) => all,
                    Drawn::Likeliest(_) => &unpacked.count,
                };
                let caption = readings_view::caption(all, &unpacked.count, None);
                (unpacked, caption)
            }
        };
        let has_choices = unpacked.nodes.iter().any(|shown| shown.analyses.len() > 1);
        if options.ambiguous_only || (has_choices && span.len() >= FEWEST_WORDS_FOLDED) {
            readings_view::fold(&mut unpacked);
        }
        options.admit(unpacked.nodes.len() as u64)?;
        Ok(View {
            readings: Some(caption),
            ..self.view_of(span, unpacked, true)
        })
    }

    /// Unpacks the forest, or a part of it, into whole rules.
    ///
    /// # Errors
    ///
    /// If the view would be too large, its span does not fit the sentence, or a limit is passed.
    pub fn view(&self, options: &ViewOptions) -> Result<View<'_>, Error> {
        self.whole()?.view_of_whole(options)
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

    fn view_of_whole(&self, options: &ViewOptions) -> Result<View<'_>, Error> {
        let (span, roots) = self.part_shown(options)?;
        let is_merged = self.has_twins && !options.twins_apart;
        let unpacked = if is_merged {
            merged_view::unpack(self, &roots, span.len(), options)?
        } else {
            self.unpack(&roots, span.len(), options)?
        };
        Ok(self.view_of(span, unpacked, is_merged))
    }

    fn view_of<'f>(
        &'f self,
        span: Range<usize>,
        unpacked: Unpacked<'f>,
        is_merged: bool,
    ) -> View<'f> {
        let Unpacked {
            mut nodes,
            roots,
            count,
            bytes,
        } = unpacked;
        // From the split furthest left, so that the markers' edges cross least.
        let ends: Vec<usize> = nodes.iter().map(|shown| shown.node.span().end).collect();
        for shown in &mut nodes {
            shown.analyses.sort_by_cached_key(|analysis| {
                analysis
                    .children
                    .iter()
                    .map(|&child| ends[child])
                    .collect::<Vec<_>>()
            });
        }
        View {
            forest: self,
            is_merged,
            tokens: self.token_texts(&span),
            span,
            nodes,
            roots,
            count,
            highlight: None,
            readings: None,
            bytes,
        }
    }

    /// A node for each of the forest's own that `roots` reach.
    fn unpack(
        &self,
        roots: &[Node<'_>],
        words: usize,
        options: &ViewOptions,
    ) -> Result<Unpacked<'_>, Error> {
        let tally = Tally::new(self)?;
        let is_closed = if options.ambiguous_only {
            self.closed_below(roots)
        } else {
            Vec::new()
        };
        let is_folded = |node: Node<'_>| {
            let is_tag = || {
                node.analyses()
                    .all(|analysis| matches!(analysis.children[..], [only] if only.is_word()))
            };
            is_closed.get(node.at.index()) == Some(&true)
                && node.is_constituent()
                && node.span().len() > 1
                && tally.trees_below(node).to_u64() == Some(1)
                && !is_tag()
        };
        let is_reached = self.reach(roots, is_folded);
        let is_shown = |node: &Node<'_>| {
            is_reached[node.at.index()] && (node.is_word() || node.is_constituent())
        };
        let shown: Vec<Node<'_>> = self.nodes().filter(is_shown).collect();
        let counts = self.analysis_counts();
        let with_markers = |node: &Node<'_>| {
            Some(counts[node.at.index()])
                .filter(|&count| count > 1)
                .unwrap_or(0)
                .saturating_add(1)
        };
        let mut size = shown
            .iter()
            .filter(|node| !node.is_word())
            .map(with_markers)
            .fold(words as u64, u64::saturating_add);
        options.admit(size)?;

        let place = |node: &Node<'_>| shown.partition_point(|other| other.at < node.at);
        let mut meter = Meter::new(tally.budget());
        let mut nodes = Vec::new();
        let mut bytes = 0;
        for &node in &shown {
            let mut analyses = Vec::new();
            let is_ambiguous = node.analyses().nth(1).is_some();
            for analysis in node.analyses().take_while(|_| !is_folded(node)) {
                let share = (is_ambiguous || self.is_weighted())
                    .then(|| tally.through(node, &analysis, &mut meter))
                    .transpose()?;
                analyses.push(ViewAnalysis {
                    children: analysis.children.iter().map(place).collect(),
                    weight: analysis.weight,
                    probability: share.as_ref().and_then(Share::probability),
                    share: share.filter(|_| is_ambiguous),
                    is_highlighted: false,
                    is_never_pale: false,
                });
                // The estimate is low where `*` repeats something empty.
                size += u64::from(analyses.len() as u64 > counts[node.at.index()]);
                options.admit(size)?;
                let own_bytes =
                    BYTES_FOR_AN_ANALYSIS + analysis.children.len() * size_of::<usize>();
                bytes += own_bytes;
                meter.take(own_bytes)?;
            }
            meter.take(tally.trees_below(node).heap_bytes())?;
            nodes.push(ViewNode {
                node,
                trees: tally.trees_below(node).clone(),
                analyses,
                is_highlighted: false,
            });
        }
        Ok(Unpacked {
            nodes,
            roots: roots.iter().map(place).collect(),
            count: tally.total().clone(),
            bytes,
        })
    }

    fn roots_within(&self, span: &Range<usize>) -> Vec<Node<'_>> {
        let within = self.nodes().filter(|node| {
            node.is_constituent() && span.start <= node.span().start && node.span().end <= span.end
        });
        let (exact, smaller): (Vec<_>, Vec<_>) = within.partition(|node| node.span() == *span);
        if exact.is_empty() { smaller } else { exact }
    }

    /// Which nodes `roots` reach.
    fn reach(&self, roots: &[Node<'_>], is_folded: impl Fn(Node<'_>) -> bool) -> Vec<bool> {
        let mut is_reached = vec![false; self.derivations.len()];
        let mut pending: Vec<NodeRef> = roots.iter().map(|root| root.at).collect();
        while let Some(node) = pending.pop() {
            if !std::mem::replace(&mut is_reached[node.index()], true) && !is_folded(self.at(node))
            {
                pending.extend(self.linked(node));
            }
        }
        is_reached
    }

    /// Which nodes share nothing below them with the rest of the view. Folding any other would hide what is
    /// shared, and lay triangles over each other.
    fn closed_below(&self, roots: &[Node<'_>]) -> Vec<bool> {
        let is_reached = self.reach(roots, |_| false);
        let reached = || {
            self.nodes()
                .map(|node| node.at)
                .filter(|node| is_reached[node.index()])
        };
        let mut uses = vec![0u8; is_reached.len()];
        for child in reached()
            .flat_map(|node| self.linked(node))
            .chain(roots.iter().map(|root| root.at))
        {
            uses[child.index()] = uses[child.index()].saturating_add(1);
        }
        let mut is_closed = vec![false; is_reached.len()];
        for node in reached() {
            is_closed[node.index()] = self.linked(node).all(|child| {
                self.at(child).span().is_empty()
                    || (uses[child.index()] == 1 && is_closed[child.index()])
            });
        }
        is_closed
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
