use std::fmt;
use std::ops::Range;

use earley_core::derivations::NodeRef;
use earley_core::{NodeKind, Symbol};
use serde::ser::{Serialize, SerializeStruct, Serializer};

use super::Forest;
use crate::escape;

/// Names a node of one forest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId {
    index: u32,
    forest: u32,
}

impl NodeId {
    /// Its place in [`Forest::nodes`].
    pub fn index(self) -> usize {
        self.index as usize
    }

    /// `forest` is the forest's serial number.
    pub(super) fn from_index(index: usize, forest: u32) -> Self {
        Self {
            index: index as u32,
            forest,
        }
    }

    pub(crate) fn of(node: NodeRef, forest: u32) -> Self {
        Self::from_index(node.index() - 1, forest)
    }

    /// The node, if the id is from the forest with this serial number.
    pub(crate) fn place_in(self, forest: u32) -> Option<NodeRef> {
        (self.forest == forest).then(|| NodeRef::at(self.index() + 1))
    }
}

/// A node of a forest. It serialises as its `label`, `start` and `end`.
#[derive(Clone, Copy)]
pub struct Node<'f> {
    pub(crate) forest: &'f Forest,
    pub(crate) at: NodeRef,
}

impl<'f> Node<'f> {
    /// Its id.
    pub fn id(self) -> NodeId {
        NodeId::of(self.at, self.forest.serial)
    }

    /// What it is.
    pub fn kind(self) -> NodeKind {
        self.forest.derivations.kind(self.at)
    }

    /// The tokens that it covers.
    pub fn span(self) -> Range<usize> {
        self.forest.derivations.span(self.at)
    }

    /// Its symbol. An intermediate node has none, and nor has a word that stands under a tag.
    pub fn symbol(self) -> Option<Symbol> {
        self.forest.derivations.symbol_for_users(self.at)
    }

    /// A constituent's label with any features, a word as typed, or nothing for an intermediate node.
    pub fn label(self) -> &'f str {
        let special = match self.kind() {
            NodeKind::Word => self.forest.tokens().phrase(self.span()),
            _ => self
                .forest
                .derivations
                .category(self.at)
                .filter(|_| self.forest.shows_features),
        };
        special.unwrap_or_else(|| self.name())
    }

    /// Its label for people to read: a character that cannot be seen has a sign in its place.
    pub(crate) fn shown(self) -> &'f str {
        if self.is_word() {
            escape::token(self.label())
        } else {
            self.label()
        }
    }

    /// The tokens that it covers, if the forest was given them.
    pub fn text(self) -> &'f str {
        self.forest.tokens().phrase(self.span()).unwrap_or_default()
    }

    /// The name of its symbol.
    pub(crate) fn name(self) -> &'f str {
        self.forest
            .derivations
            .symbol(self.at)
            .map_or("", |symbol| self.forest.grammar().name(symbol))
    }

    pub(crate) fn is_word(self) -> bool {
        self.kind() == NodeKind::Word
    }

    pub(crate) fn is_constituent(self) -> bool {
        self.kind() == NodeKind::Constituent
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} {:?} {:?}", self.kind(), self.label(), self.span())
    }
}

impl Serialize for Node<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut node = serializer.serialize_struct("Node", 3)?;
        node.serialize_field("label", self.label())?;
        node.serialize_field("start", &self.span().start)?;
        node.serialize_field("end", &self.span().end)?;
        node.end()
    }
}
