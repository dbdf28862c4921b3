//! A tree of a treebank, to be searched as it is.

use std::io::Read;
use std::sync::Arc;

use earley_core::internal::{BracketedTree, Budget, Meter, TreeStream};
use earley_forest::{
    Encoding, GrammarError, LimitError, Limits, Lines, Matches, Pattern, Tokens, search_bracketed,
};

use crate::scorer::english_lemmas;

/// A tree in Penn-style brackets, with all its function tags and empty elements. It is cheap to clone.
///
/// ```
/// use earley_study::TreebankTree;
///
/// let pattern = "@NP < NNS=noun".parse()?;
/// for tree in TreebankTree::read("(S (NP-SBJ (NNS Mice)) (VP (VBD ran)))".as_bytes(), None)? {
///     let found = tree?.search(&pattern)?;
///     assert_eq!(found.matches()[0].node("noun").unwrap().lemma(), Some("mouse"));
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct TreebankTree(Arc<(BracketedTree, Tokens)>);

#[doc(hidden)]
impl From<BracketedTree> for TreebankTree {
    fn from(tree: BracketedTree) -> Self {
        let tokens = tree.words().collect();
        Self(Arc::new((tree, tokens)))
    }
}

impl TreebankTree {
    /// The trees of a file, which is read as they are asked for. A broken tree gives an error, and ends the list.
    ///
    /// # Errors
    ///
    /// If the bytes cannot be read, or are not text.
    pub fn read<'a>(
        bytes: impl Read + Send + 'a,
        encoding: Option<Encoding>,
    ) -> Result<impl Iterator<Item = Result<Self, GrammarError>> + 'a, GrammarError> {
        let lines = Lines::new(bytes, encoding).map_err(GrammarError::unreadable)?;
        Ok(TreeStream::new(lines).map(|tree| tree.map(Self::from)))
    }

    /// The line on which it starts, from 1.
    pub fn line(&self) -> usize {
        self.0.0.line
    }

    /// Its leaves. An empty element such as `*T*-1` is one too.
    pub fn tokens(&self) -> &Tokens {
        &self.0.1
    }

    /// The matches of a pattern. Each has the probability 1, and its lemmas are those of English.
    ///
    /// # Errors
    ///
    /// If the default limit on memory is passed.
    pub fn search(&self, pattern: &Pattern) -> Result<Matches, LimitError> {
        self.search_within(pattern, Budget::new(Limits::default()))
    }

    pub(crate) fn search_within(
        &self,
        pattern: &Pattern,
        budget: Budget,
    ) -> Result<Matches, LimitError> {
        let (tree, tokens) = &*self.0;
        search_bracketed(pattern, tree, tokens, &english_lemmas(), Meter::new(budget))
    }
}
