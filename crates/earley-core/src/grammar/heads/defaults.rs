//! The head of a label that has no `%head` line: a content word, or the preposition of a prepositional phrase.

use super::HeadRank;
use super::kinds::Kind::{self, *};
use crate::rules::Side::{self, Left, Right};
use crate::rules::{Nonterminal, RuleSet, Symbol};

/// A search for the first child from one side that has one of these kinds.
type Search = (Side, &'static [Kind]);

const CLAUSE: &[Search] = &[
    (Left, &[VerbPhrase]),
    (Left, &[Verb, PennVerb]),
    (Left, &[Clause]),
    (Left, &[Auxiliary]),
    (Left, &[Word]),
    (Right, &[Unknown]),
    // A clause with no verb ends in its predicate: "(they found) the film dull".
    (Right, &[AdjectivePhrase, Adjective, NounPhrase]),
];

const VERB_PHRASE: &[Search] = &[
    (Left, &[Verb]),
    (Left, &[VerbPhrase]),
    (Left, &[PennVerb, Gerund]),
    (Left, &[Word, Unknown]),
    (Left, &[Auxiliary]),
];

const NOUN_PHRASE: &[Search] = &[
    (Right, &[Noun, Nominal]),
    (Left, &[Gerund]),
    (Left, &[NounPhrase]),
    (Right, &[Pronoun]),
    (Right, &[Word, Unknown]),
    (Left, &[Currency]),
    (Right, &[Number]),
    (Right, &[Adjective, AdjectivePhrase, Verb, PennVerb]),
    (Right, &[Determiner, Auxiliary]),
];

const ADJECTIVE_PHRASE: &[Search] = &[
    (Right, &[Adjective]),
    (Left, &[AdjectivePhrase]),
    (Right, &[Verb, PennVerb, Word, Unknown]),
    (Right, &[Noun, Nominal]),
];

const ADVERB_PHRASE: &[Search] = &[
    (Right, &[Adverb]),
    (Left, &[AdverbPhrase]),
    (Right, &[Adjective, Word, Unknown]),
    (Left, &[Preposition]),
];

const PREPOSITION_PHRASE: &[Search] = &[
    (Left, &[Preposition]),
    (Left, &[Verb, PennVerb, Word, Unknown]),
    (Left, &[PrepositionPhrase]),
    (Left, &[Adverb, Adjective, Conjunction, Marker]),
];

const NUMBER: &[Search] = &[(Left, &[Currency]), (Right, &[Number])];

/// These follow the searches of every phrase, and are all that a phrase of an unknown kind has.
const ANY_PHRASE: &[Search] = &[
    (Left, &[VerbPhrase]),
    (Left, &[Verb, PennVerb]),
    (Left, &[Clause]),
    (Left, &[Auxiliary, Gerund]),
    (Left, &[Unknown, Word]),
    (Right, &[Noun, Nominal]),
    (
        Left,
        &[
            NounPhrase,
            Pronoun,
            Currency,
            Number,
            AdjectivePhrase,
            Adjective,
        ],
    ),
    (Left, &[Subordinate]),
    (Left, &[AdverbPhrase, Adverb]),
    (Left, &[PrepositionPhrase, Preposition]),
    (Left, &[Determiner, Marker, Aside]),
    (Left, &[Conjunction]),
    (Left, &[Punctuation]),
];

fn searches(parent: Kind) -> &'static [Search] {
    match parent {
        Clause | Subordinate => CLAUSE,
        VerbPhrase | Verb => VERB_PHRASE,
        NounPhrase | Nominal | Noun => NOUN_PHRASE,
        AdjectivePhrase | Adjective => ADJECTIVE_PHRASE,
        AdverbPhrase | Adverb => ADVERB_PHRASE,
        PrepositionPhrase => PREPOSITION_PHRASE,
        Number => NUMBER,
        _ => &[],
    }
}

/// The default ranks of one grammar's symbols.
pub(super) struct Defaults {
    label_kinds: Vec<Kind>,
    word_kinds: Vec<Kind>,
    /// For each label, the rank of each kind of child.
    ranks: Vec<[HeadRank; Kind::COUNT]>,
}

impl Defaults {
    pub(super) fn new(rules: &RuleSet) -> Self {
        let label_kinds: Vec<Kind> = rules.nonterminals.iter().map(Kind::of_label).collect();
        Self {
            word_kinds: rules.terminals.iter().map(Kind::of_word).collect(),
            ranks: label_kinds.iter().map(|&kind| ranks_under(kind)).collect(),
            label_kinds,
        }
    }

    pub(super) fn rank(&self, parent: Nonterminal, child: Option<Symbol>) -> HeadRank {
        let kind = match child {
            Some(Symbol::Nonterminal(label)) => self.label_kinds[label.index()],
            Some(Symbol::Terminal(word)) => self.word_kinds[word.index()],
            None => Word,
        };
        self.ranks[parent.index()][kind as usize]
    }
}

fn ranks_under(parent: Kind) -> [HeadRank; Kind::COUNT] {
    let unranked = HeadRank {
        search: u32::MAX,
        side: Left,
    };
    let mut ranks = [unranked; Kind::COUNT];
    for (search, &(side, kinds)) in (0..).zip(searches(parent).iter().chain(ANY_PHRASE)) {
        for &kind in kinds {
            ranks[kind as usize] = ranks[kind as usize].min(HeadRank { search, side });
        }
    }
    ranks
}
