//! Searches a tree that was read from brackets.

use earley_core::derivations::{BracketedTree, Lemmas, Meter};
use earley_core::{LimitError, Tokens};

use super::matches::{Matches, Search};
use super::pattern::Pattern;
use super::tree::{SearchNode, SearchTree};

/// The matches of a pattern in a treebank's tree, whose leaves are `tokens`.
pub fn search_bracketed(
    pattern: &Pattern,
    tree: &BracketedTree,
    tokens: &Tokens,
    lemmas: &Lemmas,
    mut meter: Meter,
) -> Result<Matches, LimitError> {
    meter.take(tree.nodes.len() * size_of::<SearchNode<'_>>())?;
    let mut nodes: Vec<SearchNode<'_>> = Vec::with_capacity(tree.nodes.len());
    let mut words = 0;
    let mut pending: Vec<(usize, Option<usize>)> = Vec::new();
    pending.extend(tree.nodes.len().checked_sub(1).map(|root| (root, None)));
    while let Some((id, parent)) = pending.pop() {
        let bracket = &tree.nodes[id];
        let place = Some(nodes.len());
        pending.extend(bracket.children.iter().rev().map(|&child| (child, place)));
        let start = words;
        words += usize::from(bracket.is_word);
        nodes.push(SearchNode {
            label: &bracket.text,
            span: start..words,
            is_word: bracket.is_word,
            id,
            parent,
            end: 0,
        });
    }
    // A phrase ends where its last child does.
    for place in (0..nodes.len()).rev() {
        if let Some(parent) = nodes[place].parent {
            nodes[parent].span.end = nodes[parent].span.end.max(nodes[place].span.end);
        }
    }
    let mut search = Search::new(pattern, nodes.len(), meter)?;
    search.add(&SearchTree::new(nodes, tokens, Some(lemmas)), 1.0, 0.0)?;
    Ok(search.finish(tokens))
}
