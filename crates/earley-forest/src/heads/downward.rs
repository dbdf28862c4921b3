//! The pass from each constituent down through its rule: what follows each child, and so which word governs it.
//!
//! A phrase that is not its parent's head is governed from the left or from the right. In `VP -> V NP PP`, the PP loses
//! to the leader of the children before it, and that leader is the site unless a later child beats it. In
//! `S -> PP NP VP`, the VP beats the leader before it, and so governs all the phrases there.

use std::collections::BTreeMap;

use earley_core::derivations::{HeadRank, Meter, NodeRef};
use earley_core::{LimitError, Nonterminal};
use hashbrown::HashMap;

use super::cycles::settle_cycle;
use super::rows::{WordWeightSum, WordWeights};
use super::spines::{Before, RankedChild, RankedLink, Spines};
use super::upward::Heads;
use crate::Error;

/// The probabilities of one word, added up over all the phrases that it may head.
#[derive(Clone, Default)]
pub(super) struct WordSums {
    /// By the parent's label.
    pub(super) sites: BTreeMap<Nonterminal, WordWeightSum>,
    pub(super) objects: WordWeightSum,
}

/// What follows some first children in their rule. Each figure is how often that is expected in a tree.
#[derive(Clone, Default)]
struct After {
    /// No word follows.
    nothing: f64,
    /// The part of `nothing` in which the children make a phrase of the kind asked about, and it has a site.
    ends_attached_phrase: f64,
    /// The best of the children that follow has this rank.
    ranks: Vec<(HeadRank, f64)>,
}

impl After {
    fn add(&mut self, rank: HeadRank, expected: f64) {
        match self.ranks.iter_mut().find(|(known, _)| *known == rank) {
            Some((_, sum)) => *sum += expected,
            None => self.ranks.push((rank, expected)),
        }
    }

    /// How often a leader of this rank is beaten by a later child, and how often it heads the whole.
    #[inline]
    fn fate_of(&self, rank: HeadRank) -> Fate {
        let (mut beaten, mut unbeaten) = (0.0, self.nothing);
        for &(later, expected) in &self.ranks {
            if later.displaces(rank) {
                beaten += expected;
            } else {
                unbeaten += expected;
            }
        }
        Fate { beaten, unbeaten }
    }

    fn total(&self) -> f64 {
        let followed: f64 = self.ranks.iter().map(|(_, expected)| expected).sum();
        self.nothing + self.ends_attached_phrase + followed
    }
}

struct Fate {
    beaten: f64,
    unbeaten: f64,
}

/// A child, and the label of its parent.
type Placed = (NodeRef, Nonterminal);

struct DownwardPass<'a> {
    spines: &'a Spines<'a>,
    heads: &'a Heads,
    /// For each vertex, what has reached it from above and has not yet been passed on.
    after: Vec<After>,
    /// For each phrase, the words on its left that govern it.
    governors: HashMap<Placed, WordWeightSum>,
    /// For each child, the head words of the phrases on its left that it governs.
    governed: HashMap<Placed, WordWeightSum>,
    words: Vec<WordSums>,
    meter: &'a mut Meter,
}

/// The sites and the objects of each word.
pub(super) fn sums_by_word(
    spines: &Spines<'_>,
    heads: &Heads,
    meter: &mut Meter,
) -> Result<Vec<WordSums>, Error> {
    meter.take(spines.vertices.len() * size_of::<After>())?;
    meter.take(spines.words.len() * size_of::<WordSums>())?;
    let mut pass = DownwardPass {
        spines,
        heads,
        after: vec![After::default(); spines.vertices.len()],
        governors: HashMap::new(),
        governed: HashMap::new(),
        words: vec![WordSums::default(); spines.words.len()],
        meter,
    };
    pass.go_down()?;
    // A child's head word does not depend on its siblings, so the two probabilities are multiplied.
    for ((phrase, label), governors) in in_order(&mut pass.governors) {
        pass.add_sites(heads.of_node(phrase), governors.row(), label)?;
    }
    for ((governor, label), phrases) in in_order(&mut pass.governed) {
        pass.add_sites(phrases.row(), heads.of_node(governor), label)?;
    }
    Ok(pass.words)
}

/// The order is fixed, so that the sums are the same to the last bit on every run.
fn in_order(sums: &mut HashMap<Placed, WordWeightSum>) -> Vec<(Placed, WordWeightSum)> {
    let mut sums: Vec<_> = sums.drain().collect();
    sums.sort_unstable_by_key(|&(placed, _)| placed);
    sums
}

impl DownwardPass<'_> {
    fn go_down(&mut self) -> Result<(), Error> {
        let spines = self.spines;
        let derivations = &spines.forest.derivations;
        for (place, vertex) in spines.vertices.iter().enumerate() {
            if !derivations.is_intermediate(vertex.node) && self.holds_phrase(place) {
                self.after[place].nothing = spines.posterior.expected(vertex.node);
            }
        }
        for (nodes, is_cycle) in spines.forest.components_from_top() {
            let places = spines.places(nodes.clone());
            let mut passed_on = 0.0;
            let mut round = || {
                for place in places.clone().rev() {
                    passed_on += self.pass_on(place)?;
                }
                Ok(passed_on)
            };
            if is_cycle {
                settle_cycle(round, || spines.forest.name_cycle(nodes))?;
            } else {
                round()?;
            }
        }
        Ok(())
    }

    /// Whether a child of the vertex may be a phrase of the kind asked about. If none is, no site is found there.
    #[inline]
    fn holds_phrase(&self, place: usize) -> bool {
        let mut leaders = self.heads.of_vertex(place).iter();
        leaders.any(|leader| !leader.phrases.is_empty())
    }

    /// Takes what has reached a vertex down its links, and returns how much that was.
    fn pass_on(&mut self, place: usize) -> Result<f64, LimitError> {
        let after = std::mem::take(&mut self.after[place]);
        let total = after.total();
        if total == 0.0 {
            return Ok(0.0);
        }
        let label = self.spines.vertices[place].label;
        for step in self.spines.steps(place) {
            self.meter.step(1 + after.ranks.len())?;
            if let Some(last) = step.last {
                self.meet(step, last, &after, label)?;
            }
            match step.before {
                Before::Vertex(before) => self.pass_to_vertex(before as usize, step, &after),
                Before::Child(first) if first.is_asked => {
                    let beaten = match step.last {
                        Some(last) if last.rank.displaces(first.rank) => {
                            let Fate { beaten, unbeaten } = after.fate_of(last.rank);
                            beaten + unbeaten
                        }
                        _ => after.fate_of(first.rank).beaten,
                    };
                    self.note_attached(first, step.share * beaten);
                }
                _ => {}
            }
        }
        Ok(total)
    }

    /// The last child of a link meets each leader of the children before it.
    #[inline]
    fn meet(
        &mut self,
        step: RankedLink,
        last: RankedChild,
        after: &After,
        label: Nonterminal,
    ) -> Result<(), LimitError> {
        let heads = self.heads;
        let row = |stored| heads.rows.get(stored);
        let fate = after.fate_of(last.rank);
        let has_object = step.share * after.ends_attached_phrase;
        let mut last_has_site = match step.before {
            Before::Nothing => fate.beaten,
            _ => 0.0,
        };
        for earlier in heads.before(step.before) {
            if last.rank.displaces(earlier.rank) {
                last_has_site += earlier.share * fate.beaten;
                if !earlier.phrases.is_empty() && fate.unbeaten > 0.0 {
                    let governed = self.governed.entry((last.node, label)).or_default();
                    let weight = step.share * fate.unbeaten;
                    governed.add_metered(row(earlier.phrases), weight, self.meter)?;
                }
                self.add_objects(heads.of_node(last.node), row(earlier.last), has_object)?;
            } else {
                last_has_site += earlier.share * (fate.beaten + fate.unbeaten);
                if last.is_asked {
                    let governors = self.governors.entry((last.node, label)).or_default();
                    let weight = step.share * after.fate_of(earlier.rank).unbeaten;
                    governors.add_metered(row(earlier.head), weight, self.meter)?;
                }
                self.add_objects(row(earlier.head), heads.of_node(last.node), has_object)?;
            }
        }
        if last.is_asked {
            self.note_attached(last, step.share * last_has_site);
        }
        Ok(())
    }

    /// What follows the children before the last is the last child, and what follows that.
    #[inline]
    fn pass_to_vertex(&mut self, place: usize, step: RankedLink, after: &After) {
        let holds_phrase = self.holds_phrase(place);
        let before = &mut self.after[place];
        if step.last.is_none() {
            before.ends_attached_phrase += step.share * after.ends_attached_phrase;
        }
        if !holds_phrase {
            return;
        }
        match step.last {
            Some(last) => before.add(last.rank, step.share * after.fate_of(last.rank).unbeaten),
            None => before.nothing += step.share * after.nothing,
        }
        for &(later, expected) in &after.ranks {
            if step.last.is_none_or(|last| later.displaces(last.rank)) {
                before.add(later, step.share * expected);
            }
        }
    }

    /// Notes how often a phrase has a site. Only then does its object count.
    #[inline]
    fn note_attached(&mut self, phrase: RankedChild, expected: f64) {
        let node = phrase.node.index();
        for place in self.spines.places(node..node + 1) {
            self.after[place].ends_attached_phrase += expected;
        }
    }

    #[inline]
    fn add_objects(
        &mut self,
        head: WordWeights<'_>,
        object: WordWeights<'_>,
        weight: f64,
    ) -> Result<(), LimitError> {
        if weight > 0.0 {
            for (word, probability) in head.words() {
                let objects = &mut self.words[word as usize].objects;
                objects.add_metered(object, weight * probability, self.meter)?;
            }
        }
        Ok(())
    }

    fn add_sites(
        &mut self,
        head: WordWeights<'_>,
        site: WordWeights<'_>,
        label: Nonterminal,
    ) -> Result<(), LimitError> {
        for (word, probability) in head.words() {
            let sites = self.words[word as usize].sites.entry(label).or_default();
            sites.add_metered(site, probability, self.meter)?;
        }
        Ok(())
    }
}
