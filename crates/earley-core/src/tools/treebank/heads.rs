//! The `%head` lines of a grammar whose trees have the Penn Treebank's labels.

use std::collections::{BTreeMap, BTreeSet};

use super::packed::PackedTrees;
use super::tree::without_function_tags;
use crate::grammar::default_head_lines;
use crate::syntax::rules::HeadLine;

const PENN_PHRASES: &str = "S SBAR SBARQ SINV SQ ADJP ADVP CONJP FRAG INTJ LST NAC NML NP NX PP PRN PRT QP RRC UCP VP \
    WHADJP WHADVP WHNP WHPP X";

const PENN_TAGS: &str = "CC CD DT EX FW IN JJ JJR JJS LS MD NN NNS NNP NNPS PDT POS PRP PRP$ RB RBR RBS RP SYM TO UH \
    VB VBD VBG VBN VBP VBZ WDT WP WP$ WRB HYPH NFP $ # , . : `` '' -LRB- -RRB- -NONE-";

/// Other treebanks share some tags, such as `NN` and `CC`, and English ones add a few of their own.
const LEAST_SHARE_OF_PENN_TAGS: f64 = 0.8;

/// Lines for each Penn phrase label that can have several children. Trees with other tags get none. With
/// `has_fallback`, the root may have any children.
pub(super) fn lines(trees: &PackedTrees, has_fallback: bool) -> Vec<HeadLine> {
    if !has_penn_tags(trees) {
        return Vec::new();
    }
    let mut seen: BTreeSet<(String, Vec<String>)> = BTreeSet::new();
    for tree in trees.iter() {
        for node in tree.phrases() {
            let labels = tree
                .children(node)
                .filter(|child| !child.is_word && !child.text.is_empty());
            seen.insert((
                node.text.to_string(),
                labels.map(|child| child.text.to_string()).collect(),
            ));
        }
    }
    let mut rows: BTreeMap<&str, BTreeSet<Vec<&str>>> = BTreeMap::new();
    for (label, row) in &seen {
        rows.entry(label)
            .or_default()
            .insert(row.iter().map(String::as_str).collect());
    }
    let first = trees.iter().next();
    if has_fallback && let Some(root) = first.as_ref().and_then(|tree| tree.nodes.last()) {
        let pieces: Vec<Vec<&str>> = rows.values().flatten().cloned().collect();
        rows.entry(&root.text).or_default().extend(pieces);
    }
    let penn_phrases: BTreeSet<&str> = PENN_PHRASES.split(' ').collect();
    rows.iter()
        .filter(|(label, _)| penn_phrases.contains(without_function_tags(label)))
        .filter(|(_, rows)| rows.iter().any(|row| row.len() > 1))
        .flat_map(|(label, rows)| default_head_lines(label, rows))
        .collect()
}

fn has_penn_tags(trees: &PackedTrees) -> bool {
    let penn_tags: BTreeSet<&str> = PENN_TAGS.split(' ').collect();
    let (mut words, mut tagged) = (0usize, 0usize);
    for tree in trees.iter() {
        words += tree.words().count();
        tagged += tree
            .nodes
            .iter()
            .filter(|node| {
                tree.is_tag(node) && penn_tags.contains(without_function_tags(&node.text))
            })
            .count();
    }
    tagged as f64 >= LEAST_SHARE_OF_PENN_TAGS * words as f64
}
