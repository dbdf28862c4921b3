//! Names a cycle for people.

use std::collections::VecDeque;
use std::ops::Range;

use earley_core::derivations::NodeRef;

use super::Forest;

const MOST_LABELS: usize = 12;
const MOST_BYTES_QUOTED: usize = 200;

impl Forest {
    /// One of the cycles that make the count infinite, such as `NP -> NP over "the man"`.
    pub fn describe_cycle(&self) -> Option<String> {
        self.derivations
            .cycles()
            .first()
            .map(|cycle| self.name_cycle(cycle.clone()))
    }

    pub(crate) fn name_cycle(&self, cycle: Range<usize>) -> String {
        let derivations = &self.derivations;
        let members = || {
            cycle
                .clone()
                .rev()
                .map(|member| self.at(NodeRef::at(member)))
        };
        let Some(first) = members().find(|member| member.is_constituent()) else {
            let looping = members()
                .flat_map(|member| derivations.links(member.at))
                .find(|link| cycle.contains(&link.left.index()));
            return format!(
                "of an empty {} that * or + repeats",
                looping.map_or("", |link| self.at(link.right).label())
            );
        };
        // Breadth first, for the shortest way back.
        let mut came_from = vec![NodeRef::NONE; cycle.len()];
        let mut queue = VecDeque::from([first.at]);
        while let Some(node) = queue.pop_front() {
            for child in self.linked(node) {
                if cycle.contains(&child.index())
                    && came_from[child.index() - cycle.start] == NodeRef::NONE
                {
                    came_from[child.index() - cycle.start] = node;
                    queue.push_back(child);
                }
            }
        }
        let back = std::iter::successors(Some(first.at), |node| {
            Some(came_from[node.index() - cycle.start]).filter(|&member| member != first.at)
        });
        let mut labels: Vec<&str> = back
            .map(|node| self.at(node))
            .filter(|node| node.is_constituent())
            .map(|node| node.label())
            .collect();
        labels.push(first.label());
        labels.reverse();
        if labels.len() > MOST_LABELS {
            labels.splice(MOST_LABELS - 2..labels.len() - 1, ["…"]);
        }
        let place = match (first.span(), first.text()) {
            (span, _) if span.is_empty() => format!("over no words at position {}", span.start),
            (span, text) if text.is_empty() || text.len() > MOST_BYTES_QUOTED => {
                format!("from position {} to {}", span.start, span.end)
            }
            (_, text) => format!("over \"{text}\""),
        };
        format!("{} {place}", labels.join(" -> "))
    }
}
