//! Covers a sentence that has no parse with as few phrases as possible.

use earley_core::derivations::{Budget, Derivations, NodeRef};
use earley_core::{Grammar, Lattice, Tokens};
use serde::{Serialize, Serializer};

use super::OwnedTree;
use super::best::KBest;
use crate::error::Error;
use crate::forest::Forest;
use crate::value::improves;

/// The fewest phrases that cover a sentence, from left to right. A word that is in none is a tree of its own.
///
/// It serialises as a list of `label`, `start`, `end` and `brackets`. The label of such a word is null.
#[derive(Clone, Debug, Default)]
pub struct Fragments {
    trees: Vec<OwnedTree>,
}

/// The best cover of the tokens up to some position.
#[derive(Clone, Copy)]
struct Cover {
    pieces: usize,
    lone_words: usize,
    score: f64,
    last: NodeRef,
}

impl Cover {
    fn beats(&self, other: &Self) -> bool {
        let sizes = (self.pieces, self.lone_words).cmp(&(other.pieces, other.lone_words));
        sizes.is_lt() || (sizes.is_eq() && improves(self.score, other.score))
    }
}

impl Fragments {
    /// For `Outcome::fragments`.
    #[doc(hidden)]
    pub fn find(
        grammar: &Grammar,
        lattice: &Lattice,
        tokens: &Tokens,
        shows_features: bool,
        budget: Budget,
    ) -> Result<Self, Error> {
        if lattice.is_empty() {
            return Ok(Self::default());
        }
        let mut forest = Forest::of(Derivations::of_all_phrases(grammar, lattice, budget)?)
            .with_tokens(tokens.clone());
        if !shows_features {
            forest = forest.without_features();
        }
        let mut search = KBest::new(&forest)?;
        let mut meter = forest.meter();

        // Parents come after their children, so this order lets the lowest phrase of a chain win a tie.
        let mut pieces = forest.roots();
        pieces.sort_by_key(|piece| (piece.span().end, piece.at));
        let nothing = Cover {
            pieces: 0,
            lone_words: 0,
            score: 0.0,
            last: NodeRef::NONE,
        };
        let mut covers = vec![nothing; lattice.len() + 1];
        for piece in pieces {
            let before = covers[piece.span().start];
            let cover = Cover {
                pieces: before.pieces + 1,
                lone_words: before.lone_words + usize::from(piece.is_word()),
                score: before.score + search.scores.of(piece.at),
                last: piece.at,
            };
            let best = &mut covers[piece.span().end];
            if best.last == NodeRef::NONE || cover.beats(best) {
                *best = cover;
            }
        }

        let mut trees = Vec::new();
        let mut end = lattice.len();
        while end > 0 {
            trees.extend(search.tree(covers[end].last, 0, &mut meter)?);
            end = forest.derivations.span(covers[end].last).start;
        }
        trees.reverse();
        Ok(Self { trees })
    }

    /// The trees, from left to right.
    pub fn trees(&self) -> &[OwnedTree] {
        &self.trees
    }
}

#[derive(Serialize)]
struct Described<'f> {
    label: Option<&'f str>,
    start: usize,
    end: usize,
    brackets: String,
}

impl Serialize for Fragments {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.trees.iter().map(|tree| {
            let root = tree.tree().root();
            Described {
                label: root.is_constituent().then(|| root.label()),
                start: root.span().start,
                end: root.span().end,
                brackets: tree.to_string(),
            }
        }))
    }
}
