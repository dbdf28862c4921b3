//! Which slots belong to which label.
//!
//! A mask speaks of labels, such as NP, but the chart makes nodes for slots. With `NP^S -> @NP NN` and `@NP -> DT JJ`,
//! three kinds of slot go into an NP: the non-terminal `NP^S`, the helper `@NP`, and the states inside their rules.

use std::sync::OnceLock;

use hashbrown::HashSet;

use super::{Automaton, Slot};
use crate::support::{Groups, bits};
use crate::syntax::rules::Nonterminal;

pub(crate) struct Labels {
    /// For each non-terminal, the label that trees show. A helper has none.
    of_nonterminals: Vec<Option<Nonterminal>>,
    /// For each label, the non-terminals that have it.
    members: Groups<Nonterminal>,
    /// The labels that have members.
    pub(crate) all: Vec<Nonterminal>,
    parts: Vec<OnceLock<LabelParts>>,
}

/// The slots that can go into a constituent with one label.
pub(crate) struct LabelParts {
    pub(crate) members: SparseRow,
    pub(crate) helpers: SparseRow,
    pub(crate) states: SparseRow,
}

/// A row of bits for slots, as the place and the value of each word that is not zero.
pub(crate) struct SparseRow(Vec<(usize, u64)>);

impl SparseRow {
    fn new(mut slots: Vec<usize>) -> Self {
        slots.sort_unstable();
        let word = |slots: &[usize]| {
            let value = slots
                .iter()
                .fold(0, |word, slot| word | 1 << (slot % bits::IN_A_WORD));
            (slots[0] / bits::IN_A_WORD, value)
        };
        let in_one_word = |a: &usize, b: &usize| a / bits::IN_A_WORD == b / bits::IN_A_WORD;
        Self(slots.chunk_by(in_one_word).map(word).collect())
    }

    /// Adds to `row` those of its slots that `allowed` has too.
    #[inline]
    pub(crate) fn add_to(&self, row: &mut [u64], allowed: &[u64]) {
        for &(place, word) in &self.0 {
            row[place] |= word & allowed[place];
        }
    }
}

impl Labels {
    pub(crate) fn new(of_nonterminals: Vec<Option<Nonterminal>>) -> Self {
        let count = of_nonterminals.len();
        let all = (0..count as u32).map(Nonterminal::new);
        let labelled = all.clone().zip(&of_nonterminals);
        let members = Groups::new(
            count,
            labelled.filter_map(|(symbol, label)| Some(((*label)?.index(), symbol))),
        );
        Self {
            all: all
                .filter(|label| !members.of(label.index()).is_empty())
                .collect(),
            members,
            parts: (0..count).map(|_| OnceLock::new()).collect(),
            of_nonterminals,
        }
    }

    /// The length of a table that has an entry for each label.
    pub(crate) fn len(&self) -> usize {
        self.of_nonterminals.len()
    }

    /// The label of a slot that is no terminal. States and helpers have none.
    #[inline]
    pub(crate) fn of(&self, slot: Slot) -> Option<Nonterminal> {
        *self.of_nonterminals.get(slot.index())?
    }

    /// The non-terminals that have a label.
    pub(crate) fn members(&self, label: Nonterminal) -> &[Nonterminal] {
        self.members.of(label.index())
    }

    /// The parts of a label, unless it is another grammar's.
    pub(crate) fn parts(&self, automaton: &Automaton, label: Nonterminal) -> Option<&LabelParts> {
        let known = self.parts.get(label.index())?;
        Some(known.get_or_init(|| self.find_parts(automaton, label)))
    }

    fn find_parts(&self, automaton: &Automaton, label: Nonterminal) -> LabelParts {
        let members = self.members(label);
        let mut helpers = HashSet::new();
        let mut states = Vec::new();
        let mut pending: Vec<Slot> = members.iter().copied().map(Slot::from).collect();
        while let Some(owner) = pending.pop() {
            // The states of one non-terminal are numbered side by side.
            let owners = &automaton.owners[automaton.nonterminals..];
            let first = automaton.nonterminals + owners.partition_point(|&other| other < owner);
            let end = automaton.nonterminals + owners.partition_point(|&other| other <= owner);
            states.extend(first..end);
            // A helper can only come first in a rule.
            for transition in automaton.transitions_on_nonterminals(owner) {
                if self.of(transition.symbol).is_none() && helpers.insert(transition.symbol.index())
                {
                    pending.push(transition.symbol);
                }
            }
        }
        LabelParts {
            members: SparseRow::new(members.iter().map(|member| member.index()).collect()),
            helpers: SparseRow::new(helpers.into_iter().collect()),
            states: SparseRow::new(states),
        }
    }
}
