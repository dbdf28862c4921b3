//! A weighted grammar from bracketed trees.

mod brackets;
mod conventions;
mod file;
mod formats;
mod heads;
mod leaves;
mod packed;
mod plain;
mod robust;
mod stream;
mod tree;

use std::io::Read;

pub use brackets::Tolerated;
pub use file::TreeFile;
use packed::PackedTrees;
pub use robust::Robustness;
pub use stream::TreeStream;
pub(crate) use tree::Bracket;
pub use tree::BracketedTree;

use crate::grammar::Grammar;
use crate::syntax::diagnostic::{Diagnostic, GrammarError};
use crate::text::Encoding;

/// Counts the rules of Penn-style trees, and weights each by its share of its left side's uses.
///
/// ```
/// use earley_study::{Robustness, Treebank};
///
/// let mut treebank = Treebank::new().robust(Robustness::all());
/// treebank.read("(S (N owls) (V hoot)) (S (N bats) (V fly))".as_bytes(), None)?;
/// let outcome = earley_study::parse(&treebank.into_grammar()?, "cats fly");
/// let best = outcome.forest()?.best_trees()?.next().ok_or("no tree")??;
/// assert_eq!(best.to_string(), "(S (N cats) (V fly))");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Treebank {
    drops_function_tags: bool,
    drops_empty_elements: bool,
    skips_broken: bool,
    robustness: Robustness,
    trees: PackedTrees,
    skipped: Vec<Diagnostic>,
    notes: Vec<Diagnostic>,
}

impl Treebank {
    /// A treebank with no trees, which keeps labels and empty elements as they are.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether `NP-SBJ-1` and `NP=2` count as `NP`.
    #[must_use]
    pub fn drop_function_tags(mut self, drop: bool) -> Self {
        self.drops_function_tags = drop;
        self
    }

    /// Whether to drop empty elements, such as `(-NONE- *)` and `*pro*`, and the phrases that hold nothing else.
    #[must_use]
    pub fn drop_empty_elements(mut self, drop: bool) -> Self {
        self.drops_empty_elements = drop;
        self
    }

    /// Whether to go on after a broken tree, which is then listed in [`skipped`](Self::skipped).
    #[must_use]
    pub fn skip_broken(mut self, skip: bool) -> Self {
        self.skips_broken = skip;
        self
    }

    /// Makes a grammar for unseen text. [`Robustness::all`] also drops function tags and empty elements.
    #[must_use]
    pub fn robust(mut self, robustness: Robustness) -> Self {
        self.drops_function_tags |= robustness.cleans_trees;
        self.drops_empty_elements |= robustness.cleans_trees;
        Self { robustness, ..self }
    }

    /// The number of trees read.
    pub fn trees(&self) -> usize {
        self.trees.len()
    }

    /// What was wrong with each tree that has been skipped.
    pub fn skipped(&self) -> &[Diagnostic] {
        &self.skipped
    }

    /// How things that could be meant in two ways were read, such as a word with its lemma. Each kind of note comes
    /// once, however many files it holds for.
    pub fn notes(&self) -> &[Diagnostic] {
        &self.notes
    }

    /// Reads trees, each on any number of lines. Between trees, lines that start with `#` or `*x*` are skipped.
    ///
    /// # Errors
    ///
    /// If the file is in another format; and at the first broken tree, with its place, unless those are skipped. The
    /// trees before it have been counted.
    pub fn read(
        &mut self,
        bytes: impl Read + Send,
        encoding: Option<Encoding>,
    ) -> Result<(), GrammarError> {
        let tolerated = if self.skips_broken {
            Tolerated::BrokenTrees
        } else {
            Tolerated::Nothing
        };
        self.add(TreeFile::read(bytes, encoding, tolerated)?)
    }

    /// The same for trees that have been read.
    #[doc(hidden)]
    pub fn add(&mut self, file: TreeFile) -> Result<(), GrammarError> {
        let phrase_labels = conventions::phrase_labels(&file.trees);
        for mut tree in file.trees() {
            if self.drops_empty_elements {
                file.drop_empty_elements(&mut tree);
            }
            if self.drops_function_tags {
                tree.drop_function_tags(|label| phrase_labels.contains(label));
            }
            if !tree.nodes.is_empty() {
                self.trees.push(&tree);
            }
        }
        for note in file.notes {
            if !self
                .notes
                .iter()
                .any(|earlier| earlier.is_of_same_kind(&note))
            {
                self.notes.push(note);
            }
        }
        for error in file.broken {
            if !self.skips_broken {
                return Err(error);
            }
            self.skipped.extend_from_slice(error.diagnostics());
        }
        Ok(())
    }

    /// The grammar, with the rules of each symbol together and the commonest first. If the trees have the Penn
    /// Treebank's labels, it has `%head` lines.
    ///
    /// # Errors
    ///
    /// If no tree has been read.
    pub fn into_grammar(self) -> Result<Grammar, GrammarError> {
        if self.trees.len() == 0 {
            return Err(GrammarError::whole("empty", "there are no trees"));
        }
        if self.robustness == Robustness::default() {
            return plain::grammar(&self.trees);
        }
        robust::grammar(self.trees, self.robustness)
    }
}
