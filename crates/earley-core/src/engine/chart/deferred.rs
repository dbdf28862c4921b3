//! Makes the nodes that the chart only named, as the forest comes to need them: empty derivations, and the
//! chains that Leo's shortcut skipped.

use hashbrown::HashMap;

use super::leo::Chains;
use crate::engine::automaton::{Automaton, Slot};
use crate::engine::graph::{Graph, Link, NodeRef};

pub(super) struct Deferred<'a> {
    automaton: &'a Automaton,
    chains: &'a Chains,
    empties: HashMap<(Slot, u32), NodeRef>,
}

impl<'a> Deferred<'a> {
    pub(super) fn new(automaton: &'a Automaton, chains: &'a Chains) -> Self {
        Self {
            automaton,
            chains,
            empties: HashMap::new(),
        }
    }

    /// `node`, made real at `position` if it names empty derivations. Its own links stay deferred.
    pub(super) fn real(&mut self, graph: &mut Graph, node: NodeRef, position: u32) -> NodeRef {
        let Some(slot) = node.as_empty() else {
            return node;
        };
        let automaton = self.automaton;
        *self.empties.entry((slot, position)).or_insert_with(|| {
            automaton.empty_links(slot).for_each(|link| {
                let left = link.left.map_or(NodeRef::NONE, NodeRef::empty);
                let right = link.right.map_or(NodeRef::NONE, NodeRef::empty);
                graph.push_link(Link { left, right }, link.finish);
            });
            graph.push_node(slot, position, position)
        })
    }

    /// `node`, or a copy that stands for it, with no link that is deferred.
    #[inline]
    pub(super) fn resolve(&mut self, graph: &mut Graph, mut node: NodeRef) -> NodeRef {
        if self.chains.len() > 0
            && graph.links[graph.link_range(node)]
                .iter()
                .any(|link| link.left.as_chain().is_some())
        {
            node = self
                .chains
                .expand(graph, node, |slot| self.automaton.is_state(slot));
        }
        if self.automaton.has_empty_rules {
            let parent = graph.node(node);
            let mut rest = graph.link_range(node);
            let is_deferred = |link: &Link| link.left.is_deferred() | link.right.is_deferred();
            while let Some(skipped) = graph.links[rest.clone()].iter().position(is_deferred) {
                let place = rest.start + skipped;
                let Link { left, right } = graph.links[place];
                graph.links[place] = Link {
                    left: self.real(graph, left, parent.start),
                    right: self.real(graph, right, parent.end),
                };
                rest.start = place + 1;
            }
        }
        node
    }
}
