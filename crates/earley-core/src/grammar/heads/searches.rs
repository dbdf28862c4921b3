//! The kinds of child that each kind of phrase prefers as its head: content words, and in a `PP` the preposition.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::kinds::HeadKind::{self, *};
use super::rank::HeadRank;
use crate::syntax::rules::Side::{self, Left, Right};

/// A search for the first child from one side that has one of these kinds.
type HeadSearch<'a> = (Side, &'a [HeadKind]);

const CLAUSE: &[HeadSearch<'_>] = &[
    (Left, &[Verb]),
    (Left, &[VerbPhrase]),
    (Left, &[VerbOrAuxiliary]),
    (Left, &[Clause]),
    (Left, &[Auxiliary]),
    (Left, &[Predicate, Word]),
    (Right, &[Unknown]),
    // A clause with no verb ends in its predicate: "(they found) the film dull".
    (Right, &[AdjectivePhrase, Adjective, NounPhrase]),
];

/// In "has left" the inner verb phrase is the head, but in "wants to leave" the verb is.
const VERB_PHRASE: &[HeadSearch<'_>] = &[
    (Left, &[Verb]),
    (Left, &[VerbPhrase]),
    (Left, &[VerbOrAuxiliary, Gerund]),
    (Left, &[Word, Unknown]),
    (Left, &[Auxiliary]),
    // Where a verb phrase has no verb, the verb has often been tagged as one of these.
    (Left, &[Noun, Adjective]),
];

/// Nouns are searched for before these, so a possessor's noun phrase loses to the noun that follows it.
const NOUN_PHRASE: &[HeadSearch<'_>] = &[
    (Left, &[Gerund]),
    (Left, &[NounPhrase]),
    (Right, &[Pronoun]),
    (Left, &[Currency]),
    (Right, &[Word, Unknown]),
    (Right, &[Number]),
    (Right, &[Adjective, AdjectivePhrase, Verb, VerbOrAuxiliary]),
    (Right, &[Determiner, Auxiliary]),
];

const ADJECTIVE_PHRASE: &[HeadSearch<'_>] = &[
    (Right, &[Verb, VerbOrAuxiliary, Word, Unknown]),
    (Right, &[Noun, Nominal]),
];

const ADVERB_PHRASE: &[HeadSearch<'_>] =
    &[(Right, &[Adjective, Word, Unknown]), (Left, &[Preposition])];

/// A verb can serve as a preposition: "including", "according (to)".
const PREPOSITION_PHRASE: &[HeadSearch<'_>] = &[
    (Left, &[Preposition]),
    (Left, &[Verb, VerbOrAuxiliary, Word]),
    (Left, &[PrepositionPhrase]),
    (Left, &[Unknown, Adverb, Adjective, Conjunction, Marker]),
];

const NUMBER: &[HeadSearch<'_>] = &[(Left, &[Currency]), (Right, &[Number])];

#[rustfmt::skip]
const UNLIKE_CONJUNCTS: &[HeadSearch<'_>] = &[(Left, &[
    Clause, Subordinate, VerbPhrase, VerbOrAuxiliary, NounPhrase, Nominal, Noun, Number, AdjectivePhrase, Adjective,
    AdverbPhrase, PrepositionPhrase,
])];

/// These follow the searches of every phrase, and are all that a phrase of an unknown kind has.
#[rustfmt::skip]
const ANY_PHRASE: &[HeadSearch<'_>] = &[
    (Left, &[VerbPhrase]),
    (Left, &[Verb, VerbOrAuxiliary]),
    (Left, &[Clause]),
    (Left, &[Auxiliary, Gerund]),
    (Left, &[Predicate, Unknown, Word]),
    (Right, &[Noun, Nominal]),
    (Left, &[NounPhrase, Pronoun, Currency, Number, AdjectivePhrase, Adjective, UnlikeConjuncts]),
    (Left, &[Subordinate]),
    (Left, &[AdverbPhrase, Adverb]),
    (Left, &[PrepositionPhrase, Preposition]),
    (Left, &[Determiner, Negation, Marker, Aside]),
    (Left, &[Conjunction]),
    (Left, &[Punctuation]),
];

/// The rank of each kind of child under one parent.
pub(super) struct Ranks([HeadRank; HeadKind::COUNT]);

impl Ranks {
    pub(super) fn under(parent: HeadKind, order: Order) -> Self {
        let own = match parent {
            Clause | Subordinate => CLAUSE,
            VerbPhrase | Verb | VerbOrAuxiliary => VERB_PHRASE,
            NounPhrase | Nominal | Noun => NOUN_PHRASE,
            AdjectivePhrase | Adjective => ADJECTIVE_PHRASE,
            AdverbPhrase | Adverb => ADVERB_PHRASE,
            PrepositionPhrase => PREPOSITION_PHRASE,
            Number => NUMBER,
            UnlikeConjuncts => UNLIKE_CONJUNCTS,
            _ => &[],
        };
        let core = core_kinds(parent);
        let first = core
            .as_ref()
            .map_or(Vec::new(), |core| order.searches(core));
        let mut ranks = [HeadRank {
            search: u32::MAX,
            side: Left,
        }; HeadKind::COUNT];
        // Search 0 is that of `HeadRank::OWN_LABEL`.
        for (search, &(side, kinds)) in (1..).zip(first.iter().chain(own).chain(ANY_PHRASE)) {
            for &kind in kinds {
                ranks[kind as usize] = ranks[kind as usize].min(HeadRank { search, side });
            }
        }
        Self(ranks)
    }

    pub(super) fn of(&self, child: HeadKind) -> HeadRank {
        self.0[child as usize]
    }

    /// The same for a child that may have its parent's label.
    pub(super) fn of_child(&self, child: HeadKind, is_own_label: bool) -> HeadRank {
        match child {
            HeadKind::Unknown if is_own_label => HeadRank::OWN_LABEL,
            _ => self.of(child),
        }
    }
}

/// The kind of word that a phrase is built on, and the kind of that word with its modifiers.
fn core_kinds(parent: HeadKind) -> Option<[HeadKind; 2]> {
    match parent {
        NounPhrase | Nominal | Noun => Some([Noun, Nominal]),
        AdjectivePhrase | Adjective => Some([Adjective, AdjectivePhrase]),
        AdverbPhrase | Adverb => Some([Adverb, AdverbPhrase]),
        _ => None,
    }
}

/// Which of several nouns is the head of a noun phrase, and likewise for adjectives and adverbs.
///
/// A compound has its head last, and a coordination first. No one order of searches is right for all the ways in which
/// grammars write the two, so each label takes the order that suits its own rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Order {
    /// For `Nominal -> Nominal Noun | Nominal Conj Nominal`.
    LastWordOrFirstPhrase,
    /// For `Nominal -> Noun Nominal | Nominal Conj Nominal`.
    FirstPhraseOrLastWord,
    /// For `Nominal -> Nominal Nominal`.
    Last,
    /// For `Noun -> Noun Conj Noun`.
    First,
}

/// Two neighbouring core children of one rule, such as two nouns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Pair {
    first: HeadKind,
    second: HeadKind,
    is_coordination: bool,
}

/// The pairs among the children of one rule.
pub(super) fn pairs(parent: HeadKind, children: &[HeadKind]) -> Vec<Pair> {
    let Some(core) = core_kinds(parent) else {
        return Vec::new();
    };
    let places: Vec<usize> = (0..children.len())
        .filter(|&place| core.contains(&children[place]))
        .collect();
    let pair = |two: &[usize]| Pair {
        first: children[two[0]],
        second: children[two[1]],
        is_coordination: children[two[0]..two[1]].contains(&Conjunction),
    };
    places.windows(2).map(pair).collect()
}

impl Order {
    /// The first order that finds the head of the most pairs, among those that find the last word of a compound.
    pub(super) fn suiting(parent: HeadKind, pairs: &BTreeSet<Pair>) -> Self {
        let is_word = |kind: HeadKind| matches!(kind, Noun | Adjective | Adverb);
        let has_compound = pairs
            .iter()
            .any(|pair| is_word(pair.first) && is_word(pair.second) && !pair.is_coordination);
        let pairs_found = |order: Order| {
            let ranks = Ranks::under(parent, order);
            let is_found = |pair: &&Pair| {
                ranks.of(pair.second).displaces(ranks.of(pair.first)) != pair.is_coordination
            };
            pairs.iter().filter(is_found).count()
        };
        [
            Self::LastWordOrFirstPhrase,
            Self::FirstPhraseOrLastWord,
            Self::Last,
            Self::First,
        ]
        .into_iter()
        .filter(|&order| order != Self::First || !has_compound)
        .min_by_key(|&order| Reverse(pairs_found(order)))
        .unwrap_or(Self::LastWordOrFirstPhrase)
    }

    fn searches(self, core: &[HeadKind; 2]) -> Vec<HeadSearch<'_>> {
        let (word, phrase) = core.split_at(1);
        match self {
            Self::LastWordOrFirstPhrase => vec![(Right, word), (Left, phrase)],
            Self::FirstPhraseOrLastWord => vec![(Left, phrase), (Right, word)],
            Self::Last => vec![(Right, core)],
            Self::First => vec![(Left, core)],
        }
    }
}
