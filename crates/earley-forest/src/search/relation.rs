//! Tregex's relations between two nodes.

use std::iter::{once, successors};

use super::collins;
use super::tree::SearchTree;

/// A place among children or words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Place {
    /// So many come before it.
    FromLeft(usize),
    /// So many come after it.
    FromRight(usize),
}

/// Which of a node's children a relation is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Child {
    Any,
    At(Place),
    Only,
    Head,
}

const FIRST: Child = Child::At(Place::FromLeft(0));
const LAST: Child = Child::At(Place::FromRight(0));

/// In `A < B`, what B is to A.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Relation {
    Child(Child),
    /// A is such a child of B.
    Parent(Child),
    /// Each step down from A to B goes to such a child.
    Descendant(Child),
    Ancestor(Child),
    /// Any word below A, or the one at a place.
    Word(Option<Place>),
    Sister,
    NextSister,
    LaterSister,
    PreviousSister,
    EarlierSister,
    /// B begins where A ends.
    Next,
    Later,
    Previous,
    Earlier,
    Same,
    SameOrChild,
    Anywhere,
}

/// Each relation's signs. `<2`, `>-3` and the like add a number to those of `Child`, `Parent` and `Word`.
#[rustfmt::skip]
pub(super) const SIGNS: &[(&str, Relation)] = &[
    ("<", Relation::Child(Child::Any)), (">", Relation::Parent(Child::Any)),
    ("<,", Relation::Child(FIRST)), (">,", Relation::Parent(FIRST)),
    ("<-", Relation::Child(LAST)), (">-", Relation::Parent(LAST)),
    ("<`", Relation::Child(LAST)), (">`", Relation::Parent(LAST)),
    ("<:", Relation::Child(Child::Only)), (">:", Relation::Parent(Child::Only)),
    ("<#", Relation::Child(Child::Head)), (">#", Relation::Parent(Child::Head)),
    ("<<", Relation::Descendant(Child::Any)), (">>", Relation::Ancestor(Child::Any)),
    ("<<,", Relation::Descendant(FIRST)), (">>,", Relation::Ancestor(FIRST)),
    ("<<-", Relation::Descendant(LAST)), (">>-", Relation::Ancestor(LAST)),
    ("<<`", Relation::Descendant(LAST)), (">>`", Relation::Ancestor(LAST)),
    ("<<:", Relation::Descendant(Child::Only)), (">>:", Relation::Ancestor(Child::Only)),
    ("<<#", Relation::Descendant(Child::Head)), (">>#", Relation::Ancestor(Child::Head)),
    ("<<<", Relation::Word(None)), ("<<<-", Relation::Word(Some(Place::FromRight(0)))),
    ("$", Relation::Sister),
    ("$+", Relation::NextSister), ("$.", Relation::NextSister),
    ("$++", Relation::LaterSister), ("$..", Relation::LaterSister),
    ("$-", Relation::PreviousSister), ("$,", Relation::PreviousSister),
    ("$--", Relation::EarlierSister), ("$,,", Relation::EarlierSister),
    (".", Relation::Next), ("..", Relation::Later),
    (",", Relation::Previous), (",,", Relation::Earlier),
    ("==", Relation::Same), ("<=", Relation::SameOrChild), (":", Relation::Anywhere),
];

impl Place {
    fn among(self, mut nodes: impl Iterator<Item = usize>) -> Option<usize> {
        match self {
            Self::FromLeft(before) => nodes.nth(before),
            Self::FromRight(after) => nodes.collect::<Vec<_>>().into_iter().nth_back(after),
        }
    }
}

impl Child {
    /// The one child of this kind. For `Any`, it is the first.
    fn of(self, tree: &SearchTree<'_>, parent: usize) -> Option<usize> {
        match self {
            Self::Any => tree.first_child(parent),
            Self::At(place) => place.among(tree.children(parent)),
            Self::Only => tree
                .first_child(parent)
                .filter(|&first| tree.next_sister(first).is_none()),
            Self::Head => collins::head_child(tree, parent),
        }
    }

    /// The parent of a node that is a child of this kind.
    fn parent(self, tree: &SearchTree<'_>, child: usize) -> Option<usize> {
        tree.parent(child)
            .filter(|&parent| self == Self::Any || self.of(tree, parent) == Some(child))
    }
}

impl Relation {
    /// The nodes that stand in this relation to `node`.
    pub(super) fn of<'a>(
        self,
        tree: &'a SearchTree<'_>,
        node: usize,
    ) -> Box<dyn Iterator<Item = usize> + 'a> {
        let down = move |kind: Child, first| successors(first, move |&above| kind.of(tree, above));
        let up =
            move |kind: Child, first| successors(first, move |&below| kind.parent(tree, below));
        let sisters = move |of| {
            tree.parent(of)
                .into_iter()
                .flat_map(|parent| tree.children(parent))
        };
        let previous_sister = move |of| sisters(of).take_while(|&sister| sister < of).last();
        let (end, all) = (tree.nodes[node].end, tree.nodes.len());
        match self {
            Self::Child(Child::Any) => Box::new(tree.children(node)),
            Self::Child(kind) => Box::new(kind.of(tree, node).into_iter()),
            Self::Parent(kind) => Box::new(kind.parent(tree, node).into_iter()),
            Self::Descendant(Child::Any) => Box::new(tree.descendants(node)),
            Self::Descendant(kind) => Box::new(down(kind, kind.of(tree, node))),
            Self::Ancestor(kind) => Box::new(up(kind, kind.parent(tree, node))),
            Self::Word(None) => Box::new(tree.words(node)),
            Self::Word(Some(place)) => Box::new(place.among(tree.words(node)).into_iter()),
            Self::Sister => Box::new(sisters(node).filter(move |&sister| sister != node)),
            Self::NextSister => Box::new(tree.next_sister(node).into_iter()),
            Self::LaterSister => Box::new(sisters(node).filter(move |&sister| sister > node)),
            Self::PreviousSister => Box::new(previous_sister(node).into_iter()),
            Self::EarlierSister => Box::new(sisters(node).take_while(move |&sister| sister < node)),
            Self::Next => Box::new(down(FIRST, (end < all).then_some(end))),
            Self::Later => Box::new(end..all),
            Self::Previous => Box::new(down(
                LAST,
                up(Child::Any, Some(node)).find_map(previous_sister),
            )),
            Self::Earlier => {
                Box::new((0..node).filter(move |&other| tree.nodes[other].end <= node))
            }
            Self::Same => Box::new(once(node)),
            Self::SameOrChild => Box::new(once(node).chain(tree.children(node))),
            Self::Anywhere => Box::new(0..all),
        }
    }
}
