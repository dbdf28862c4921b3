//! The best trees in order, by the third algorithm of Huang and Chiang (2005), with a heap stack.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use earley_core::LimitError;
use earley_core::derivations::{Meter, NodeRef};
use hashbrown::HashMap;

use super::OwnedTree;
use super::loop_free::{self, Ancestors, LoopFreeLink};
use crate::value::Viterbi;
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
        self.score
            .total_cmp(&other.score)
            .then_with(|| (other.way, other.ranks).cmp(&(self.way, self.ranks)))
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
    ways: Vec<LoopFreeLink>,
    /// The node's score from a span table. Its candidates are compared without it, as the chart compares them, so that
    /// both round alike and take the same one of tied trees.
    own_score: f64,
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

/// The rankings that have been needed so far.
#[derive(Debug)]
pub(super) struct KBest {
    forest: Forest,
    pub(super) scores: Values<f64>,
    rankings: Vec<Ranking>,
    known: HashMap<(NodeRef, Ancestors), usize>,
}

impl KBest {
    pub(super) fn new(forest: &Forest) -> Result<Self, Error> {
        let leaf = Ranking {
            found: vec![Candidate {
                score: 0.0,
                way: 0,
                ranks: [0, 0],
            }],
            followed: 1,
            ..Ranking::default()
        };
        Ok(Self {
            forest: forest.clone(),
            scores: Viterbi::scores(forest)?,
            rankings: vec![leaf],
            known: HashMap::new(),
        })
    }

    fn ranking(
        &mut self,
        node: NodeRef,
        above: Ancestors,
        meter: &mut Meter,
    ) -> Result<usize, LimitError> {
        if node == NodeRef::NONE || self.forest.at(node).is_word() {
            return Ok(LEAF);
        }
        let key = (node, above);
        if let Some(&ranking) = self.known.get(&key) {
            return Ok(ranking);
        }
        let ways = loop_free::ways(&self.forest, node, key.1.clone(), Some(&self.scores), meter)?;
        let candidates = ways
            .iter()
            .enumerate()
            .map(|(place, way)| Candidate {
                score: way.score,
                way: place,
                ranks: [0, 0],
            })
            .collect();
        let bytes_for_a_way = size_of::<LoopFreeLink>() + size_of::<Candidate>() + key.1.bytes();
        meter
            .take(2 * (size_of::<Ranking>() + size_of_val(&key)) + ways.len() * bytes_for_a_way)?;
        self.known.insert(key, self.rankings.len());
        self.rankings.push(Ranking {
            ways,
            own_score: self.forest.derivations.node_score(node),
            candidates,
            ..Ranking::default()
        });
        Ok(self.rankings.len() - 1)
    }

    fn sides(
        &mut self,
        ranking: usize,
        way: usize,
        meter: &mut Meter,
    ) -> Result<[usize; 2], LimitError> {
        let way = &self.rankings[ranking].ways[way];
        let link = self.forest.derivations.link(way.link);
        let [left, right] = way.sides.clone();
        Ok([
            self.ranking(link.left, left, meter)?,
            self.ranking(link.right, right, meter)?,
        ])
    }

    /// Finds the tree of this rank, if the ranking has so many.
    fn settle(
        &mut self,
        ranking: usize,
        rank: usize,
        meter: &mut Meter,
    ) -> Result<Option<Candidate>, LimitError> {
        let mut goals = vec![(ranking, rank)];
        while let Some(&(at, rank)) = goals.last() {
            if self.rankings[at].is_settled(rank) {
                goals.pop();
            } else if let Some(needed) = self.follow_last(at, meter)? {
                goals.push(needed);
            } else {
                let ranking = &mut self.rankings[at];
                ranking.found.extend(ranking.candidates.pop());
                // The tree found, and its two successors.
                meter.take(3 * size_of::<Candidate>())?;
            }
            meter.step(1)?;
        }
        Ok(self.rankings[ranking].found.get(rank).copied())
    }

    /// Makes the successors of the last tree found candidates, or says which tree of a side that needs first.
    fn follow_last(
        &mut self,
        at: usize,
        meter: &mut Meter,
    ) -> Result<Option<(usize, usize)>, LimitError> {
        let Some(&Candidate {
            way,
            ranks: [left, right],
            ..
        }) = self.rankings[at].found.get(self.rankings[at].followed)
        else {
            return Ok(None);
        };
        let sides = self.sides(at, way, meter)?;
        // Stepping left only from the first column reaches each pair of ranks once.
        let successors = [
            Some([left, right + 1]),
            (right == 0).then_some([left + 1, 0]),
        ]
        .into_iter()
        .flatten();
        let mut needed = successors
            .clone()
            .flat_map(|ranks| sides.into_iter().zip(ranks));
        if let Some(needed) = needed.find(|&(side, rank)| !self.rankings[side].is_settled(rank)) {
            return Ok(Some(needed));
        }
        let weight = self
            .forest
            .derivations
            .rule_score(self.rankings[at].ways[way].link);
        for ranks in successors {
            if let [Some(left), Some(right)] = [0, 1].map(|side| {
                let ranking = &self.rankings[sides[side]];
                Some(ranking.found.get(ranks[side])?.score + ranking.own_score)
            }) {
                self.rankings[at].candidates.push(Candidate {
                    score: weight + left + right,
                    way,
                    ranks,
                });
            }
        }
        self.rankings[at].followed += 1;
        Ok(None)
    }

    /// The tree of `top` that has this rank, if it has so many.
    pub(super) fn tree(
        &mut self,
        top: NodeRef,
        rank: usize,
        meter: &mut Meter,
    ) -> Result<Option<OwnedTree>, LimitError> {
        let root = self.ranking(top, Ancestors::default(), meter)?;
        if self.settle(root, rank, meter)?.is_none() {
            return Ok(None);
        }
        let forest = self.forest.clone();
        let tree = OwnedTree::build(
            forest.at(top),
            (root, rank),
            meter,
            |_, (ranking, rank), meter| {
                // A candidate names only ranks that its sides have, and every node has a tree of rank 0.
                self.settle(ranking, rank, meter)?;
                let Candidate { way, ranks, .. } = self.rankings[ranking].found[rank];
                let sides = self.sides(ranking, way, meter)?;
                Ok((
                    self.rankings[ranking].ways[way].link,
                    [(sides[0], ranks[0]), (sides[1], ranks[1])],
                ))
            },
        )?;
        Ok(Some(tree))
    }
}
