//! The pass from the words up: the head of each constituent, and the best head so far of each unfinished rule.

use std::ops::Range;

use earley_core::LimitError;
use earley_core::derivations::{HeadRank, Meter, NodeRef};

use super::cycles::settle_cycle;
use super::rows::{Rows, StoredRow, WordWeightSum, WordWeights};
use super::spines::{Before, RankedChild, RankedLink, Spines, label_of};
use crate::Error;

/// The trees of some first children in which the best head among them has one rank.
#[derive(Clone, Copy)]
pub(super) struct Leader {
    pub(super) rank: HeadRank,
    /// The share of those trees.
    pub(super) share: f64,
    /// The head word of the best child.
    pub(super) head: StoredRow,
    /// The head words of the children that are phrases of the kind asked about. A later child may come to govern them.
    pub(super) phrases: StoredRow,
    /// The head word of the last child. It is noted only inside those phrases, where it may become the object.
    pub(super) last: StoredRow,
}

pub(super) struct Heads {
    pub(super) rows: Rows,
    leaders: Vec<Leader>,
    /// For each vertex, its place in `leaders`.
    of_vertex: Vec<Range<u32>>,
    /// For each word and constituent of the forest, its head word.
    of_node: Vec<StoredRow>,
}

impl Heads {
    pub(super) fn new(spines: &Spines<'_>, meter: &mut Meter) -> Result<Self, Error> {
        let derivations = &spines.forest.derivations;
        meter.take(spines.vertices.len() * size_of::<Range<u32>>())?;
        meter.take(derivations.len() * size_of::<StoredRow>())?;
        let mut pass = UpwardPass {
            spines,
            heads: Self {
                rows: Rows::default(),
                leaders: Vec::new(),
                of_vertex: vec![0..0; spines.vertices.len()],
                of_node: vec![StoredRow::default(); derivations.len()],
            },
            sums: LeaderSums::default(),
            head: WordWeightSum::default(),
            meter,
        };
        for (nodes, is_cycle) in derivations.components() {
            let first = NodeRef::at(nodes.start);
            if !derivations.is_intermediate(first) && label_of(derivations, first).is_none() {
                let (itself, heads) = (WordWeights::certain(spines.word(first)), &mut pass.heads);
                heads.of_node[first.index()] =
                    heads.rows.put(itself, StoredRow::default(), pass.meter)?;
            } else if is_cycle {
                pass.cycle(nodes)?;
            } else {
                for place in spines.places(nodes) {
                    pass.sum(place, spines.steps(place))?;
                }
            }
        }
        Ok(pass.heads)
    }

    /// The words that may head a word or a constituent.
    #[inline]
    pub(super) fn of_node(&self, node: NodeRef) -> WordWeights<'_> {
        self.rows.get(self.of_node[node.index()])
    }

    #[inline]
    pub(super) fn of_vertex(&self, place: usize) -> &[Leader] {
        let Range { start, end } = self.of_vertex[place];
        &self.leaders[start as usize..end as usize]
    }

    /// The leader of a child that stands alone.
    #[inline]
    fn of_child(&self, child: RankedChild) -> Leader {
        let head = self.of_node[child.node.index()];
        Leader {
            rank: child.rank,
            share: 1.0,
            head,
            phrases: if child.is_asked {
                head
            } else {
                StoredRow::default()
            },
            last: head,
        }
    }

    /// The leaders of the children before the last.
    #[inline]
    pub(super) fn before(&self, before: Before) -> impl Iterator<Item = Leader> {
        let (alone, several) = match before {
            Before::Nothing => (None, &[][..]),
            Before::Child(child) => (Some(self.of_child(child)), &[][..]),
            Before::Vertex(place) => (None, self.of_vertex(place as usize)),
        };
        alone.into_iter().chain(several.iter().copied())
    }
}

/// A [`Leader`] that is being added up.
#[derive(Clone)]
struct LeaderSum {
    rank: HeadRank,
    share: f64,
    head: WordWeightSum,
    phrases: WordWeightSum,
    last: WordWeightSum,
}

/// The leaders of one vertex. Those past `len` are kept only for their memory.
#[derive(Default)]
struct LeaderSums {
    all: Vec<LeaderSum>,
    len: usize,
}

impl LeaderSums {
    #[inline]
    fn of(&mut self, rank: HeadRank) -> &mut LeaderSum {
        if let Some(place) = self.all[..self.len].iter().position(|sum| sum.rank == rank) {
            return &mut self.all[place];
        }
        if self.len == self.all.len() {
            self.all.push(LeaderSum {
                rank,
                share: 0.0,
                head: WordWeightSum::default(),
                phrases: WordWeightSum::default(),
                last: WordWeightSum::default(),
            });
        }
        let sum = &mut self.all[self.len];
        self.len += 1;
        (sum.rank, sum.share) = (rank, 0.0);
        sum.head.clear();
        sum.phrases.clear();
        sum.last.clear();
        sum
    }

    /// Adds the trees of one link, and returns how much work that was.
    #[inline]
    fn add(&mut self, heads: &Heads, step: RankedLink, notes_last: bool) -> usize {
        let row = |stored| heads.rows.get(stored);
        // A rule's only child is its head so far. That is also so where one child is followed by an empty one, so the two share a case.
        let (before, last) = match (step.before, step.last) {
            (Before::Nothing, Some(only)) => (Before::Child(only), None),
            both => both,
        };
        let mut work = 1;
        for earlier in heads.before(before) {
            let share = earlier.share * step.share;
            let winner = last.filter(|last| last.rank.displaces(earlier.rank));
            let sum = self.of(winner.map_or(earlier.rank, |last| last.rank));
            sum.share += share;
            match winner {
                Some(last) => sum.head.add(heads.of_node(last.node), share),
                None => sum.head.add(row(earlier.head), step.share),
            }
            sum.phrases.add(row(earlier.phrases), step.share);
            if let Some(last) = last.filter(|last| last.is_asked) {
                sum.phrases.add(heads.of_node(last.node), share);
            }
            match last {
                _ if !notes_last => {}
                Some(last) => sum.last.add(heads.of_node(last.node), share),
                None => sum.last.add(row(earlier.last), step.share),
            }
            work += sum.head.row().len() + sum.phrases.row().len();
        }
        work
    }
}

struct UpwardPass<'a> {
    spines: &'a Spines<'a>,
    heads: Heads,
    sums: LeaderSums,
    /// The head of a constituent, whichever its rank.
    head: WordWeightSum,
    meter: &'a mut Meter,
}

impl UpwardPass<'_> {
    /// Works out the vertex at `place` from these links.
    fn sum(
        &mut self,
        place: usize,
        steps: impl Iterator<Item = RankedLink>,
    ) -> Result<(), LimitError> {
        self.sums.len = 0;
        self.add(place, steps)?;
        self.store(place)
    }

    fn add(
        &mut self,
        place: usize,
        steps: impl Iterator<Item = RankedLink>,
    ) -> Result<(), LimitError> {
        let notes_last = self.spines.vertices[place].label == self.spines.asked;
        for step in steps {
            self.meter
                .step(self.sums.add(&self.heads, step, notes_last))?;
        }
        Ok(())
    }

    /// Stores the sums as the leaders of the vertex at `place`, over those of an earlier turn round a cycle.
    fn store(&mut self, place: usize) -> Result<(), LimitError> {
        let Self { heads, meter, .. } = self;
        let sums = &self.sums.all[..self.sums.len];
        if heads.of_vertex[place].len() != sums.len() {
            meter.take(sums.len() * size_of::<Leader>())?;
            let start = heads.leaders.len() as u32;
            heads.leaders.extend(sums.iter().map(|sum| Leader {
                rank: sum.rank,
                share: 0.0,
                head: StoredRow::default(),
                phrases: StoredRow::default(),
                last: StoredRow::default(),
            }));
            heads.of_vertex[place] = start..heads.leaders.len() as u32;
        }
        let node = self.spines.vertices[place].node;
        let is_finished = !self.spines.forest.derivations.is_intermediate(node);
        let leaders = &mut heads.leaders[heads.of_vertex[place].start as usize..];
        for (leader, sum) in leaders.iter_mut().zip(sums) {
            (leader.rank, leader.share) = (sum.rank, sum.share);
            leader.head = heads.rows.put(sum.head.row(), leader.head, meter)?;
            leader.phrases = heads.rows.put(sum.phrases.row(), leader.phrases, meter)?;
            leader.last = heads.rows.put(sum.last.row(), leader.last, meter)?;
        }
        if is_finished {
            self.head.clear();
            for sum in sums {
                self.head.add(sum.head.row(), 1.0);
            }
            let stored = &mut heads.of_node[node.index()];
            *stored = heads.rows.put(self.head.row(), *stored, meter)?;
        }
        Ok(())
    }

    /// The links that leave a cycle are added once. The few within it are added again until nothing changes.
    fn cycle(&mut self, nodes: Range<usize>) -> Result<(), Error> {
        let spines = self.spines;
        let places = spines.places(nodes.clone());
        let is_member = |child: RankedChild| nodes.contains(&child.node.index());
        let is_within = |step: &RankedLink| {
            step.last.is_some_and(is_member)
                || match step.before {
                    Before::Nothing => false,
                    Before::Child(child) => is_member(child),
                    Before::Vertex(place) => places.contains(&(place as usize)),
                }
        };
        let mut members = Vec::new();
        for place in places.clone() {
            let mut within = Vec::new();
            let leaving = spines.steps(place).filter(|step| {
                within.extend(Some(*step).filter(is_within));
                !is_within(step)
            });
            self.sum(place, leaving)?;
            let from_below = self.sums.all[..self.sums.len].to_vec();
            members.push((place, from_below, within));
        }
        let round = || {
            let mut sum = 0.0;
            for (place, from_below, within) in &members {
                self.sums.len = 0;
                for known in from_below {
                    let again = self.sums.of(known.rank);
                    again.share = known.share;
                    again.head.add(known.head.row(), 1.0);
                    again.phrases.add(known.phrases.row(), 1.0);
                    again.last.add(known.last.row(), 1.0);
                }
                self.add(*place, within.iter().copied())?;
                self.store(*place)?;
                for leader in self.heads.of_vertex(*place) {
                    sum += leader.share + self.heads.rows.get(leader.head).total();
                    sum += self.heads.rows.get(leader.phrases).total();
                }
            }
            Ok(sum)
        };
        settle_cycle(round, || spines.forest.name_cycle(nodes.clone()))
    }
}
