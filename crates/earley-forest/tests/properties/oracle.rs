//! A plain span-by-span parser: slow, and simple enough to be checked by eye.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Sym {
    Phrase(usize),
    Word(char),
    /// One word of two tokens.
    Long([char; 2]),
    /// The word under a tag.
    Tagged(char),
}

/// A grammar whose start symbol is phrase 0. Each distinct rule has a weight.
#[derive(Clone, Debug, Default)]
pub(crate) struct Rules(pub(crate) BTreeMap<(usize, Vec<Sym>), f64>);

pub(crate) type Piece = (Sym, usize, usize);

pub(crate) fn name(symbol: Sym) -> String {
    match symbol {
        Sym::Phrase(number) => format!("N{number}"),
        Sym::Word(word) | Sym::Tagged(word) => word.to_string(),
        Sym::Long([first, second]) => format!("{first} {second}"),
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Tree {
    pub(crate) piece: Piece,
    pub(crate) children: Vec<Tree>,
    /// The product over all its rules.
    pub(crate) weight: f64,
}

impl Tree {
    /// Each phrase, with its parent if it has one.
    pub(crate) fn phrases(&self) -> Vec<(Piece, Option<Piece>)> {
        let below = self.children.iter().flat_map(Self::phrases);
        let below = below.map(|(piece, parent)| (piece, parent.or(Some(self.piece))));
        matches!(self.piece.0, Sym::Phrase(_))
            .then_some((self.piece, None))
            .into_iter()
            .chain(below)
            .collect()
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !matches!(self.piece.0, Sym::Phrase(_)) {
            return f.write_str(&name(self.piece.0));
        }
        write!(f, "({}", name(self.piece.0))?;
        self.children
            .iter()
            .try_for_each(|child| write!(f, " {child}"))?;
        write!(f, ")")
    }
}

const MOST_TREES: usize = 200;

pub(crate) struct Oracle<'a> {
    rules: &'a Rules,
    root: Piece,
    derivable: BTreeSet<Piece>,
    /// The phrases that the input gives, each with its word.
    tags: BTreeMap<Piece, Piece>,
}

impl<'a> Oracle<'a> {
    pub(crate) fn new(rules: &'a Rules, words: &str) -> Self {
        Self::tagged(
            rules,
            &words.chars().map(|word| (word, None)).collect::<Vec<_>>(),
        )
    }

    /// A word with the number of a phrase is that phrase and nothing else.
    pub(crate) fn tagged(rules: &'a Rules, words: &[(char, Option<usize>)]) -> Self {
        let mut derivable = BTreeSet::new();
        let mut tags = BTreeMap::new();
        for (at, &(word, tag)) in words.iter().enumerate() {
            if let Some(phrase) = tag {
                tags.insert(
                    (Sym::Phrase(phrase), at, at + 1),
                    (Sym::Tagged(word), at, at + 1),
                );
                continue;
            }
            derivable.insert((Sym::Word(word), at, at + 1));
            if let Some(&(next, None)) = words.get(at + 1) {
                derivable.insert((Sym::Long([word, next]), at, at + 2));
            }
        }
        derivable.extend(tags.keys());
        let mut this = Self {
            rules,
            root: (Sym::Phrase(0), 0, words.len()),
            derivable,
            tags,
        };
        for length in 0..=words.len() {
            for (start, end) in (0..).zip(length..=words.len()) {
                while let Some(found) = rules.0.keys().find_map(|(lhs, rhs)| {
                    let piece = (Sym::Phrase(*lhs), start, end);
                    (!this.derivable.contains(&piece) && !this.splits(rhs, start, end).is_empty())
                        .then_some(piece)
                }) {
                    this.derivable.insert(found);
                }
            }
        }
        this
    }

    fn splits(&self, symbols: &[Sym], start: usize, end: usize) -> Vec<Vec<Piece>> {
        let Some((&first, rest)) = symbols.split_first() else {
            return if start == end {
                vec![Vec::new()]
            } else {
                Vec::new()
            };
        };
        let firsts = (start..=end)
            .map(|middle| (first, start, middle))
            .filter(|it| self.derivable.contains(it));
        firsts
            .flat_map(|first| {
                self.splits(rest, first.2, end)
                    .into_iter()
                    .map(move |it| [vec![first], it].concat())
            })
            .collect()
    }

    fn analyses(&self, (symbol, start, end): Piece) -> Vec<(f64, Vec<Piece>)> {
        if !matches!(symbol, Sym::Phrase(_)) {
            return vec![(1.0, Vec::new())];
        }
        let own = self
            .rules
            .0
            .iter()
            .filter(|((lhs, _), _)| Sym::Phrase(*lhs) == symbol);
        own.flat_map(|((_, rhs), &weight)| {
            self.splits(rhs, start, end)
                .into_iter()
                .map(move |it| (weight, it))
        })
        .chain(
            self.tags
                .get(&(symbol, start, end))
                .map(|&word| (1.0, vec![word])),
        )
        .collect()
    }

    pub(crate) fn accepts(&self) -> bool {
        self.derivable.contains(&self.root)
    }

    /// A decimal number, or `inf`.
    pub(crate) fn count(&self) -> String {
        self.count_below(self.root, &mut BTreeMap::new())
            .map_or("inf".to_owned(), |count| count.to_string())
    }

    /// A piece is `None` in `known` while it is being counted, so meeting it again gives `None`.
    fn count_below(&self, piece: Piece, known: &mut BTreeMap<Piece, Option<u128>>) -> Option<u128> {
        if let Some(&count) = known.get(&piece) {
            return count;
        }
        known.insert(piece, None);
        let product = |(_, children): (f64, Vec<Piece>)| -> Option<u128> {
            children
                .into_iter()
                .map(|child| self.count_below(child, known))
                .product()
        };
        let count = self.analyses(piece).into_iter().map(product).sum();
        known.insert(piece, count);
        count
    }

    /// The trees in which no piece stands below itself, unless they are too many to list.
    pub(crate) fn trees(&self) -> Option<Vec<Tree>> {
        self.trees_below(self.root, &[], 1, &mut 20_000)
    }

    /// The trees in which a piece stands at most so many times on one path, unless they are too many.
    pub(crate) fn trees_repeating(&self, times: usize) -> Option<Vec<Tree>> {
        self.trees_below(self.root, &[], times, &mut 20_000)
    }

    /// The same, if those are all the trees and there is one.
    pub(crate) fn finite_trees(&self) -> Option<Vec<Tree>> {
        (self.accepts() && self.count() != "inf")
            .then(|| self.trees())
            .flatten()
    }

    fn trees_below(
        &self,
        piece: Piece,
        above: &[Piece],
        times: usize,
        patience: &mut usize,
    ) -> Option<Vec<Tree>> {
        *patience = patience.checked_sub(1)?;
        let (mut trees, path) = (Vec::new(), [above, &[piece]].concat());
        for (weight, children) in self
            .analyses(piece)
            .into_iter()
            .filter(|_| above.iter().filter(|&&other| other == piece).count() < times)
        {
            let mut partial = vec![Tree {
                piece,
                children: Vec::new(),
                weight,
            }];
            for child in children {
                let options = self.trees_below(child, &path, times, patience)?;
                if trees.len() + partial.len() * options.len() > MOST_TREES {
                    return None;
                }
                let joined = |tree: &Tree, child: &Tree| Tree {
                    piece,
                    children: [&tree.children[..], std::slice::from_ref(child)].concat(),
                    weight: tree.weight * child.weight,
                };
                partial = partial
                    .iter()
                    .flat_map(|tree| options.iter().map(|it| joined(tree, it)))
                    .collect();
            }
            trees.extend(partial);
        }
        Some(trees)
    }

    /// The weight of all trees, by iterating the equations. `None` if that does not settle.
    pub(crate) fn total_weight(&self) -> Option<f64> {
        let equations: Vec<_> = self
            .derivable
            .iter()
            .map(|&piece| (piece, self.analyses(piece)))
            .collect();
        let mut sums: BTreeMap<Piece, f64> =
            self.derivable.iter().map(|&piece| (piece, 0.0)).collect();
        for _ in 0..300 {
            let mut is_settled = true;
            for (piece, analyses) in &equations {
                let term = |(weight, children): &(f64, Vec<Piece>)| {
                    weight * children.iter().map(|child| sums[child]).product::<f64>()
                };
                let sum: f64 = analyses.iter().map(term).sum();
                is_settled &= sum.is_finite() && sum - sums[piece] <= 1e-13 * sum;
                sums.insert(*piece, sum);
            }
            if is_settled {
                return sums.get(&self.root).copied();
            }
        }
        None
    }
}
