//! What features say of a whole tree, and of a whole sentence.

use std::sync::Arc;

use super::derivations::{Derivations, NodeKind};
use crate::engine::automaton::{Finish, Slot};
use crate::engine::graph::{Graph, Link, NodeRef, Trimmed};
use crate::limits::{LimitError, Meter};
use crate::support::IndexMap;
use crate::syntax::features::FeatureRules;
use crate::unify::TreeResolver;

/// A node of one tree, which is given in preorder.
#[derive(Clone, Copy, Debug)]
pub struct TreeNode {
    /// The word or the constituent.
    pub node: NodeRef,
    /// How far below the root it stands.
    pub depth: u32,
    /// Several rules can make a node from the same children, and ask different things of them. This says which.
    pub repeat: usize,
}

/// The text of a value, and the constituents that have it.
type ValueGroup = (Option<String>, Vec<NodeRef>);

impl Derivations {
    /// Derivations of that one tree, in which each label has the values that the whole tree gives it.
    /// Without features there are none.
    pub fn resolved(
        &self,
        tree: &[TreeNode],
        is_sentence: bool,
    ) -> Result<Option<Self>, LimitError> {
        let compiled = &self.grammar().compiled;
        let Some(features) = &compiled.features else {
            return Ok(None);
        };
        let mut meter = Meter::new(self.budget());
        let mut resolver = TreeResolver::new(features);
        let mut graph = Graph::new(false);
        // For each node that has been taken, itself and its copy. Going backwards, children come before parents.
        let mut taken: Vec<(NodeRef, NodeRef)> = Vec::new();
        let mut without_parent: Vec<(u32, usize)> = Vec::new();
        for &TreeNode {
            node,
            depth,
            repeat,
        } in tree.iter().rev()
        {
            let mut children = Vec::new();
            while let Some((_, child)) = without_parent.pop_if(|(other, _)| *other > depth) {
                children.push(child);
            }
            let (own, copies): (Vec<NodeRef>, Vec<NodeRef>) =
                children.iter().map(|&child| taken[child]).unzip();
            let cells_before = resolver.cells();
            let phrases = children
                .iter()
                .map(|&child| self.category_of(taken[child].0).map(|_| child));
            resolver.add(self.rule_of(features, node, &own, repeat), phrases);
            meter.take(4 * size_of::<u32>() * (resolver.cells() - cells_before))?;
            without_parent.push((depth, taken.len()));
            taken.push((node, self.copy_node(node, &copies, &mut graph)));
        }
        if is_sentence {
            resolver.start_from_last();
        }

        let mut categories = vec![None; graph.nodes.len()];
        for (number, &(node, copy)) in taken.iter().enumerate() {
            if let (Some(category), Some(symbol)) = (self.category_of(node), self.symbol(node)) {
                let label = resolver.label(number, compiled.rules.name(symbol))?;
                meter.step(resolver.cells() / 8)?;
                meter.take(label.len())?;
                categories[copy.index()] = Some(Arc::new(category.labelled(label)));
            }
        }
        let mut resolved = Self::new(
            self.grammar().clone(),
            Trimmed::without_cycles(graph),
            meter.rest(),
        );
        resolved.categories = categories;
        Ok(Some(resolved))
    }

    /// Groups some constituents by the value of a feature. Each group has the value's text, unless they lack it.
    pub fn by_value(
        &self,
        nodes: &[NodeRef],
        feature: &str,
    ) -> Result<Vec<ValueGroup>, LimitError> {
        let features = self.grammar().compiled.features.as_ref();
        let path = features.and_then(|features| features.path(feature));
        let mut meter = Meter::new(self.budget());
        let mut groups: IndexMap<_, ValueGroup> = IndexMap::default();
        for &node in nodes {
            let value = match (features, self.category_of(node), &path) {
                (Some(features), Some(category), Some(path)) => {
                    features.value_at(category, path)?
                }
                _ => None,
            };
            let (text, key) = value.unzip();
            meter.take(size_of_val(&key) + 5 * text.as_ref().map_or(0, String::len))?;
            let (_, members) = groups.entry(key).or_insert((text, Vec::new()));
            members.push(node);
        }
        Ok(groups.into_values().collect())
    }

    /// Of the rules that make `node` from these children, each in a way of its own, the one at this place.
    fn rule_of(
        &self,
        features: &FeatureRules,
        node: NodeRef,
        children: &[NodeRef],
        repeat: usize,
    ) -> Option<u32> {
        let parent = self.category_of(node)?;
        let mut rules = self.rules(node, children);
        let mut seen = Vec::new();
        rules.retain(|&rule| {
            let local_tree = features.local_tree(
                rule,
                parent,
                children.iter().map(|&child| self.category_of(child)),
            );
            let is_new = !seen.contains(&local_tree);
            seen.push(local_tree);
            is_new
        });
        rules.get(repeat).or(rules.last()).copied()
    }

    /// Adds a copy of `node` with these children, and an intermediate node for each but the first and the last.
    fn copy_node(&self, node: NodeRef, children: &[NodeRef], graph: &mut Graph) -> NodeRef {
        let like = self.graph.node(node);
        let mut link = Link::default();
        for &child in children {
            if link.left != NodeRef::NONE {
                graph.push_link(link, Finish::NONE);
                link.right = graph.push_node(Slot::TOP, like.start, graph.node(link.right).end);
            }
            link = Link {
                left: link.right,
                right: child,
            };
        }
        if self.kind(node) != NodeKind::Word {
            graph.push_link(link, Finish::NONE);
        }
        graph.push_node(like.slot, like.start, like.end)
    }
}
