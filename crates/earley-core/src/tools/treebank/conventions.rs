//! What treebanks put in their trees besides the sentence: names, function tags and empty elements.
//!
//! Each is decided for a whole file, because one node alone seldom tells.

use hashbrown::HashSet;

use super::packed::PackedTrees;
use super::tree::{Bracket, BracketedTree, without_function_tags};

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
    (rest.is_empty() && word.len() > 1) || rest.strip_suffix('*').is_some_and(is_name_of_trace)
}

/// Treebanks name their traces in capitals, but for a few. So `*really*` is a word with stress.
fn is_name_of_trace(name: &str) -> bool {
    const IN_LOWER_CASE: [&str; 7] = ["pro", "con", "exp", "arb", "op", "speaker", "hearer"];
    let is_known = name.split('+').all(|part| IN_LOWER_CASE.contains(&part));
    is_known || !(name.is_empty() || name.contains('*') || name.contains(char::is_lowercase))
}

/// Tells the empty elements of one file from its words.
#[derive(Clone, Copy, Debug)]
pub(super) struct Empties {
    /// The Penn Treebank puts each under this tag, and then nothing else is empty.
    has_none_tag: bool,
    /// In the historical corpora, a bare `*` or `0` is empty too.
    has_bare_ones: bool,
}

impl Empties {
    pub(super) fn of(trees: &PackedTrees, has_bookkeeping: bool) -> Self {
        let is_none_tag = |node: &Bracket| !node.is_word && node.text == "-NONE-";
        let has_none_tag = trees.iter().any(|tree| tree.nodes.iter().any(is_none_tag));
        let has_traces = || trees.iter().any(|tree| tree.words().any(is_trace));
        // `(Z 0 0)` is a word and its lemma. Once the lemma is gone, it could not be told from an empty element.
        let has_zero_as_word = |tree: BracketedTree| {
            let is_zero = |child: &Bracket| child.is_word && child.text == "0";
            tree.nodes
                .iter()
                .any(|node| node.children.len() == 2 && tree.children(node).all(is_zero))
        };
        Self {
            has_none_tag,
            has_bare_ones: !has_none_tag
                && (has_bookkeeping || has_traces())
                && !trees.iter().any(has_zero_as_word),
        }
    }

    /// The convention of a file that has `-NONE-`. Any other may be in it too, and only happen to have no such tag.
    pub(super) const PENN: Self = Self {
        has_none_tag: true,
        has_bare_ones: false,
    };

    fn is_empty(self, parent: &Bracket, word: &str) -> bool {
        let is_number_or_sign = ["CD", "NUM", "SYM", "PU", "LS"]
            .iter()
            .any(|tag| parent.text.starts_with(tag));
        // With a lemma beside it, `0` is a word.
        let is_alone = parent.children.len() == 1;
        let is_bare_one =
            self.has_bare_ones && matches!(word, "*" | "0") && is_alone && !is_number_or_sign;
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

/// Gives words to the brackets that stand for one: `(,)` for `(, ,)`, and perhaps `(N (otters))` for `(N otters)`.
pub(super) fn fill_bare_brackets(trees: &mut PackedTrees) -> Option<&'static str> {
    let is_sign = |node: &Bracket| is_bare(node) && !node.text.contains(char::is_alphanumeric);
    let (mut words, mut bare, mut signs) = (0, 0, 0);
    for tree in trees.iter() {
        words += tree
            .words()
            .filter(|word| word.contains(char::is_alphanumeric))
            .count();
        bare += tree
            .nodes
            .iter()
            .filter(|node| is_bare(node) && !is_sign(node) && tree.nodes.len() > 1)
            .count();
        signs += tree.nodes.iter().filter(|node| is_sign(node)).count();
    }
    if words == 0 && bare > 0 {
        trees.change(|tree| {
            let root = tree.nodes.len().saturating_sub(1);
            for node in &mut tree.nodes[..root] {
                node.is_word |= is_bare(node);
            }
        });
        return Some("no bracket holds a word, so the innermost brackets were read as words");
    }
    if bare > 0 && words_have_own_brackets(trees) {
        trees.change(open_innermost_brackets);
        return Some("most innermost brackets hold one word alone, so all were read as words");
    }
    if signs == 0 {
        return None;
    }
    trees.change(|tree| {
        let mut places = Vec::new();
        for node in std::mem::take(&mut tree.nodes) {
            let mut children: Vec<usize> =
                node.children.iter().map(|&child| places[child]).collect();
            if is_sign(&node) {
                children.push(tree.push(&node.text, true, Vec::new()));
            }
            places.push(tree.push(&node.text, node.is_word, children));
        }
    });
    Some("a sign alone in brackets, such as (,), was read as that word under that tag")
}

/// Whether this is a bracket that holds only a label, such as `(otters)` or `(,)`.
fn is_bare(node: &Bracket) -> bool {
    !node.is_word && node.children.is_empty() && !node.text.is_empty()
}

/// Whether this is a bracket with no bracket inside it, and is no sign such as `(. .)`.
fn is_innermost(tree: &BracketedTree, node: &Bracket) -> bool {
    !node.is_word
        && node.text.contains(char::is_alphanumeric)
        && tree.children(node).all(|child| child.is_word)
}

/// Whether every innermost bracket stands alone under a tag, and most are like `(N (otters))`. The rest are then like
/// `(N (sea otters))`, in which `sea` is no label.
fn words_have_own_brackets(trees: &PackedTrees) -> bool {
    let (mut innermost, mut lone_words) = (0, 0);
    for tree in trees.iter() {
        for parent in &tree.nodes {
            for node in tree
                .children(parent)
                .filter(|node| is_innermost(&tree, node))
            {
                if parent.children.len() > 1 {
                    return false;
                }
                innermost += 1;
                if node.children.is_empty() && node.text.contains(char::is_lowercase) {
                    lone_words += 1;
                }
            }
        }
    }
    2 * lone_words > innermost
}

/// Makes `(N (sea otters))` into `(N sea otters)`.
fn open_innermost_brackets(tree: &mut BracketedTree) {
    let old = tree.clone();
    tree.nodes.clear();
    // For each old node, these are the new nodes that take its place among its parent's children.
    let mut places: Vec<Vec<usize>> = Vec::new();
    for (place, node) in old.nodes.iter().enumerate() {
        let is_root = place + 1 == old.nodes.len();
        let is_opened = (is_bare(node) || is_innermost(&old, node)) && !is_root;
        let mut parts = Vec::new();
        if is_opened {
            parts.push(tree.push(&node.text, true, []));
        }
        for &child in &node.children {
            // A word is added with its parent, whose label may have to come before it.
            if old.nodes[child].is_word {
                parts.push(tree.push(&old.nodes[child].text, true, []));
            }
            parts.extend(&places[child]);
        }
        if !is_opened && !node.is_word {
            parts = vec![tree.push(&node.text, false, parts)];
        }
        places.push(parts);
    }
}

/// A note on the first bracket such as `(otters)` that may be meant as a word, in a file whose other words have none.
pub(super) fn note_on_bare_bracket(trees: &PackedTrees) -> Option<String> {
    let may_be_a_word = |node: &Bracket| is_bare(node) && node.text.contains(char::is_lowercase);
    let label = trees.iter().find_map(|tree| {
        let mut only_children = tree
            .nodes
            .iter()
            .filter(|node| node.children.len() == 1)
            .map(|node| &tree.nodes[node.children[0]]);
        only_children
            .find(|node| may_be_a_word(node))
            .map(|node| node.text.clone())
    })?;
    let has_children = |node: &Bracket| node.text == label && !node.children.is_empty();
    let is_phrase = trees.iter().any(|tree| tree.nodes.iter().any(has_children));
    (!is_phrase).then(|| {
        format!(
            "({label}) was read as a phrase with no words; if it is a word, take its brackets off"
        )
    })
}

/// The labels of the brackets that are no parts of speech, without their function tags.
pub(super) fn phrase_labels(trees: &PackedTrees) -> HashSet<String> {
    let mut labels = HashSet::new();
    for tree in trees.iter() {
        for node in tree.phrases() {
            labels.get_or_insert_with(without_function_tags(&node.text), str::to_owned);
        }
    }
    labels
}
