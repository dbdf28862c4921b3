//! A deterministic automaton over categories, built as it is used.
//!
//! A state is the set of rules that the children so far fit, each with the bindings that they gave it. One
//! sequence of children leads to one state and to each finished category once, so no tree is doubled even
//! where two rules make it.

use std::hash::Hash;
use std::sync::Arc;

use hashbrown::HashMap;

use super::cell::{self, Cell, Kind};
use super::heap::Heap;
use super::rules::{CHECKED_FEATURES, FeatureRules};
use crate::automaton::Slot;
use crate::grammar::{Frozen, Nonterminal, Symbol};
use crate::limits::LimitError;

/// The atoms of a category's most used features, each squeezed to a byte, with 0 for no atom.
type Signature = [u8; CHECKED_FEATURES];

fn signature(features: &FeatureRules, frame: &[Cell], root: usize) -> Signature {
    let mut signature = [0; CHECKED_FEATURES];
    let structure = cell::roots(frame).get(root).and_then(|root| root.offset());
    for [feature, value] in structure.map_or(&[][..], |offset| cell::node(frame, offset).1).as_chunks::<2>().0
    {
        if let (Some(place), None) = (features.checked[feature.id() as usize], value.offset()) {
            signature[place as usize] = (value.id() % 255) as u8 + 1;
        }
    }
    signature
}

/// Most unifications that would fail, fail here. It has no branch, so it compiles to a few vector operations.
#[inline]
fn surely_clash(a: &Signature, b: &Signature) -> bool {
    a.iter().zip(b).fold(0, |clash, (&x, &y)| clash | x.min(y).min(x ^ y)) != 0
}

struct Interned<K, V> {
    ids: HashMap<K, u32>,
    entries: Vec<(K, V)>,
}

impl<K, V> Default for Interned<K, V> {
    fn default() -> Self {
        Self { ids: HashMap::new(), entries: Vec::new() }
    }
}

impl<K: Clone + Eq + Hash, V> Interned<K, V> {
    fn intern(&mut self, key: K, describe: impl FnOnce(&K) -> V) -> u32 {
        *self.ids.entry(key).or_insert_with_key(|key| {
            self.entries.push((key.clone(), describe(key)));
            self.entries.len() as u32 - 1
        })
    }
}

/// What is left of a rule: the backbone symbols still to come, and a frame of its left side and those children.
type Remainder = (Arc<[Symbol]>, Arc<[Cell]>);

/// Where a child leads.
#[derive(Clone, Default)]
pub(super) struct Move {
    pub(super) state: Option<u32>,
    pub(super) finished: Box<[u32]>,
    /// The size of what it leads to.
    pub(super) bytes: usize,
}

#[derive(Default)]
pub(super) struct States {
    categories: Interned<Arc<[Cell]>, Signature>,
    remainders: Interned<Remainder, Signature>,
    /// Each remainder with its next symbol. The order is that of the rules, whatever ids they happen to have.
    states: Interned<Arc<[(Slot, u32)]>, ()>,
    heap: Heap,
    frame: Vec<Cell>,
    pub(super) bytes: usize,
}

impl States {
    /// The category with no features.
    pub(super) fn bare_category(&mut self, features: &FeatureRules) -> u32 {
        let frame = [Cell::header(Kind::Roots, 1), Cell::node(2), Cell::header(Kind::Structure, 0)];
        self.categories.intern(frame.into(), |frame| signature(features, frame, 0))
    }

    pub(super) fn category(&self, category: u32) -> &[Cell] {
        &self.categories.entries[category as usize].0
    }

    /// The move that reads nothing: to the start state of `lhs`, finishing its empty rules.
    pub(super) fn start(&mut self, grammar: &Frozen, features: &FeatureRules, lhs: Nonterminal) -> Move {
        let mut outcome = Outcome::default();
        for &number in grammar.by_lhs.of(lhs.index()) {
            let symbols: Vec<Symbol> = grammar.rules.symbols(&grammar.rules.rules[number as usize]).collect();
            self.frame.clear();
            self.frame.extend_from_slice(&features.frames[number as usize]);
            self.record(features, &symbols, &mut outcome);
        }
        self.finish(outcome)
    }

    /// The move from `state` over a child; `category` is ignored for a word.
    pub(super) fn advance(
        &mut self,
        grammar: &Frozen,
        features: &FeatureRules,
        state: u32,
        child: Slot,
        category: u32,
    ) -> Result<Move, LimitError> {
        let mut outcome = Outcome::default();
        let remainders = Arc::clone(&self.states.entries[state as usize].0);
        for &(next, remainder) in remainders.iter() {
            let is_word = match (child.symbol(), next.symbol()) {
                (Symbol::Terminal(input), Symbol::Terminal(word)) if grammar.lexicon.matches(input, word) => {
                    true
                }
                _ if next == child => false,
                _ => continue,
            };
            let ((symbols, frame), wanted) = &self.remainders.entries[remainder as usize];
            if !is_word && surely_clash(wanted, &self.categories.entries[category as usize].1) {
                continue;
            }
            self.heap.clear();
            self.heap.load(frame);
            let mut roots = cell::roots(frame).to_vec();
            let wanted = roots.remove(1);
            if !is_word {
                let found = self.heap.load(&self.categories.entries[category as usize].0);
                if self.heap.unify(wanted, self.heap.cells()[found]).is_err() {
                    continue;
                }
            }
            self.heap.frame(&roots, &mut self.frame)?;
            self.record(features, &Arc::clone(symbols)[1..], &mut outcome);
        }
        Ok(self.finish(outcome))
    }

    /// Whether a category unifies with the first root of `frame`.
    pub(super) fn fits(&mut self, category: u32, frame: &[Cell]) -> bool {
        self.heap.clear();
        let roots = [self.heap.load(frame), self.heap.load(&self.categories.entries[category as usize].0)];
        let [wanted, found] = roots.map(|root| self.heap.cells()[root]);
        self.heap.unify(wanted, found).is_ok()
    }

    /// Adds the rule in `self.frame`, which still needs `symbols`.
    fn record(&mut self, features: &FeatureRules, symbols: &[Symbol], outcome: &mut Outcome) {
        let frame: Arc<[Cell]> = self.frame[..].into();
        outcome.bytes += size_of_val(&*frame) + 160;
        match symbols.first() {
            None => {
                outcome.finished.push(self.categories.intern(frame, |frame| signature(features, frame, 0)))
            }
            Some(&next) => {
                let remainder =
                    self.remainders.intern((symbols.into(), frame), |key| signature(features, &key.1, 1));
                outcome.remainders.push((next.into(), remainder));
            }
        }
    }

    fn finish(&mut self, outcome: Outcome) -> Move {
        fn distinct<T: Copy + Eq + Hash>(mut items: Vec<T>) -> Vec<T> {
            if items.len() > 1 {
                let mut seen = hashbrown::HashSet::with_capacity(items.len());
                items.retain(|&item| seen.insert(item));
            }
            items
        }
        let bytes = outcome.bytes + 64;
        self.bytes += bytes;
        let state = (!outcome.remainders.is_empty())
            .then(|| self.states.intern(distinct(outcome.remainders).into(), |_| ()));
        Move { state, finished: distinct(outcome.finished).into(), bytes }
    }
}

#[derive(Default)]
struct Outcome {
    remainders: Vec<(Slot, u32)>,
    finished: Vec<u32>,
    bytes: usize,
}
