//! Trims a graph where it lies, which saves a copy of a large chart. It needs children before their parents.

use super::{Graph, Link, NodeRef, Trimmed};

impl Graph {
    /// Takes out the part that `root` reaches. Changes nothing if a child there is deferred or out of order.
    pub(crate) fn take_if_ordered(&mut self, root: NodeRef) -> Option<Trimmed> {
        let is_reached = self.reached_in_order(root)?;
        let mut graph = std::mem::replace(self, Self::new(self.keeps_finishes));
        if is_reached.contains(&false) {
            graph.keep(&is_reached);
        }
        graph.shrink_to_fit();
        Some(Trimmed::without_cycles(graph))
    }

    fn reached_in_order(&self, root: NodeRef) -> Option<Vec<bool>> {
        let mut is_reached = vec![false; self.nodes.len()];
        is_reached[NodeRef::NONE.index()] = true;
        *is_reached.get_mut(root.index())? = true;
        for node in (1..=root.index()).rev() {
            if let (earlier, [true, ..]) = is_reached.split_at_mut(node) {
                for link in &self.links[self.link_range(NodeRef::at(node))] {
                    *earlier.get_mut(link.left.index())? = true;
                    *earlier.get_mut(link.right.index())? = true;
                }
            }
        }
        Some(is_reached)
    }

    fn keep(&mut self, is_reached: &[bool]) {
        let mut renamed = vec![NodeRef::NONE; is_reached.len()];
        let mut nodes = 0;
        let mut links = 0;
        let mut old_links_end = 0;
        for (old, &is_reached) in is_reached.iter().enumerate() {
            let mut node = self.nodes[old];
            let old_links =
                std::mem::replace(&mut old_links_end, node.links_end as usize)..old_links_end;
            if !is_reached {
                continue;
            }
            if self.keeps_finishes {
                self.finishes.copy_within(old_links.clone(), links);
            }
            for place in old_links {
                let Link { left, right } = self.links[place];
                self.links[links] = Link {
                    left: renamed[left.index()],
                    right: renamed[right.index()],
                };
                links += 1;
            }
            node.links_end = links as u32;
            (self.nodes[nodes], renamed[old]) = (node, NodeRef::at(nodes));
            nodes += 1;
        }
        self.truncate(nodes, links);
    }
}
