//! The parts of a pattern.
//!
//! `VP < (/^VB/=verb $+ NP)` is a [`NodePattern`] for the VP, with one [`Condition`]: it has a child that matches another
//! node pattern. That one has the name `verb`, and a condition of its own.

use std::ops::Range;

use fancy_regex::Regex;

use super::relation::Relation;

/// The number of a named node or of a variable. A match gives each a value.
pub(super) type NameId = usize;

#[derive(Debug)]
pub(super) struct NodePattern {
    pub(super) test: NodeTest,
    pub(super) name: Option<NameId>,
    /// All of these must hold.
    pub(super) conditions: Vec<Condition>,
    /// Whether it gives any name a value. If not, one way to match it is as good as another.
    pub(super) has_names: bool,
}

/// What a node itself must be.
#[derive(Clone, Copy, Debug)]
pub(super) struct NodeTest {
    pub(super) kind: NodeTestKind,
    /// `!`
    pub(super) is_negated: bool,
    /// `@`: only the label's category counts.
    pub(super) is_of_category: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum NodeTestKind {
    /// `__`
    Any,
    /// `_ROOT_`
    Root,
    /// The place of a test in [`Syntax::label_tests`].
    Label(usize),
    /// `=name`
    SameNode(NameId),
    /// `~name`
    SameLabel(NameId),
}

/// `NN|NNS|/^VB/`: a label must fit one of the alternatives.
#[derive(Debug, Default)]
pub(super) struct LabelTest {
    pub(super) labels: Vec<String>,
    pub(super) regexes: Vec<Regex>,
    /// `#1%index`: a group of the regular expression, and the variable that it must equal.
    pub(super) variables: Vec<(usize, NameId)>,
    pub(super) is_of_category: bool,
    /// Where it stands in the pattern's text.
    pub(super) written: Range<usize>,
}

#[derive(Debug)]
pub(super) enum Condition {
    Related(Relation, NodePattern),
    /// `<+(VP)`: one or more steps, through nodes that pass a test.
    Chain {
        step: Relation,
        through: NodeTest,
        last: NodePattern,
    },
    All(Vec<Condition>),
    Any(Vec<Condition>),
    Not(Box<Condition>),
    /// `?`: it gives its names their values if it holds, and otherwise does no harm.
    Optional(Box<Condition>),
}

#[derive(Debug)]
pub(super) struct Name {
    pub(super) text: String,
    pub(super) is_variable: bool,
}

/// A whole pattern.
#[derive(Debug, Default)]
pub(super) struct Syntax {
    /// Patterns with `||` between them. Most often there is one.
    pub(super) alternatives: Vec<NodePattern>,
    pub(super) label_tests: Vec<LabelTest>,
    pub(super) names: Vec<Name>,
}

impl Syntax {
    /// The named nodes, in the order in which they are written.
    pub(super) fn named_nodes(&self) -> impl Iterator<Item = (NameId, &str)> {
        let names = self.names.iter().enumerate();
        names.filter_map(|(id, name)| (!name.is_variable).then_some((id, name.text.as_str())))
    }
}
