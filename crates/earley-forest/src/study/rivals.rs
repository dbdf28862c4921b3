use std::collections::{BTreeMap, BTreeSet};

use super::choices::MOST_ANALYSES;
use crate::{Analysis, Forest, Node};

impl Forest {
    /// The pairs of rules that analyse one constituent in different ways, sorted and without their features.
    /// A rule competes with itself where it splits a phrase in several places. Of a constituent with more than
    /// 64 analyses, the first 64 are looked at.
    pub fn competing_rules(&self) -> Vec<[String; 2]> {
        let counts = self.analysis_counts();
        let mut pairs = BTreeSet::new();
        for node in self.nodes().filter(|node| node.is_constituent() && counts[node.at.index()] > 1) {
            let mut uses: BTreeMap<String, usize> = BTreeMap::new();
            node.analyses()
                .take(MOST_ANALYSES)
                .for_each(|analysis| *uses.entry(rule(node, &analysis)).or_default() += 1);
            for (at, (first, &times)) in uses.iter().enumerate() {
                pairs.extend(
                    uses.keys()
                        .skip(at + usize::from(times == 1))
                        .map(|second| [first.clone(), second.clone()]),
                );
            }
        }
        pairs.into_iter().collect()
    }
}

fn rule(node: Node<'_>, analysis: &Analysis<'_>) -> String {
    let child = |child: &Node<'_>| {
        if child.is_word() { format!(" '{}'", child.name()) } else { format!(" {}", child.name()) }
    };
    format!("{} ->{}", node.name(), analysis.children.iter().map(child).collect::<String>())
}
