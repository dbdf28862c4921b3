//! A tree whose labels have the values that the whole tree gives them.

use earley_core::LimitError;
use earley_core::derivations::TreeNode;

use super::{OwnedTree, Tree};

impl Tree<'_> {
    /// The same tree, in which each label has also the values that its node gets from above and from its siblings.
    /// Without features, nothing changes.
    ///
    /// ```
    /// use earley_study::{Forest, Grammar};
    ///
    /// let grammar: Grammar = "S -> N[n=?n] V[n=?n]\nN[n=sg] -> 'ada'\nV[n=?n] -> 'left'".parse()?;
    /// let forest = Forest::parse(&grammar, "ada left")?;
    /// let tree = forest.trees().next().unwrap()?;
    /// assert_eq!(tree.resolved()?.to_string(), "(S (N[n=sg] ada) (V[n=sg] left))");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a limit is passed.
    pub fn resolved(&self) -> Result<OwnedTree, LimitError> {
        let whole = &self.flat.nodes;
        let mut nodes: Vec<TreeNode> = whole
            .iter()
            .map(|&(node, depth)| TreeNode {
                node,
                depth,
                repeat: 0,
            })
            .collect();
        for &(place, repeat) in &self.flat.repeats {
            nodes[place].repeat = repeat;
        }
        let top = self.forest.at(whole[0].0);
        let is_sentence = top.span() == self.forest.top().span()
            && top.symbol() == Some(self.forest.grammar().start().into());
        let Some(derivations) = self.forest.derivations.resolved(&nodes, is_sentence)? else {
            return Ok(self.clone().into());
        };
        // A part of a tree gets its values from the whole one, in which it has the same place.
        let forest = self.forest.with_derivations(derivations);
        let resolved = forest.trees().next().transpose()?;
        Ok(resolved.map_or_else(
            || self.clone().into(),
            |tree| {
                Tree {
                    places: self.places.clone(),
                    ..tree
                }
                .into()
            },
        ))
    }
}
