use earley_core::LimitError;

use super::Tree;
use super::loop_free::{self, Ancestors};
use crate::Forest;

/// A forest's trees in a fixed order. Each costs time and memory in proportion to its own size.
#[derive(Debug)]
pub struct Trees<'f> {
    forest: &'f Forest,
    /// An odometer: for each node of the last tree that offered a choice, in preorder, the choice and how many
    /// there were. `None` after the last tree.
    choices: Option<Vec<(usize, usize)>>,
}

impl Forest {
    /// Lists the trees lazily. With a cycle, these are the finitely many in which no constituent stands below
    /// one of the same label and span.
    pub fn trees(&self) -> Trees<'_> {
        Trees { forest: self, choices: Some(Vec::new()) }
    }
}

impl<'f> Iterator for Trees<'f> {
    type Item = Result<Tree<'f>, LimitError>;

    fn next(&mut self) -> Option<Self::Item> {
        let (forest, mut choices) = (self.forest, self.choices.take()?);
        let mut turn = 0;
        let mut choose = |options: usize| {
            if options == 1 {
                return 0;
            }
            choices.extend((turn == choices.len()).then_some((0, options)));
            turn += 1;
            choices[turn - 1].0
        };
        let tree = Tree::build(forest, Ancestors::default(), |node, above| {
            if forest.derivations.cycle_of(node).is_none() {
                let links = forest.derivations.link_range(node);
                return Ok((links.start + choose(links.len()), Default::default()));
            }
            let mut ways = loop_free::ways(forest, node, above, None);
            let way = ways.swap_remove(choose(ways.len()));
            Ok((way.link, way.sides))
        });
        while choices.pop_if(|(choice, options)| *choice + 1 == *options).is_some() {}
        if let (Some((choice, _)), Ok(_)) = (choices.last_mut(), &tree) {
            *choice += 1;
            self.choices = Some(choices);
        }
        Some(tree)
    }
}
