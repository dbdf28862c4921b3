//! A deterministic automaton over categories, built as it is used.
//!
//! A state is the set of rules that the children so far fit, each with the bindings that they gave it. Two
//! rules that make the same local tree, the same category over children that they leave the same, count once.
//! To tell that, a rule keeps its past children for as long as it has a rival of the same shape.

use std::hash::Hash;
use std::sync::Arc;

use super::FeatureGrammar;
use super::quick_check::{QuickCheck, common, quick_check, surely_clash};
use crate::engine::automaton::Slot;
use crate::limits::LimitError;
use crate::support::IndexMap;
use crate::syntax::features::cell::{self, CellKind, HeapCell};
use crate::syntax::features::heap::Heap;
use crate::syntax::features::rules::FeatureRules;
use crate::syntax::rules::Symbol;

/// What is left of a rule: the backbone symbols still to come, and a canonical form of its left side, those children,
/// and any past children that it keeps.
type RuleSuffix = (Arc<[Symbol]>, Arc<[HeapCell]>);

/// For each non-terminal that a state can read, what all its rules ask of that child.
type Demands = Box<[(Slot, QuickCheck)]>;

/// The number of a key. A new one gets the next number, and its description.
fn intern<K: Eq + Hash, V>(
    table: &mut IndexMap<K, V>,
    key: K,
    describe: impl FnOnce(&K) -> V,
) -> u32 {
    let entry = table.entry(key);
    let number = entry.index() as u32;
    entry.or_insert_with_key(describe);
    number
}

fn key<K, V>(table: &IndexMap<K, V>, number: u32) -> &K {
    let (key, _) = table
        .get_index(number as usize)
        .expect("`intern` gave the number");
    key
}

/// Where a child leads.
#[derive(Clone, Default)]
pub(crate) struct Successor {
    pub(crate) state: Option<u32>,
    /// A category for each local tree that ends here. Two may be equal.
    pub(crate) finished: Box<[u32]>,
    /// The size of what it leads to.
    pub(crate) bytes: usize,
}

#[derive(Default)]
pub(crate) struct States {
    categories: IndexMap<Arc<[HeapCell]>, QuickCheck>,
    suffixes: IndexMap<RuleSuffix, QuickCheck>,
    /// Each rule's suffix with its next symbol. The order is that of the rules, whatever ids they happen to have.
    states: IndexMap<Box<[(Slot, u32)]>, Demands>,
    heap: Heap,
    /// Room for a canonical form, and for its roots.
    form: Vec<HeapCell>,
    roots: Vec<HeapCell>,
    pub(crate) bytes: usize,
}

impl States {
    /// The category with no features.
    pub(super) fn bare_category(&mut self, features: &FeatureRules) -> u32 {
        let form = [
            HeapCell::header(CellKind::Roots, 1),
            HeapCell::node(2),
            HeapCell::header(CellKind::Structure, 0),
        ];
        intern(&mut self.categories, form.into(), |form| {
            quick_check(features, form, 0)
        })
    }

    pub(super) fn category(&self, category: u32) -> &Arc<[HeapCell]> {
        key(&self.categories, category)
    }

    /// Whether a child of this category cannot meet a demand.
    #[inline]
    pub(super) fn surely_fails(&self, category: u32, demand: &QuickCheck) -> bool {
        surely_clash(&self.categories[category as usize], demand)
    }

    /// What every rule of `state` that reads a non-terminal asks of it, if any does.
    #[inline]
    pub(super) fn demand(&self, state: u32, child: Slot) -> Option<&QuickCheck> {
        let demands = &self.states[state as usize];
        let place = demands
            .binary_search_by_key(&child, |demand| demand.0)
            .ok()?;
        Some(&demands[place].1)
    }

    /// The move that reads nothing: to the start state of `lhs`, finishing its empty rules.
    pub(crate) fn start(&mut self, grammar: FeatureGrammar<'_>, lhs: Slot) -> Successor {
        let lhs = grammar.written(lhs);
        let rule = |&number: &u32| {
            let symbols = grammar.children(number).collect();
            (symbols, grammar.features.forms[number as usize][..].into())
        };
        self.record(
            grammar.features,
            distinct(grammar.by_lhs.of(lhs.index()).iter().map(rule).collect()),
        )
    }

    /// The move from `state` over a child; `category` is ignored for a word.
    pub(crate) fn advance(
        &mut self,
        grammar: FeatureGrammar<'_>,
        state: u32,
        child: Slot,
        category: u32,
    ) -> Result<Successor, LimitError> {
        let child = grammar.written(child);
        let found = self
            .categories
            .get_index(category as usize)
            .filter(|_| !child.is_terminal());
        let may_fit = |&&(next, suffix): &&(Slot, u32)| match (child.symbol(), next.symbol()) {
            (Symbol::Terminal(input), Symbol::Terminal(word)) => {
                grammar.lexicon.matches(input, word)
            }
            _ => {
                next == child
                    && found.is_some_and(|(_, quick_check)| {
                        !surely_clash(&self.suffixes[suffix as usize], quick_check)
                    })
            }
        };
        let candidates = key(&self.states, state).iter().filter(may_fit);
        let candidates: Vec<&RuleSuffix> = candidates
            .map(|&(_, suffix)| key(&self.suffixes, suffix))
            .collect();
        if candidates.is_empty() {
            return Ok(Successor::default());
        }
        let mut advanced: Vec<RuleSuffix> = Vec::new();
        for (symbols, form) in candidates.iter().copied() {
            self.heap.clear();
            self.heap.load(form);
            let roots = &mut self.roots;
            cell::roots(form).clone_into(roots);
            let wanted = roots.remove(1);
            if let Some((found, _)) = found {
                let found = self.heap.load(found);
                if self.heap.unify(wanted, self.heap.cells()[found]).is_err() {
                    continue;
                }
                roots.push(wanted);
            }
            if !has_rival(symbols, candidates.iter().copied()) {
                roots.truncate(symbols.len());
            }
            self.heap.canonical_form(roots, &mut self.form)?;
            advanced.push((symbols[1..].into(), self.form[..].into()));
        }
        let mut advanced = self.without_same_local_trees(distinct(advanced))?;
        for at in 0..advanced.len() {
            let (symbols, form) = &advanced[at];
            let (present, past) = cell::roots(form).split_at(1 + symbols.len());
            if !past.is_empty() && (symbols.is_empty() || !has_rival(symbols, advanced.iter())) {
                self.heap.clear();
                self.heap.load(form);
                self.heap.canonical_form(present, &mut self.form)?;
                advanced[at].1 = self.form[..].into();
            }
        }
        Ok(self.record(grammar.features, advanced))
    }

    /// Drops each finished rule that gives the local tree of an earlier one. Their canonical forms can still differ: one
    /// rule may share a nested structure between two categories, where the other writes it out twice.
    fn without_same_local_trees(
        &mut self,
        rules: Vec<RuleSuffix>,
    ) -> Result<Vec<RuleSuffix>, LimitError> {
        if rules
            .iter()
            .filter(|(symbols, _)| symbols.is_empty())
            .count()
            < 2
        {
            return Ok(rules);
        }
        let mut local_trees = hashbrown::HashSet::new();
        let mut kept = Vec::with_capacity(rules.len());
        for (symbols, form) in rules {
            if symbols.is_empty() {
                self.heap.clear();
                self.heap.load(&form);
                if !local_trees.insert(self.heap.forms_apart(cell::roots(&form))?) {
                    continue;
                }
            }
            kept.push((symbols, form));
        }
        Ok(kept)
    }

    /// Whether a category unifies with the start category.
    pub(crate) fn fits_start(&mut self, features: &FeatureRules, category: u32) -> bool {
        let form = key(&self.categories, category);
        self.heap.clear();
        let roots = [self.heap.load(&features.start), self.heap.load(form)];
        let [wanted, found] = roots.map(|root| self.heap.cells()[root]);
        self.heap.unify(wanted, found).is_ok()
    }

    fn record(&mut self, features: &FeatureRules, rules: Vec<RuleSuffix>) -> Successor {
        const BYTES_FOR_A_MOVE: usize = 64;
        /// Its quick check, and its entries in the tables.
        const BYTES_FOR_A_SUFFIX: usize = 224;
        let forms: usize = rules.iter().map(|(_, form)| size_of_val(&**form)).sum();
        let bytes = BYTES_FOR_A_MOVE + forms + rules.len() * BYTES_FOR_A_SUFFIX;
        self.bytes += bytes;
        let finishing = rules.iter().filter(|rule| rule.0.is_empty()).count();
        let mut finished = Vec::with_capacity(finishing);
        let mut unfinished = Vec::with_capacity(rules.len() - finishing);
        for rule in rules {
            match rule.0.first().map(|&next| Slot::from(next)) {
                None => finished.push(intern(&mut self.categories, rule.1, |form| {
                    quick_check(features, form, 0)
                })),
                Some(next) => unfinished.push((
                    next,
                    intern(&mut self.suffixes, rule, |rule| {
                        quick_check(features, &rule.1, 1)
                    }),
                )),
            }
        }
        let state = (!unfinished.is_empty()).then(|| {
            intern(&mut self.states, unfinished.into(), |rules| {
                demands(rules, &self.suffixes)
            })
        });
        Successor {
            state,
            finished: finished.into(),
            bytes,
        }
    }
}

fn demands(rules: &[(Slot, u32)], suffixes: &IndexMap<RuleSuffix, QuickCheck>) -> Demands {
    let mut demands: Vec<(Slot, QuickCheck)> = Vec::new();
    for &(next, suffix) in rules.iter().filter(|(next, _)| !next.is_terminal()) {
        let own = &suffixes[suffix as usize];
        match demands.binary_search_by_key(&next, |demand| demand.0) {
            Ok(place) => demands[place].1 = common(&demands[place].1, own),
            Err(place) => demands.insert(place, (next, *own)),
        }
    }
    demands.into()
}

/// Whether a second of `rules` could read the same children as the one that needs `symbols`.
fn has_rival<'a>(symbols: &[Symbol], rules: impl Iterator<Item = &'a RuleSuffix>) -> bool {
    let shape = |symbol: &Symbol| symbol.nonterminal();
    rules
        .filter(|other| other.0.iter().map(shape).eq(symbols.iter().map(shape)))
        .nth(1)
        .is_some()
}

fn distinct(mut rules: Vec<RuleSuffix>) -> Vec<RuleSuffix> {
    /// Comparing stops at the first difference, but hashing reads every cell.
    const MOST_COMPARED_IN_PAIRS: usize = 8;
    if rules.len() > MOST_COMPARED_IN_PAIRS {
        let mut seen = hashbrown::HashSet::with_capacity(rules.len());
        rules.retain(|rule| seen.insert(rule.clone()));
    } else {
        for at in (1..rules.len()).rev() {
            if rules[..at].contains(&rules[at]) {
                rules.remove(at);
            }
        }
    }
    rules
}
