//! What treebanks put in their trees besides the sentence: names, lemmas, positions and empty elements.
//!
//! Each is decided for a whole file, because one node alone seldom tells.

use super::tree::{Bracket, BracketedTree};

/// A way of writing leaves is the file's own if this share of them have it.
const NEARLY_ALL: f64 = 0.8;

fn is_nearly_all(count: usize, all: usize) -> bool {
    count >= 2 && count as f64 >= NEARLY_ALL * all as f64
}

/// Drops the `ID` and `CODE` nodes of the historical corpora, and says whether there were any.
pub(super) fn drop_bookkeeping(tree: &mut BracketedTree) -> bool {
    // Elsewhere these are ordinary labels: `(Expression (ID x))`.
    let Some(root) = tree.nodes.last().filter(|_| tree.has_wrapper()) else {
        return false;
    };
    let mut is_dropped: Vec<bool> = tree
        .nodes
        .iter()
        .map(|node| !node.is_word && node.text == "CODE")
        .collect();
    for &child in &root.children {
        let node = &tree.nodes[child];
        is_dropped[child] |=
            !node.is_word && node.text == "ID" && (root.text.is_empty() || root.children.len() > 1);
    }
    let has_any = is_dropped.contains(&true);
    if has_any {
        tree.remove(is_dropped);
    }
    has_any
}

/// Whether a word is like `*pro*`, `*T*-1` or `*-2`.
fn is_trace(word: &str) -> bool {
    let Some(rest) = word.strip_prefix('*') else {
        return false;
    };
    let rest =
        rest.trim_end_matches(|sign: char| sign.is_ascii_digit() || matches!(sign, '-' | '='));
    (rest.is_empty() && word.len() > 1)
        || rest
            .strip_suffix('*')
            .is_some_and(|name| !name.is_empty() && !name.contains('*'))
}

/// Tells the empty elements of one file from its words.
#[derive(Clone, Copy)]
pub(super) struct Empties {
    /// The Penn Treebank puts each under this tag, and then nothing else is empty.
    has_none_tag: bool,
    /// In the historical corpora, a bare `*` or `0` is empty too.
    has_bare_ones: bool,
}

impl Empties {
    pub(super) fn of(trees: &[BracketedTree], has_bookkeeping: bool) -> Self {
        let has_none_tag = trees
            .iter()
            .flat_map(|tree| &tree.nodes)
            .any(|node| !node.is_word && node.text == "-NONE-");
        Self {
            has_none_tag,
            has_bare_ones: !has_none_tag
                && (has_bookkeeping || trees.iter().flat_map(BracketedTree::words).any(is_trace)),
        }
    }

    fn is_empty(self, parent: &Bracket, word: &str) -> bool {
        let is_number_or_sign = ["CD", "NUM", "SYM", "PU", "LS"]
            .iter()
            .any(|tag| parent.text.starts_with(tag));
        let is_bare_one = self.has_bare_ones && matches!(word, "*" | "0") && !is_number_or_sign;
        let is_under_phrase =
            !self.has_none_tag || parent.text.contains('P') && parent.text.contains('-');
        parent.text == "-NONE-" || is_bare_one || (is_trace(word) && is_under_phrase)
    }

    /// For each node, whether it is an empty element, or a bracket with nothing in it.
    pub(super) fn find(self, tree: &BracketedTree) -> Vec<bool> {
        let mut is_empty: Vec<bool> = tree
            .nodes
            .iter()
            .map(|node| !node.is_word && node.children.is_empty())
            .collect();
        for parent in &tree.nodes {
            for &child in parent
                .children
                .iter()
                .filter(|&&child| tree.nodes[child].is_word)
            {
                is_empty[child] = self.is_empty(parent, &tree.nodes[child].text);
            }
        }
        is_empty
    }
}

/// The words of each bracket that holds words alone, other than empty elements, as the tree's number and their places.
fn leaf_groups(trees: &[BracketedTree], empties: Empties) -> Vec<(usize, Vec<usize>)> {
    let mut groups = Vec::new();
    for (number, tree) in trees.iter().enumerate() {
        let is_empty = empties.find(tree);
        for node in tree.nodes.iter().filter(|node| !node.children.is_empty()) {
            if node.children.iter().all(|&child| tree.nodes[child].is_word)
                && !is_empty[node.children[0]]
            {
                groups.push((number, node.children.clone()));
            }
        }
    }
    groups
}

/// Whether at least half of the pairs begin alike, as a word and its lemma mostly do.
fn are_lemmas(pairs: &[(&str, &str)]) -> bool {
    let initial = |word: &str| word.chars().flat_map(char::to_lowercase).next();
    2 * pairs
        .iter()
        .filter(|(word, lemma)| initial(word) == initial(lemma))
        .count()
        >= pairs.len()
}

/// `word-lemma` as its two parts. Where both hold hyphens, the middle one parts them.
fn at_middle_hyphen(leaf: &str) -> Option<(&str, &str)> {
    let inner: Vec<usize> = leaf
        .match_indices('-')
        .map(|(at, _)| at)
        .filter(|&at| at > 0 && at + 1 < leaf.len())
        .collect();
    let at = *inner.get(inner.len() / 2)?;
    Some((&leaf[..at], &leaf[at + 1..]))
}

/// Leaves only the words in the leaves, and says what was decided, if anything was in doubt.
pub(super) fn drop_lemmas_and_positions(
    trees: &mut [BracketedTree],
    empties: Empties,
) -> Option<String> {
    let groups = leaf_groups(trees, empties);
    let text = |(tree, places): &(usize, Vec<usize>), column: usize| {
        trees[*tree].nodes[places[column]].text.as_str()
    };
    let pairs: Vec<(&str, &str)> = groups
        .iter()
        .filter(|group| group.1.len() > 1)
        .map(|group| (text(group, 0), text(group, 1)))
        .collect();
    if let Some(&(first, second)) = pairs.first()
        && is_nearly_all(pairs.len(), groups.len())
    {
        let is_number = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
        let (column, other) = if pairs.iter().all(|pair| is_number(pair.1)) {
            (0, "its position")
        } else if pairs.iter().all(|pair| is_number(pair.0)) {
            (1, "its position")
        } else if are_lemmas(&pairs) {
            (0, "its lemma")
        } else {
            return Some(format!(
                "leaves such as \"{first} {second}\" were read as several words; if one is a lemma or a position, remove it first"
            ));
        };
        let note = format!(
            "leaves such as \"{first} {second}\" were read as a word and {other}, and only the word was kept"
        );
        keep_column(trees, &groups, column);
        return Some(note);
    }
    let joined: Vec<(&str, &str)> = groups
        .iter()
        .filter_map(|group| at_middle_hyphen(text(group, 0)))
        .collect();
    if !is_nearly_all(joined.len(), groups.len()) {
        return None;
    }
    let example = format!("leaves such as \"{}-{}\"", joined[0].0, joined[0].1);
    if !are_lemmas(&joined) {
        return Some(format!(
            "{example} were read as words; if a part is a lemma or a position, remove it first"
        ));
    }
    for (tree, places) in groups {
        let leaf = &mut trees[tree].nodes[places[0]].text;
        leaf.truncate(at_middle_hyphen(leaf).map_or(leaf.len(), |(word, _)| word.len()));
    }
    Some(format!(
        "{example} were read as a word and its lemma, and only the word was kept"
    ))
}

fn keep_column(trees: &mut [BracketedTree], groups: &[(usize, Vec<usize>)], column: usize) {
    for own in groups.chunk_by(|a, b| a.0 == b.0) {
        let tree = &mut trees[own[0].0];
        let mut is_dropped = vec![false; tree.nodes.len()];
        for (_, places) in own.iter().filter(|(_, places)| places.len() > 1) {
            for &place in places {
                is_dropped[place] = place != places[column];
            }
        }
        tree.remove(is_dropped);
    }
}
