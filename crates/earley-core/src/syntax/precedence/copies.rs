//! Makes a copy of a non-terminal for each set of bans that can reach it, and merges the copies that are alike.

use hashbrown::HashMap;

use super::alternatives::{Alternative, AlternativePiece};
use super::conflicts::{Banned, Bans};
use super::edges::Edges;
use crate::support::{Groups, IndexSet};
use crate::syntax::diagnostic::{Problem, Span};
use crate::syntax::rules::{Nonterminal, Part, RuleSet, Side};

/// The most bans that may be passed down, in all. A table of a hundred levels needs under half of this.
const MOST_WORK: usize = 100_000_000;
const WORK_FOR_A_CHILD: usize = 20;

/// The rules of a copy: the place of each alternative that it keeps, and the copy that each non-terminal child is.
type Kept = Vec<(usize, Vec<usize>)>;

struct Copies<'a> {
    alternatives: &'a [Alternative],
    bans: &'a Bans,
    edges: &'a mut Edges,
    /// The first are the non-terminals themselves, with nothing banned.
    all: IndexSet<(Nonterminal, Banned)>,
    work: usize,
}

pub(super) fn rewrite(
    rules: &mut RuleSet,
    alternatives: &[Alternative],
    bans: &Bans,
    edges: &mut Edges,
) -> Result<RuleSet, Problem> {
    let originals = rules.nonterminals.len();
    let by_lhs = Groups::new(
        originals,
        alternatives
            .iter()
            .map(|alternative| alternative.lhs.index())
            .zip(0..),
    );
    let mut copies = Copies {
        alternatives,
        bans,
        edges,
        all: IndexSet::default(),
        work: 0,
    };
    for symbol in rules.all_nonterminals() {
        copies.all.insert((symbol, Banned::default()));
    }

    // Working out the rules of one copy may call for further copies.
    let mut kept: Vec<Kept> = Vec::new();
    while let Some((symbol, banned)) = copies.all.get_index(kept.len()).cloned() {
        kept.push(copies.rules_of(by_lhs.of(symbol.index()), &banned));
        if copies.work > MOST_WORK {
            return Err(Problem::error(
                "too-large",
                Span::NOWHERE,
                "the grammar has too many levels of precedence",
            ));
        }
    }

    let first_alike = first_alike(&copies.all, &kept);
    let mut symbols: Vec<Nonterminal> = rules.all_nonterminals().collect();
    for (copy, &first) in first_alike.iter().enumerate().skip(originals) {
        symbols.push(if first == copy {
            rules.add_copy(copies.all[copy].0)
        } else {
            symbols[first]
        });
    }

    let mut narrowed = rules.without_rules();
    for copy in (0..kept.len()).filter(|&copy| first_alike[copy] == copy) {
        for (place, children) in &kept[copy] {
            let alternative = &alternatives[*place];
            let body = body(alternative, children.iter().map(|&child| symbols[child]));
            narrowed.push_copy(&rules.rules[alternative.rule as usize], symbols[copy], body);
        }
    }
    Ok(narrowed)
}

impl Copies<'_> {
    fn rules_of(&mut self, alternatives: &[usize], banned: &Banned) -> Kept {
        let mut kept = Vec::new();
        for &place in alternatives {
            if banned
                .iter()
                .all(|edge| edge.binary_search(&place).is_err())
            {
                let children = 0..self.alternatives[place].pieces.len();
                kept.push((
                    place,
                    children
                        .filter_map(|child| self.copy_for_child(place, child, banned))
                        .collect(),
                ));
            }
        }
        kept
    }

    /// A child has the bans of its own place, and those of each edge that it shares with its parent.
    fn copy_for_child(&mut self, place: usize, child: usize, of_parent: &Banned) -> Option<usize> {
        let alternative = &self.alternatives[place];
        let symbol = alternative.phrase(child)?;
        let mut banned = self.bans.get(&(place, child)).cloned().unwrap_or_default();
        for (side, outermost) in [(Side::Left, 0), (Side::Right, alternative.last_place())] {
            let edge = &mut banned[side as usize];
            if child == outermost {
                edge.extend(&of_parent[side as usize]);
            }
            self.work += WORK_FOR_A_CHILD + edge.len();
            if !edge.is_empty() {
                // A ban on what could not stand there anyway would only make needless copies.
                let possible = self.edges.of(side, symbol);
                edge.sort();
                edge.dedup();
                edge.retain(|&other| possible.contains(&self.alternatives[other].lhs));
            }
        }
        let (copy, _) = self.all.insert_full((symbol, banned));
        Some(copy)
    }
}

/// For each copy, the first that has the same trees. This is Moore's way to minimise an automaton: take all the copies
/// of a symbol to be alike, and part those whose rules differ, until nothing changes.
fn first_alike(copies: &IndexSet<(Nonterminal, Banned)>, kept: &[Kept]) -> Vec<usize> {
    let mut firsts: Vec<usize> = copies.iter().map(|(symbol, _)| symbol.index()).collect();
    loop {
        let mut by_rules: HashMap<(usize, Kept), usize> = HashMap::new();
        let mut parted = Vec::with_capacity(firsts.len());
        for (copy, rules) in kept.iter().enumerate() {
            let rules = rules.iter().map(|(place, children)| {
                (
                    *place,
                    children.iter().map(|&child| firsts[child]).collect(),
                )
            });
            parted.push(
                *by_rules
                    .entry((firsts[copy], rules.collect()))
                    .or_insert(copy),
            );
        }
        if parted == firsts {
            return firsts;
        }
        firsts = parted;
    }
}

/// The right side of `alternative`, with `children` in place of its non-terminals.
fn body(alternative: &Alternative, mut children: impl Iterator<Item = Nonterminal>) -> Vec<Part> {
    let mut body = Vec::new();
    for piece in &alternative.pieces {
        match piece {
            AlternativePiece::Middle(parts) => body.extend(parts),
            AlternativePiece::Symbol(symbol) => {
                let copy = symbol.nonterminal().and_then(|_| children.next());
                body.push(Part::Symbol(copy.map_or(*symbol, Into::into)));
            }
        }
    }
    body
}
