//! A caller's own semiring: the fewest constituents that any tree has, with no tree listed.

use earley_study::{Forest, Grammar, Node, Semiring};

struct FewestConstituents;

impl Semiring for FewestConstituents {
    type Value = u32;

    fn zero(&self) -> u32 {
        u32::MAX
    }

    fn one(&self) -> u32 {
        0
    }

    fn add(&self, sum: &mut u32, value: &u32) {
        *sum = (*sum).min(*value);
    }

    fn multiply(&self, left: &u32, right: &u32) -> u32 {
        left.saturating_add(*right)
    }

    fn constituent(&self, _: Node<'_>) -> Option<u32> {
        Some(1)
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let grammar: Grammar = "S -> S S | S S S | 'a'".parse()?;
    let forest = Forest::parse(&grammar, &"a ".repeat(41))?;
    let fewest = *forest.evaluate(&FewestConstituents)?.total();
    println!(
        "the smallest of {} trees has {fewest} constituents",
        forest.count()?
    );
    // One over each word, and 20 that each join three.
    assert_eq!(fewest, 41 + 20);
    Ok(())
}
