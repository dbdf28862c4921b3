//! An ambiguous sentence, and the place where two of its trees part.

use earley_forest::{Analysis, Count, Forest, LimitError, Node, NodeKind, Rule};
use serde::Serialize;

use crate::problem::Problem;
use crate::study::Study;

#[derive(Debug, Serialize)]
pub(super) struct Witness {
    pub(super) sentence: String,
    pub(super) tokens: Vec<String>,
    pub(super) count: Count,
    pub(super) is_shortest: bool,
    /// The first two. A cycle may leave only one that does not go round it.
    pub(super) trees: Vec<String>,
    pub(super) cycle: Option<String>,
    pub(super) parting: Option<Parting>,
}

/// A phrase, and the ways to make it in which the trees differ.
#[derive(Debug, Serialize)]
pub(super) struct Parting {
    pub(super) label: String,
    start: usize,
    end: usize,
    pub(super) text: String,
    pub(super) ways: Vec<Way>,
}

#[derive(Debug, Serialize)]
pub(super) struct Way {
    /// As in `[E n + n] + [E n]`.
    pub(super) children: String,
    pub(super) rules: Vec<BlamedRule>,
}

#[derive(Debug, Serialize)]
pub(super) struct BlamedRule {
    pub(super) text: String,
    pub(super) line: Option<usize>,
    pub(super) column: Option<usize>,
}

impl Witness {
    pub(super) fn new(
        study: &Study,
        tokens: &[String],
        is_shortest: bool,
    ) -> Result<Self, Problem> {
        let untagged: Vec<_> = tokens.iter().map(|token| (token, None)).collect();
        let outcome = study.parse_tokens(&untagged);
        let forest = outcome.forest()?;
        let trees = forest.trees().take(2).map(|tree| Ok(tree?.to_string()));
        Ok(Self {
            sentence: outcome
                .tokens()
                .phrase(0..tokens.len())
                .unwrap_or_default()
                .to_owned(),
            tokens: tokens.to_vec(),
            count: outcome.count()?,
            is_shortest,
            trees: trees.collect::<Result<_, LimitError>>()?,
            cycle: forest.describe_cycle(),
            parting: parting(forest),
        })
    }
}

fn parting(forest: &Forest) -> Option<Parting> {
    let constituents = || {
        forest
            .nodes()
            .filter(|node| node.kind() == NodeKind::Constituent)
    };
    // Children come before their parents, so the first that has a choice is a lowest one.
    let mut pair = match constituents().find(|node| node.analyses().nth(1).is_some()) {
        Some(node) => node
            .analyses()
            .take(2)
            .map(|analysis| (node, analysis))
            .collect(),
        None => first_analyses(forest.roots()),
    };
    if pair.len() < 2 {
        // Only a `*` or `+` over something empty makes more trees with no second analysis.
        let repeats = |node: &Node<'_>| {
            node.analyses()
                .flat_map(|analysis| analysis.rules())
                .any(|rule| !rule.is_plain())
        };
        pair = first_analyses(constituents().find(repeats));
    }
    // With features, two analyses may differ only in those of a child. The rules to blame are then further down.
    for _ in constituents() {
        let [(_, first), (_, second)] = &pair[..] else {
            break;
        };
        let children = first.children().iter().zip(second.children());
        let looks_alike = numbers(first) == numbers(second)
            && children
                .clone()
                .all(|(one, other)| one.span() == other.span() && one.symbol() == other.symbol());
        match children.clone().find(|(one, other)| one.id() != other.id()) {
            Some((&one, &other)) if looks_alike && one.kind() == NodeKind::Constituent => {
                pair = first_analyses([one, other])
            }
            _ => break,
        }
    }
    let &(node, _) = pair.first()?;
    Some(Parting {
        label: name(forest, node).to_owned(),
        start: node.span().start,
        end: node.span().end,
        text: node.text().to_owned(),
        ways: pair
            .iter()
            .map(|(_, analysis)| way(forest, analysis))
            .collect(),
    })
}

fn first_analyses<'f>(nodes: impl IntoIterator<Item = Node<'f>>) -> Vec<(Node<'f>, Analysis<'f>)> {
    nodes
        .into_iter()
        .take(2)
        .filter_map(|node| Some((node, node.analyses().next()?)))
        .collect()
}

fn numbers(analysis: &Analysis<'_>) -> Vec<usize> {
    analysis.rules().into_iter().map(Rule::number).collect()
}

/// A node's label without its features.
fn name<'f>(forest: &'f Forest, node: Node<'f>) -> &'f str {
    node.symbol()
        .map_or("", |symbol| forest.grammar().name(symbol))
}

fn way(forest: &Forest, analysis: &Analysis<'_>) -> Way {
    let shown = |&child: &Node<'_>| match child.kind() {
        NodeKind::Word => child.text().to_owned(),
        _ => format!(
            "[{}]",
            [name(forest, child), child.text()].join(" ").trim_end()
        ),
    };
    let blamed = |rule: Rule<'_>| BlamedRule {
        text: rule.to_string(),
        line: rule.place().map(|place| place.line()),
        column: rule.place().map(|place| place.column()),
    };
    let children: Vec<String> = analysis.children().iter().map(shown).collect();
    Way {
        children: if children.is_empty() {
            "ε".to_owned()
        } else {
            children.join(" ")
        },
        rules: analysis.rules().into_iter().map(blamed).collect(),
    }
}
