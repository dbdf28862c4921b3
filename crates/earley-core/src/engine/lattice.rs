//! The parser's input.
use std::ops::Range;
use std::sync::Arc;

use super::spans::SpanTable;
use crate::syntax::rules::{Nonterminal, Symbol, Terminal};

/// The parser's input: at each position, the terminals that match and where each ends.
///
/// Positions are the gaps between tokens. The lattice knows nothing of text, so it can stand for tokens of any
/// type. For one terminal a token, collect it from an iterator of [`Terminal`]s.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Lattice {
    /// Sorted, with no edge twice.
    edges: Vec<Edge>,
    tokens: usize,
    spans: Option<Arc<SpanTable>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Edge {
    pub(crate) start: u32,
    pub(crate) end: u32,
    /// From the top bit down: whether the symbol is a terminal, its number, and whether it is a tag.
    packed_symbol: u32,
}

impl Edge {
    const TERMINAL: u32 = 1 << 31;

    #[inline]
    pub(crate) fn new(start: u32, end: u32, symbol: Symbol, is_tag: bool) -> Self {
        let (kind, number) = match symbol {
            Symbol::Nonterminal(phrase) => (0, phrase.0),
            Symbol::Terminal(word) => (Self::TERMINAL, word.0),
        };
        Self {
            start,
            end,
            packed_symbol: kind | number << 1 | u32::from(is_tag),
        }
    }

    #[inline]
    pub(crate) fn symbol(self) -> Symbol {
        let number = (self.packed_symbol & !Self::TERMINAL) >> 1;
        if self.packed_symbol & Self::TERMINAL == 0 {
            Nonterminal::new(number).into()
        } else {
            Terminal::new(number).into()
        }
    }

    /// Whether the symbol becomes a constituent over the tokens, instead of matching them as a word.
    #[inline]
    pub(crate) fn is_tag(self) -> bool {
        self.packed_symbol & 1 != 0
    }

    #[inline]
    pub(crate) fn is_terminal_as_tag(self) -> bool {
        self.is_tag() && self.packed_symbol & Self::TERMINAL != 0
    }

    /// The same edge, so many positions later.
    pub(crate) fn moved(self, by: u32) -> Self {
        Self {
            start: self.start + by,
            end: self.end + by,
            ..self
        }
    }
}

impl Lattice {
    /// A lattice of so many tokens, none of which matches anything yet.
    pub fn new(tokens: usize) -> Self {
        Self {
            tokens,
            ..Self::with_room(tokens.min(1 << 20))
        }
    }

    /// A lattice of no tokens, with room for so many edges.
    pub(crate) fn with_room(edges: usize) -> Self {
        Self {
            edges: Vec::with_capacity(edges),
            ..Self::default()
        }
    }

    /// Makes sure that it has so many tokens, even if the last of them match nothing.
    pub(crate) fn lengthen(&mut self, tokens: usize) {
        self.tokens = self.tokens.max(tokens);
    }

    /// The number of tokens.
    pub fn len(&self) -> usize {
        self.tokens
    }

    /// Whether there are no tokens.
    pub fn is_empty(&self) -> bool {
        self.tokens == 0
    }

    /// Says that `terminal` matches the tokens of `span`. The lattice grows to hold it; an empty span is ignored.
    /// Adding in order of position is fastest.
    #[inline]
    pub fn add(&mut self, span: Range<usize>, terminal: Terminal) {
        self.insert(span, terminal.into(), false);
    }

    /// Says that the tokens of `span` are a constituent with this label, whatever the grammar's words are.
    pub fn add_tag(&mut self, span: Range<usize>, tag: impl Into<Symbol>) {
        self.insert(span, tag.into(), true);
    }

    #[inline(always)]
    fn insert(&mut self, span: Range<usize>, symbol: Symbol, is_tag: bool) {
        if span.is_empty() {
            return;
        }
        // The parser refuses a lattice too long for 32-bit positions, so the casts never mislead it.
        self.tokens = self.tokens.max(span.end);
        let edge = Edge::new(span.start as u32, span.end as u32, symbol, is_tag);
        if self.edges.last().is_none_or(|last| *last < edge) {
            self.edges.push(edge);
        } else if let Err(place) = self.edges.binary_search(&edge) {
            self.edges.insert(place, edge);
        }
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.edges[..]) + self.spans.as_ref().map_or(0, |spans| spans.bytes())
    }

    /// Whether the token at a position is given as a tag.
    #[doc(hidden)]
    pub fn has_tag_at(&self, position: usize) -> bool {
        self.edges_from(position).iter().any(|edge| edge.is_tag())
    }

    pub(crate) fn spans(&self) -> Option<&Arc<SpanTable>> {
        self.spans.as_ref()
    }

    pub(crate) fn set_spans(&mut self, spans: SpanTable) {
        self.spans = Some(Arc::new(spans));
    }

    pub(crate) fn edges(&self) -> &[Edge] {
        &self.edges
    }

    pub(crate) fn edges_from(&self, position: usize) -> &[Edge] {
        let rest = &self.edges[self
            .edges
            .partition_point(|edge| (edge.start as usize) < position)..];
        &rest[..rest.partition_point(|edge| edge.start as usize == position)]
    }
}

impl FromIterator<Terminal> for Lattice {
    fn from_iter<I: IntoIterator<Item = Terminal>>(terminals: I) -> Self {
        let mut lattice = Self::default();
        for (at, terminal) in terminals.into_iter().enumerate() {
            lattice.add(at..at + 1, terminal);
        }
        lattice
    }
}
