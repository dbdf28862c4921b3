//! The best trees in order, by the third algorithm of Huang and Chiang (2005), with a heap stack.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use earley_core::LimitError;
use earley_core::internal::{NodeRef, Pace};
use hashbrown::HashMap;

use super::Tree;
use super::loop_free::{self, Ancestors, Way};
use crate::value::{Viterbi, score};
use crate::{Error, Forest, Values};

/// A way to make a node, and which of their own best trees its two sides take.
#[derive(Clone, Copy, Debug)]
struct Candidate {
    score: f64,
    way: usize,
    ranks: [usize; 2],
}

impl Ord for Candidate {
    /// Of equal scores the earlier link wins, so ties fall the same way on every run.
    fn cmp(&self, other: &Self) -> Ordering {
        self.score.total_cmp(&other.score).then_with(|| (other.way, other.ranks).cmp(&(self.way, self.ranks)))
    }
}

impl PartialOrd for Candidate {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Candidate {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Candidate {}

/// The trees of one node below given ancestors. A node of a cycle has one of these for each way down to it.
#[derive(Debug, Default)]
struct Ranking {
    ways: Vec<Way>,
    found: Vec<Candidate>,
    candidates: BinaryHeap<Candidate>,
    /// How many of `found` have had their successors made candidates.
    followed: usize,
}

impl Ranking {
    fn is_settled(&self, rank: usize) -> bool {
        rank < self.found.len() || (self.followed == self.found.len() && self.candidates.is_empty())
    }
}

/// The ranking that words and missing sides share: one tree, of weight 1.
const LEAF: usize = 0;

/// A forest's trees from the best down, made lazily. They are the trees of [`Forest::trees`].
#[derive(Debug)]
pub struct BestTrees<'f> {
    forest: &'f Forest,
    scores: Values<f64>,
    rankings: Vec<Ranking>,
    known: HashMap<(NodeRef, Ancestors), usize>,
    /// `None` after an error.
    next_rank: Option<usize>,
    bytes: usize,
    /// The most work that one step can take: a pass over the largest cycle.
    step: usize,
}

impl Forest {
    /// Lists the trees by falling weight.
    ///
    /// # Errors
    ///
    /// If going round a cycle raises the weight, or a limit is passed.
    pub fn best_trees(&self) -> Result<BestTrees<'_>, Error> {
        let leaf = Ranking {
            found: vec![Candidate { score: 0.0, way: 0, ranks: [0, 0] }],
            followed: 1,
            ..Ranking::default()
        };
        Ok(BestTrees {
            forest: self,
            scores: Viterbi::scores(self)?,
            rankings: vec![leaf],
            known: HashMap::new(),
            next_rank: Some(0),
            bytes: 0,
            step: self.derivations.cycles().iter().map(|cycle| cycle.len()).max().unwrap_or(1),
        })
    }
}

impl<'f> BestTrees<'f> {
    fn ranking(&mut self, node: NodeRef, above: Ancestors) -> usize {
        if node == NodeRef::NONE || self.forest.at(node).is_word() {
            return LEAF;
        }
        *self.known.entry((node, above)).or_insert_with_key(|(_, above)| {
            let ways = loop_free::ways(self.forest, node, above.clone(), Some(&self.scores));
            let candidates = ways
                .iter()
                .enumerate()
                .map(|(way, it)| Candidate { score: it.score, way, ranks: [0, 0] })
                .collect();
            self.bytes += 400 + ways.len() * (size_of::<Way>() + size_of::<Candidate>());
            self.rankings.push(Ranking { ways, candidates, ..Ranking::default() });
            self.rankings.len() - 1
        })
    }

    fn sides(&mut self, ranking: usize, way: usize) -> [usize; 2] {
        let way = &self.rankings[ranking].ways[way];
        let (link, [left, right]) = (self.forest.derivations.link(way.link), way.sides.clone());
        [self.ranking(link.left, left), self.ranking(link.right, right)]
    }

    /// Finds the tree of this rank, if the ranking has so many.
    fn settle(&mut self, ranking: usize, rank: usize) -> Result<Option<Candidate>, LimitError> {
        let (budget, mut pace) = (self.forest.derivations.budget(), Pace::default());
        let mut goals = vec![(ranking, rank)];
        while let Some(&(at, rank)) = goals.last() {
            if self.rankings[at].is_settled(rank) {
                goals.pop();
            } else if let Some(needed) = self.follow_last(at) {
                goals.push(needed);
            } else {
                let ranking = &mut self.rankings[at];
                ranking.found.extend(ranking.candidates.pop());
                self.bytes += 3 * size_of::<Candidate>();
            }
            if pace.is_due(self.step) {
                budget.check(self.bytes)?;
            }
        }
        Ok(self.rankings[ranking].found.get(rank).copied())
    }

    /// Makes the successors of the last tree found candidates, or says which tree of a side that needs first.
    fn follow_last(&mut self, at: usize) -> Option<(usize, usize)> {
        let Candidate { way, ranks: [left, right], .. } =
            *self.rankings[at].found.get(self.rankings[at].followed)?;
        let sides = self.sides(at, way);
        // Stepping left only from the first column reaches each pair of ranks once.
        let successors =
            [Some([left, right + 1]), (right == 0).then_some([left + 1, 0])].into_iter().flatten();
        let mut needed = successors.clone().flat_map(|ranks| sides.into_iter().zip(ranks));
        if let Some(needed) = needed.find(|&(side, rank)| !self.rankings[side].is_settled(rank)) {
            return Some(needed);
        }
        let weight = score(self.forest.weight(self.rankings[at].ways[way].link));
        for ranks in successors {
            if let [Some(left), Some(right)] =
                [0, 1].map(|side| self.rankings[sides[side]].found.get(ranks[side]).map(|it| it.score))
            {
                self.rankings[at].candidates.push(Candidate { score: weight + left + right, way, ranks });
            }
        }
        self.rankings[at].followed += 1;
        None
    }

    fn tree(&mut self, rank: usize) -> Result<Option<Tree<'f>>, LimitError> {
        let root = self.ranking(self.forest.derivations.root(), Ancestors::default());
        if self.settle(root, rank)?.is_none() {
            return Ok(None);
        }
        self.forest.derivations.budget().check(self.bytes)?;
        let tree = Tree::build(self.forest, (root, rank), |_, (ranking, rank)| {
            let Candidate { way, ranks, .. } = self.settle(ranking, rank)?.ok_or(LimitError::Ids)?;
            let sides = self.sides(ranking, way);
            Ok((self.rankings[ranking].ways[way].link, [(sides[0], ranks[0]), (sides[1], ranks[1])]))
        });
        tree.map(Some)
    }
}

impl<'f> Iterator for BestTrees<'f> {
    type Item = Result<Tree<'f>, LimitError>;

    fn next(&mut self) -> Option<Self::Item> {
        let rank = self.next_rank.take()?;
        let tree = self.tree(rank).transpose()?;
        self.next_rank = tree.is_ok().then_some(rank + 1);
        Some(tree)
    }
}
