//! The released trait, with only its required methods and with all of them.

use earley_forest::{Cycle, Node, Semiring};

pub struct Least;

impl Semiring for Least {
    type Value = ();
    fn zero(&self) {}
    fn one(&self) {}
    fn add(&self, _: &mut (), _: &()) {}
    fn multiply(&self, _: &(), _: &()) {}
}

pub struct Most;

impl Semiring for Most {
    type Value = ();
    fn zero(&self) {}
    fn one(&self) {}
    fn add(&self, _: &mut (), _: &()) {}
    fn multiply(&self, _: &(), _: &()) {}
    fn add_product(&self, _: &mut (), _: &(), _: &()) {}
    fn word(&self, _: Node<'_>) {}
    fn constituent(&self, _: Node<'_>) -> Option<()> {
        None
    }
    fn weight(&self, _: f64) -> Option<()> {
        None
    }
    fn solve(&self, _: &Cycle<()>) -> Option<Vec<()>> {
        None
    }
    fn heap_bytes(&self, _: &()) -> usize {
        0
    }
}
