//! A tree as scoring sees it: words, tags and labelled spans.

use std::io::Read;
use std::ops::Range;

use earley_core::internal::{BracketedTree, Tolerated, TreeFile, treebank_spelling};
use earley_forest::{Diagnostic, Encoding, GrammarError, NodeKind, Tree};

/// A treebank's tree or a parser's, without function tags and empty elements.
#[derive(Clone, Debug, Default)]
pub struct ScoredTree {
    line: usize,
    pub(super) words: Vec<String>,
    /// For each word, the label right above it.
    pub(super) tags: Vec<String>,
    /// The phrases, but for a root that only wraps the sentence.
    pub(super) phrases: Vec<(String, Range<usize>)>,
    /// The tree again, if it has words such as `*really*` that were taken for empty elements.
    with_stars: Option<Box<Self>>,
}

impl ScoredTree {
    /// The trees of a file of Penn-style brackets, and notes on how it was read. `()` is a tree with no words.
    ///
    /// # Errors
    ///
    /// If the file is in another format, or has a broken tree.
    pub fn read(
        bytes: impl Read + Send,
        encoding: Option<Encoding>,
    ) -> Result<(Vec<Self>, Vec<Diagnostic>), GrammarError> {
        let mut file = TreeFile::read(bytes, encoding, Tolerated::BlankTrees)?;
        match file.broken.pop() {
            Some(error) => Err(error),
            None => Ok((Self::of_file(&file), file.notes)),
        }
    }

    /// The same for trees that have been read.
    #[doc(hidden)]
    pub fn of_file(file: &TreeFile) -> Vec<Self> {
        let scored = |mut tree: BracketedTree| {
            let mut with_stars = tree.clone();
            file.drop_empty_elements(&mut tree);
            TreeFile::drop_penn_empty_elements(&mut with_stars);
            Self {
                with_stars: (with_stars.nodes.len() > tree.nodes.len())
                    .then(|| Box::new(Self::of(with_stars))),
                ..Self::of(tree)
            }
        };
        file.trees().map(scored).collect()
    }

    fn of(mut tree: BracketedTree) -> Self {
        // Parts of speech are compared whole.
        tree.drop_function_tags(|_| false);
        let mut scored = Self {
            line: tree.line,
            ..Self::default()
        };
        let mut spans: Vec<Range<usize>> = Vec::new();
        for (place, node) in tree.nodes.iter().enumerate() {
            let position = scored.words.len();
            if node.is_word {
                // A word such as "New York" is scored as its tokens.
                scored.words.extend(node.text.split(' ').map(str::to_owned));
                scored.tags.resize(scored.words.len(), String::new());
                spans.push(position..scored.words.len());
                continue;
            }
            let span = node
                .children
                .first()
                .map_or(position, |&first| spans[first].start)..position;
            for &child in node
                .children
                .iter()
                .filter(|&&child| tree.nodes[child].is_word)
            {
                scored.tags[spans[child].clone()].fill(node.text.to_string());
            }
            let is_wrapper = place + 1 == tree.nodes.len() && tree.has_wrapper();
            if !tree.is_tag(node) && !is_wrapper && node.text != "TOP" {
                scored.phrases.push((node.text.to_string(), span.clone()));
            }
            spans.push(span);
        }
        scored
    }

    /// The line of its file on which it starts.
    pub fn line(&self) -> usize {
        self.line
    }

    /// Its words.
    pub fn words(&self) -> &[String] {
        &self.words
    }

    /// Its words with a space between each two, and as `word/TAG` if they are to be `tagged`.
    pub fn sentence(&self, tagged: bool) -> String {
        let token = |(word, tag): (&String, &String)| {
            if tagged {
                format!("{word}/{tag}")
            } else {
                word.clone()
            }
        };
        self.words
            .iter()
            .zip(&self.tags)
            .map(token)
            .collect::<Vec<_>>()
            .join(" ")
    }

    /// Whether the two have the same words, however brackets and quotation marks are spelled.
    pub fn is_of_same_sentence(&self, other: &Self) -> bool {
        self.first_other_word(other).is_none()
    }

    /// The first position at which the two have different words, or only one has any.
    pub(super) fn first_other_word(&self, other: &Self) -> Option<usize> {
        let plain = |word: &String| match treebank_spelling(word).unwrap_or(word) {
            "``" => "''".to_owned(),
            word => word
                .replace('(', "-LRB-")
                .replace(')', "-RRB-")
                .replace('\\', "")
                .to_lowercase(),
        };
        (0..self.words.len().max(other.words.len())).find(|&position| {
            self.words.get(position).map(plain) != other.words.get(position).map(plain)
        })
    }

    /// The tree as it was read, and then with its starred words.
    pub(super) fn readings(&self) -> impl Iterator<Item = &Self> + Clone {
        [self].into_iter().chain(self.with_stars.as_deref())
    }
}

impl From<&Tree<'_>> for ScoredTree {
    fn from(tree: &Tree<'_>) -> Self {
        let mut flat = BracketedTree::default();
        // Each open bracket, with its children so far.
        let mut open: Vec<(&str, Vec<usize>)> = Vec::new();
        let close_down_to =
            |depth: usize, open: &mut Vec<(&str, Vec<usize>)>, flat: &mut BracketedTree| {
                while open.len() > depth
                    && let Some((label, children)) = open.pop()
                {
                    let place = flat.push(label, false, children);
                    if let Some((_, siblings)) = open.last_mut() {
                        siblings.push(place);
                    }
                }
            };
        for (depth, node) in tree.preorder().filter(|(_, node)| !node.span().is_empty()) {
            close_down_to(depth, &mut open, &mut flat);
            if node.kind() != NodeKind::Word {
                open.push((node.label(), Vec::new()));
            } else if let Some((_, children)) = open.last_mut() {
                children.extend(
                    node.label()
                        .split(' ')
                        .map(|token| flat.push(token, true, Vec::new())),
                );
            }
        }
        close_down_to(0, &mut open, &mut flat);
        Self::of(flat)
    }
}
