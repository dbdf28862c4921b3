//! Whole rules, read back from the binarised links.

use earley_core::Rule;
use earley_core::derivations::NodeRef;

use super::{Forest, Node};

/// One way to make a constituent: the children of a whole rule.
///
/// ```
/// use earley_study::{Forest, Grammar};
///
/// let grammar: Grammar = "NP -> 'old'* 'men'".parse()?;
/// let forest = Forest::parse(&grammar, "old old men")?;
/// let analysis = forest.roots()[0].analyses().next().unwrap();
/// assert_eq!(analysis.children().len(), 3);
/// assert_eq!(analysis.rules()[0].to_string(), "NP -> 'old'* 'men'");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Analysis<'f> {
    parent: Node<'f>,
    pub(crate) children: Vec<Node<'f>>,
    pub(crate) weight: f64,
    /// The helpers that it is made through, from the outermost, each with the number of children that it covers.
    helpers: Vec<(NodeRef, usize)>,
}

impl<'f> Analysis<'f> {
    /// Its words and constituents, in order.
    pub fn children(&self) -> &[Node<'f>] {
        &self.children
    }

    /// The weight of its rule, or 1. With helpers, it is the product of their rules' too.
    pub fn weight(&self) -> f64 {
        self.weight
    }

    /// The rules that make it, in written order. Usually there is one. There are several if they allow the same
    /// children, and none for a tag that the input gave. The rules of any helpers follow, from the outermost.
    pub fn rules(&self) -> Vec<Rule<'f>> {
        let forest = self.parent.forest;
        let mut numbers = Vec::new();
        let mut parent = self.parent.at;
        let mut children: Vec<NodeRef> = self.children.iter().map(|child| child.at).collect();
        for &(helper, covered) in &self.helpers {
            let mut written = vec![helper];
            written.extend(children.drain(covered..));
            numbers.extend(forest.derivations.rules(parent, &written));
            parent = helper;
        }
        numbers.extend(forest.derivations.rules(parent, &children));
        numbers
            .into_iter()
            .filter_map(|number| forest.grammar().rule(number as usize))
            .collect()
    }
}

/// The analyses of a node, made lazily. Where `*` repeats something empty, a repeat that reads nothing and
/// leads nowhere new is left out, so there are finitely many.
#[derive(Debug)]
pub struct Analyses<'f> {
    forest: &'f Forest,
    /// From the last child back: a node, and the place after the link being followed.
    spine: Vec<(NodeRef, usize)>,
    /// If there are any, only the analyses with these children are made.
    wanted: Option<Vec<NodeRef>>,
}

impl<'f> Node<'f> {
    /// The ways to make this node. A word has none.
    pub fn analyses(self) -> Analyses<'f> {
        Analyses {
            forest: self.forest,
            wanted: None,
            spine: vec![(self.at, self.forest.derivations.link_range(self.at).start)],
        }
    }

    /// The one with these children, found without making the others.
    pub(crate) fn analysis_of(self, children: Vec<NodeRef>) -> Option<Analysis<'f>> {
        let has_them = |analysis: &Analysis<'_>| {
            analysis
                .children
                .iter()
                .map(|child| child.at)
                .eq(children.iter().copied())
        };
        Analyses {
            wanted: Some(children.clone()),
            ..self.analyses()
        }
        .find(has_them)
    }
}

impl<'f> Iterator for Analyses<'f> {
    type Item = Analysis<'f>;

    fn next(&mut self) -> Option<Analysis<'f>> {
        let derivations = &self.forest.derivations;
        loop {
            let (node, next) = self.spine.last_mut()?;
            if *next == derivations.link_range(*node).end {
                self.spine.pop();
                continue;
            }
            let left = derivations.left_leaning(*next).left;
            *next += 1;
            if let Some(wanted) = &self.wanted {
                let last_children = self
                    .spine
                    .iter()
                    .filter_map(|&(_, next)| derivations.left_leaning(next - 1).right.present());
                if !last_children
                    .zip(wanted.iter().rev())
                    .all(|(child, &wanted)| child == wanted)
                {
                    continue;
                }
            }
            if left != NodeRef::NONE && derivations.is_intermediate(left) {
                let mut same_span = self
                    .spine
                    .iter()
                    .rev()
                    .take_while(|above| derivations.span(above.0) == derivations.span(left));
                if !same_span.any(|above| above.0 == left) {
                    self.spine.push((left, derivations.link_range(left).start));
                }
                continue;
            }
            let mut analysis = Analysis {
                parent: self.forest.at(self.spine[0].0),
                children: Vec::new(),
                weight: 1.0,
                helpers: Vec::new(),
            };
            analysis
                .children
                .extend(left.present().map(|first| self.forest.at(first)));
            for &(node, next) in self.spine.iter().rev() {
                let right = derivations.left_leaning(next - 1).right;
                analysis
                    .children
                    .extend(right.present().map(|child| self.forest.at(child)));
                analysis.weight *= derivations.rule_weight(next - 1);
                if node != analysis.parent.at && derivations.is_helper(node) {
                    analysis.helpers.insert(0, (node, analysis.children.len()));
                }
            }
            return Some(analysis);
        }
    }
}

impl Forest {
    /// The number of analyses of each node, without making them. It saturates, and counts a loop once.
    pub(crate) fn analysis_counts(&self) -> Vec<u64> {
        let derivations = &self.derivations;
        let mut counts = vec![1u64; derivations.len()];
        for node in (1..derivations.len()).map(NodeRef::at) {
            let ways = |left: NodeRef| {
                if left != NodeRef::NONE && derivations.is_intermediate(left) {
                    counts[left.index()]
                } else {
                    1
                }
            };
            counts[node.index()] = derivations
                .link_range(node)
                .map(|place| ways(derivations.left_leaning(place).left))
                .fold(0, u64::saturating_add);
        }
        counts
    }
}
