//! A forest as a Graphviz graph.

use dot_writer::Scope;
use earley_core::LimitError;
use earley_core::derivations::Meter;

use super::canvas::without_limits;
use super::tree_layout::EMPTY;
use super::{View, dot, style};

impl View<'_> {
    /// The view as a Graphviz graph. No limit applies: see [`try_to_dot`](Self::try_to_dot).
    pub fn to_dot(&self) -> String {
        without_limits(|meter| self.dot(meter))
    }

    /// The same, under the sentence's limits.
    ///
    /// # Errors
    ///
    /// If a limit is passed.
    pub fn try_to_dot(&self) -> Result<String, LimitError> {
        self.dot(&mut self.meter())
    }

    fn dot(&self, meter: &mut Meter) -> Result<String, LimitError> {
        dot::digraph(&self.caption(), |graph| {
            for (index, shown) in self.nodes.iter().enumerate().rev() {
                let statements: usize = shown
                    .analyses
                    .iter()
                    .map(|analysis| 2 + analysis.children.len())
                    .sum();
                meter.take(
                    (1 + statements) * dot::BYTES_FOR_A_STATEMENT + shown.node.label().len(),
                )?;
                if !shown.node.is_word() {
                    self.write_constituent(graph, index);
                }
            }
            let gaps = self.empty_positions();
            let mut words = Vec::new();
            for position in self.span.start..=self.span.end {
                if gaps.contains(&position) {
                    words.push((format!("e{position}"), EMPTY));
                }
                words.extend(
                    self.tokens
                        .get(position - self.span.start)
                        .map(|&token| (format!("w{position}"), token)),
                );
            }
            dot::base_line(graph, &words);
            meter.check()
        })
    }

    fn write_constituent(&self, graph: &mut Scope<'_, '_>, index: usize) {
        let shown = &self.nodes[index];
        let id = format!("n{index}");
        let is_faded = self.has_highlight() && !shown.is_highlighted;
        let ink = if is_faded { style::MUTED } else { style::INK };
        let mut attributes = vec![("label", shown.node.label()), ("fontcolor", ink)];
        if shown.is_highlighted {
            attributes.extend([("style", "filled"), ("fillcolor", style::HIGHLIGHT)]);
        }
        dot::node(graph, &id, &attributes);
        if shown.is_folded() {
            // Two sides of a triangle, whose base is the words.
            let dotted = [("style", "dotted"), ("minlen", "2")];
            for corner in [shown.node.span().start, shown.node.span().end - 1] {
                dot::edge(graph, &id, &format!("w{corner}"), &dotted);
            }
        }
        for (number, analysis) in shown.analyses.iter().enumerate() {
            let pen = style::pen(shown.pen_number(number));
            let marker = format!("{id}a{number}");
            let colour = match analysis.share {
                _ if analysis.is_pale() => style::PALE,
                _ if self.has_highlight() && !analysis.is_highlighted => style::FADED,
                Some(_) => pen.colour,
                None => style::EDGE,
            };
            let mut line = vec![("color", colour)];
            if analysis.is_highlighted {
                line.push(("penwidth", "2.5"));
            }
            // An analysis that has rivals hangs from a marker of its own.
            let mut from = &id;
            if let Some(share) = &analysis.share {
                line.push(("style", pen.dot_style));
                let label = style::marker(share);
                let look = [
                    ("label", label.as_str()),
                    ("shape", "box"),
                    ("style", "rounded"),
                    ("color", colour),
                    ("fontsize", "10"),
                ];
                dot::node(graph, &marker, &look);
                let heavy = [&line[..], &[("weight", "8")]].concat();
                dot::edge(graph, &id, &marker, &heavy);
                from = &marker;
            }
            let mut edge_to = |to: String, own: &[(&str, &str)]| {
                dot::edge(graph, from, &to, &[&line[..], own].concat());
            };
            if analysis.children.is_empty() {
                edge_to(format!("e{}", shown.node.span().start), &[]);
            }
            for &child in &analysis.children {
                let node = self.nodes[child].node;
                if node.is_word() {
                    for position in node.span() {
                        edge_to(format!("w{position}"), &[("weight", "4")]);
                    }
                } else if child >= index {
                    // This edge goes back up, round a cycle.
                    let back = [("arrowhead", "normal"), ("constraint", "false")];
                    edge_to(format!("n{child}"), &back);
                } else {
                    edge_to(format!("n{child}"), &[]);
                }
            }
        }
    }
}
