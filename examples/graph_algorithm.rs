//! Runs a petgraph algorithm on a forest, with no copy: which phrases does every path to a word go through?

use earley_study::petgraph::algo::dominators::simple_fast;
use earley_study::{Forest, Grammar, NodeKind};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let grammar: Grammar = "
        S -> 'I' VP
        VP -> 'saw' NP | VP PP
        NP -> 'stars' | 'binoculars' | NP PP
        PP -> 'with' NP"
        .parse()?;
    let forest = Forest::parse(&grammar, "I saw stars with binoculars")?;
    let word = forest
        .nodes()
        .find(|node| node.label() == "binoculars")
        .ok_or("no such word")?;

    let dominators = simple_fast(&forest, forest.roots()[0].id());
    let above = dominators
        .strict_dominators(word.id())
        .into_iter()
        .flatten()
        .filter_map(|id| forest.node(id));
    let labels: Vec<&str> = above
        .filter(|it| it.kind() == NodeKind::Constituent)
        .map(|it| it.label())
        .collect();
    println!("{}", labels.join(" under "));
    assert_eq!(labels, ["NP", "PP", "VP", "S"]);
    Ok(())
}
