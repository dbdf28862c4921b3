//! Leaves that hold more than a word: its lemma, or its position. What they hold is decided for a whole file.

use super::conventions::Empties;
use super::packed::PackedTrees;
use super::tree::BracketedTree;

/// A way of writing leaves is the file's own if this share of them have it.
const NEARLY_ALL: f64 = 0.8;

/// The places of the words of each bracket that holds words alone, other than empty elements.
fn leaf_groups(tree: &BracketedTree, empties: Empties) -> Vec<Vec<usize>> {
    let is_empty = empties.find(tree);
    let groups = tree.nodes.iter().map(|node| &node.children);
    groups
        .filter(|places| places.first().is_some_and(|&first| !is_empty[first]))
        .filter(|places| places.iter().all(|&place| tree.nodes[place].is_word))
        .map(|places| places.to_vec())
        .collect()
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

/// What is known of the leaves that have two parts.
#[derive(Default)]
struct Pairs {
    count: usize,
    example: Option<(String, String)>,
    /// How many begin alike, as a word and its lemma mostly do.
    alike: usize,
    /// How many have a number first, and how many second.
    numbers: [usize; 2],
}

impl Pairs {
    fn add(&mut self, first: &str, second: &str) {
        let initial = |word: &str| word.chars().flat_map(char::to_lowercase).next();
        self.count += 1;
        self.example
            .get_or_insert_with(|| (first.to_owned(), second.to_owned()));
        self.alike += usize::from(initial(first) == initial(second));
        for (numbers, part) in self.numbers.iter_mut().zip([first, second]) {
            *numbers += usize::from(part.bytes().all(|byte| byte.is_ascii_digit()));
        }
    }

    /// The first pair, if nearly all of so many leaves are pairs.
    fn example_among(&self, leaves: usize) -> Option<&(String, String)> {
        let is_nearly_all = self.count >= 2 && self.count as f64 >= NEARLY_ALL * leaves as f64;
        self.example.as_ref().filter(|_| is_nearly_all)
    }

    fn are_lemmas(&self) -> bool {
        2 * self.alike >= self.count
    }
}

/// Leaves only the words in the leaves, and says what was decided, if anything was in doubt.
pub(super) fn drop_lemmas_and_positions(
    trees: &mut PackedTrees,
    empties: Empties,
) -> Option<String> {
    let (mut leaves, mut spaced, mut joined) = (0, Pairs::default(), Pairs::default());
    for tree in trees.iter() {
        for places in leaf_groups(&tree, empties) {
            let first = &tree.nodes[places[0]].text;
            leaves += 1;
            if let Some(&second) = places.get(1) {
                spaced.add(first, &tree.nodes[second].text);
            }
            if let Some((word, lemma)) = at_middle_hyphen(first) {
                joined.add(word, lemma);
            }
        }
    }
    if let Some((first, second)) = spaced.example_among(leaves) {
        let example = format!("leaves such as \"{first} {second}\"");
        let (column, other) = match spaced.numbers.map(|numbers| numbers == spaced.count) {
            [_, true] => (0, "its position"),
            [true, _] => (1, "its position"),
            _ if spaced.are_lemmas() => (0, "its lemma"),
            _ => {
                return Some(format!(
                    "{example} were read as several words; if one is a lemma or a position, remove it first"
                ));
            }
        };
        trees.change(|tree| keep_column(tree, empties, column));
        return Some(format!(
            "{example} were read as a word and {other}, and only the word was kept"
        ));
    }
    let (word, lemma) = joined.example_among(leaves)?;
    let example = format!("leaves such as \"{word}-{lemma}\"");
    if !joined.are_lemmas() {
        return Some(format!(
            "{example} were read as words; if a part is a lemma or a position, remove it first"
        ));
    }
    trees.change(|tree| {
        for places in leaf_groups(tree, empties) {
            let leaf = &mut tree.nodes[places[0]].text;
            leaf.truncate(at_middle_hyphen(leaf).map_or(leaf.len(), |(word, _)| word.len()));
        }
    });
    Some(format!(
        "{example} were read as a word and its lemma, and only the word was kept"
    ))
}

fn keep_column(tree: &mut BracketedTree, empties: Empties, column: usize) {
    let mut is_dropped = vec![false; tree.nodes.len()];
    for places in leaf_groups(tree, empties)
        .iter()
        .filter(|places| places.len() > 1)
    {
        for &place in places {
            is_dropped[place] = place != places[column];
        }
    }
    tree.remove(is_dropped);
}
