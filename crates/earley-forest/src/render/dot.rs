//! What every DOT picture has in common.

use dot_writer::{Attributes, DotWriter, Scope};
use earley_core::LimitError;

use super::style;
use crate::escape;

pub(super) const FONT: &str = "Helvetica";

/// About what a node or an edge takes in DOT, besides its label.
pub(super) const BYTES_FOR_A_STATEMENT: usize = 100;

/// The attributes that every picture starts with.
const GRAPH: &[(&str, &str)] = &[
    ("bgcolor", "white"),
    ("ordering", "out"),
    ("nodesep", "0.2"),
    ("ranksep", "0.35"),
];
const NODES: &[(&str, &str)] = &[
    ("shape", "plaintext"),
    ("fontname", FONT),
    ("width", "0.1"),
    ("height", "0.1"),
    ("margin", "0.05,0.03"),
];
const EDGES: &[(&str, &str)] = &[
    ("arrowhead", "none"),
    ("color", style::EDGE),
    ("fontname", FONT),
];

/// Writes to memory, because dot-writer panics on a failed write.
pub(super) fn digraph(
    caption: &str,
    draw: impl FnOnce(&mut Scope<'_, '_>) -> Result<(), LimitError>,
) -> Result<String, LimitError> {
    let mut bytes = Vec::new();
    {
        let mut writer = DotWriter::from(&mut bytes);
        let mut graph = writer.digraph();
        set(&mut graph.graph_attributes(), GRAPH);
        let title = [
            ("fontname", FONT),
            ("fontcolor", style::MUTED),
            ("label", caption),
        ];
        set(&mut graph.graph_attributes(), &title);
        set(&mut graph.node_attributes(), NODES);
        set(&mut graph.edge_attributes(), EDGES);
        draw(&mut graph)?;
    }
    Ok(String::from_utf8(bytes).unwrap_or_default())
}

pub(super) fn set(target: &mut impl Attributes, attributes: &[(&str, &str)]) {
    for (name, value) in attributes.iter() {
        target.set(name, &escape::dot(value), true);
    }
}

pub(super) fn node(graph: &mut Scope<'_, '_>, id: &str, attributes: &[(&str, &str)]) {
    set(&mut *graph.node_named(id), attributes);
}

/// A node whose label is several lines, set flush left.
pub(super) fn lines(
    graph: &mut Scope<'_, '_>,
    id: &str,
    lines: impl Iterator<Item = String>,
    attributes: &[(&str, &str)],
) {
    let label: String = lines.map(|line| escape::dot(&line) + "\\l").collect();
    let mut node = graph.node_named(id);
    node.set("label", &label, true);
    set(&mut *node, attributes);
}

pub(super) fn edge(graph: &mut Scope<'_, '_>, from: &str, to: &str, attributes: &[(&str, &str)]) {
    set(&mut graph.edge(from, to).attributes(), attributes);
}

/// Puts words, given by id and text, on one line in order. `ordering=out` alone does not.
pub(super) fn base_line(graph: &mut Scope<'_, '_>, words: &[(String, &str)]) {
    let mut line = graph.subgraph();
    set(&mut line.graph_attributes(), &[("rank", "same")]);
    for (id, text) in words.iter() {
        let slanted = [("label", *text), ("fontname", "Helvetica-Oblique")];
        node(&mut line, id, &slanted);
    }
    for pair in words.windows(2) {
        edge(&mut line, &pair[0].0, &pair[1].0, &[("style", "invis")]);
    }
}
