use serde::{Serialize, Serializer};

use super::View;
use super::view_parts::{ViewAnalysis, ViewNode};
use crate::{Count, Forest, Node, Share, ViewOptions};

#[derive(Serialize)]
struct Whole<'a> {
    roots: &'a [usize],
    nodes: Vec<Entry<'a>>,
}

#[derive(Serialize)]
struct Entry<'a> {
    id: usize,
    kind: &'static str,
    #[serde(flatten)]
    node: Node<'a>,
    count: &'a Count,
    analyses: Vec<Rule<'a>>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    highlighted: bool,
}

#[derive(Serialize)]
struct Rule<'a> {
    children: &'a [usize],
    #[serde(skip_serializing_if = "Option::is_none")]
    weight: Option<f64>,
    #[serde(flatten)]
    share: Option<&'a Share>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    highlighted: bool,
}

impl View<'_> {
    fn entry<'a>(&self, id: usize, shown: &'a ViewNode<'_>) -> Entry<'a> {
        let rule = |analysis: &'a ViewAnalysis| Rule {
            children: &analysis.children,
            weight: self
                .forest
                .grammar()
                .is_weighted()
                .then_some(analysis.weight),
            share: analysis.share.as_ref(),
            highlighted: analysis.is_highlighted,
        };
        let kind = if shown.node.is_word() {
            "word"
        } else {
            "constituent"
        };
        Entry {
            id,
            kind,
            node: shown.node,
            count: &shown.trees,
            analyses: shown.analyses.iter().map(rule).collect(),
            highlighted: shown.is_highlighted,
        }
    }
}

impl Serialize for View<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Whole {
            roots: &self.roots,
            nodes: self
                .nodes
                .iter()
                .enumerate()
                .map(|(id, shown)| self.entry(id, shown))
                .collect(),
        }
        .serialize(serializer)
    }
}

/// As the [`View`] of the whole forest, with [`ViewOptions::twins_apart`]. Passing a limit is the serialiser's error.
impl Serialize for Forest {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.view(&ViewOptions::default().max_nodes(u64::MAX).twins_apart(true))
            .map_err(serde::ser::Error::custom)?
            .serialize(serializer)
    }
}
