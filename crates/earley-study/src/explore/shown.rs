//! One tree, in every form that a page offers.

use earley_forest::{Figure, LimitError, NodeKind, Rule, Tree};
use serde::Serialize;

/// A larger tree is given in brackets alone.
const MOST_NODES_DRAWN: usize = 1500;

#[derive(Debug, Serialize)]
pub(super) struct ShownTree {
    brackets: String,
    latex: Option<String>,
    svg: Option<String>,
    /// Given the sentence and its marks.
    probability: Option<f64>,
    /// In preorder, as the labels stand in the picture.
    constituents: Vec<ShownNode>,
    /// The constituents and the words in preorder, from which a page can lay the tree out to suit its room.
    outline: Vec<OutlineNode>,
}

#[derive(Debug, Serialize)]
struct OutlineNode {
    depth: usize,
    text: String,
    is_word: bool,
}

#[derive(Debug, Serialize)]
struct ShownNode {
    label: String,
    start: usize,
    end: usize,
    rules: Vec<ShownRule>,
}

#[derive(Debug, Default, Serialize)]
struct ShownRule {
    text: String,
    weight: Option<f64>,
    line: Option<usize>,
    column: Option<usize>,
    /// In characters.
    length: Option<usize>,
}

impl ShownRule {
    fn new(rule: Rule<'_>) -> Self {
        let place = rule.place();
        Self {
            text: rule.to_string(),
            weight: rule.weight(),
            line: place.as_ref().map(|place| place.line()),
            column: place.as_ref().map(|place| place.column()),
            length: place.map(|place| place.excerpt()[place.marked()].chars().count()),
        }
    }

    /// The rule that a tree's top spells out in a picture.
    fn as_drawn(tree: &Tree<'_>) -> Self {
        let mut text = format!("{} ->", tree.root().label());
        for child in tree.children().map(|child| child.root()) {
            text += &match child.kind() {
                NodeKind::Word => format!(" “{}”", child.label()),
                _ => format!(" {}", child.label()),
            };
        }
        Self {
            text,
            ..Self::default()
        }
    }
}

impl ShownTree {
    /// `total` is the log weight of all the trees that this one is among.
    pub(super) fn new(
        tree: &Tree<'_>,
        total: Option<f64>,
        is_by_model: bool,
    ) -> Result<Self, LimitError> {
        let probability = total.map(|total| (tree.log_probability() - total).exp().min(1.0));
        let mut shown = Self {
            brackets: tree.to_string(),
            latex: None,
            svg: None,
            probability,
            constituents: Vec::new(),
            outline: Vec::new(),
        };
        if tree.preorder().len() > MOST_NODES_DRAWN {
            return Ok(shown);
        }
        let mut figure = Figure::new();
        figure.add("", tree.clone());
        shown.svg = Some(figure.try_to_svg()?);
        shown.latex = Some(format!("% Needs \\usepackage{{forest}}\n{}", tree.latex()));
        shown
            .outline
            .extend(tree.preorder().map(|(depth, node)| OutlineNode {
                depth,
                text: node.label().to_owned(),
                is_word: node.kind() == NodeKind::Word,
            }));
        let mut pending = vec![tree.clone()];
        while let Some(part) = pending.pop() {
            let node = part.root();
            if node.kind() == NodeKind::Constituent {
                // A model's rules are full of hidden names, and stand in no file that the user sees.
                let rules = if is_by_model {
                    vec![ShownRule::as_drawn(&part)]
                } else {
                    part.rules().into_iter().map(ShownRule::new).collect()
                };
                shown.constituents.push(ShownNode {
                    label: node.label().to_owned(),
                    start: node.span().start,
                    end: node.span().end,
                    rules,
                });
                pending.extend(part.children().collect::<Vec<_>>().into_iter().rev());
            }
        }
        Ok(shown)
    }
}
