//! The items of `earley-forest` that this release added.

use std::fmt::Debug;

use earley_study::*;

use crate::Portable;

pub fn attaching_label(this: &Attaching) -> &str {
    Attaching::label(this)
}

pub fn attaching_position(this: &Attaching) -> usize {
    Attaching::position(this)
}

pub fn attaching_word(this: &Attaching) -> &str {
    Attaching::word(this)
}

pub fn attaching_object(this: &Attaching) -> Option<&str> {
    Attaching::object(this)
}

pub fn attaching_entropy(this: &Attaching) -> f64 {
    Attaching::entropy(this)
}

pub fn attaching_sites(this: &Attaching) -> &[Site] {
    Attaching::sites(this)
}

pub fn attaching_truncate(this: &mut Attaching, count: usize) {
    Attaching::truncate(this, count)
}

pub fn attaching_traits(
    value: Attaching,
) -> impl Portable + Clone + Debug + PartialEq + serde::Serialize {
    value
}

pub fn forest_is_weighted(this: &Forest) -> bool {
    Forest::is_weighted(this)
}

pub fn forest_sites(this: &Forest, labels: &[Nonterminal]) -> Result<Vec<Attaching>, Error> {
    Forest::sites(this, labels)
}

pub fn forest_likely(this: &Forest, min_probability: f64) -> Result<Forest, Error> {
    Forest::likely(this, min_probability)
}

pub fn owned_tree_head(this: &OwnedTree) -> Option<usize> {
    OwnedTree::head(this)
}

pub fn site_position(this: &Site) -> usize {
    Site::position(this)
}

pub fn site_word(this: &Site) -> &str {
    Site::word(this)
}

pub fn site_label(this: &Site) -> &str {
    Site::label(this)
}

pub fn site_probability(this: &Site) -> f64 {
    Site::probability(this)
}

pub fn site_traits(value: Site) -> impl Portable + Clone + Debug + PartialEq + serde::Serialize {
    value
}

pub fn tree_head<'f>(this: &Tree<'f>) -> Option<usize> {
    Tree::head(this)
}

pub fn view_options_twins_apart(this: ViewOptions, twins_apart: bool) -> ViewOptions {
    ViewOptions::twins_apart(this, twins_apart)
}

pub fn error_too_large_is_exact(value: Error) -> Option<bool> {
    match value {
        Error::TooLarge { is_exact, .. } => Some(is_exact),
        _ => None,
    }
}

pub fn semiring_span_score<S: Semiring>(this: &S, score: f64) -> Option<S::Value> {
    Semiring::span_score(this, score)
}

/// A semiring that has its own `span_score`.
pub struct Scored;

impl Semiring for Scored {
    type Value = f64;
    fn zero(&self) -> f64 {
        0.0
    }
    fn one(&self) -> f64 {
        1.0
    }
    fn add(&self, _: &mut f64, _: &f64) {}
    fn multiply(&self, _: &f64, _: &f64) -> f64 {
        1.0
    }
    fn span_score(&self, score: f64) -> Option<f64> {
        Some(score)
    }
}
