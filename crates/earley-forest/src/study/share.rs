//! The trees that have something in common: a constituent, or a constituent and its parent.

use serde::Serialize;

use crate::value::Counting;
use crate::{Count, Node, Semiring};

pub(super) fn reaches(probability: f64, least: f64) -> bool {
    /// Probabilities that are equal on paper may differ by rounding.
    const ROUNDING: f64 = 1e-9;
    probability >= least * (1.0 - ROUNDING)
}

/// The trees that have something in common.
#[derive(Clone, Debug, Serialize)]
pub struct Share {
    pub(super) trees: Count,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) probability: Option<f64>,
}

impl Share {
    /// How many they are.
    pub fn trees(&self) -> &Count {
        &self.trees
    }

    /// Their probability given the sentence, if the grammar has weights whose sum is positive and finite.
    pub fn probability(&self) -> Option<f64> {
        self.probability
    }

    /// Whether it is at least so probable, or has no probability.
    pub(super) fn reaches(&self, least: f64) -> bool {
        self.probability
            .is_none_or(|probability| reaches(probability, least))
    }

    pub(super) fn add(&mut self, other: &Self) {
        Counting.add(&mut self.trees, &other.trees);
        self.probability = self
            .probability
            .zip(other.probability)
            .map(|(a, b)| (a + b).min(1.0));
    }
}

/// A constituent that is not empty, and the trees that hold it.
#[derive(Clone, Debug, Serialize)]
pub struct Constituent<'f> {
    #[serde(flatten)]
    pub(super) node: Node<'f>,
    #[serde(flatten)]
    pub(super) share: Share,
}

impl<'f> Constituent<'f> {
    /// The constituent.
    pub fn node(&self) -> Node<'f> {
        self.node
    }

    /// The trees that hold it.
    pub fn share(&self) -> &Share {
        &self.share
    }
}

/// A constituent that is not empty, a parent that it has, and the trees that attach it so.
#[derive(Clone, Debug, Serialize)]
pub struct Attachment<'f> {
    #[serde(flatten)]
    pub(super) node: Node<'f>,
    pub(super) parent: Node<'f>,
    #[serde(flatten)]
    pub(super) share: Share,
}

impl<'f> Attachment<'f> {
    /// The constituent.
    pub fn node(&self) -> Node<'f> {
        self.node
    }

    /// Its parent.
    pub fn parent(&self) -> Node<'f> {
        self.parent
    }

    /// The trees in which it has that parent.
    pub fn share(&self) -> &Share {
        &self.share
    }
}
