//! Lists the ways to split a labelled span into children.
//!
//! `NP^S -> DT @NP` and `NP^VP -> DT JJ NN` may both be shown as `NP -> DT JJ NN`. Very many analyses can be shown
//! alike, so they are never listed one by one. The links of all the variants are followed together, from the last child to
//! the first. The children that have been taken so far are a *suffix*.
//!
//! No analysis is likelier than any of its suffixes. So if the likeliest suffix is always lengthened first, the analyses
//! come out from the likeliest down, and the unlikely ones are never made.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use earley_core::LimitError;
use earley_core::derivations::{Meter, NodeRef};

use super::labelled_spans::{LabelledSpans, SpanId};
use super::share::reaches;
use crate::value::{Posterior, Scaled};

/// What is left of an analysis once its last children have been taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rest {
    /// The children of this constituent or intermediate node.
    ChildrenOf(NodeRef),
    FirstChild(NodeRef),
    Nothing,
}

/// Taking the last child off what is left. In the final step of an analysis there is none, and the child is `NONE`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Taking {
    pub(super) from: Rest,
    pub(super) child: NodeRef,
    pub(super) to: Rest,
    /// The product of the rules' weights on the way, and the same with any scores.
    pub(super) rule_weight: f64,
    pub(super) weight: Scaled,
}

/// An analysis as a user sees it.
#[derive(Debug)]
pub(crate) struct ShownAnalysis {
    pub(crate) children: Vec<SpanId>,
    /// The analyses that it stands for: for each child from the last, and then for the final step, the ways to take it.
    pub(super) takings: Vec<Vec<Taking>>,
    /// How often a tree is expected to use it. Only [`Listing::Likeliest`] works this out.
    pub(super) expected: f64,
}

/// Which analyses to list.
#[derive(Clone, Copy)]
pub(crate) enum Listing<'a> {
    /// In the order of the links.
    All,
    /// Those that are at least so probable, the likeliest first.
    Likeliest(&'a Posterior, f64),
    /// The one that has these children.
    With(&'a [SpanId]),
}

struct Suffix {
    /// The place of the suffix that lacks its first child. The empty suffix has none.
    shorter: Option<usize>,
    length: usize,
    /// The ways to take that child, as places in [`Lister::takings`].
    takings: Range<usize>,
}

struct Lister<'a, 'f> {
    spans: &'a LabelledSpans<'f>,
    listing: Listing<'a>,
    /// Each with the weight of the whole tree but what is left, if the likeliest are listed.
    takings: Vec<(Taking, Scaled)>,
    suffixes: Vec<Suffix>,
    /// Each suffix that waits, by the bits of its probability. Of equals, the longest and then the first is next.
    waiting: BinaryHeap<(u64, usize, Reverse<usize>)>,
}

impl LabelledSpans<'_> {
    /// Up to `most` analyses of some variants of one labelled span.
    pub(crate) fn analyses(
        &self,
        variants: &[NodeRef],
        listing: Listing<'_>,
        most: usize,
        meter: &mut Meter,
    ) -> Result<Vec<ShownAnalysis>, LimitError> {
        let around = |variant| match listing {
            Listing::Likeliest(posterior, _) => *posterior.outside.of(variant),
            _ => Scaled::ZERO,
        };
        let mut lister = Lister {
            spans: self,
            listing,
            takings: Vec::new(),
            suffixes: Vec::new(),
            waiting: BinaryHeap::new(),
        };
        let whole: Vec<_> = variants
            .iter()
            .map(|&variant| (Rest::ChildrenOf(variant), around(variant)))
            .collect();
        lister.lengthen(None, &whole, meter)?;
        let mut found = Vec::new();
        while found.len() < most
            && let Some((probability, _, Reverse(place))) = lister.waiting.pop()
        {
            if lister.child(place) == NodeRef::NONE {
                found.push(lister.analysis(place, f64::from_bits(probability)));
                continue;
            }
            let mut rests = lister.rests(place);
            if lister.repeats_an_empty_child(place) {
                // The analysis may still end here, but it may not go round again.
                rests.retain(|(rest, _)| !matches!(rest, Rest::ChildrenOf(_)));
            }
            lister.lengthen(Some(place), &rests, meter)?;
        }
        meter.release(size_of_val(&lister.takings[..]));
        Ok(found)
    }
}

impl Lister<'_, '_> {
    /// One of the variants of a suffix's first child.
    fn child(&self, suffix: usize) -> NodeRef {
        self.takings[self.suffixes[suffix].takings.start].0.child
    }

    /// A suffix, and then each shorter one.
    fn shortening(&self, suffix: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(suffix), |&longer| self.suffixes[longer].shorter)
    }

    /// All that may stand before a suffix, each once, with the weight of the rest of the tree.
    fn rests(&self, suffix: usize) -> Vec<(Rest, Scaled)> {
        let takings = self.takings[self.suffixes[suffix].takings.clone()].iter();
        let mut rests: Vec<(Rest, Scaled)> = takings
            .map(|&(taking, around)| (taking.to, around))
            .collect();
        rests.sort_by_key(|&(rest, _)| rest);
        rests.dedup_by(|later, kept| {
            if later.0 == kept.0 {
                kept.1 = kept.1.plus(later.1);
            }
            later.0 == kept.0
        });
        rests
    }

    /// Whether a suffix has come back to where it was, by taking only empty children. A `*` could repeat those for ever.
    fn repeats_an_empty_child(&self, suffix: usize) -> bool {
        let is_empty = |&suffix: &usize| {
            self.spans
                .forest
                .derivations
                .span(self.child(suffix))
                .is_empty()
        };
        let left = |suffix| self.rests(suffix).into_iter().map(|(rest, _)| rest);
        let mut earlier = self
            .shortening(suffix)
            .take_while(is_empty)
            .filter_map(|longer| self.suffixes[longer].shorter);
        earlier.any(|shorter| left(shorter).eq(left(suffix)))
    }

    fn analysis(&self, whole: usize, expected: f64) -> ShownAnalysis {
        let children = self
            .shortening(whole)
            .skip(1)
            .map(|suffix| self.spans.of(self.child(suffix)));
        let own = |suffix: usize| {
            self.takings[self.suffixes[suffix].takings.clone()]
                .iter()
                .map(|&(taking, _)| taking)
                .collect()
        };
        let mut takings: Vec<Vec<Taking>> = self.shortening(whole).map(own).collect();
        takings.reverse();
        ShownAnalysis {
            children: children.collect(),
            takings,
            expected,
        }
    }

    /// Makes each suffix that has one more child than `shorter`.
    fn lengthen(
        &mut self,
        shorter: Option<usize>,
        rests: &[(Rest, Scaled)],
        meter: &mut Meter,
    ) -> Result<(), LimitError> {
        let (spans, first) = (self.spans, self.takings.len());
        for &(rest, around) in rests {
            self.add_takings(rest, around);
        }
        meter.take(size_of_val(&self.takings[first..]))?;
        let shown =
            |(taking, _): &(Taking, Scaled)| taking.child.present().map(|child| spans.of(child));
        if spans.is_merged {
            self.takings[first..].sort_by_key(shown);
        }
        let length = shorter.map_or(0, |shorter| self.suffixes[shorter].length) + 1;
        let mut end = first;
        for alike in self.takings[first..]
            .chunk_by(|one, other| spans.is_merged && shown(one) == shown(other))
        {
            end += alike.len();
            let probability = match self.listing {
                Listing::All => Some(0.0),
                Listing::With(children) => (children.iter().nth_back(length - 1).copied()
                    == shown(&alike[0]))
                .then_some(0.0),
                Listing::Likeliest(posterior, least) => {
                    Some(probability(alike, posterior)).filter(|&it| reaches(it, least))
                }
            };
            if let Some(probability) = probability {
                self.waiting.push((
                    f64::to_bits(probability),
                    length,
                    Reverse(self.suffixes.len()),
                ));
                self.suffixes.push(Suffix {
                    shorter,
                    length,
                    takings: end - alike.len()..end,
                });
            }
        }
        Ok(())
    }

    /// Adds every way to take a child off `from`. A link that has no child of its own, as in `NP -> @NP`, is followed at
    /// once. That ends, because no helper may derive itself through helpers alone.
    fn add_takings(&mut self, from: Rest, around: Scaled) {
        let derivations = &self.spans.forest.derivations;
        let mut add = |taking: Taking| {
            let around = match self.listing {
                Listing::Likeliest(posterior, _) => around
                    .times(taking.weight)
                    .times(*posterior.inside.of(taking.child)),
                _ => around,
            };
            self.takings.push((taking, around));
        };
        let mut next = Some(Taking {
            from,
            child: NodeRef::NONE,
            to: from,
            rule_weight: 1.0,
            weight: Scaled::ONE,
        });
        let mut pending = Vec::new();
        while let Some(so_far) = next.take().or_else(|| pending.pop()) {
            match so_far.to {
                Rest::Nothing => add(so_far),
                Rest::FirstChild(child) => add(Taking {
                    child,
                    to: Rest::Nothing,
                    ..so_far
                }),
                Rest::ChildrenOf(node) => {
                    for place in derivations.link_range(node) {
                        let link = derivations.left_leaning(place);
                        let to = match link.left.present() {
                            Some(left) if derivations.is_intermediate(left) => {
                                Rest::ChildrenOf(left)
                            }
                            Some(left) => Rest::FirstChild(left),
                            None => Rest::Nothing,
                        };
                        let taking = Taking {
                            from,
                            child: link.right,
                            to,
                            rule_weight: so_far.rule_weight * derivations.rule_weight(place),
                            weight: so_far.weight.times(derivations.weight(place)),
                        };
                        match link.right.present() {
                            Some(_) => add(taking),
                            None => pending.push(taking),
                        }
                    }
                }
            }
        }
    }
}

/// The probability of a suffix, from the ways to take its first child.
fn probability(takings: &[(Taking, Scaled)], posterior: &Posterior) -> f64 {
    let of_one = |&(taking, around): &(Taking, Scaled)| {
        let left = match taking.to {
            Rest::ChildrenOf(node) | Rest::FirstChild(node) => *posterior.inside.of(node),
            Rest::Nothing => Scaled::ONE,
        };
        around.times(left).over(posterior.total())
    };
    takings.iter().map(of_one).sum()
}

impl ShownAnalysis {
    /// Goes through the analyses that it stands for, from their last children. `begin` gives a value for each variant of
    /// the parent, and `take` the value after one more child. `add` puts together the values that have reached one place.
    pub(super) fn fold<K: Ord + Copy, V>(
        &self,
        begin: impl Fn(NodeRef) -> (K, V),
        take: impl Fn(K, &V, &Taking) -> (K, V),
        add: impl Fn(&mut V, &V),
    ) -> impl Iterator<Item = (K, V)> {
        let mut values: Vec<(Rest, K, V)> = Vec::new();
        for (taken, takings) in self.takings.iter().enumerate() {
            let mut next = Vec::new();
            for taking in takings {
                let mut go_on = |key: K, value: &V| {
                    let (key, value) = take(key, value, taking);
                    next.push((taking.to, key, value));
                };
                if let (0, Rest::ChildrenOf(variant)) = (taken, taking.from) {
                    let (key, value) = begin(variant);
                    go_on(key, &value);
                }
                let first = values.partition_point(|&(rest, ..)| rest < taking.from);
                for (_, key, value) in values[first..]
                    .iter()
                    .take_while(|(rest, ..)| *rest == taking.from)
                {
                    go_on(*key, value);
                }
            }
            next.sort_by_key(|&(rest, key, _)| (rest, key));
            next.dedup_by(|later, kept| {
                let is_same = (later.0, later.1) == (kept.0, kept.1);
                if is_same {
                    add(&mut kept.2, &later.2);
                }
                is_same
            });
            values = next;
        }
        values.into_iter().map(|(_, key, value)| (key, value))
    }

    /// The weight of the likeliest of the rules that are shown like this.
    pub(crate) fn weight(&self) -> f64 {
        let take = |(), weight: &f64, taking: &Taking| ((), weight * taking.rule_weight);
        let mut best = self.fold(|_| ((), 1.0), take, |best, other| *best = best.max(*other));
        best.next().map_or(0.0, |((), weight)| weight)
    }
}
