//! A forest with whole rules, as pictures and JSON show it.

use std::ops::Range;

use earley_core::derivations::{Meter, NodeRef, Number};
use hashbrown::HashMap;

use super::view_parts::{BYTES_FOR_AN_ANALYSIS, Unpacked, ViewAnalysis, ViewNode};
use super::{ViewOptions, merged_view};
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
    /// The memory that it takes.
    bytes: usize,
}

impl Forest {
    /// Unpacks the forest, or a part of it, into whole rules.
    ///
    /// # Errors
    ///
    /// If the view would be too large, its span does not fit the sentence, or a limit is passed.
    pub fn view(&self, options: &ViewOptions) -> Result<View<'_>, Error> {
        self.whole()?.view_of_whole(options)
    }

    fn view_of_whole(&self, options: &ViewOptions) -> Result<View<'_>, Error> {
        let whole = self.top().span();
        if options
            .span
            .as_ref()
            .is_some_and(|span| span.is_empty() || span.end > whole.end)
        {
            return Err(Error::BadSpan(whole.end));
        }
        let span = options.span.clone().unwrap_or(whole);
        let roots = options
            .span
            .as_ref()
            .map_or_else(|| self.roots(), |span| self.roots_within(span));
        let is_merged = self.has_twins && !options.twins_apart;
        let Unpacked {
            mut nodes,
            roots,
            count,
            bytes,
        } = if is_merged {
            merged_view::unpack(self, &roots, span.len(), options)?
        } else {
            self.unpack(&roots, span.len(), options)?
        };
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
        Ok(View {
            forest: self,
            is_merged,
            tokens: self.token_texts(&span),
            span,
            nodes,
            roots,
            count,
            highlight: None,
            bytes,
        })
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

    pub(super) fn has_highlight(&self) -> bool {
        self.highlight.is_some()
    }

    pub(super) fn caption(&self) -> String {
        let whole = self.forest.top().span();
        let sentence =
            escape::isolated(&self.forest.joined(&self.forest.token_texts(&whole))).into_owned();
        let trees = super::style::trees(&self.count);
        let part = if self.span == whole {
            String::new()
        } else {
            format!("; positions {} to {}", self.span.start, self.span.end)
        };
        format!(
            "{sentence}: {trees}{part}{}",
            self.highlight
                .as_ref()
                .map(|name| format!("; {name} is marked"))
                .unwrap_or_default()
        )
    }
}
